import ts from 'typescript';

/** The type errors in these files and in the built package's declarations. The engines' own are not our concern. */
export function typeErrors(files, compilerOptions) {
  const json = {
    strict: true,
    noEmit: true,
    target: 'es2022',
    typeRoots: [`${process.cwd()}/node_modules/@types`],
    ...compilerOptions,
  };
  const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(json, '.').options);
  const ours = program
    .getSourceFiles()
    .filter(({ fileName }) => files.includes(fileName) || /\/dist\/(esm\/(src|adapters)|cjs)\//.test(fileName));
  const errors = [
    ...program.getOptionsDiagnostics(),
    ...ours.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]),
  ];
  return errors.map(
    ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
  );
}
