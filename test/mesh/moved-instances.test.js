/** Instances that are moved between searches, on both sides of the 64 matrices that a follower spot-checks. */
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const crate = box(1, 1, 1);
const ABOVE = [0.1, 20, 0.2];

inEachEngine((rig) => {
  const isThree = rig === threeRig;

  /** Crate 0 has its top at y = 0, and the others are parked far away. `move` does not tell the engine; `upload` does. */
  function crates(count, kind) {
    const parked = Array.from({ length: count }, (_, i) => ({ position: [i && 50 + 2 * i, -0.5, 0] }));
    const mesh = rig[kind === 'batched' ? 'batched' : 'instanced'](crate, parked);
    if (isThree && kind === 'dynamic') mesh.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
    if (!isThree && kind === 'static') {
      mesh.thinInstanceSetBuffer('matrix', Float32Array.from(parked.flatMap(g.compose)), 16, true);
      mesh.thinInstanceAllowAutomaticStaticBufferRecreation = true;
    }
    const move = (id, position) => {
      if (isThree) mesh.setMatrixAt(id, new THREE.Matrix4().makeTranslation(...position));
      else mesh.thinInstanceSetMatrixAt(id, Matrix.Translation(...position), false);
    };
    const upload = () => {
      if (!isThree) mesh.thinInstanceBufferUpdated('matrix');
      else if (mesh.instanceMatrix) mesh.instanceMatrix.needsUpdate = true;
    };
    const walker = rig.node();
    const { step } = rig.follow(walker, mesh, { gravity: [0, -1, 0] });
    const follow = () => {
      rig.set(walker, { position: ABOVE });
      step(0);
      return walker.position.y;
    };
    // Enough searches for the BVH to be built.
    for (let i = 0; i < 12; i++) follow();
    return { mesh, move, upload, follow };
  }

  /** Stacks the last five crates on the height that `measure` gives. */
  function expectToStack(count, move, measure) {
    for (let i = 0; i < 5; i++) {
      expect(measure()).toBeCloseTo(i, 2);
      move(count - 1 - i, [0, i + 0.5, 0]);
    }
  }

  const kinds = ['static', 'dynamic', ...(isThree ? ['batched'] : [])];
  describe.each(kinds.flatMap((kind) => [64, 65, 1100].map((count) => [count, kind])))('%i %s', (count, kind) => {
    test('nearestSurface sees a move at once', () => {
      const { mesh, move } = crates(count, kind);
      expectToStack(count, move, () => rig.api.nearestSurface(mesh, rig.vec(ABOVE)).point.y);
    });

    test('so does a footprint', () => {
      const { mesh, move } = crates(count, kind);
      const surface = { point: rig.vec([0, 0, 0]), normal: rig.vec(g.Y) };
      const place = () => rig.api.placeOnSurface(rig.node(), surface, { meshes: mesh, footprint: [0.8, 0.8] });
      expect(place().position.y).toBeCloseTo(0, 5);
      move(count - 1, [0, -0.4, 0]);
      move(0, [0, -30, 0]);
      expect(place().position.y).toBeCloseTo(0.1, 5);
    });

    test('so does a decal that spreads from a hit', () => {
      const { mesh, move } = crates(count, kind);
      const hit = rig.cast(mesh, [0.4, 5, 0.1], [0, -1, 0]);
      move(count - 1, [1, -0.5, 0]);
      expect(rig.api.decalPieces(rig.api.createDecal(hit, { size: 0.6, meshes: mesh }))).toHaveLength(2);
    });

    test('a follower sees a move once it can be drawn', () => {
      const { move, upload, follow } = crates(count, kind);
      const needsUpload = kind === 'static' && count > 64;
      expectToStack(count, move, () => {
        if (needsUpload) upload();
        return follow();
      });
    });
  });

  test('a follower finds a move that is never uploaded within an update for each 64 instances, and then keeps up', () => {
    const { move, follow } = crates(640, 'static');
    move(400, [0, 0.5, 0]);
    expect(Array.from({ length: 10 }, follow).at(-1)).toBeCloseTo(1, 5);
    move(400, [0, -9, 0]);
    expectToStack(100, move, follow);
  });

  test('a matrix that is not finite hides no move of another', () => {
    const { mesh, move } = crates(200, 'static');
    move(7, [NaN, 0, 0]);
    expectToStack(200, move, () => rig.api.nearestSurface(mesh, rig.vec(ABOVE)).point.y);
  });
});
