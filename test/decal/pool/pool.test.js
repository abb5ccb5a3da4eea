import { Object3D } from 'three';
import { afterEach, describe, expect, test } from 'vitest';
import * as g from '../../support/geometry.js';
import { poolRig } from '../../support/pool-rig.js';
import { seeded } from '../../support/random.js';
import { chain, inBabylon, inEachEngine } from '../../support/rigs.js';
import { box, sphere } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

const DOWN = [0, -1, 0];
const sum = (values) => values.reduce((a, b) => a + b, 0);

inEachEngine((rig) => {
  const { create, triangles, bytes, bounds } = poolRig(rig);
  const verticesOf = (pool) => triangles(pool).flatMap(({ vertices }) => vertices);
  /** Its top is at y = 0. */
  const floor = (segments = 1) => rig.mesh(box(100, 2, 100, segments), { position: [0, -1, 0] });
  const hitAt = (mesh, x, z = 0.3) => rig.cast(mesh, [x, 5, z], DOWN);

  /** The decals of size 0.5 at whole x that are drawn, in order: each one's x, area and alpha. */
  function stack(pool) {
    const decals = [];
    for (const { vertices, area } of triangles(pool)) {
      const x = Math.round(vertices[0].point[0]) + 0;
      if (decals.at(-1)?.x !== x) decals.push({ x, area: 0, alpha: vertices[0].alpha });
      decals.at(-1).area += area;
      if (vertices.some(({ alpha }) => alpha !== decals.at(-1).alpha)) decals.at(-1).alpha = NaN;
    }
    return decals.map(({ x, area, alpha }) => ({ x, area: Number(area.toFixed(3)), alpha }));
  }

  test('a decal lies where it was printed, upright and facing out, under any parents, and moves with the pool’s', () => {
    const random = seeded(21);
    for (let round = 0; round < 12; round++) {
      const host = rig.mesh(box(40, 40, 40), { parent: chain(rig, random, round % 3) });
      const parent = chain(rig, random, 1 + (round % 2));
      const pool = create({ capacity: 2 });
      rig.set(pool.mesh, { parent });
      const world = rig.worldOf(host);
      const [centre, normal] = [g.pointBy(world, [0.1, 0.2, 20]), g.unit(g.normalBy(world, g.Z))];
      const top = g.unit(g.directionBy(world, g.Y));
      const right = g.times(g.cross(top, normal), rig.rightHanded ? 1 : -1);
      pool.add(rig.cast(host, g.plus(centre, normal), g.times(normal, -1)), { size: 0.5, up: top });
      expect(sum(triangles(pool).map(({ area }) => area))).toBeCloseTo(0.25, 3);
      for (const { facing, area } of triangles(pool))
        if (area > 1e-3) expect(g.angle(facing, normal)).toBeLessThan(0.01);
      const before = verticesOf(pool);
      for (const { point, uv, normal: shading } of before) {
        const expected = g.plus(centre, g.plus(g.times(right, (uv[0] - 0.5) / 2), g.times(top, (uv[1] - 0.5) / 2)));
        expect(g.largestGap(point, expected)).toBeLessThan(2e-3);
        expect(g.angle(shading, normal)).toBeLessThan(1e-4);
      }
      const carrier = rig.node({ position: [3, 0, 0] });
      rig.set(parent.parent ?? parent, { parent: carrier });
      expect(g.largestGap(verticesOf(pool)[0].point, g.plus(before[0].point, [3, 0, 0]))).toBeLessThan(1e-3);
    }
  });

  test('it prints on an instance', () => {
    const pool = create({ capacity: 1 });
    const host = rig.instanced(box(1, 1, 1), [{}, { position: [7, -1, 0], scale: [3, 2, 3] }]);
    pool.add(hitAt(host, 7), { size: 0.5 });
    expect(stack(pool)).toEqual([{ x: 7, area: 0.25, alpha: 1 }]);
  });

  test('through any adds, removals and fades it draws the newest decals, oldest first, within its bounds', () => {
    const random = seeded(22);
    // Decals of few and of many triangles.
    const hosts = [floor(), rig.mesh(box(100, 2, 0.8, 12), { position: [0, -1, 0.3] })];
    const hits = hosts.map((host) => Array.from({ length: 40 }, (_, x) => hitAt(host, x)));
    const pool = create({ capacity: 20 });
    const ids = [];
    let expected = [];
    for (let step = 0; step < 600; step++) {
      const id = random.pick(ids.slice(-25));
      const action = step < 5 ? 0 : random.next();
      if (step === 400) {
        pool.clear();
        expected = [];
      } else if (action < 0.6) {
        const x = ids.length % 40;
        ids.push(pool.add(random.pick(hits)[x], { size: 0.5 }));
        expected = [...expected, { id: ids.at(-1), x, alpha: 1 }].slice(-20);
      } else if (action < 0.8) {
        pool.remove(id);
        expected = expected.filter((decal) => decal.id !== id);
      } else {
        const alpha = random.pick([0, 0.25, 1]);
        pool.setOpacity(id, alpha);
        expected = expected.map((decal) => (decal.id === id ? { ...decal, alpha } : decal));
      }
      if (step % 10 > 0) continue;
      expect(stack(pool)).toEqual(expected.map(({ x, alpha }) => ({ x, area: 0.25, alpha })));
      const [least, greatest] = bounds(pool);
      expect(verticesOf(pool).every(({ point }) => point.every((x, i) => x >= least[i] && x <= greatest[i]))).toBe(
        true,
      );
    }
    expect(new Set(ids).size).toBe(ids.length);
  });

  test('the bounds follow the decals that are left', () => {
    const [pool, host] = [create({ capacity: 2 }), floor()];
    for (const x of [-30, 10, 20]) pool.add(hitAt(host, x), { size: 0.5 });
    expect(g.largestGap(bounds(pool).flat(), [9.75, 0, 0.05, 20.25, 0, 0.55])).toBeLessThan(2e-3);
  });

  test('near its origin the mesh stays, and far from it the decals keep their shape and their places', () => {
    const pool = create({ capacity: 3 });
    pool.add(hitAt(floor(), 40), { size: 0.5 });
    expect(rig.worldOf(pool.mesh).slice(12, 15)).toEqual([0, 0, 0]);
    pool.clear();
    // Exact in float32, which Babylon's matrices are here.
    rig.set(pool.mesh, { position: [8, 16, 0], scale: [-2, 4, 0.5] });
    // A 256th of a decal, which this scale stretches by up to 8.
    const error = (8 * 0.125) / 256;
    const start = 2 ** 20;
    const tiles = Array.from({ length: 12 }, (_, i) => start + 256 * i);
    for (const [i, x] of tiles.entries()) {
      const meshes = rig.mesh(box(2, 2, 2), { position: [x, -1, start] });
      pool.add({ point: rig.vec([x, 0, start]) }, { size: 0.125, meshes });
      const kept = tiles.slice(Math.max(0, i - 2), i + 1);
      const points = verticesOf(pool).map(({ point }) => point);
      for (const centre of kept) {
        const own = points.filter((point) => Math.abs(point[0] - centre) < 1);
        const reach = (axis, from) =>
          [Math.min, Math.max].map((most) => most(...own.map((point) => point[axis] - from)));
        const found = [reach(0, centre), reach(1, 0), reach(2, start)].flat();
        expect(g.largestGap(found, [-0.0625, 0.0625, 0, 0, -0.0625, 0.0625])).toBeLessThan(error);
      }
      expect(stack(pool).map((decal) => decal.x)).toEqual(kept);
      const [least, greatest] = bounds(pool);
      const corners = [least, greatest].map((corner) => g.pointBy(rig.worldOf(pool.mesh), corner)[0]);
      expect(g.largestGap(corners, [x + 0.0625, kept[0] - 0.0625])).toBeLessThan(error);
    }
  });

  test('memory stays flat, also behind an old decal that is never dropped', () => {
    const hit = hitAt(floor(), 3);
    for (const removing of [false, true]) {
      const pool = create({ capacity: 200 });
      const fill = (count) => {
        for (let i = 0; i < count; i++) {
          const id = pool.add(hit, { size: 0.5 });
          if (removing && i > 0) pool.remove(id);
        }
        return bytes(pool);
      };
      expect(fill(200)).toBe(fill(1000));
    }
  });

  test('a copy of its parent keeps the decals that there were, as decals', () => {
    const [pool, host, parent] = [create({ capacity: 2 }), floor(), rig.node()];
    rig.set(pool.mesh, { parent });
    for (const x of [1, 2, 3]) pool.add(hitAt(host, x), { size: 0.5 });
    const copies =
      rig.name === 'three'
        ? parent.clone().children
        : [parent.clone('copy'), parent.instantiateHierarchy()].map((copy) => copy.getChildren()[0]);
    pool.add(hitAt(host, 4), { size: 0.5 });
    for (const mesh of copies) {
      expect(stack({ mesh })).toEqual([2, 3].map((x) => ({ x, area: 0.25, alpha: 1 })));
      expect(g.largestGap(bounds({ mesh }).flat(), [1.75, 0, 0.05, 3.25, 0, 0.55])).toBeLessThan(2e-3);
      expect(g.angle(triangles({ mesh })[0].facing, g.Y)).toBeLessThan(1e-3);
      expect(mesh.isDecal).toBe(true);
      expect(rig.name === 'three' ? rig.isHit(hitAt(mesh, 2)) : mesh.isPickable).toBe(false);
    }
    expect(stack(pool).map(({ x }) => x)).toEqual([3, 4]);
  });

  test('rays pass through it, and it is no mesh to print or stand on', () => {
    const [pool, host] = [create({ capacity: 1 }), floor()];
    rig.set(pool.mesh, { parent: host });
    pool.add(hitAt(host, 0), { size: 0.5 });
    expect(pool.mesh.isDecal).toBe(true);
    expect(rig.name === 'three' ? rig.isHit(hitAt(pool.mesh, 0)) : pool.mesh.isPickable).toBe(false);
    const asked = [];
    rig.api.nearestSurface(host, rig.vec(g.Y), { filter: (mesh) => asked.push(mesh) > 0 });
    expect(asked).toHaveLength(1);
  });

  test('bad input gets a clear error, and leaves the pool as it was', () => {
    for (const capacity of [0, -1, 1.5, NaN, Infinity]) {
      expect(() => create({ capacity })).toThrow(
        new RangeError(`DecalPool: capacity must be a positive whole number, but is ${capacity}`),
      );
    }
    expect(() => create({})).toThrow(/^DecalPool: capacity/);
    expect(() => create()).toThrow(/^DecalPool: options/);
    expect(() => create({ capacity: 1, material: 'red' })).toThrow(/^DecalPool: material/);
    const [pool, host] = [create({ capacity: 1 }), floor()];
    const id = pool.add(hitAt(host, 1), { size: 0.5 });
    expect(() => pool.add(hitAt(host, 2), { size: 0 })).toThrow(/^DecalPool.add: size/);
    expect(() => pool.add(hitAt(host, 200), { size: 1 })).toThrow(/^DecalPool.add: /);
    for (const kind of ['skinned', 'morphed']) {
      expect(() => pool.add(hitAt(rig.kinds[kind](sphere(4), {}), 0.1), { size: 1 })).toThrow(
        /skinned or morphed.*createDecal/,
      );
    }
    for (const value of [-1, 2, NaN, '1'])
      expect(() => pool.setOpacity(id, value)).toThrow(/^DecalPool.setOpacity: value/);
    expect(() => pool.remove(pool.mesh)).toThrow(/^DecalPool.remove: id/);
    rig.set(pool.mesh, { scale: [1, 0, 1] });
    expect(() => pool.add(hitAt(host, 2), { size: 1 })).toThrow(/pool's mesh is singular/);
    rig.set(pool.mesh, { scale: [1, 1, 1] });
    expect(stack(pool)).toEqual([{ x: 1, area: 0.25, alpha: 1 }]);
  });

  test('dispose leaves nothing behind; after it only add throws', () => {
    const host = floor();
    const before = rig.count(host);
    const pool = create({ capacity: 1 });
    rig.set(pool.mesh, { parent: host });
    const id = pool.add(hitAt(host, 0), { size: 1 });
    pool.dispose();
    pool.remove(id);
    pool.setOpacity(id, 0);
    pool.clear();
    pool.dispose();
    expect(rig.count(host)).toBe(before);
    expect(() => pool.add(hitAt(host, 0), { size: 1 })).toThrow('DecalPool.add: the pool has been disposed');
  });

  test('a call from within a getter of the options leaves both decals right', () => {
    const [pool, host] = [create({ capacity: 2 }), floor()];
    const [outer, inner] = [hitAt(host, 1), hitAt(host, 2)];
    const get = (options, key) => {
      pool.add(inner, { size: 0.5, angle: 1 });
      return options[key];
    };
    pool.add(outer, new Proxy({ size: 0.5 }, { get }));
    expect(stack(pool)).toEqual([2, 1].map((x) => ({ x, area: 0.25, alpha: 1 })));
  });

  test('a stored point prints across meshes, one of them mirrored, as one decal', () => {
    const model = rig.node();
    for (const side of [1, -1]) rig.mesh(box(2, 2, 2), { parent: model, position: [side, -1, 0], scale: [side, 1, 1] });
    const pool = create({ capacity: 1 });
    const id = pool.add({ point: rig.vec([0.1, 0.5, 0]) }, { size: 0.5, meshes: model, offset: 0.02 });
    expect(stack(pool)).toEqual([{ x: 0, area: 0.25, alpha: 1 }]);
    for (const { facing } of triangles(pool)) expect(g.angle(facing, g.Y)).toBeLessThan(1e-3);
    for (const { point } of verticesOf(pool)) expect(point[1]).toBeCloseTo(0.02, 5);
    pool.remove(id);
    expect(stack(pool)).toEqual([]);
  });

  test('wrap carries the whole image over an edge', () => {
    const pool = create({ capacity: 1 });
    pool.add(hitAt(rig.mesh(box(2, 2, 2)), 0.9), { size: 0.5, wrap: true });
    const areaFacing = (way) =>
      sum(triangles(pool).map(({ facing, area }) => (g.angle(facing, way) < 0.01 ? area : 0)));
    expect(g.largestGap([g.Y, g.X].map(areaFacing), [0.35 * 0.5, 0.15 * 0.5])).toBeLessThan(1e-4);
  });

  test('region sets the texture coordinates, and opacity multiplies the fade', () => {
    const pool = create({ capacity: 1 });
    const fading = { direction: rig.vec([1, -1, 0]), maxAngle: Math.PI / 4 + 0.1, fade: 0.4 };
    const id = pool.add(hitAt(floor(), 3), { size: rig.vec([0.5, 0.5, 2]), region: [0.5, 0.25, 0.75, 1], ...fading });
    const extremes = (values) => [Math.min(...values), Math.max(...values)];
    const uvs = [0, 1].flatMap((i) => extremes(verticesOf(pool).map(({ uv }) => uv[i])));
    expect(g.largestGap(uvs, [0.5, 0.75, 0.25, 1])).toBeLessThan(1e-6);
    for (const opacity of [0.5, 0, 1]) {
      pool.setOpacity(id, opacity);
      for (const { alpha } of verticesOf(pool)) expect(alpha).toBeCloseTo(0.25 * opacity, 6);
    }
  });
});

inBabylon((rig) => {
  test('a pool with a frozen world matrix prints far from its origin', () => {
    const { create, triangles } = poolRig(rig);
    const pool = create({ capacity: 1 });
    pool.mesh.freezeWorldMatrix();
    const meshes = rig.mesh(box(2, 2, 2), { position: [1e6, -1, 0] });
    pool.add({ point: rig.vec([1e6, 0, 0]) }, { size: 0.01, meshes });
    expect(sum(triangles(pool).map(({ area }) => area))).toBeCloseTo(1e-4, 7);
    expect(pool.mesh.isWorldMatrixFrozen).toBe(true);
  });

  test('a pool goes with its parent', () => {
    const host = rig.mesh(box(9, 1, 9));
    const hit = rig.cast(host, [3, 5, 0.3], DOWN);
    const pool = poolRig(rig).create({ capacity: 1 });
    rig.set(pool.mesh, { parent: rig.node() }).parent.dispose();
    expect(() => pool.add(hit, { size: 1 })).toThrow(/disposed/);
  });
});

test('three: the ranges of a pool that is never drawn stay few, and cover all that changed', () => {
  const pool = poolRig(threeRig).create({ capacity: 400 });
  const hit = threeRig.cast(threeRig.mesh(box(9, 1, 9)), [3, 5, 0.3], DOWN);
  const ids = Array.from({ length: 400 }, () => pool.add(hit, { size: 0.5 }));
  const { color } = pool.mesh.geometry.attributes;
  color.clearUpdateRanges();
  for (const id of ids) if (id % 2) pool.setOpacity(id, 0.5);
  expect(color.updateRanges.length).toBeLessThanOrEqual(64);
  const covered = (i) => color.updateRanges.some(({ start, count }) => i >= start && i < start + count);
  expect(color.array.every((value, i) => value !== 0.5 || covered(i))).toBe(true);
});

describe.each(['DEFAULT_MATRIX_AUTO_UPDATE', 'DEFAULT_MATRIX_WORLD_AUTO_UPDATE'])('three, with %s off', (setting) => {
  afterEach(() => {
    Object3D[setting] = true;
  });

  test.each([0, 1e6])('a pool prints at %d from its parent, and moves with it', (x) => {
    const parent = threeRig.node({ position: [0, 3, 0] });
    const meshes = threeRig.mesh(box(2, 2, 2), { position: [x, -1, 0] });
    Object3D[setting] = false;
    const pool = poolRig(threeRig).create({ capacity: 1 });
    parent.add(pool.mesh);
    pool.add({ point: threeRig.vec([x, 0, 0]) }, { size: 0.5, meshes });
    for (const rise of [0, 2]) {
      parent.position.y += rise;
      // As the renderer does.
      parent.updateMatrixWorld();
      const { min, max } = pool.mesh.geometry.boundingBox.clone().applyMatrix4(pool.mesh.matrixWorld);
      expect(g.largestGap([...min, ...max], [x - 0.25, rise, -0.25, x + 0.25, rise, 0.25])).toBeLessThan(1e-5);
    }
  });
});
