/** Decals keep up with their hosts, and copies with theirs. */

import { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix4, Mesh, SkinnedMesh } from 'three';
import { expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

const DOWN = [0, -1, 0];
const beam = (rig) => rig.skinned(box(4, 1, 1, 8), ([x]) => Math.min(1, Math.max(0, x + 0.5)));
const print = (rig, mesh, x, options) =>
  rig.api.createDecal(rig.cast(mesh, [x, 50, 0.05], DOWN), { size: 0.5, ...options });

inEachEngine((rig) => {
  const { pieces, points, extent, copy, positions, sortKey, dispose } = decalRig(rig);
  const heights = (decal) => extent(decal).map(([, y]) => y);

  test('a copy follows its own morph', () => {
    const mesh = rig.kinds.morphed(box(1, 1, 1), { position: [0, 2, 0] });
    const decal = print(rig, mesh, 0.1);
    const other = copy(mesh);
    rig.setMorph(mesh, 0.25);
    expect([heights(decal), heights(pieces(other)[0])]).toEqual([
      [1.5, 1.5],
      [2.5, 2.5],
    ]);
    rig.setMorph(other, 0);
    expect([heights(decal), heights(pieces(other)[0])]).toEqual([
      [1.5, 1.5],
      [0.5, 0.5],
    ]);
  });

  test('a copy follows its own instance', () => {
    const mesh = rig.instanced(box(1, 1, 1), [{}, { position: [10, 0, 0] }]);
    const decal = print(rig, mesh, 10.1);
    const other = copy(mesh);
    expect(extent(pieces(other)[0])).toEqual(extent(decal));
    rig.api.alignInstances(other, { positions: [0, 0, 0, 10, 3, 0], normals: [...g.Y, ...g.Y] });
    expect([heights(decal), heights(pieces(other)[0])]).toEqual([
      [0.5, 0.5],
      [3.5, 3.5],
    ]);
  });

  test('a copy stays on its own skin, and is not picked', () => {
    const mesh = beam(rig);
    print(rig, mesh, 0.1);
    print(rig, mesh, -0.1);
    const other = copy(mesh);
    rig.bend(mesh, { rotation: g.axisAngle(g.Z, 0.3) });
    rig.bend(other, { rotation: g.axisAngle(g.Z, -0.6) });
    for (const host of [mesh, other]) {
      const gaps = points(...pieces(host)).map((p) => g.distance(p, rig.pointOf(rig.cast(host, g.plus(p, g.Y), DOWN))));
      expect(Math.max(...gaps)).toBeLessThan(1e-5);
    }
    const [decal] = pieces(other);
    expect(decal.isPickable ?? rig.isHit(rig.cast(decal, [0.1, 5, 0.05], DOWN))).toBe(false);
  });

  test('an offset stays as the mesh morphs', () => {
    const mesh = rig.kinds.morphed(box(1, 1, 1), { position: [0, 2, 0] });
    const decal = print(rig, mesh, 0.1, { offset: 0.125 });
    rig.setMorph(mesh, 0.25);
    expect(heights(decal)).toEqual([1.625, 1.625]);
  });

  test.each([
    ['skin', () => beam(rig), (mesh) => rig.bend(mesh, { rotation: g.axisAngle(g.Z, 0.3) })],
    ['morph', () => rig.kinds.morphed(box(1, 1, 1), { position: [0, 2, 0] }), (mesh) => rig.setMorph(mesh, 0)],
  ])('a %s is refitted only when its pose changes', (_, build, pose) => {
    const mesh = build();
    const decal = print(rig, mesh, 0.1);
    points(decal);
    // A refit would wipe this out.
    positions(decal).fill(77);
    rig.set(mesh, { position: [1, 2, 3], rotation: g.axisAngle([1, 2, 3], 1) });
    points(decal);
    expect(positions(decal).every((value) => value === 77)).toBe(true);
    pose(mesh);
    points(decal);
    expect(positions(decal).some((value) => value !== 77)).toBe(true);
  });

  test('a newer decal sorts after those that it overlaps, also when they move', () => {
    const mesh = rig.mesh(box(9, 1, 1));
    const decals = [0, 3, 0.2].map((x) => print(rig, mesh, x));
    rig.api.moveDecal(decals[1], rig.cast(mesh, [0.1, 5, 0], DOWN));
    rig.api.moveDecal(decals[0], rig.cast(mesh, [0.15, 5, 0], DOWN));
    for (const stack of [decals, pieces(copy(mesh))]) {
      const [a, b, c] = stack.map(sortKey);
      expect(a < b && b < c).toBe(true);
    }
    const lowest = sortKey(decals[0]);
    decals.slice(0, 2).forEach(dispose);
    expect(sortKey(decals[2])).toBe(lowest);
  });
});

test('three: the decal of a deleted instance does not come back on the next to get its id', () => {
  const { pieces, extent } = decalRig(threeRig);
  const mesh = threeRig.batched(box(1, 1, 1), [{}, { position: [5, 0, 0] }]);
  const [gone, kept] = [0.1, 5.1].map((x) => print(threeRig, mesh, x));
  const other = mesh.clone();
  const size = (decal) => g.length(g.directionBy(threeRig.worldOf(decal), g.X));
  expect(mesh.deleteInstance(0).addInstance(1)).toBe(0);
  other.deleteInstance(1).addInstance(1);
  expect([mesh, other, mesh.clone()].map((each) => pieces(each).map(size))).toEqual([
    [0, 1],
    [1, 0],
    [0, 1],
  ]);
  mesh.setVisibleAt(1, false);
  expect(size(kept)).toBe(0);
  mesh.setVisibleAt(1, true).setMatrixAt(0, new Matrix4().makeTranslation(0, 2, 0));
  expect(size(kept)).toBe(1);
  threeRig.api.moveDecal(gone, threeRig.cast(mesh, [0.1, 5, 0], DOWN));
  expect(extent(gone)[0][1]).toBe(2.5);
});

test('three: what users set on a decal holds, also for its copy', () => {
  const mesh = threeRig.mesh(box(1, 1, 1));
  const decal = Object.assign(print(threeRig, mesh, 0.1), { raycast: Mesh.prototype.raycast, renderOrder: 3 });
  for (const each of [decal, mesh.clone().children[0]]) {
    expect([each.renderOrder, threeRig.isHit(threeRig.cast(each, [0.1, 5, 0], DOWN))]).toEqual([3, true]);
  }
  expect([decal instanceof SkinnedMesh, print(threeRig, beam(threeRig), 0.1) instanceof SkinnedMesh]).toEqual([
    false,
    true,
  ]);
});

inBabylon((rig) => {
  const { pieces, extent, material } = decalRig(rig);

  test('it follows while active meshes are frozen', async () => {
    const morphed = rig.kinds.morphed(box(1, 1, 1), { position: [0, 2, 0] });
    const tiles = rig.instanced(box(1, 1, 1), [{ position: [2, 0, 0] }]);
    const decals = [print(rig, morphed, 0.1), print(rig, tiles, 2.1)];
    await new Promise((resolve) => rig.scene().freezeActiveMeshes(true, resolve));
    rig.setMorph(morphed, 0.25);
    rig.api.alignInstances(tiles, { positions: [2, 1, 0], normals: g.Y });
    expect(decals.map((decal) => extent(decal)[0][1])).toEqual([1.5, 1.5]);
  });

  test('it follows a sheared or mirrored thin instance', () => {
    const tiles = rig.instanced(box(1, 1, 1), [{}]);
    const decal = print(rig, tiles, 0.1);
    const before = rig.drawn(decal).vertices;
    const m = g.product(
      g.compose({ scale: [-3, 1, 2], position: [1, 2, 3] }),
      g.compose({ rotation: g.axisAngle([1, 2, 3], 1) }),
    );
    tiles.thinInstanceSetBuffer('matrix', Float32Array.from(m), 16, false);
    rig.frame();
    const gaps = rig.drawn(decal).vertices.map(({ point }, i) => g.distance(point, g.pointBy(m, before[i].point)));
    expect(Math.max(...gaps)).toBeLessThan(1e-5);
  });

  test('a model that is instantiated gets decals of its own', () => {
    const mesh = rig.mesh(box(1, 1, 1));
    const decal = print(rig, mesh, 0.125);
    const container = new AssetContainer(rig.scene());
    container.meshes.push(mesh, decal);
    const roots = [mesh.instantiateHierarchy(), container.instantiateModelsToScene().rootNodes[0]];
    for (const root of roots) {
      const [copy] = pieces(rig.set(root, { position: [0, 5, 0] }));
      expect([copy.isPickable, copy.isAnInstance, extent(copy)[0][1]]).toEqual([false, false, 5.5]);
    }
  });

  test("a material's sideOrientation is left alone", () => {
    const mesh = rig.mesh(box(1, 1, 1));
    const decal = print(rig, mesh, 0.1, { material: material() });
    const other = Object.assign(material(), { sideOrientation: Material.ClockWiseSideOrientation });
    rig.api.moveDecal(decal, rig.cast(mesh, [0, 5, 0.1], DOWN), { material: other });
    expect(other.sideOrientation).toBe(Material.ClockWiseSideOrientation);
  });
});
