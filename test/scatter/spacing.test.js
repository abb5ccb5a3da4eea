import { sampleSurface } from 'shortest-arc';
import { expect, test } from 'vitest';
import { leastGap } from '../support/copies.js';
import * as g from '../support/geometry.js';
import { moved, sphere } from '../support/shapes.js';

const square = (size) => ({ positions: [0, 0, 0, size, 0, 0, size, size, 0, 0, size, 0], indices: [0, 1, 2, 0, 2, 3] });
const points = (...args) => g.rows(sampleSurface(...args).positions);

test('filling a plane covers at least 45 % of it, away from its edges too', () => {
  const filled = points(square(50), undefined, { spacing: 1 });
  expect(leastGap(filled)).toBeGreaterThanOrEqual(1);
  const inner = filled.filter(([x, y]) => Math.max(Math.abs(x - 25), Math.abs(y - 25)) < 22);
  expect((inner.length * Math.PI) / 4 / 44 ** 2).toBeGreaterThan(0.45);
});

test('spacing is a straight line, and holds for the points as they are rounded', () => {
  const filled = points(moved(sphere(12), [-3e4, 0, 5e4]), undefined, { spacing: 0.15 });
  expect(filled.length).toBeGreaterThan(290);
  expect(leastGap(filled)).toBeGreaterThanOrEqual(0.15);
});

test('count is the most, and a larger one adds to the points', () => {
  const { positions, normals } = sampleSurface(square(10), 1e6, { spacing: 1 });
  expect(positions.length).toBeLessThan(3 * 100);
  expect(normals).toHaveLength(positions.length);
  expect(sampleSurface(square(10), 20, { spacing: 1 }).positions).toEqual(positions.slice(0, 60));
  expect(points(square(10), undefined, { spacing: 100 })).toHaveLength(1);
});

test('a surface with no room gets no points', () => {
  for (const count of [undefined, 5]) expect(points(square(10), count, { spacing: 1, maxSlope: 0.5 })).toEqual([]);
});

test('a surface may be any number of spacings wide', () => {
  expect(points(square(1e9), 2000, { spacing: 1e-9 })).toHaveLength(2000);
});

test.each([
  [/spacing must be wide enough to give at most 16777216 rows/, undefined, { spacing: 1e-4 }],
  [/spacing must be wide enough/, undefined, { spacing: 0 }],
  [/spacing must be finite and 0 or more/, 5, { spacing: -1 }],
  [/count must be a number/, undefined, {}],
])('error: %s', (message, count, options) => {
  expect(() => sampleSurface(square(10), count, options)).toThrow(message);
});
