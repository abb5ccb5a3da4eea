import { transform } from 'esbuild';

/** The entry of the script-tag build. It assigns the global itself, so that the file also works through `import()`. */
export function globalEntry(name, files) {
  const id = `\0${name}`;
  const imports = files.map((file, i) => `import * as entry${i} from ${JSON.stringify(file)};`);
  const members = files.map((_, i) => `...entry${i}`);
  return {
    name: 'global-entry',
    resolveId: (source) => (source === name ? id : null),
    load: (asked) => (asked === id ? `${imports.join('\n')}\nglobalThis.${name} = { ${members.join(', ')} };` : null),
  };
}

export function minify() {
  return {
    name: 'minify',
    // As a script, esbuild's own helpers and names would become globals; the 'iife' format keeps them in.
    renderChunk: async (code) => (await transform(code, { minify: true, target: 'es2022', format: 'iife' })).code,
  };
}
