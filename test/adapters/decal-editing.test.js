/** What an editor does with a decal: size it, cut it again in place, and pick it. */
import { Vector2 as BabylonVector2 } from '@babylonjs/core/Maths/math.vector.js';
import { Vector2 } from 'three';
import { expect, test } from 'vitest';
import { decalRig } from '../support/decal-rig.js';
import { inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';

const DOWN = [0, -1, 0];

inEachEngine((rig) => {
  const { api } = rig;
  const { extent } = decalRig(rig);
  const vec2 = (x, y) => new (rig.scene ? BabylonVector2 : Vector2)(x, y);
  const top = (mesh, x, z) => rig.cast(mesh, [x, 50, z], DOWN);

  test('size is a Vector2 or an array, and a missing depth is the larger side', () => {
    const hit = top(rig.mesh(box(4, 2, 4)), 0.25, 0.125);
    for (const [size, depth] of [
      [vec2(1, 0.5), 1],
      [[1, 0.5], 1],
      [Float32Array.of(1, 0.5), 1],
      [[1, 0.5, 3], 3],
    ]) {
      expect(extent(api.createDecal(hit, { size }))).toEqual([
        [-0.25, 1, -0.125],
        [0.75, 1, 0.375],
      ]);
      expect(api.decalProjector(hit, { size }).size.z).toBe(depth);
    }
    expect(api.decalProjector(hit, { size: [0.5, 2] }).size.z).toBe(2);
    for (const size of [[], [1], [1, 1, 1, 1], [1, '1'], [1, 1, null], '11', { x: 1 }, null, undefined]) {
      expect(() => api.createDecal(hit, { size })).toThrow(TypeError);
      expect(() => api.createDecal(hit, { size })).toThrow('createDecal: size');
    }
    for (const size of [[1, 0], [-1, 1], vec2(1, NaN), [1, 1, 0]]) {
      expect(() => api.createDecal(hit, { size })).toThrow('createDecal: size must be finite and more than 0');
    }
  });

  test('level needs wrap', () => {
    const hit = top(rig.mesh(box(4, 2, 4)), 0.25, 0.125);
    expect(() => api.createDecal(hit, { size: 1, level: true })).toThrow('createDecal: level must be used with wrap');
    expect(() => api.createDecal(hit, { size: 1, wrap: true, level: 1 })).toThrow('createDecal: level');
    const decal = api.createDecal(hit, { size: 1, wrap: true, level: true });
    expect(() => api.moveDecal(decal, hit, { wrap: false })).toThrow('moveDecal: level');
    expect(api.moveDecal(decal, hit, { wrap: false, level: false }) === decal).toBe(true);
  });
});
