// Each is bundled alone, so that no other call of the adapter brings in what it needs.
import { strict as assert } from 'node:assert';
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { alignInstances, createDecal, SurfaceFollowBehavior, surfaceFromHit } from 'shortest-arc/babylon';

declare const CALL: string;

const engine = new NullEngine();
engine.getCaps().instancedArrays = true;
const scene = new Scene(engine);
new Camera('camera', Vector3.Zero(), scene);
const box = CreateBox('box');

function castDown() {
  const ray = scene.createPickingRay(0, 0, null, null);
  ray.origin.set(0.1, 9, 0.2);
  ray.direction.set(0, -1, 0);
  return scene.pickWithRay(ray) ?? assert.fail('no pick');
}

if (CALL === 'alignInstances') {
  alignInstances(box, { positions: [1, 2, 3], normals: [1, 0, 0] });
  assert.equal(box.thinInstanceCount, 1);
}
if (CALL === 'surfaceFromHit') assert.equal(surfaceFromHit(castDown()).normal.y, 1);
if (CALL === 'createDecal') assert.ok(createDecal(castDown(), { size: 0.2 }).getTotalVertices() > 0);
if (CALL === 'SurfaceFollowBehavior') {
  const walker = CreateBox('walker');
  walker.position.y = 3;
  walker.addBehavior(new SurfaceFollowBehavior([box]), true);
  scene.render();
  assert.equal(walker.position.y, 0.5);
}
engine.dispose();
console.log('works');
