/** Draws a material's base colour beneath a bake. */
import type { BakedImage } from '../bake.js';
import type { MipmappedImage } from '../mipmaps.js';
import { toByte, transferFunction } from '../srgb.js';
import { TextureSampler } from '../texture-sampler.js';
import { TILE_SIZE } from '../tiles.js';
import type { BaseColour } from './engine.js';

/** Returns a sampler that stretches the old map over `image`. */
function createSampler({ width, height }: BakedImage, base: BaseColour<unknown>, oldMap: MipmappedImage | null) {
  if (!base.map || !oldMap) return null;
  const pixelToImage = Float64Array.of(1 / width, 0, 0, 0, 1 / height, 0);
  const sampler = new TextureSampler(base.map, oldMap.source, [0, 0, 1, 1], pixelToImage);
  sampler.chooseMipmap(oldMap.chain(base.map.srgb, 0, true));
  return sampler;
}

/** Makes `image` opaque, in place. It blends in sRGB, as the engines do on a canvas. `oldMap` has the pixels of `base.map`. */
export function underlay(image: BakedImage, base: BaseColour<unknown>, oldMap: MipmappedImage | null): void {
  const { data, width, height } = image;
  const { colour } = base;
  const output = transferFunction(base.linear);
  const sampler = createSampler(image, base, oldMap);
  const texels = sampler?.row ?? new Float64Array(4 * TILE_SIZE).fill(1);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += TILE_SIZE) {
      const columns = Math.min(TILE_SIZE, width - x);
      sampler?.sample(x, y, 0, columns);
      for (let from = 0, at = 4 * (y * width + x); from < 4 * columns; from += 4, at += 4) {
        const alpha = data[at + 3] * (1 / 255);
        for (let i = 0; i < 3; i++) {
          const beneath = toByte(output, colour[i] * texels[from + i]);
          data[at + i] = alpha === 0 ? beneath : beneath + alpha * (data[at + i] - beneath);
        }
        data[at + 3] = 255;
      }
    }
  }
}
