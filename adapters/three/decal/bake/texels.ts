/** Reads a texture's pixels from its image, without a renderer. */
import { RedFormat, RGBAFormat, RGFormat, type Texture, UnsignedByteType } from 'three';
import { refuseTexture } from '../../../../src/decal/bake/bake.js';
import type { Texels } from '../../../../src/decal/bake/mipmaps.js';

/** What a `DataTexture` holds, and an `ImageData` too. */
interface DataImage {
  readonly data: ArrayBufferView | null;
  readonly width: number;
  readonly height: number;
}

type DrawnImage = Exclude<TexImageSource, ImageData>;

/** WebGL uploads one as it is, whatever the texture's `flipY` and `premultiplyAlpha`. */
export function isBitmap(image: unknown): boolean {
  return typeof ImageBitmap !== 'undefined' && image instanceof ImageBitmap;
}

function readData(fn: string, { name, format, type }: Texture, { data, width, height }: DataImage): Texels {
  const channels = [RedFormat, RGFormat, null, RGBAFormat].indexOf(format as typeof RGBAFormat) + 1;
  if (!data) refuseTexture(fn, name, 'loaded, but has no data yet');
  if (channels === 0 || type !== UnsignedByteType) refuseTexture(fn, name, 'of unsigned bytes, in RGBA, RG or red');
  const count = width * height;
  if (!(count > 0 && data.byteLength >= channels * count)) refuseTexture(fn, name, 'as large as its size says');
  const bytes = new Uint8Array(data.buffer, data.byteOffset, channels * count);
  if (channels === 4) return { data: bytes.slice(), width, height };
  const rgba = new Uint8Array(4 * count);
  for (let texel = 0; texel < count; texel++) {
    for (let i = 0; i < channels; i++) rgba[4 * texel + i] = bytes[channels * texel + i];
    rgba[4 * texel + 3] = 255;
  }
  return { data: rgba, width, height };
}

function isLoaded(image: DrawnImage): boolean {
  if ('naturalWidth' in image) return image.complete && image.naturalWidth > 0;
  if ('readyState' in image) return image.readyState >= image.HAVE_CURRENT_DATA;
  return 'displayWidth' in image ? image.displayWidth > 0 : image.width > 0 && image.height > 0;
}

async function readDrawn(image: DrawnImage): Promise<Texels> {
  // three ignores an image's colour profile, which `drawImage` would apply.
  const bitmap = await createImageBitmap(image, { colorSpaceConversion: 'none' });
  const { width, height } = bitmap;
  const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!pen) throw new Error('There is no 2D canvas to read a texture with');
  pen.drawImage(bitmap, 0, 0);
  bitmap.close();
  return { data: new Uint8Array(pen.getImageData(0, 0, width, height).data.buffer), width, height };
}

/** The rows are the image's, whatever `flipY` says. */
export async function readTexels(fn: string, texture: Texture): Promise<Texels> {
  const { name } = texture;
  const image = texture.image as DataImage | DrawnImage | null;
  if ('isCompressedTexture' in texture) refuseTexture(fn, name, 'uncompressed, but is compressed');
  if (texture.isRenderTargetTexture || 'isFramebufferTexture' in texture) {
    refuseTexture(fn, name, 'an image, a canvas or data, but is on the GPU alone');
  }
  if (image && 'data' in image) return readData(fn, texture, image);
  if (!image || !isLoaded(image)) refuseTexture(fn, name, 'loaded, but is not loaded yet');
  return readDrawn(image);
}
