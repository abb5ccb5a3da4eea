import { PlaneGeometry, SphereGeometry } from 'three';
import { expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { poolRig } from '../../support/pool-rig.js';
import { gapBetween, printOf } from '../../support/prints.js';
import { inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';
import { shapeOf } from '../../support/stickers.js';

const { Z } = g;
const BACK = [0, 0, -1];

/** A sheet that faces +z, with ridges 0.05 apart whose slopes reach 45°. */
function corrugated() {
  const geometry = new PlaneGeometry(2, 1, 320, 1);
  const { position } = geometry.attributes;
  for (let i = 0; i < position.count; i++) position.setZ(i, 0.008 * Math.sin(position.getX(i) / 0.008));
  geometry.computeVertexNormals();
  return shapeOf(geometry);
}

inEachEngine((rig) => {
  const { createDecal, moveDecal, restoreDecal, saveDecal } = rig.api;
  const normalAt = (mesh, origin, options) => {
    const model = mesh.parent ?? mesh;
    const saved = saveDecal(createDecal(rig.cast(mesh, origin, BACK), { size: 0.4, ...options }), model);
    return g.normalBy(rig.worldOf(model), saved.normal);
  };

  test('over ridges the normal stays that of the sheet', () => {
    const sheet = rig.mesh(corrugated());
    expect(g.angle(normalAt(sheet, [0, 0, 1]), Z)).toBeGreaterThan(0.6);
    for (let x = 0; x < 0.1; x += 0.004) {
      expect(g.angle(normalAt(sheet, [x, 0, 1], { normalRadius: 0.2 }), Z)).toBeLessThan(0.01);
    }
  });

  test.each([0.3, 1e-3, 1e-6])('a turned and mirrored wall that is %f thick gives its own normal', (thickness) => {
    const rotation = g.axisAngle([1, 2, 0], 0.6);
    const wall = rig.mesh(box(50, 50, thickness), { rotation, scale: [-2, 1, 1] });
    expect(g.angle(normalAt(wall, [0.1, 0.2, 9], { normalRadius: 0.5 }), g.turned(rotation, Z))).toBeLessThan(1e-5);
  });

  test('beside an edge it is the weighted mean of both faces, whatever their triangles and meshes', () => {
    // The weight (1 − d²)² integrates, across a strip at the distance t from the centre, to (1 − t²)^2.5 times a constant.
    const integral = (from, to, t2) =>
      Array.from({ length: 1000 }, (_, i) => from + ((to - from) * (i + 0.5)) / 1000).reduce(
        (sum, s) => sum + (Math.max(0, 1 - t2(s)) ** 2.5 * (to - from)) / 1000,
        0,
      );
    const expected = [0, integral(0, 1, (s) => 0.09 + s * s), integral(-1, 0.3, (s) => s * s)];
    for (const segments of [1, 30]) {
      const crate = rig.mesh(box(4, 4, 4, segments));
      expect(g.angle(normalAt(crate, [0.1, 1.85, 9], { normalRadius: 0.5 }), expected)).toBeLessThan(0.02);
    }
    const model = rig.node();
    const side = rig.mesh(shapeOf(new PlaneGeometry(4, 4).translate(0, 0, 2)), { parent: model });
    rig.mesh(shapeOf(new PlaneGeometry(4, 4).rotateX(-Math.PI / 2).translate(0, 2, 0)), { parent: model });
    expect(g.angle(normalAt(side, [0.1, 1.85, 9], { normalRadius: 0.5, meshes: model }), expected)).toBeLessThan(0.02);
    expect(g.angle(normalAt(side, [0.1, 1.85, 9], { normalRadius: 0.5 }), Z)).toBeLessThan(1e-6);
  });

  test('a direction, a given normal and wrap override it', () => {
    const sheet = rig.mesh(corrugated());
    const hit = rig.cast(sheet, [0, 0, 1], BACK);
    for (const [where, options] of [
      [hit, { direction: [0.3, 0, -1] }],
      [hit, { wrap: true }],
      [{ point: rig.vec([0, 0, 0]), normal: rig.vec([0, 0.3, 1]) }, { meshes: sheet }],
    ]) {
      const [a, b] = [0, 0.2].map((normalRadius) => createDecal(where, { size: 0.3, normalRadius, ...options }));
      expect(gapBetween(printOf(rig, a), printOf(rig, b))).toBe(0);
    }
  });

  test('it is kept by a move, is saved in the units of the model, and is 0 if a record lacks it', () => {
    const [small, large] = [1, 3].map((k) => rig.mesh(corrugated(), { scale: [k, k, k], position: [0, 9 * k, 0] }));
    const decal = createDecal(rig.cast(large, [0.3, 27, 1], BACK), { size: 1.2, normalRadius: 0.6 });
    moveDecal(decal, rig.cast(large, [0, 27, 1], BACK));
    const { normalRadius, ...without } = saveDecal(decal, large);
    expect([normalRadius, g.angle(without.normal, Z) < 0.01]).toEqual([0.2, true]);
    for (const [saved, isMean] of [
      [{ ...without, normalRadius }, true],
      [without, false],
    ]) {
      const again = saveDecal(moveDecal(restoreDecal(saved, small), null), small);
      expect([again.normalRadius, g.angle(again.normal, Z) < 0.01]).toEqual([saved.normalRadius, isMean]);
    }
  });

  test('a pool prints as a decal does', () => {
    const sheet = rig.mesh(corrugated());
    const pool = poolRig(rig).create({ material: decalRig(rig).material(), capacity: 4 });
    pool.add(rig.cast(sheet, [0, 0, 1], BACK), { size: 0.4, normalRadius: 0.2 });
    const vertices = poolRig(rig)
      .triangles(pool)
      .flatMap((triangle) => triangle.vertices);
    expect(vertices.length).toBeGreaterThan(100);
    for (const { point, uv } of vertices) expect(Math.abs(uv[0] - 0.5)).toBeCloseTo(Math.abs(point[0]) / 0.4, 2);
  });

  test('a radius that is negative or not finite is refused by name', () => {
    const ball = rig.mesh(shapeOf(new SphereGeometry()));
    const hit = rig.cast(ball, [0.1, 0.1, 5], BACK);
    const decal = createDecal(hit, { size: 0.3 });
    for (const normalRadius of [-1, NaN, Infinity, '1']) {
      expect(() => createDecal(hit, { size: 0.3, normalRadius })).toThrow(/normalRadius must be/);
      expect(() => moveDecal(decal, null, { normalRadius })).toThrow(/normalRadius must be/);
      expect(() => restoreDecal({ ...saveDecal(decal, ball), normalRadius }, ball)).toThrow(/normalRadius must be/);
    }
    expect(rig.api.decalsAt(hit).length).toBe(1);
  });
});
