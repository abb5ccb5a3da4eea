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

export interface Range {
  min: number;
  max: number;
  step: number;
  value: number;
}

/** Adds a slider per range, and returns their values, which stay current. `change` is called now and whenever one moves. */
export function sliders<K extends string>(
  parent: HTMLElement,
  ranges: Record<K, Range>,
  change?: (values: Record<K, number>) => void,
): Record<K, number> {
  const values = {} as Record<K, number>;
  for (const name of Object.keys(ranges) as K[]) {
    const { min, max, step, value } = ranges[name];
    const input = element('input', {
      type: 'range',
      name,
      min: `${min}`,
      max: `${max}`,
      step: `${step}`,
      value: `${value}`,
    });
    const output = element('output', {}, input.value);
    values[name] = value;
    input.oninput = (): void => {
      values[name] = input.valueAsNumber;
      output.value = input.value;
      change?.(values);
    };
    parent.append(element('label', {}, name, input, output));
  }
  change?.(values);
  return values;
}
