import { element } from './dom.js';

const TOKENS = /(\/\/.*|'[^'\n]*'|\w+)/;
const KEYWORDS = /^(const|for|from|function|if|import|new|of|return|void)$/;

/** The highlighted code listing of a scene: its imports from the package, and its `#region shown`. */
export function listing(source: string): (Node | string)[] {
  const imports = [...source.matchAll(/^import {([^}]*)} from ('shortest-arc.*)$/gm)].map(([, list, from]) => ({
    names: list.match(/(?<!type )\b\w+(?=,| $)/g) ?? [],
    from,
  }));
  const ours: string[] = imports.flatMap(({ names }) => names);
  const head = imports.map(({ names, from }) => `import { ${names.join(', ')} } from ${from}\n`).join('');
  const region = source.match(/#region shown\n([\s\S]*?)\n *\/\/ #endregion/)?.[1] ?? '';
  const text = `${head}\n${region.replace(/^ {2}/gm, '')}`;
  const kindOf = (token: string): string => {
    if (token.startsWith('//')) return 'comment';
    if (token.startsWith("'")) return 'string';
    return ours.includes(token) ? 'ours' : KEYWORDS.test(token) ? 'keyword' : '';
  };
  return text
    .split(TOKENS)
    .map((token) => (kindOf(token) ? element('span', { className: kindOf(token) }, token) : token));
}
