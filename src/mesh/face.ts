/** A triangle of a mesh, or a part of one. */
export interface Face {
  /** The number of its mesh, and its triangle there. */
  readonly copy: number;
  readonly corner: number;
  /** Its corners, as numbers of welded points. */
  readonly points: readonly number[];
  /** Its corners, as barycentric shares of the triangle. */
  readonly shares: readonly (readonly number[])[];
}

/** The `shares` of a face that is all of its triangle. */
export const WHOLE: Face['shares'] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The two parts of a face on either side of `point`, which lies `along` of the way from its corner `a` to `b`. */
export function splitFace(face: Face, a: number, b: number, point: number, along: number): Face[] {
  const { points, shares } = face;
  const between = shares[a].map((share, i) => (1 - along) * share + along * shares[b][i]);
  return [a, b].map((end) => ({
    ...face,
    points: points.map((old, i) => (i === end ? point : old)),
    shares: shares.map((old, i) => (i === end ? between : old)),
  }));
}
