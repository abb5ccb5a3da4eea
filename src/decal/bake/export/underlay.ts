/** Draws a material's base colour beneath a bake. */
import type { BakedImage } from '../bake.js';
import type { MaterialMap } from '../material.js';
import type { MipmappedImage, Texels } from '../mipmaps.js';
import { toByte, transferFunction } from '../srgb.js';
import { TextureSampler } from '../texture-sampler.js';
import { TILE_SIZE } from '../tiles.js';
import type { BaseColour } from './engine.js';

/** Writes the base colour of row `y` of the new base map to `row`, as sRGB in four bytes a pixel. */
type RowPainter = (row: Uint8Array, y: number) => void;

function paintPlain({ colour, linear }: BaseColour<unknown>): RowPainter {
  const bytes = colour.map((value) => toByte(transferFunction(linear), value));
  return (row) => {
    for (let at = 0; at < row.length; at += 4) for (let i = 0; i < 3; i++) row[at + i] = bytes[i];
  };
}

/** The fast path, for an old map as large as the new one. Each byte then depends on one byte of the old. */
function paintTinted({ colour, linear }: BaseColour<unknown>, map: MaterialMap<unknown>, old: Texels): RowPainter {
  const { values } = transferFunction(map.srgb);
  const output = transferFunction(linear);
  const tinted = colour.map((factor) => Uint8Array.from(values, (value) => toByte(output, factor * value)));
  const isFlipped = map.transform[4] < 0;
  return (row, y) => {
    const first = (isFlipped ? old.height - 1 - y : y) * row.length;
    for (let at = 0; at < row.length; at += 4) {
      for (let i = 0; i < 3; i++) row[at + i] = tinted[i][old.data[first + at + i]];
    }
  };
}

function paintResampled(
  { colour, linear }: BaseColour<unknown>,
  map: MaterialMap<unknown>,
  old: MipmappedImage,
  { width, height }: BakedImage,
): RowPainter {
  const output = transferFunction(linear);
  const sampler = new TextureSampler(map, old.source, [0, 0, 1, 1], Float64Array.of(1 / width, 0, 0, 0, 1 / height, 0));
  sampler.chooseMipmap(old.chain(map.srgb, 0, true));
  return (row, y) => {
    for (let x = 0; x < width; x += TILE_SIZE) {
      const columns = Math.min(TILE_SIZE, width - x);
      sampler.sample(x, y, 0, columns);
      for (let at = 0; at < 4 * columns; at += 4) {
        for (let i = 0; i < 3; i++) row[4 * x + at + i] = toByte(output, colour[i] * sampler.row[at + i]);
      }
    }
  };
}

function choosePainter(image: BakedImage, base: BaseColour<unknown>, old: MipmappedImage | null): RowPainter {
  if (!base.map || !old) return paintPlain(base);
  const isSameSize = old.source.width === image.width && old.source.height === image.height;
  return isSameSize ? paintTinted(base, base.map, old.source) : paintResampled(base, base.map, old, image);
}

/** Makes `image` opaque, in place. It blends in sRGB, as the engines do on a canvas. `oldMap` has the pixels of `base.map`. */
export function underlay(image: BakedImage, base: BaseColour<unknown>, oldMap: MipmappedImage | null): void {
  const { data, width, height } = image;
  const paint = choosePainter(image, base, oldMap);
  const beneath = new Uint8Array(4 * width).fill(255);
  for (let y = 0; y < height; y++) {
    const first = y * beneath.length;
    paint(beneath, y);
    for (let at = 0; at < beneath.length; at += 4) {
      const alpha = data[first + at + 3];
      if (alpha === 0) continue;
      for (let i = at; i < at + 3; i++) beneath[i] = (alpha * data[first + i] + (255 - alpha) * beneath[i] + 127) / 255;
    }
    data.set(beneath, first);
  }
}
