import { strict as assert } from 'node:assert';
import { quatFromTo } from 'shortest-arc';
import { glsl } from 'shortest-arc/shaders';
import * as arc from 'shortest-arc/three';
import * as THREE from 'three';
import { DecalGeometry } from 'three/examples/jsm/geometries/DecalGeometry.js';

const v = (x: number, y: number, z: number) => new THREE.Vector3(x, y, z);
const near = (a: THREE.Vector3, b: THREE.Vector3) =>
  assert.ok(a.distanceTo(b) < 1e-5, `${a.toArray()} is not ${b.toArray()}`);
const upOf = (object: THREE.Object3D) => {
  object.updateWorldMatrix(true, false);
  return v(0, 1, 0).transformDirection(object.matrixWorld);
};
const castDown = (object: THREE.Object3D, x: number) =>
  new THREE.Raycaster(v(x, 9, 0.1), v(0, -1, 0)).intersectObject(object)[0];

assert.equal(quatFromTo(new Float32Array(4), [0, 1, 0], [0, -1, 0]).at(3), 0);
assert.match(glsl, /quatFromTo/);
near(v(0, 1, 0).applyQuaternion(arc.quaternionFromTo(v(0, 1, 0), v(0, -3, 0))), v(0, -1, 0));
near(v(0, 1, 0).applyMatrix3(arc.matrixFromTo(v(0, 1, 0), v(2, 0, 0), new THREE.Matrix3())), v(1, 0, 0));
near(v(0, 0, 1).applyQuaternion(arc.quaternionLookAlong(v(0, 1, 0), { heading: v(1, 0, 0) })), v(1, 0, 0));

const object = new THREE.Object3D();
new THREE.Group().add(object).rotateZ(1).scale.set(3, -1, 0.5);
near(upOf(arc.lookAlongNormal(object, v(3, 0, 4))), v(0.6, 0, 0.8));

const floor = new THREE.Mesh(new THREE.BoxGeometry(4, 2, 4));
const hit = castDown(floor, 0.5);
near(arc.surfaceFromHit(hit).normal, v(0, 1, 0));
near(arc.placeOnSurface(object, hit, { offset: 1 }).getWorldPosition(v(0, 0, 0)), v(0.5, 2, 0.1));
assert.ok(new arc.SurfaceFollower(object, [floor]).update(0.02));
near(object.getWorldPosition(v(0, 0, 0)), v(0.5, 1, 0.1));
near(new THREE.Box3().setFromObject(arc.createDecal(hit, { size: 1 })).max, v(1, 1, 0.6));
const { position, orientation, size } = arc.decalProjector(hit, { size: 1 });
assert.ok(new DecalGeometry(floor, position, orientation, size).attributes.uv.count > 0);

const post = new THREE.BoxGeometry(1, 1, 1);
const instanced = new THREE.InstancedMesh(post, new THREE.MeshBasicMaterial(), 3);
const batched = new THREE.BatchedMesh(3, 99, 99, new THREE.MeshBasicMaterial());
const id = batched.addGeometry(post);
for (let i = 0; i < 3; i++) batched.addInstance(id);
for (const mesh of [instanced, batched, batched]) {
  arc.scatter(mesh, floor, { count: 2, maxSlope: 0.1 });
  assert.equal(mesh.boundingBox?.max.y.toFixed(3), '1.500');
  arc.alignInstances(mesh, {
    positions: Float32Array.of(0, 0, 0, 50, 0, 0),
    normals: Float32Array.of(0, 1, 0, 0, -1, 0),
  });
  near(arc.surfaceFromHit(castDown(mesh, 50.2)).point, v(50.2, 0.5, 0.1));
  near(new THREE.Box3().setFromObject(arc.createDecal(castDown(mesh, 50.2), { size: 0.2 })).max, v(50.3, 0.5, 0.2));
  mesh.clear();
  if (mesh === batched && batched.instanceCount === 3) batched.deleteInstance(0);
}
console.log('works');
