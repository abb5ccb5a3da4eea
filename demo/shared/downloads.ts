/** The editor's downloads. Each resolves to a message for the user. */
import { element } from './dom.js';
import type { BakedTexture } from './editor-types.js';
import { drawCanvas } from './images.js';

function download(blob: Blob, name: string): string {
  const href = URL.createObjectURL(blob);
  element('a', { href, download: name }).click();
  // Some browsers read the blob only once the user has agreed to the download.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return `Saved ${name}`;
}

/** Saves the labels baked into the model's textures or, if those cannot show them, as meshes. */
export async function downloadGlb(baked: () => Promise<Blob>, asMeshes: () => Promise<Blob>): Promise<string> {
  const save = async (file: Promise<Blob>): Promise<string> => download(await file, 'labelled.glb');
  try {
    return `${await save(baked())}, with its labels baked into its textures.`;
  } catch (refusal) {
    const cause = (refusal as Error).message.replace(/^withBakedDecals: | Export its decals as meshes\.$/g, '');
    return save(asMeshes()).then(
      (saved) => `${saved}. Its labels are meshes, just above the surface, since they cannot be baked: ${cause}`,
      (error: Error) => `Cannot make the GLB. ${error.message}`,
    );
  }
}

/** Saves the textures of the model's meshes side by side in one PNG. */
export async function downloadTexture(bakes: Promise<BakedTexture>[]): Promise<string> {
  const results = await Promise.allSettled(bakes);
  const textures = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  const cause = results.find((result) => result.status === 'rejected')?.reason.message;
  if (textures.length === 0) return `Cannot make the texture. ${cause}`;

  const { width, height } = textures[0];
  const columns = Math.ceil(Math.sqrt(textures.length));
  const sheet = drawCanvas(columns * width, Math.ceil(textures.length / columns) * height, (context) => {
    for (const [i, { data }] of textures.entries()) {
      context.putImageData(new ImageData(data, width), (i % columns) * width, Math.floor(i / columns) * height);
    }
  });
  const blob = await new Promise<Blob | null>((resolve) => sheet.toBlob(resolve));
  if (!blob) return 'Cannot make the texture: it is too large for this browser.';

  const tiles = textures.length > 1 ? `, with the textures of ${textures.length} meshes side by side` : '';
  const missing = cause ? ` It lacks ${bakes.length - textures.length} of the ${bakes.length} meshes. ${cause}` : '';
  return `${download(blob, 'texture.png')}${tiles}. Labels may be in pieces or mirrored, as the UVs are.${missing}`;
}
