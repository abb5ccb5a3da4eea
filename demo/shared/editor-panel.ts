/** The buttons and sliders of the label editor. */
import { addControls, type Values } from './controls.js';
import { element } from './dom.js';
import { badge, lettering, star, sticker } from './images.js';
import { PRODUCTS, type ProductName } from './products.js';
import { LABEL_CONTROLS } from './scene-data.js';
import type { Setting } from './setting.js';

export type Chosen = Values<typeof LABEL_CONTROLS>;

export interface Commands {
  add(image: HTMLCanvasElement): void;
  adjust(chosen: Chosen): void;
  remove(): void;
  /** Resolves to what the user is told. */
  download(): Promise<string>;
}

export interface Panel {
  /** Shows what is `chosen` for the selected label, if there is one, among so many. */
  show(chosen: Chosen | undefined, labels: number): void;
}

const STICKERS = { label: sticker, star, badge };

function button(content: Node | string, onclick: () => void, more: Partial<HTMLButtonElement> = {}): HTMLButtonElement {
  return element('button', { type: 'button', onclick, ...more }, content);
}

function addRow(add: Commands['add']): HTMLElement {
  const stickers = Object.entries(STICKERS).map(([name, draw]) => {
    const image = draw();
    return button(element('img', { src: image.toDataURL(), alt: `Add a ${name}` }), () => add(image));
  });
  const text = element('input', { name: 'text', ariaLabel: 'Text', placeholder: 'Your text', maxLength: 40 });
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    if (text.value.trim()) add(lettering(text.value.trim()));
    else text.focus();
    text.value = '';
  };
  return element('form', { className: 'row', onsubmit }, ...stickers, text, element('button', {}, 'Add'));
}

export function createPanel({ panel, subject, change }: Setting, commands: Commands): Panel {
  const sliders = element('fieldset');
  const values = addControls(sliders, LABEL_CONTROLS, commands.adjust);
  const note = element('p', { role: 'status' });
  const products = (Object.keys(PRODUCTS) as ProductName[]).map((name) =>
    button(name[0].toUpperCase() + name.slice(1), () => change(name), { ariaPressed: String(name === subject) }),
  );
  const remove = button('Delete', commands.remove, { className: 'apart' });
  const download = button('Download print', async () => {
    note.textContent = await commands.download();
  });
  panel.append(
    addRow(commands.add),
    sliders,
    element('div', { className: 'row' }, ...products, remove, download),
    note,
  );
  return {
    show(chosen, labels) {
      Object.assign(values, chosen);
      sliders.disabled = remove.disabled = !chosen;
      download.disabled = labels === 0;
      note.textContent = '';
    },
  };
}
