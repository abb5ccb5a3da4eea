/** Decals in apps that update matrices by hand. */
import { Matrix4, Object3D } from 'three';
import { describe, expect, onTestFinished, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import { box } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

const top = (rig, mesh, x = 0.25) => rig.cast(mesh, [x, 50, 0.125], [0, -1, 0]);

describe('three', () => {
  const rig = threeRig;
  const { extent } = decalRig(rig);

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
