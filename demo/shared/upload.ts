import { element } from './dom.js';
import { readGlb } from './glb-file.js';
import type { Shape } from './shapes.js';

/** Takes a .glb that is dropped anywhere or chosen, and reports on it in `status`. Returns the chooser. */
export function acceptModels(status: HTMLElement, use: (shape: Shape) => void): HTMLElement {
  let latest: File | undefined;
  const report = (className: string, ...content: (Node | string)[]): void => {
    status.hidden = false;
    status.replaceChildren(element('div', { className }, ...content));
  };

  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    latest = file;
    const bar = element('progress', { value: 0 });
    report('', `Opening ${file.name}…`, bar);
    try {
      const glb = await readGlb(file, (share) => {
        bar.value = 0.7 * share;
      });
      const { toShape } = await import('./glb-shape.js');
      // Parsing holds the page, so the bar gets a turn to be drawn first.
      await new Promise((resolve) => setTimeout(resolve, 30));
      const shape = await toShape(glb);
      if (latest !== file) return;
      use(shape);
      report('', `${file.name}: ${(shape.indices.length / 3).toLocaleString('en')} triangles`);
    } catch (error) {
      if (latest === file) report('failed', `Cannot use ${file.name}: ${(error as Error).message}.`);
    }
  }

  const input = element('input', { type: 'file', accept: '.glb' });
  input.onchange = (): void => {
    open(input.files?.[0]);
    input.value = '';
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') open(event.dataTransfer?.files[0]);
    });
  }
  return element('label', { className: 'upload' }, 'Drop your own .glb on the page, or choose one', input);
}
