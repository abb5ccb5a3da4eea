/** Decals on levels of detail, and in apps that update matrices by hand. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { LOD, Matrix4, Object3D, PerspectiveCamera } from 'three';
import { describe, expect, onTestFinished, test } from 'vitest';
import { decalRig } from '../support/decal-rig.js';
import { inBabylon } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const top = (rig, mesh, x = 0.25) => rig.cast(mesh, [x, 50, 0.125], [0, -1, 0]);

describe('three', () => {
  const rig = threeRig;
  const { extent, pieces } = decalRig(rig);

  /** The near level is the taller, so every ray meets it first. The far one is a model of its own. */
  function levels(distance) {
    const near = rig.mesh(box(4, 4, 4, 3));
    const far = rig.mesh(box(4, 2, 4), { parent: rig.node() });
    const lod = new LOD().addLevel(near, 0).addLevel(far.parent, 20);
    const camera = rig.set(new PerspectiveCamera(), { position: [0, distance, 0] });
    camera.updateMatrixWorld();
    lod.update(camera);
    return { lod, near, far };
  }

  test('a hit on a hidden level prints on the level that is shown, and finds the decal there', () => {
    for (const [distance, shown, height] of [
      [50, 'far', 1],
      [10, 'near', 2],
    ]) {
      const { lod, ...meshes } = levels(distance);
      for (const hit of Object.values(meshes).map((mesh) => top(rig, mesh))) {
        for (const options of [{}, { meshes: lod }]) {
          const decal = rig.api.createDecal(hit, { size: 1, ...options });
          expect([decal.parent === meshes[shown], pieces(lod).length]).toEqual([true, 1]);
          expect([extent(decal)[1], rig.api.decalsAt(hit).length]).toEqual([[0.75, height, 0.625], 1]);
          decal.dispose();
        }
      }
    }
  });

  test('a hidden level that meshes names is printed on', () => {
    const { near } = levels(50);
    expect(rig.api.createDecal(top(rig, near), { size: 1, meshes: near }).parent === near).toBe(true);
  });

  test.each(['instanced', 'batched'])(
    'without matrixAutoUpdate a decal is on its %s instance, and follows it',
    (kind) => {
      const tiles = rig[kind](box(2, 2, 2), [{ position: [5, 0, 0] }, { position: [10, 0, 0] }]);
      const frozen = Object.assign(rig.api.createDecal(top(rig, tiles, 5.25), { size: 1 }), {
        matrixAutoUpdate: false,
      });
      rig.api.moveDecal(frozen, top(rig, tiles, 10.25));
      onTestFinished(() =>
        Object.assign(Object3D, { DEFAULT_MATRIX_AUTO_UPDATE: true, DEFAULT_MATRIX_WORLD_AUTO_UPDATE: true }),
      );
      Object.assign(Object3D, { DEFAULT_MATRIX_AUTO_UPDATE: false, DEFAULT_MATRIX_WORLD_AUTO_UPDATE: false });
      const decals = [frozen, rig.api.createDecal(top(rig, tiles, 10.25), { size: 1 })];
      for (const decal of decals) expect(extent(decal)[1]).toEqual([10.75, 1, 0.625]);
      tiles.setMatrixAt(1, new Matrix4().makeTranslation(10, 3, 0));
      for (const decal of decals) expect(extent(decal)[1]).toEqual([10.75, 4, 0.625]);
    },
  );
});

inBabylon((rig) => {
  const { extent, dispose } = decalRig(rig);

  test('a pick of a hidden level prints on the level that is shown, and the decal moves with the master', () => {
    const master = rig.mesh(box(4, 2.5, 4, 3));
    const level = rig.mesh(box(4, 2, 4));
    master.addLODLevel(20, level);
    const camera = new FreeCamera('eye', rig.vec([0, 0, 0]), rig.scene());
    rig.scene().activeCamera = camera;
    for (const [distance, height] of [
      [50, 1],
      [10, 1.25],
    ]) {
      camera.position.z = -distance;
      for (const [mesh, meshes] of [[master], [level], [master, master], [level, master]]) {
        rig.set(master, { position: [0, 0, 0] });
        rig.frame();
        const pick = top(rig, mesh);
        const decal = rig.api.createDecal(pick, { size: 1, meshes });
        expect(rig.api.decalPieces(decal).length).toBe(1);
        expect([extent(decal)[1], rig.api.decalsAt(pick).length]).toEqual([[0.75, height, 0.625], 1]);
        rig.set(master, { position: [1, 0, 0] });
        expect([extent(decal)[1], decal.parent === master]).toEqual([[1.75, height, 0.625], true]);
        expect(extent(rig.api.moveDecal(decal, null, { size: 0.5 }))[1]).toEqual([1.5, height, 0.375]);
        dispose(decal);
      }
    }
  });
});
