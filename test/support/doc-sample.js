import { readFileSync } from 'node:fs';

/** The sample of a page under docs/ that holds `word`, as a function body. It takes its imports as parameters, and returns its exports. */
export function docSample(page, word) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  const code = [...text.matchAll(/```ts\n([\s\S]*?)```/g)].map(([, code]) => code).find((code) => code.includes(word));
  const exports = [...code.matchAll(/^export const (\w+)/gm)].map(([, name]) => name);
  return `${code.replace(/^import .*$|^export /gm, '')}\nreturn { ${exports} };`;
}
