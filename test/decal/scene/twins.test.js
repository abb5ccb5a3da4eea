/** decalsAt on a surface that is there twice, a rounding apart. */
import { CylinderGeometry, DoubleSide } from 'three';
import { expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import { inEachEngine } from '../../support/rigs.js';
import { box, moved } from '../../support/shapes.js';

const { attributes, index } = new CylinderGeometry(1, 1, 2, 48, 1, true);
const wall = {
  positions: [...attributes.position.array],
  normals: [...attributes.normal.array],
  indices: [...index.array],
};
const twin = moved(wall, [2e-7, 0, 0]);
const merged = (a, b) => ({
  positions: [...a.positions, ...b.positions],
  normals: [...a.normals, ...b.normals],
  indices: [...a.indices, ...b.indices.map((vertex) => vertex + a.positions.length / 3)],
});

inEachEngine((rig) => {
  const { api } = rig;
  const toward = (mesh, angle, y = 0.1) =>
    rig.cast(mesh, [5 * Math.sin(angle), y, 5 * Math.cos(angle)], [-Math.sin(angle), 0, -Math.cos(angle)]);

  /** A label of 2 × 1 at +z is found once wherever it is, at its arc length, and not beyond its ends. */
  function expectLabel(mesh, decal) {
    for (let angle = -1.23; angle < 1.25; angle += 0.06) {
      const found = api.decalsAt(toward(mesh, angle));
      expect(
        found.map((each) => each.decal === decal),
        `at ${angle}`,
      ).toEqual(Math.abs(angle) < 1 ? [true] : []);
      if (found[0]) expect(found[0].uv.x).toBeCloseTo(0.5 + (rig.rightHanded ? angle : -angle) / 2, 2);
    }
  }

  test.each(['plain', 'skinned', 'instanced'])('a label is found on both copies of a wall in one %s mesh', (kind) => {
    const mesh = rig.kinds[kind](merged(wall, twin), { position: [0, 0.25, 0] });
    expectLabel(mesh, api.createDecal(toward(mesh, 0.001), { size: [2, 1], wrap: true }));
  });

  test.each(['plain', 'skinned', 'instanced'])('and when the copy is another, %s mesh', (kind) => {
    const model = rig.node();
    const [first, second] = [moved(wall, [0, -0.25, 0]), twin].map((shape, i) =>
      rig.set(rig.kinds[kind](shape, { position: [0, i ? 0 : 0.25, 0] }), { parent: rig.node({ parent: model }) }),
    );
    for (const meshes of [undefined, model]) {
      const decal = api.createDecal(toward(first, 0.001), { size: [2, 1], wrap: true, meshes });
      for (const mesh of [first, second]) expectLabel(mesh, decal);
      decalRig(rig).dispose(decal);
    }
  });

  test('decals on both copies are listed once each, the newest first, but not those of a hidden copy', () => {
    const parent = rig.node();
    const meshes = [wall, twin].map((shape) => rig.mesh(shape, { parent }));
    const decals = [0, 1, 0].map((i) => api.createDecal(toward(meshes[i], 0.01), { size: 1 }));
    decals.push(api.createDecal(toward(meshes[0], 0.01), { size: 1, meshes }));
    const found = () => api.decalsAt(toward(meshes[0], 0.1)).map(({ decal }) => decals.indexOf(decal));
    expect(found()).toEqual([3, 2, 1, 0]);
    rig.hide(meshes[1]);
    expect(found()).toEqual([3, 2, 0]);
  });

  test('a clone in the same place adds none of its decals, and nor does a copy on other layers', () => {
    const model = rig.node();
    const [mesh, preview] = [wall, twin].map((shape) => rig.mesh(shape, { parent: rig.node({ parent: model }) }));
    const [decal] = [mesh, preview].map((host) => api.createDecal(toward(host, 0.01), { size: 1 }));
    if (rig.scene) preview.layerMask = 0x10000000;
    else preview.layers.set(1);
    rig.set(decalRig(rig).copy(mesh.parent), { parent: model });
    expect(api.decalsAt(toward(mesh, 0.1)).map((found) => found.decal === decal)).toEqual([true]);
  });

  test('nothing is found through a layer 0.1 mm above, nor from behind a wall of no thickness', () => {
    const parent = rig.node();
    const sheet = box(2, 2, 1e-7);
    const cover = moved(sheet, [0, 0, 1e-4]);
    const meshes = [sheet, merged(sheet, cover), cover, sheet].map((shape) => rig.mesh(shape, { parent }, DoubleSide));
    for (const mesh of meshes.slice(0, 2)) {
      api.createDecal(
        { point: rig.vec([0, 0, 1e-5]), normal: rig.vec([0, 0, 1]) },
        { size: [1, 1, 1e-5], meshes: mesh },
      );
    }
    const count = (mesh, angle) => api.decalsAt(toward(mesh, angle)).length;
    expect(meshes.map((mesh) => count(mesh, 0))).toEqual([2, 0, 0, 2]);
    expect(meshes.map((mesh) => count(mesh, Math.PI))).toEqual([0, 0, 0, 0]);
  });
});
