/** Maps each triangle of a decal piece to its host's triangle and to the image, independently of pose and space. */
import { STRIDE } from '../cut/clip.js';
import type { ClippedTriangle } from '../cut/target.js';

/** Each array has one row for each triangle of the piece. */
interface CoverageRows {
  /** The three vertex indices of the host triangle that it lies in. */
  readonly vertices: Uint32Array;
  /** The host triangle's position in the index buffer, which identifies its submesh. */
  readonly corners: Uint32Array;
  /** 1 if it is printed on the host triangle's (b − a) × (c − a) side, else −1. */
  readonly sides: Int8Array;
  /** For each of its three corners, three barycentric coordinates in the host triangle. */
  readonly barycentrics: Float64Array;
  /** For each of its three corners, x and y in the image, from 0 at the bottom left to 1, whatever the `region`. */
  readonly image: Float32Array;
}

export interface Coverage extends CoverageRows {
  /** The triangle's three vertex indices in the piece. */
  readonly indices: Uint32Array;
  /** The alpha of each of its three corners. Null without a `fade`. */
  readonly alphas: Float32Array | null;
  readonly region: readonly number[];
  /** The length of the host's `positions`. If that changes, the host has a new geometry and this coverage is stale. */
  readonly hostLength: number;
}

/** Converts a box coordinate to the range 0 to 1. It clamps, or rounding could sample the next picture of an atlas. */
export function inImage(placeInBox: number): number {
  return Math.min(1, Math.max(0, 0.5 + placeInBox));
}

/** Allocates enough rows for the triangles that `clipped` are split into. The piece supplies the other fields. */
export function createRows(clipped: readonly ClippedTriangle[]): CoverageRows {
  const count = clipped.reduce((sum, { polygon }) => sum + polygon.length / STRIDE - 2, 0);
  return {
    vertices: new Uint32Array(3 * count),
    corners: new Uint32Array(count),
    sides: new Int8Array(count),
    barycentrics: new Float64Array(9 * count),
    image: new Float32Array(6 * count),
  };
}

/** Writes one row: the triangle of the polygon's first corner and the corners at offsets `b` and `c`. */
export function writeRow(rows: CoverageRows, row: number, clipped: ClippedTriangle, b: number, c: number): void {
  const { polygon } = clipped;
  rows.corners[row] = clipped.corner;
  rows.sides[row] = clipped.side;
  for (let i = 0; i < 3; i++) {
    const from = i === 0 ? 0 : i === 1 ? b : c;
    const to = 3 * row + i;
    for (let k = 0; k < 2; k++) rows.image[2 * to + k] = inImage(polygon[from + k]);
    for (let k = 0; k < 3; k++) rows.barycentrics[3 * to + k] = polygon[from + 3 + k];
  }
}

/** Completes the coverage of a piece. It drops the rows that degenerate triangles left unused. */
export function finishCoverage(
  rows: CoverageRows,
  { indices, alphas }: { indices: number[]; alphas: number[] | null },
  region: readonly number[],
  hostLength: number,
): Coverage {
  const count = indices.length / 3;
  return {
    indices: new Uint32Array(indices),
    vertices: rows.vertices.subarray(0, 3 * count),
    corners: rows.corners.subarray(0, count),
    sides: rows.sides.subarray(0, count),
    barycentrics: rows.barycentrics.subarray(0, 9 * count),
    image: rows.image.subarray(0, 6 * count),
    alphas: alphas && new Float32Array(indices.map((vertex) => alphas[vertex])),
    region,
    hostLength,
  };
}
