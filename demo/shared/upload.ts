import { type Artwork, fromFile } from './artwork.js';
import { element } from './dom.js';
import { type GltfFile, readGltf } from './gltf-file.js';

const NOT_STORED = '. The browser’s storage is full or blocked, so a reload will lose it.';

/** A handler for each kind of file. An error's message completes "Cannot use this file: …". */
export interface FileHandlers {
  /** Resolves to whether the browser has stored it. */
  model(file: GltfFile): Promise<boolean>;
  image(image: Artwork): Promise<void>;
}

/** Shows a line over the canvas. */
export function report(status: HTMLElement, className: '' | 'failed', ...content: (Node | string)[]): void {
  status.hidden = false;
  status.replaceChildren(element('div', { className }, ...content));
}

/** Takes a model or an image that is dropped anywhere or chosen, and reports on it in `status`. Returns the choosers. */
export function acceptFiles(status: HTMLElement, handlers: FileHandlers): HTMLElement {
  let latest: File | undefined;

  async function open(file: File | undefined, kind?: keyof FileHandlers): Promise<void> {
    if (!file) return;
    latest = file;
    report(status, '', `Opening ${file.name}…`, element('progress'));
    try {
      let warning = '';
      if (kind ? kind === 'image' : file.type.startsWith('image/')) {
        await handlers.image(await fromFile(file));
      } else {
        const gltf = await readGltf(file);
        if (latest === file && !(await handlers.model(gltf))) warning = NOT_STORED;
      }
      if (latest === file) report(status, '', `Showing ${file.name}${warning}`);
    } catch (error) {
      if (latest === file)
        report(status, 'failed', `Cannot use ${file.name}: ${(error as Error).message.replace(/\.$/, '')}.`);
    }
  }

  function chooser(name: keyof FileHandlers, accept: string, text: string): HTMLElement {
    const input = element('input', { type: 'file', name, accept });
    input.onchange = (): void => {
      open(input.files?.[0], name);
      input.value = '';
    };
    return element('label', { className: 'upload' }, text, input);
  }

  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') open(event.dataTransfer?.files[0]);
    });
  }
  return element(
    'div',
    { className: 'uploads' },
    chooser('model', '.glb,.gltf', 'Drop or choose a glTF model'),
    chooser('image', 'image/*', 'Drop or choose an image'),
  );
}
