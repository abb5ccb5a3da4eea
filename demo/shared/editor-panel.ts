/** The buttons and sliders of the label editor. */
import { type Artwork, fromSticker, fromText, LONGEST_TEXT, STICKERS, type StickerName } from './artwork.js';
import { addControls, type Values } from './controls.js';
import { element } from './dom.js';
import { PRODUCTS, type ProductName } from './products.js';
import type { SceneContext } from './scene-context.js';
import { LABEL_CONTROLS } from './scene-data.js';

export type LabelControls = Values<typeof LABEL_CONTROLS>;

export interface Commands {
  add(artwork: Artwork): void;
  /** `adjust` is called while a control moves, and `commit` when the user lets go of it. */
  adjust(controls: LabelControls): void;
  commit(): void;
  remove(): void;
  reset(): void;
  undo(): void;
  redo(): void;
  /** Each download resolves to a message for the user. */
  downloadGlb(): Promise<string>;
  downloadTexture(): Promise<string>;
}

export interface PanelState {
  /** The selected label's values. The controls are disabled if none is selected. */
  controls: LabelControls | undefined;
  labelCount: number;
  canUndo: boolean;
  canRedo: boolean;
}

export interface Panel {
  show(state: PanelState): void;
  showMessage(message: string): void;
}

const TEXTURE_HINT =
  'The texture is a PNG of the labels alone, laid out by the model’s UVs. It is not artwork for a printer.';

function button(content: Node | string, onclick: () => void, more: Partial<HTMLButtonElement> = {}): HTMLButtonElement {
  return element('button', { type: 'button', onclick, ...more }, content);
}

function addRow(add: Commands['add']): HTMLElement {
  const stickers = (Object.keys(STICKERS) as StickerName[]).map((name) => {
    const artwork = fromSticker(name);
    return button(element('img', { src: artwork.canvas.toDataURL(), alt: `Add a ${name}` }), () => add(artwork));
  });
  const text = element('input', { name: 'text', ariaLabel: 'Text', placeholder: 'Your text', maxLength: LONGEST_TEXT });
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    const words = text.value.trim();
    text.value = '';
    if (words) {
      // A phone's keyboard would hide the new label.
      if (matchMedia('(pointer: coarse)').matches) text.blur();
      add(fromText(words));
    } else text.focus();
  };
  return element('form', { className: 'row', onsubmit }, ...stickers, text, element('button', {}, 'Add'));
}

export function createPanel({ panel, subject, setSubject }: SceneContext, commands: Commands): Panel {
  const sliders = element('fieldset', { onchange: commands.commit });
  const values = addControls(sliders, LABEL_CONTROLS);
  sliders.oninput = (): void => commands.adjust(values);
  const note = element('p', { className: 'note', role: 'status' });
  const showMessage = (message: string): void => note.replaceChildren(message);
  const products = (Object.keys(PRODUCTS) as ProductName[]).map((name) =>
    button(name[0].toUpperCase() + name.slice(1), () => setSubject(name), { ariaPressed: String(name === subject) }),
  );
  const undo = button('Undo', commands.undo, { title: 'Ctrl+Z or ⌘Z' });
  const redo = button('Redo', commands.redo, { title: 'Ctrl+Shift+Z or ⇧⌘Z' });
  const remove = button('Delete', commands.remove);
  const download = (text: string, run: () => Promise<string>): HTMLButtonElement => {
    const control = button(text, async () => {
      showMessage('Preparing the file…');
      // The labels must hold still while an exporter reads them.
      document.body.inert = true;
      try {
        showMessage(await run());
      } finally {
        document.body.inert = false;
        control.focus({ preventScroll: true });
      }
    });
    return control;
  };
  const downloads = [
    download('Download GLB', commands.downloadGlb),
    download('Download texture', commands.downloadTexture),
  ];
  panel.append(
    addRow(commands.add),
    sliders,
    element('div', { className: 'row even' }, undo, redo, remove, button('Start over', commands.reset)),
    element('div', { className: 'row even' }, ...products, ...downloads),
    element('p', { className: 'hint' }, TEXTURE_HINT),
    note,
  );
  return {
    showMessage,
    show({ controls, labelCount, canUndo, canRedo }) {
      undo.disabled = !canUndo;
      redo.disabled = !canRedo;
      Object.assign(values, controls);
      sliders.disabled = remove.disabled = !controls;
      for (const control of downloads) control.disabled = labelCount === 0;
    },
  };
}
