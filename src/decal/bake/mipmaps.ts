import type { Size } from './options.js';
import { type Transfer, transferOf } from './srgb.js';

/** A texture's pixels: bytes of red, green, blue and alpha, not premultiplied. */
export interface Texels extends Size {
  readonly data: Uint8Array;
}

/** What becomes of a texture's alpha before it is filtered. */
export interface AlphaRule {
  /** Below this it is 0. */
  readonly cutoff: number;
  /** Whether it is otherwise 1. */
  readonly solid: boolean;
}

function applyRule(texels: Texels, { cutoff, solid }: AlphaRule): Texels {
  if (cutoff === 0 && !solid) return texels;
  const data = texels.data.slice();
  for (let at = 3; at < data.length; at += 4) data[at] = data[at] < 255 * cutoff ? 0 : solid ? 255 : data[at];
  return { ...texels, data };
}

/** The mean of each two by two texels, weighted by alpha. An odd side takes its last texel twice. */
function halve({ data, width, height }: Texels, transfer: Transfer): Texels {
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
        half[to + i] = transfer.byteOf((upper + lower) / alpha);
      }
      half[to + 3] = (alpha + 2) >> 2;
    }
  }
  return { data: half, width: halfWidth, height: halfHeight };
}

/** An image at ever smaller sizes, each made when it is first needed. A texel of level n is 2ⁿ of the image's wide. */
export class Mipmaps {
  readonly source: Texels;
  readonly transfer: Transfer;
  private readonly rule: AlphaRule;
  private readonly levels: Texels[] = [];

  constructor(source: Texels, srgb: boolean, rule: AlphaRule) {
    this.source = source;
    this.transfer = transferOf(srgb);
    this.rule = rule;
  }

  level(n: number): Texels {
    this.levels[n] ??= n === 0 ? applyRule(this.source, this.rule) : halve(this.level(n - 1), this.transfer);
    return this.levels[n];
  }
}

/** Lets the decals of one bake share their mipmaps. */
export class MipmapCache {
  private readonly known = new Map<Texels, Record<string, Mipmaps>>();

  get(texels: Texels, srgb: boolean, rule: AlphaRule): Mipmaps {
    const variants = this.known.get(texels) ?? {};
    this.known.set(texels, variants);
    const key = `${srgb} ${rule.cutoff} ${rule.solid}`;
    variants[key] ??= new Mipmaps(texels, srgb, rule);
    return variants[key];
  }
}
