/** Shapes as plain arrays, wound counter-clockwise. */
import { BoxGeometry, SphereGeometry } from 'three';

const arrays = ({ attributes, index }) => ({
  positions: Array.from(attributes.position.array),
  normals: Array.from(attributes.normal.array),
  indices: Array.from(index.array),
});

export const sphere = (segments) => arrays(new SphereGeometry(1, 2 * segments, segments));
export const box = (width, height, depth, segments = 1) =>
  arrays(new BoxGeometry(width, height, depth, segments, segments, segments));

export function unindexed({ positions, normals, indices }) {
  const spread = (values) => indices.flatMap((i) => values.slice(3 * i, 3 * i + 3));
  return { positions: spread(positions), normals: normals && spread(normals) };
}
