/** An element. Strings among its children stay text. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function link(href: string, text: string, current: boolean): HTMLAnchorElement {
  return element('a', { href, ariaCurrent: current ? 'page' : null }, text);
}

const PAGES = { index: 'three.js', babylon: 'Babylon.js', compare: 'Compare' };
export type Page = keyof typeof PAGES;

/** The bar at the top of every page. Its links keep the scene. */
export function header(current: Page): HTMLElement {
  const links = Object.entries(PAGES).map(([page, text]) =>
    link(`./${page}.html${location.hash}`, text, page === current),
  );
  const tagline = element('p', {}, 'Stand anything on any surface. Exact, even upside down.');
  return element(
    'header',
    {},
    element('strong', {}, 'shortest-arc'),
    tagline,
    element('nav', { ariaLabel: 'Pages' }, ...links),
  );
}
