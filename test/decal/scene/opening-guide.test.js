/** The samples that open the guides to decals, pools and saving, run as they are printed. */
import { decalsAt } from 'shortest-arc/three';
import { Box3, Raycaster, Scene } from 'three';
import { expect, test } from 'vitest';
import * as g from '../../support/geometry.js';
import { runSample } from '../../support/run-sample.js';
import { box } from '../../support/shapes.js';
import { threeRig as rig } from '../../support/three-rig.js';

const raycaster = new Raycaster(rig.vec([1, 0.5, 5]), rig.vec([0, 0, -1]));
const createWall = () => rig.mesh(box(8, 8, 1));

function expectSquare(mesh, side) {
  const { min, max } = new Box3().setFromObject(mesh);
  const expected = [-side / 2, side / 2].flatMap((half) => [1 + half, 0.5 + half, 0.5]);
  expect(g.largestGap([...min, ...max], expected)).toBeLessThan(1e-5);
}

test('a decal is printed at the hit, and comes back there from its JSON', async () => {
  const model = createWall();
  await runSample('decals.md', 'opening', { model, raycaster });
  const [{ decal }] = decalsAt(raycaster.intersectObject(model)[0]);
  expectSquare(decal, 0.5);
  const { save } = await runSample('saved-decals.md', 'opening', { model });
  const { restore } = await runSample('saved-decals.md', 'opening', { model: createWall() });
  expectSquare(restore(save(decal)), 0.5);
});

test('a pool prints at the hit', async () => {
  const scene = new Scene();
  await runSample('decal-pool.md', 'opening', { scene, terrain: createWall(), raycaster });
  expectSquare(scene.children[0], 0.1);
});
