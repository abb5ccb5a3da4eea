/** The tree against a scan of all triangles, and both against three's own geometry. */
import { Ray, Triangle, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { buildBvh } from '../../src/mesh/bvh/geometry-bvh.ts';
import { createClosestHit } from '../../src/mesh/closest-hit.ts';
import { cacheOf } from '../../src/mesh/geometry-cache.ts';
import { trianglesInBox } from '../../src/mesh/in-box.ts';
import { createMeshData } from '../../src/mesh/mesh.ts';
import { findNearest } from '../../src/mesh/nearest.ts';
import { castRay } from '../../src/mesh/ray.ts';
import { submeshSlot } from '../../src/mesh/submeshes.ts';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { box, moved, sphere, unindexed } from '../support/shapes.js';

/** Without a revision a mesh is always scanned. */
function meshOf({ positions, indices = null }, revision, world = g.compose({})) {
  const end = indices?.length ?? positions.length / 3;
  const mesh = Object.assign(createMeshData(), { positions, indices, end, revision });
  submeshSlot(mesh.submeshes, 0).end = end;
  mesh.world.set(world);
  return mesh;
}

function soup(random, count, corners) {
  const triangle = () => corners(g.times(random.direction(), random.next())).flat();
  return { positions: Array.from({ length: count }, triangle).flat() };
}
const near = (random, centre, size) => g.plus(centre, g.times(random.direction(), size));
const small = (random) => soup(random, 400, (c) => [0, 1, 2].map(() => near(random, c, 0.2)));

const SHAPES = {
  sphere: () => sphere(12),
  'a box, with many equal distances': () => box(1, 1, 1, 6),
  flat: () => box(2, 0, 2, 8),
  slivers: (random) =>
    soup(random, 400, (c) => {
      const end = near(random, c, 1);
      return [c, end, near(random, end, 10 ** random.between(-9, -2))];
    }),
  'beside a huge triangle': (random) => ({
    positions: [...small(random).positions, -1e9, -2, 1e9, 3e9, -2, 1e9, 0, -2, -1e9],
  }),
  'far from its origin': (random) => ({ positions: small(random).positions.map((x) => x + 6.4e6) }),
  'NaN and infinite vertices': (random) => ({
    positions: small(random).positions.map((x, i) => (i % 97 ? x : random.pick([NaN, Infinity, -Infinity]))),
  }),
  'one triangle many times': () => ({ positions: Array(200).fill([0, 0, 0, 1, 0, 0, 0, 1, 1]).flat() }),
};

function search(find, distance = Infinity) {
  const spot = Object.assign(createClosestHit(), { distance });
  return find(spot) ? spot : null;
}
const rayOf = (origin, direction) => ({ origin: Float64Array.from(origin), direction: Float64Array.from(direction) });

describe.each(Object.keys(SHAPES))('%s', (name) => {
  test.each([1, 2, 3])('the tree answers as a scan does, seed %i', (seed) => {
    const random = seeded(seed);
    const shape = SHAPES[name](random);
    // The product of two stretches is sheared.
    const world = seed === 1 ? g.compose({}) : g.product(g.compose(random.transform()), g.compose(random.transform()));
    const [tree, scan] = [meshOf(shape, {}, world), meshOf(shape, null, world)];
    const vertices = g.rows(shape.positions).filter((v) => g.length(v) < 1e8);
    const vertex = () => g.pointBy(world, random.pick(vertices));
    let hits = 0;
    for (let i = 0; i < 150; i++) {
      const target = random.pick([vertex(), g.times(g.plus(vertex(), vertex()), 0.5)]);
      const alongEdge = g.unit(g.minus(target, vertex()));
      const direction = random.pick([random.direction(), random.pick(Object.values(g.AXES)), alongEdge]);
      if (Number.isNaN(direction[0])) continue;
      const ray = rayOf(g.minus(target, g.times(direction, random.between(0.1, 3))), direction);
      const limit = random.pick([Infinity, 1]);
      const size = 10 ** random.between(-2, 0);
      const frame = g.compose({ ...random.transform(), position: target, scale: [size, size, 2 * size] });
      const answers = (mesh) => [
        search((spot) => castRay(spot, mesh, ray, i % 2 === 0), limit),
        search((spot) => findNearest(spot, mesh, ray.origin), limit),
        [...trianglesInBox(mesh, g.product(g.inverse(frame), world))],
      ];
      const expected = answers(scan);
      expect(JSON.stringify(answers(tree))).toBe(JSON.stringify(expected));
      if (expected[0]) hits++;
    }
    expect(hits).toBeGreaterThan(10);
  });

  test.each([1, 2])('a tree that is refitted answers as a scan does, seed %i', (seed) => {
    const random = seeded(seed);
    const shape = SHAPES[name](random);
    const positions = (seed === 1 ? Float32Array : Array).from(shape.positions);
    const [tree, scan] = [meshOf({ ...shape, positions }, {}), meshOf({ ...shape, positions }, null)];
    const vertices = g.rows(shape.positions);
    const home = () => random.pick(vertices.filter((v) => g.length(v) < 1e8));
    const put = (vertex, place) => Object.assign(positions, ...place.map((x, i) => ({ [3 * vertex + i]: x })));
    const edits = [
      (vertex, place) => put(vertex, place),
      (vertex) => put(vertex + 1, [NaN, 0, 0]),
      (vertex, place) => put(vertex, place),
      () => {},
      () => vertices.map((v, i) => v[0] > vertices[0][0] && put(i, near(random, v, 0.3))),
      () => vertices.map((_, i) => put(i, random.pick(vertices))),
    ];
    const topology = {};
    for (let round = 0; round < 4 * edits.length; round++) {
      const target = near(random, home(), 3);
      edits[round % edits.length](round, target);
      tree.revision = { topology };
      for (const point of [target, home(), home()]) {
        const direction = random.direction();
        const ray = rayOf(g.minus(point, direction), direction);
        const answers = (mesh) => [
          search((spot) => castRay(spot, mesh, ray, true)),
          search((spot) => findNearest(spot, mesh, Float64Array.from(point))),
          [...trianglesInBox(mesh, g.inverse(g.compose({ position: point })))],
        ];
        expect(JSON.stringify(answers(tree))).toBe(JSON.stringify(answers(scan)));
      }
    }
  });

  test('it takes at most 24 bytes a triangle', () => {
    const mesh = meshOf(SHAPES[name](seeded(1)), {});
    const bytes = Object.values(buildBvh(mesh)).reduce((sum, array) => sum + array.buffer.byteLength, 0);
    expect(bytes / (mesh.end / 3)).toBeLessThanOrEqual(24);
  });
});

test.each([1, 2, 3])("rays and nearest points agree with three's, seed %i", (seed) => {
  const random = seeded(seed);
  const shape = small(random);
  const world = g.product(g.compose(random.transform()), g.compose(random.transform()));
  const mesh = meshOf(shape, {}, world);
  const inWorld = g.rows(shape.positions).map((v) => new Vector3(...g.pointBy(world, v)));
  const triangles = g
    .rows(inWorld)
    .map(([a, b, c]) => (g.isMirror(world) ? new Triangle(c, b, a) : new Triangle(a, b, c)));
  for (let i = 0; i < 60; i++) {
    const origin = new Vector3(...g.pointBy(world, g.times(random.direction(), 2 * random.next())));
    const direction = random.pick(triangles).getMidpoint(new Vector3()).sub(origin).normalize();
    const least = (pointOn) => Math.min(...triangles.map((t) => pointOn(t)?.distanceTo(origin) ?? Infinity));
    for (const bothSides of [true, false]) {
      const hit = search((spot) => castRay(spot, mesh, rayOf(origin, direction), bothSides));
      const ray = new Ray(origin, direction);
      const expected = least(({ a, b, c }) => ray.intersectTriangle(a, b, c, !bothSides, new Vector3()));
      expect(hit?.distance ?? Infinity).toBeCloseTo(expected, 9);
    }
    const nearest = search((spot) => findNearest(spot, mesh, Float64Array.from(origin)));
    expect(nearest.distance).toBeCloseTo(
      least((t) => t.closestPointToPoint(origin, new Vector3())),
      9,
    );
  }
});

test('no ray slips through an edge or a vertex of a closed mesh', () => {
  const shape = unindexed(sphere(10));
  const mesh = meshOf(shape, {});
  const corners = g.rows(shape.positions);
  for (const [i, corner] of corners.entries()) {
    for (const target of [corner, g.plus(corner, corners[i - (i % 3) + ((i + 1) % 3)])]) {
      const hit = search((spot) => castRay(spot, mesh, rayOf([0, 0, 0], g.unit(target)), true));
      expect(hit.distance).toBeGreaterThan(0.95);
    }
  }
});

test('only the parts that are drawn are found, also once there is a tree', () => {
  const mesh = meshOf(box(2, 2, 2, 4), {});
  // The second face, at x = −1.
  Object.assign(mesh.submeshes[0], { start: 96, end: 192 });
  for (let i = 0; i < 20; i++) {
    expect(search((spot) => castRay(spot, mesh, rayOf([5, 0.1, 0.2], [-1, 0, 0]), true)).distance).toBe(6);
    expect(search((spot) => findNearest(spot, mesh, Float64Array.of(5, 0, 0))).distance).toBe(6);
  }
});

test('a tree outlives an edit, unless that scatters the triangles of its leaves', () => {
  const random = seeded(4);
  const topology = {};
  const mesh = meshOf(unindexed(sphere(16)), { topology });
  const edit = (move) => {
    mesh.positions = g.rows(mesh.positions).flatMap(move);
    mesh.revision = { topology };
    cacheOf(mesh).update(mesh);
    return cacheOf(mesh).bvh;
  };
  for (let i = 0; i < 9; i++) trianglesInBox(mesh, g.compose({}));
  const { bvh: tree } = cacheOf(mesh);
  expect(tree).not.toBeNull();
  expect(edit((v) => g.times(v, 10))).toBe(tree);
  expect(edit((v, i) => (i === 70 ? [0, 99, 0] : v))).toBe(tree);
  expect(edit(() => random.direction())).toBeNull();
});

test('a mesh that moves all over between single searches is scanned, and has its tree again once it rests', () => {
  const topology = {};
  const shape = sphere(8);
  const mesh = meshOf(shape, { topology });
  const frame = (y) => {
    Object.assign(mesh, { positions: moved(shape, [0, y, 0]).positions, revision: { topology } });
    const { distance } = search((spot) => findNearest(spot, mesh, Float64Array.of(0, 100, 0)));
    expect(distance).toBeCloseTo(99 - y, 9);
    return cacheOf(mesh).bounds[4];
  };
  const tops = Array.from({ length: 20 }, (_, y) => frame(y));
  expect(tops[19]).toBe(tops[12]);
  expect(Array.from({ length: 40 }, () => frame(50)).at(-1)).toBeCloseTo(51, 3);
});

test('a range that slides leaves no tree behind', () => {
  const mesh = meshOf(sphere(8), {});
  const first = cacheOf(mesh);
  cacheOf({ ...mesh, start: 3 });
  expect(cacheOf(mesh)).not.toBe(first);
});
