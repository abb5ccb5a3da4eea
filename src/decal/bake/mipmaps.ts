import type { ImageSize } from './options.js';
import { toByte, transferFunction } from './srgb.js';

/** A texture's pixels: bytes of red, green, blue and alpha, not premultiplied. */
export interface Texels extends ImageSize {
  readonly data: Uint8Array;
}

/** Returns one mipmap of an image. Mipmap 0 is the full image, and each one after it is half as wide and high. */
export type MipChain = (mip: number) => Texels;

/** Sets each alpha below `cutoff` to 0, and with `opaque` sets the others to 1. */
function applyAlphaTest(texels: Texels, cutoff: number, opaque: boolean): Texels {
  if (cutoff === 0 && !opaque) return texels;
  const data = texels.data.slice();
  for (let at = 3; at < data.length; at += 4) data[at] = data[at] < 255 * cutoff ? 0 : opaque ? 255 : data[at];
  return { ...texels, data };
}

/** Averages each block of two by two texels, weighted by alpha. A side of odd length uses its last texel twice. */
function halve({ data, width, height }: Texels, srgb: boolean): Texels {
  const transfer = transferFunction(srgb);
  const { values } = transfer;
  const halfWidth = Math.ceil(width / 2);
  const halfHeight = Math.ceil(height / 2);
  const half = new Uint8Array(4 * halfWidth * halfHeight);
  for (let y = 0, to = 0; y < height; y += 2) {
    const down = y + 1 < height ? 4 * width : 0;
    for (let x = 0; x < width; x += 2, to += 4) {
      const a = 4 * (y * width + x);
      const b = x + 1 < width ? a + 4 : a;
      const c = a + down;
      const d = b + down;
      const alpha = data[a + 3] + data[b + 3] + data[c + 3] + data[d + 3];
      if (alpha === 0) continue;
      for (let i = 0; i < 3; i++) {
        const upper = values[data[a + i]] * data[a + 3] + values[data[b + i]] * data[b + 3];
        const lower = values[data[c + i]] * data[c + 3] + values[data[d + i]] * data[d + 3];
        half[to + i] = toByte(transfer, (upper + lower) / alpha);
      }
      half[to + 3] = (alpha + 2) >> 2;
    }
  }
  return { data: half, width: halfWidth, height: halfHeight };
}

/** An image, with a chain of mipmaps for each way in which it is used. A mipmap is made when it is first needed. */
export class MipmappedImage {
  readonly source: Texels;
  private readonly chains: Record<string, Texels[]> = {};

  constructor(source: Texels) {
    this.source = source;
  }

  /** Returns the mipmaps of the image after `applyAlphaTest`. With `srgb`, texels are decoded to be averaged. */
  chain(srgb: boolean, cutoff: number, opaque: boolean): MipChain {
    const key = `${srgb} ${cutoff} ${opaque}`;
    this.chains[key] ??= [];
    const mips = this.chains[key];
    const get: MipChain = (mip) =>
      (mips[mip] ??= mip === 0 ? applyAlphaTest(this.source, cutoff, opaque) : halve(get(mip - 1), srgb));
    return get;
  }
}
