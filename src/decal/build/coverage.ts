/** Ties each triangle of a piece to its host's triangle and to the image. That holds in any pose, and in any space. */
import { STRIDE } from '../cut/clip.js';
import type { ClippedTriangle } from '../cut/target.js';

/** Each list has a row for each triangle of the piece. */
export interface Coverage {
  /** 3: its own vertices. */
  readonly indices: Uint32Array;
  /** 3: the vertices of the host's triangle that it lies in. */
  readonly vertices: Uint32Array;
  /** 1: that triangle's first corner, which tells its part. */
  readonly corners: Uint32Array;
  /** 1: the side that it is printed on, as in a `ClippedTriangle`. */
  readonly sides: Int8Array;
  /** 9: for each of its corners, the barycentric shares of the host's vertices. */
  readonly shares: Float64Array;
  /** 6: for each of its corners, the place in the image, from 0 at the bottom left to 1, whatever the `region`. */
  readonly image: Float32Array;
  /** 3. Null without a `fade`. */
  readonly alphas: Float32Array | null;
  readonly region: readonly number[];
  /** Of the host's `positions`. With another, the host has a new geometry, on which all this means nothing. */
  readonly length: number;
}

/** Rounding in the clip may leave a place just outside the box, and so in an atlas's next picture. */
export function inImage(placeInBox: number): number {
  return Math.min(1, Math.max(0, 0.5 + placeInBox));
}

/** Collects a {@link Coverage} of the triangles that `clipped` are split into. */
export class CoverageBuilder {
  private count = 0;
  private readonly vertices: Uint32Array;
  private readonly corners: Uint32Array;
  private readonly sides: Int8Array;
  private readonly shares: Float64Array;
  private readonly image: Float32Array;

  constructor(clipped: readonly ClippedTriangle[]) {
    const most = clipped.reduce((sum, { polygon }) => sum + polygon.length / STRIDE - 2, 0);
    this.vertices = new Uint32Array(3 * most);
    this.corners = new Uint32Array(most);
    this.sides = new Int8Array(most);
    this.shares = new Float64Array(9 * most);
    this.image = new Float32Array(6 * most);
  }

  /** Adds the triangle of the polygon's first corner, and those that start at `second` and `third`. */
  add({ corner, side, polygon }: ClippedTriangle, vertices: Uint32Array, second: number, third: number): void {
    const row = this.count++;
    this.corners[row] = corner;
    this.sides[row] = side;
    for (let i = 0; i < 3; i++) {
      const from = i === 0 ? 0 : i === 1 ? second : third;
      const to = 3 * row + i;
      this.vertices[to] = vertices[i];
      for (let k = 0; k < 2; k++) this.image[2 * to + k] = inImage(polygon[from + k]);
      for (let k = 0; k < 3; k++) this.shares[3 * to + k] = polygon[from + 3 + k];
    }
  }

  /** `indices` and `alphas` are the piece's. */
  finish(
    indices: readonly number[],
    alphas: readonly number[] | null,
    region: readonly number[],
    length: number,
  ): Coverage {
    const { count } = this;
    return {
      indices: new Uint32Array(indices),
      vertices: this.vertices.subarray(0, 3 * count),
      corners: this.corners.subarray(0, count),
      sides: this.sides.subarray(0, count),
      shares: this.shares.subarray(0, 9 * count),
      image: this.image.subarray(0, 6 * count),
      alphas: alphas && new Float32Array(indices.map((vertex) => alphas[vertex])),
      region,
      length,
    };
  }
}
