import { sampleSurface } from 'shortest-arc';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { sphere } from '../support/shapes.js';

/** Pearson's statistic for counts against shares that sum to 1. */
function chiSquared(counts, shares) {
  const total = counts.reduce((a, b) => a + b);
  return counts.reduce((sum, count, i) => sum + (count - total * shares[i]) ** 2 / (total * shares[i]), 0);
}

function tally(samples, bins, binOf) {
  const counts = Array(bins).fill(0);
  for (const point of g.rows(samples.positions)) counts[binOf(point)]++;
  return counts;
}

const corner = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] };
/** The four equal triangles that the midpoints cut `corner` into: those at its vertices, then the middle. */
const quarter = ([x, y]) => (x + y < 0.5 ? 0 : x > 0.5 ? 1 : y > 0.5 ? 2 : 3);
/** χ² with 3 degrees of freedom exceeds this once in 1000. */
const CRITICAL = 16.27;

test.each([1, 2, 3])('uniform over triangles of very unequal area, seed %i', (seed) => {
  const areas = [1, 30, 900, 9000];
  const positions = areas.flatMap((area, z) => [0, 0, z, 2 * area, 0, z, 0, 1, z]);
  const counts = tally(sampleSurface({ positions }, 200_000, { seed }), 4, ([, , z]) => Math.round(z));
  expect(chiSquared(counts, g.times(areas, 1 / 9931))).toBeLessThan(CRITICAL);
  expect(chiSquared(tally(sampleSurface(corner, 50_000, { seed }), 4, quarter), Array(4).fill(0.25))).toBeLessThan(
    CRITICAL,
  );
});

test('weights are interpolated within a triangle, and compared between triangles', () => {
  // The density is x, whose mean over a quarter is its value at that quarter's centroid.
  const counts = tally(sampleSurface(corner, 50_000, { weights: [0, 1, 0] }), 4, quarter);
  expect(chiSquared(counts, [1 / 8, 4 / 8, 1 / 8, 2 / 8])).toBeLessThan(CRITICAL);
  const positions = [0, 1, 2].flatMap((z) => [0, 0, z, 1, 0, z, 0, 1, z]);
  const layers = tally(
    sampleSurface({ positions }, 20_000, { weights: [1, 1, 1, 0, 0, 0, 3, 3, 3] }),
    3,
    ([, , z]) => z,
  );
  expect(layers[1]).toBe(0);
  expect(chiSquared([layers[0], layers[2]], [0.25, 0.75])).toBeLessThan(10.83);
});

test('a seed repeats, another differs, and a larger count adds to it', () => {
  const first = sampleSurface(corner, 10, { seed: 0.5 }).positions;
  expect(sampleSurface(corner, 20, { seed: 0.5 }).positions.slice(0, 30)).toEqual(first);
  expect(sampleSurface(corner, 10, { seed: 0.25 }).positions).not.toEqual(first);
  expect(sampleSurface(corner, 0).positions).toHaveLength(0);
});

test('normals are interpolated, or else the face’s', () => {
  const { positions, normals } = sampleSurface(sphere(12), 500);
  g.rows(normals).forEach((normal, i) => {
    expect(g.distance(normal, g.unit(g.row(positions, i)))).toBeLessThan(1e-6);
  });
  for (const given of [undefined, Array(9).fill(0)]) {
    expect(g.distance(sampleSurface({ ...corner, normals: given }, 1).normals, g.Z)).toBe(0);
  }
});

test('maxSlope keeps to the cap around up, and fills it evenly', () => {
  const samples = sampleSurface(sphere(64), 20_000, { maxSlope: 1, up: [5, 0, 0] });
  expect(samples.normals).toHaveLength(60_000);
  expect(Math.max(...g.rows(samples.normals).map((n) => g.angle(n, g.X)))).toBeLessThan(1 + 2e-6);
  // Slices of a sphere that are equally thick have equal areas.
  const slice = (point) => Math.min(3, Math.floor((4 * (1 - g.unit(point)[0])) / (1 - Math.cos(1))));
  expect(chiSquared(tally(samples, 4, slice), Array(4).fill(0.25))).toBeLessThan(CRITICAL);
  expect(sampleSurface(corner, 5, { maxSlope: 0, up: g.Z }).positions).toHaveLength(15);
});

test.each([
  [/count/, corner, -1],
  [/count/, corner, 1.5],
  [/count must be a whole number from 0 to 16777216/, corner, 2 ** 24 + 1],
  [/indices\[2\]/, { ...corner, indices: [0, 1, 3] }, 1],
  [/indices/, { ...corner, indices: [0, 1] }, 1],
  [/normals/, { ...corner, normals: g.Y }, 1],
  [/positions/, { positions: g.Y }, 1],
  [/weights\[1\]/, corner, 1, { weights: [1, -1, 1] }],
  [/some area/, corner, 1, { weights: [0, 0, 0] }],
  [/some area/, corner, 1, { maxSlope: 1 }],
  [/maxSlope is measured from up, which is \[0, 1, 0\]/, corner, 1, { maxSlope: 1 }],
  [/from up, which is \[-1, 0, 0\]/, corner, 1, { maxSlope: 1, up: [-2, 0, 0] }],
  [/some area/, sphere(8), 1, { maxSlope: 0 }],
  [/some area/, { positions: [] }, 1],
])('error: %s', (message, geometry, count, options) => {
  expect(() => sampleSurface(geometry, count, options)).toThrow(RangeError);
  expect(() => sampleSurface(geometry, count, options)).toThrow(message);
});
