/** Reads a texture's pixels from its image, without a renderer. */
import { RedFormat, RGBAFormat, RGFormat, type Texture, UnsignedByteType } from 'three';
import type { RefuseTexture } from '../../../../src/decal/bake/bake.js';
import type { Texels } from '../../../../src/decal/bake/mipmaps.js';

/** The image of a `DataTexture`, or an `ImageData`. */
interface DataImage {
  readonly data: ArrayBufferView | null;
  readonly width: number;
  readonly height: number;
}

type DrawableImage = Exclude<TexImageSource, ImageData>;

/** WebGL uploads an ImageBitmap as it is, and ignores the texture's `flipY` and `premultiplyAlpha`. */
export function isImageBitmap(image: unknown): boolean {
  return typeof ImageBitmap !== 'undefined' && image instanceof ImageBitmap;
}

function readDataImage({ format, type }: Texture, { data, width, height }: DataImage, refuse: RefuseTexture): Texels {
  // A format's position in this list is its number of channels. RGB is not supported.
  const channels = [RedFormat, RGFormat, null, RGBAFormat].indexOf(format as typeof RGBAFormat) + 1;
  if (!data) refuse('loaded, but has no data yet');
  if (channels === 0 || type !== UnsignedByteType) refuse('of unsigned bytes, in RGBA, RG or red');
  const count = width * height;
  if (!(count > 0 && data.byteLength >= channels * count)) refuse('as large as its size says');
  const bytes = new Uint8Array(data.buffer, data.byteOffset, channels * count);
  if (channels === 4) return { data: bytes.slice(), width, height };
  const rgba = new Uint8Array(4 * count);
  for (let texel = 0; texel < count; texel++) {
    for (let i = 0; i < channels; i++) rgba[4 * texel + i] = bytes[channels * texel + i];
    rgba[4 * texel + 3] = 255;
  }
  return { data: rgba, width, height };
}

function isLoaded(image: DrawableImage): boolean {
  if ('naturalWidth' in image) return image.complete && image.naturalWidth > 0;
  if ('readyState' in image) return image.readyState >= image.HAVE_CURRENT_DATA;
  return 'displayWidth' in image ? image.displayWidth > 0 : image.width > 0 && image.height > 0;
}

async function readThroughCanvas(image: DrawableImage): Promise<Texels> {
  // three ignores an image's colour profile, which `drawImage` would apply.
  const bitmap = await createImageBitmap(image, { colorSpaceConversion: 'none' });
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('There is no 2D canvas to read a texture with');
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return { data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer), width, height };
}

/** Returns the rows in the image's own order, whatever `flipY` says. */
export async function readTexels(texture: Texture, refuse: RefuseTexture): Promise<Texels> {
  const image = texture.image as DataImage | DrawableImage | null;
  if ('isCompressedTexture' in texture) refuse('uncompressed, but is compressed');
  if (texture.isRenderTargetTexture || 'isFramebufferTexture' in texture) {
    refuse('an image, a canvas or data, but is on the GPU alone');
  }
  if (image && 'data' in image) return readDataImage(texture, image, refuse);
  if (!image || !isLoaded(image)) refuse('loaded, but is not loaded yet');
  return readThroughCanvas(image);
}
