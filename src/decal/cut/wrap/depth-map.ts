/** A small software depth buffer, which records the highest triangle at each pixel of the image. */
import type { Vec } from '../../../math/vector.js';
import { linearThrough, type Polygon, STRIDE } from '../clip.js';

export class DepthMap {
  /** For each pixel, the index of the highest triangle (or −1) and that triangle's z. */
  readonly owners: Int32Array;
  readonly heights: Float32Array;
  /** The result of `findSpans`: the first and last pixel of each row's span. */
  readonly spans: Int32Array;
  private readonly columns: number;
  private readonly rows: number;

  /** Creates a map of about `pixels` square pixels, for an image of the given size. */
  constructor(size: Vec, pixels: number) {
    this.columns = Math.min(pixels, Math.ceil(Math.sqrt((pixels * size[0]) / size[1])));
    this.rows = Math.ceil(pixels / this.columns);
    this.owners = new Int32Array(this.columns * this.rows).fill(-1);
    this.heights = new Float32Array(this.columns * this.rows).fill(-Infinity);
    this.spans = new Int32Array(2 * this.rows);
  }

  /** Rasterises a triangle, and returns how many pixels it covers. At equal heights the earlier triangle wins. */
  draw(triangle: Polygon, owner: number): number {
    const { owners, heights, spans, columns, rows } = this;
    const count = this.findSpans(triangle, 0);
    if (count === 0) return 0;
    let pixels = 0;
    const plane = linearThrough(triangle, triangle[2], triangle[STRIDE + 2], triangle[2 * STRIDE + 2]);
    const slope = plane[0] / columns;
    for (let span = 0; span < count; span += 2) {
      const row = Math.floor(spans[span] / columns);
      let z =
        slope * (spans[span] - row * columns + 0.5 - columns / 2) + plane[1] * ((row + 0.5) / rows - 0.5) + plane[2];
      for (let pixel = spans[span]; pixel <= spans[span + 1]; pixel++, z += slope) {
        pixels++;
        if (z <= heights[pixel] + 1e-6) continue;
        owners[pixel] = owner;
        heights[pixel] = z;
      }
    }
    return pixels;
  }

  /** Fills `spans` with the pixels centred within `margin` pixels of a triangle. Returns how many entries it wrote. */
  findSpans(triangle: Polygon, margin: number): number {
    const { columns, rows, spans } = this;
    const lowest = Math.min(triangle[1], triangle[STRIDE + 1], triangle[2 * STRIDE + 1]);
    const highest = Math.max(triangle[1], triangle[STRIDE + 1], triangle[2 * STRIDE + 1]);
    const lastRow = Math.min(rows - 1, Math.floor((highest + 0.5) * rows - 0.5 + margin));
    let count = 0;
    for (let row = Math.max(0, Math.ceil((lowest + 0.5) * rows - 0.5 - margin)); row <= lastRow; row++) {
      const bottom = (row + 0.5 - margin) / rows - 0.5;
      const top = (row + 0.5 + margin) / rows - 0.5;
      let left = Infinity;
      let right = -Infinity;
      for (let a = 2 * STRIDE, b = 0; b < 3 * STRIDE; a = b, b += STRIDE) {
        const low = triangle[a + 1] < triangle[b + 1] ? a : b;
        const high = a + b - low;
        const rise = triangle[high + 1] - triangle[low + 1];
        if (triangle[low + 1] > top || triangle[high + 1] < bottom || rise === 0) continue;
        const slant = (triangle[high] - triangle[low]) / rise;
        const enter = triangle[low] + slant * Math.max(0, bottom - triangle[low + 1]);
        const leave = triangle[low] + slant * Math.min(rise, top - triangle[low + 1]);
        left = Math.min(left, enter, leave);
        right = Math.max(right, enter, leave);
      }
      const first = Math.max(0, Math.ceil((left + 0.5) * columns - 0.5 - margin));
      const last = Math.min(columns - 1, Math.floor((right + 0.5) * columns - 0.5 + margin));
      if (first > last) continue;
      spans[count++] = row * columns + first;
      spans[count++] = row * columns + last;
    }
    return count;
  }
}
