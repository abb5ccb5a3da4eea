import { element } from './dom.js';
import { paint } from './images.js';
import type { Baked } from './tools.js';

const NAME = 'print.png';

/** Saves the parts' prints side by side in one PNG, and returns what to tell the user. */
export async function downloadPrint(parts: Promise<Baked>[]): Promise<string> {
  const results = await Promise.allSettled(parts);
  const prints = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  const cause = results.find((result) => result.status === 'rejected')?.reason.message;
  if (prints.length === 0) return `Cannot make the print. ${cause}`;

  const { width, height } = prints[0];
  const columns = Math.ceil(Math.sqrt(prints.length));
  const sheet = paint(columns * width, Math.ceil(prints.length / columns) * height, (pen) => {
    for (const [i, { data }] of prints.entries()) {
      pen.putImageData(new ImageData(data, width), (i % columns) * width, Math.floor(i / columns) * height);
    }
  });
  const blob = await new Promise<Blob | null>((resolve) => sheet.toBlob(resolve));
  if (!blob) return 'Cannot make the print: it is too large for this browser.';
  const href = URL.createObjectURL(blob);
  element('a', { href, download: NAME }).click();
  // Some browsers read it only once the user has agreed to the download.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);

  const saved = prints.length > 1 ? `Saved ${NAME}, with ${prints.length} parts side by side.` : `Saved ${NAME}.`;
  return cause ? `${saved} It lacks ${parts.length - prints.length} of the ${parts.length} parts. ${cause}` : saved;
}
