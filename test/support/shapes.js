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

export const moved = (shape, by) => ({ ...shape, positions: shape.positions.map((x, i) => x + by[i % 3]) });
/** A floor whose top is at y = 0. */
export const slab = moved(box(20, 2, 20), [0, -1, 0]);

/** Ground 4 wide along x whose height depends on z alone, with its true normals. */
export function strip(heightAt, from, to, steps) {
  const zs = Array.from({ length: steps + 1 }, (_, i) => from + ((to - from) * i) / steps);
  const normalAt = (z) => [0, 1, (heightAt(z - 1e-6) - heightAt(z + 1e-6)) / 2e-6];
  return {
    positions: zs.flatMap((z) => [-2, heightAt(z), z, 2, heightAt(z), z]),
    normals: zs.flatMap((z) => [...normalAt(z), ...normalAt(z)]),
    indices: zs.slice(1).flatMap((_, i) => [0, 2, 1, 1, 2, 3].map((corner) => 2 * i + corner)),
  };
}

/** The same shape, seen from inside. */
export const inverted = ({ positions, normals, indices }) => ({
  positions,
  normals: normals.map((x) => -x),
  indices: indices.toReversed(),
});
