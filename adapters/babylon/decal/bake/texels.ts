/** Reads a texture's pixels back from the GPU, since Babylon keeps no image. */
import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { RefuseTexture } from '../../../../src/decal/bake/bake.js';
import type { Texels } from '../../../../src/decal/bake/mipmaps.js';

/** Babylon's own formats are small numbers. A compressed format has its WebGL constant, which is above this. */
const FIRST_COMPRESSED_FORMAT = 0x8000;

/** WebGL reads nothing from a compressed texture, and some loaders do not flag one. This pixel then stays in the buffer. */
const SENTINEL = [1, 254, 3, 0];

/** Returns the rows in the GPU's order: the first is at v = 0, whatever `invertY` says. */
export async function readTexels(texture: BaseTexture, refuse: RefuseTexture): Promise<Texels> {
  if (texture.loadingError) refuse('loaded, but has failed to load');
  if (!texture.isReady()) refuse('loaded, but is not loaded yet, or has been disposed');
  if (texture.textureFormat > FIRST_COMPRESSED_FORMAT) refuse('uncompressed, but is compressed');
  // A texture from a canvas has the type −1.
  if (texture.textureType > Constants.TEXTURETYPE_UNSIGNED_BYTE) refuse('of unsigned bytes');
  const { width, height } = texture.getSize();
  const length = 4 * width * height;
  // WebGPU pads its rows, and would cut off those that do not fit a given buffer.
  const buffer = texture.getInternalTexture()?.getEngine().isWebGPU ? null : new Uint8Array(length);
  buffer?.set(SENTINEL);
  const read = await texture.readPixels(0, 0, buffer);
  const data = read && new Uint8Array(read.buffer, read.byteOffset, read.byteLength);
  if (!data || data.length < length || SENTINEL.every((byte, i) => data[i] === byte)) {
    refuse('uncompressed RGB or RGBA, on an engine that can read it back');
  }
  return { data, width, height };
}
