import { readFileSync } from 'node:fs';

/** The code that follows `<!-- sample: name -->` in a page under docs/. */
export function sampleCode(page, name) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  const at = text.indexOf(`<!-- sample: ${name} -->`);
  if (at < 0) throw new Error(`${page} has no sample named ${name}`);
  return text.slice(at).match(/```\w+\n([\s\S]*?)```/)[1];
}

/** A named sample as a function body. It takes its imports as parameters, and returns its exports. */
export function docSample(page, name) {
  const code = sampleCode(page, name);
  const exports = [...code.matchAll(/^export (?:const|(?:async )?function) (\w+)/gm)].map(([, name]) => name);
  return `${code.replace(/^import [^;]*;.*$|^export /gm, '')}\nreturn { ${exports} };`;
}
