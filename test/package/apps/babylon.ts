// It imports no module for its side effects: rays, thin instances and the default material come with the adapter.
import { strict as assert } from 'node:assert';
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as arc from 'shortest-arc/babylon';

const v = (x: number, y: number, z: number) => new Vector3(x, y, z);
const near = (a: Vector3, b: Vector3) => assert.ok(Vector3.Distance(a, b) < 1e-4, `${a} is not ${b}`);
// Under nodenext Babylon 7's own declarations lose inherited members, so those are reached through the scene.
const scene = new Scene(new NullEngine());
const engine = scene.getEngine();
engine.getCaps().instancedArrays = true;
new Camera('camera', v(0, 0, -9), scene);

function castDown(mesh: Mesh, x: number) {
  const ray = scene.createPickingRay(0, 0, null, null);
  ray.origin.set(x, 9, 0.1);
  ray.direction.set(0, -1, 0);
  return scene.pickWithRay(ray, (other: unknown) => other === mesh) ?? assert.fail('no pick');
}

near(
  v(0, 1, 0).applyRotationQuaternion(arc.quaternionFromToRef(v(0, 1, 0), v(0, -3, 0), new Quaternion())),
  v(0, -1, 0),
);
near(Vector3.TransformNormal(v(0, 0, 1), arc.matrixFromTo(v(0, 0, 1), v(0, 0, -1))), v(0, 0, -1));
near(v(0, 0, 1).applyRotationQuaternion(arc.quaternionLookAlong(v(0, 1, 0), { heading: v(1, 0, 0) })), v(1, 0, 0));

const node = CreateBox('node');
node.parent = Object.assign(CreateBox('parent'), { scaling: v(3, -1, 0.5), rotation: v(0, 0, 1) });
node.setPivotPoint(v(1, 2, 3));
node.freezeWorldMatrix();
near(
  arc
    .lookAlongNormal(node, v(3, 0, 4))
    .getDirection(v(0, 1, 0))
    .normalize(),
  v(0.6, 0, 0.8),
);

const floor = CreateBox('floor', { width: 4, height: 2, depth: 4 });
const hit = castDown(floor, 0.5);
near(arc.surfaceFromHit(hit).normal, v(0, 1, 0));
near(arc.placeOnSurface(node, hit, { offset: 1 }).getAbsolutePosition(), v(0.5, 2, 0.1));
arc.createDecal(hit, { size: 1 });
const decal = scene.getMeshByName('decal') ?? assert.fail('no decal');
near(decal.getBoundingInfo().boundingBox.maximumWorld, v(1, 1, 0.6));
near(arc.decalProjector(hit, { size: 1 }).position, v(0.5, 1, 0.1));
const reticle = CreateBox('reticle').addBehavior(new arc.PlaceOnPointerBehavior(), true);
node.addBehavior(new arc.SurfaceFollowBehavior([floor]), true);
scene.render();
near(node.getAbsolutePosition(), v(0.5, 1, 0.1));
assert.equal(reticle.isEnabled(), false);

const posts = arc.scatter(CreateBox('posts'), floor, { count: 2, maxSlope: 0.1 });
assert.equal(posts.getBoundingInfo().maximum.y.toFixed(3), '1.500');
posts.thinInstanceEnablePicking = true;
for (const x of [50, 70]) {
  arc.alignInstances(posts, {
    positions: Float32Array.of(0, 0, 0, x, 0, 0),
    normals: Float32Array.of(0, 1, 0, 0, -1, 0),
  });
  near(arc.surfaceFromHit(castDown(posts, x + 0.2)).point, v(x + 0.2, 0.5, 0.1));
}
arc.registerShaderIncludes();
engine.dispose();
console.log('works');
