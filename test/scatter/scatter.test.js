import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { expect, test } from 'vitest';
import { worldsOf } from '../support/copies.js';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { chain, inBabylon, inEachEngine } from '../support/rigs.js';
import { box, sphere } from '../support/shapes.js';

const { X, Y, Z } = g;
const DOWN = [0, -1, 0];
const post = box(0.2, 2, 0.2);

inEachEngine((rig) => {
  const { api, vec } = rig;
  const random = seeded(10);

  const worlds = (mesh) => worldsOf(rig, mesh);

  test.each(['plain', 'skinned', 'morphed', 'instanced'])('scatter covers a %s surface under other parents', (kind) => {
    const inner = { ...random.transform(), scale: [2, 1, 0.7] };
    const parent = chain(rig, random, 1);
    const surface = rig.set(rig.kinds[kind](sphere(96), inner), { parent });
    const mesh = rig.holder(post, 300, { ...random.transform(), parent: chain(rig, random, 2) });
    expect(api.scatter(mesh, surface, { count: 300, heading: vec(X) })).toBe(mesh);
    const m = g.product(rig.worldOf(parent), g.compose(inner));
    const onIt = worlds(mesh).filter((world) => g.length(g.originOf(world)) < 100);
    // The other instance of the instanced surface is far away, and takes its share.
    expect(onIt.length).toBeGreaterThan(kind === 'instanced' ? 100 : 299);
    for (const world of onIt) {
      const local = g.pointBy(g.inverse(m), g.originOf(world));
      const axis = g.directionBy(world, Y);
      expect(g.length(local)).toBeCloseTo(1, 2);
      expect(g.angle(axis, g.normalBy(m, local))).toBeLessThan(0.01);
      expect(g.angle(g.tangent(g.directionBy(world, Z), axis), g.tangent(X, axis))).toBeLessThan(1e-3);
    }
  });

  test('scatter measures area, slope, tilt and offset in the world', () => {
    const surface = rig.mesh({ ...box(1, 1, 1), normals: undefined }, { scale: [-1, 8, 1] });
    const mesh = rig.holder(post, 3400, { rotation: g.axisAngle(X, 2), scale: [1, 2, -3] });
    api.scatter(mesh, surface, { count: 3400, offset: 0.25, maxTilt: 0.3 });
    // The top is 1 of 34 in area: 100 ± 10 of the points.
    const top = worlds(mesh).filter((world) => Math.abs(world[13] - 4.25) < 1e-5);
    expect(Math.abs(top.length - 100)).toBeLessThan(35);
    expect(Math.max(...worlds(mesh).map((world) => g.angle(g.directionBy(world, Y), Y)))).toBeCloseTo(0.3, 5);
    api.scatter(mesh, surface, { count: 50, maxSlope: 0.1 });
    expect(worlds(mesh).map((world) => +world[13].toFixed(4))).toEqual(Array(50).fill(4));
  });

  test('scatter draws scales and twists from its seed, and obeys weights', () => {
    const shape = box(1, 1, 1);
    const weights = g.rows(shape.normals).map((normal) => (normal[1] > 0 ? 1 : 0));
    const [surface, mesh] = [rig.mesh(shape), rig.holder(post, 400)];
    const run = (options) =>
      rig.matrices(api.scatter(mesh, surface, { count: 400, weights, scale: [2, 3], ...options }));
    const first = run({ seed: 1, randomTwist: 0.5 });
    expect(first.every((m) => m[13] === 0.5)).toBe(true);
    const spread = (values) => [Math.min(...values), Math.max(...values)];
    const twists = (matrices) => spread(matrices.map((m) => Math.atan2(m[8], m[10])));
    expect(g.largestGap(spread(first.map((m) => m[5])), [2, 3])).toBeLessThan(0.03);
    expect(g.largestGap(twists(first), [-0.5, 0.5])).toBeLessThan(0.03);
    expect(g.largestGap(twists(run({ randomTwist: true })), [-Math.PI, Math.PI])).toBeLessThan(0.15);
    expect(run({ seed: 2, randomTwist: 0.5 })).not.toEqual(first);
    expect(run({ seed: 1, randomTwist: 0.5 })).toEqual(first);
    for (const bad of [
      { count: -1 },
      { count: 0.5 },
      { scale: [3, 2] },
      { weights: [1] },
      { axis: 'q' },
      { seed: NaN },
    ]) {
      expect(() => run(bad)).toThrow(`scatter: ${Object.keys(bad)[0]}`);
    }
    expect(() => run({ maxSlope: 1, up: vec(DOWN) })).toThrow('scatter: surfaceMesh');
    expect(rig.matrices(mesh)).toEqual(first);
  });
});

inBabylon((rig) => {
  const { api } = rig;

  test('scatter finds the outside of a builder’s mesh with no normals', () => {
    const surface = CreateBox('box', { size: 2 });
    surface.removeVerticesData('normal');
    const mesh = api.scatter(rig.holder(post), surface, { count: 20, maxSlope: 0.1 });
    expect(rig.matrices(mesh).map((m) => m[13])).toEqual(Array(20).fill(1));
  });
});
