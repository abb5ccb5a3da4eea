import { type Artwork, fromFile } from './artwork.js';
import { element } from './dom.js';
import { type GltfFile, readGltf } from './gltf-file.js';

/** A handler for each kind of file. An error's message completes "Cannot use this file: …". */
export interface FileHandlers {
  model(file: GltfFile): Promise<void>;
  image(image: Artwork): Promise<void>;
}

/** Takes a model or an image that is dropped anywhere or chosen, and reports on it in `status`. Returns the choosers. */
export function acceptFiles(status: HTMLElement, handlers: FileHandlers): HTMLElement {
  let latest: File | undefined;
  const report = (className: string, ...content: (Node | string)[]): void => {
    status.hidden = false;
    status.replaceChildren(element('div', { className }, ...content));
  };

  async function open(file: File | undefined, kind?: keyof FileHandlers): Promise<void> {
    if (!file) return;
    latest = file;
    report('', `Opening ${file.name}…`, element('progress'));
    try {
      if (kind ? kind === 'image' : file.type.startsWith('image/')) {
        await handlers.image(await fromFile(file));
      } else {
        const gltf = await readGltf(file);
        if (latest === file) await handlers.model(gltf);
      }
      if (latest === file) report('', `Showing ${file.name}`);
    } catch (error) {
      if (latest === file) report('failed', `Cannot use ${file.name}: ${(error as Error).message.replace(/\.$/, '')}.`);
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
