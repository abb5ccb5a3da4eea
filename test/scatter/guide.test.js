import { Scene } from 'three';
import { expect, test } from 'vitest';
import { runSample } from '../support/run-sample.js';
import { box, strip } from '../support/shapes.js';
import { threeRig as rig } from '../support/three-rig.js';

test("the guide's opening sample stands 500 trees on the ground", async () => {
  const [scene, terrain] = [new Scene(), rig.mesh(strip(() => 2, -5, 5, 1))];
  await runSample('scatter.md', 'opening', { scene, terrain, tree: rig.mesh(box(1, 1, 1)) });
  const trees = scene.getObjectByProperty('isInstancedMesh', true);
  const height = rig.worldOf(trees)[13];
  expect(rig.matrices(trees).map((matrix) => height + matrix[13])).toEqual(Array(500).fill(2));
});
