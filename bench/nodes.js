/** The calls on a scene node, which has two moved, turned and scaled ancestors. */
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Space } from '@babylonjs/core/Maths/math.axis.js';
import * as B from '@babylonjs/core/Maths/math.vector.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { COUNT, compare, directions } from './calls.js';
import { makeScene } from './data.js';
import { heading } from './measure.js';

function pose(node, scale) {
  node.position.set(0.1, 0.2, 0.3);
  node.rotation.set(0.4, 0.5, 0.6);
  scale.set(1.5, 1.5, 1.5);
  return node;
}

const [root, parent, object] = [new T.Group(), new T.Group(), new T.Object3D()].map((each) => pose(each, each.scale));
root.add(parent.add(object));
const normals = directions.map((d) => new T.Vector3(...d));
const facing = { heading: new T.Vector3(0.6, 0, 0.8) };
const ball = new T.Mesh(new T.SphereGeometry());
const hits = normals.map(
  (n) => new T.Raycaster(n.clone().multiplyScalar(5), n.clone().negate()).intersectObject(ball)[0],
);
const surface = three.surfaceFromHit(hits[0]);
const [normalMatrix, target] = [new T.Matrix3(), new T.Vector3()];
const worldNormal = (out, hit) =>
  out.copy(hit.normal).applyNormalMatrix(normalMatrix.getNormalMatrix(hit.object.matrixWorld));

const helper = new T.Object3D();
const label = { size: 0.3 };
const projectors = hits.map(() => ({}));

const scene = makeScene();
const [top, middle, node, eulerNode] = ['top', 'middle', 'node', 'euler']
  .map((name) => new TransformNode(name, scene))
  .map((each) => pose(each, each.scaling));
middle.parent = top;
node.parent = eulerNode.parent = middle;
node.rotationQuaternion = new B.Quaternion();
const vectors = directions.map((d) => new B.Vector3(...d));
const babylonFacing = { heading: new B.Vector3(0.6, 0, 0.8) };
const sphere = CreateSphere('sphere', { segments: 8 }, scene);
const picks = vectors.map((n) => new Ray(n.scale(5), n.negate()).intersectsMesh(sphere));
const picked = babylon.surfaceFromHit(picks[0]);

heading('three: one call on an object with two ancestors');
compare(
  'lookAlongNormal',
  'lookAt',
  () => {
    for (let i = 0; i < COUNT; i++) three.lookAlongNormal(object, normals[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) object.lookAt(normals[i]);
  },
  0.9,
);
compare(
  'lookAlongNormal with a heading',
  'lookAt',
  () => {
    for (let i = 0; i < COUNT; i++) three.lookAlongNormal(object, normals[i], facing);
  },
  () => {
    for (let i = 0; i < COUNT; i++) object.lookAt(normals[i]);
  },
  1.3,
);
compare(
  'surfaceFromHit',
  "the hit's normal through getNormalMatrix",
  () => {
    for (let i = 0; i < COUNT; i++) three.surfaceFromHit(hits[i], undefined, surface);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      surface.point.copy(hits[i].point);
      worldNormal(surface.normal, hits[i]);
    }
  },
);
compare(
  'placeOnSurface',
  'worldToLocal, getNormalMatrix and lookAt',
  () => {
    for (let i = 0; i < COUNT; i++) three.placeOnSurface(object, hits[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      parent.worldToLocal(object.position.copy(hits[i].point));
      object.lookAt(worldNormal(target, hits[i]).add(hits[i].point));
    }
  },
);
compare(
  'decalProjector',
  "getNormalMatrix and a helper's lookAt",
  () => {
    for (let i = 0; i < COUNT; i++) projectors[i] = three.decalProjector(hits[i], label);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      helper.position.copy(hits[i].point);
      helper.lookAt(worldNormal(target, hits[i]).add(hits[i].point));
      const size = new T.Vector3().setScalar(label.size);
      projectors[i] = { position: hits[i].point.clone(), orientation: helper.rotation.clone(), size };
    }
  },
);

heading('Babylon: one call on a node with two ancestors');
compare(
  'lookAlongNormal',
  'lookAt in world space',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.lookAlongNormal(node, vectors[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) node.lookAt(vectors[i], 0, 0, 0, Space.WORLD);
  },
  1.5,
);
compare(
  'lookAlongNormal with a heading',
  'lookAt in world space',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.lookAlongNormal(node, vectors[i], babylonFacing);
  },
  () => {
    for (let i = 0; i < COUNT; i++) node.lookAt(vectors[i], 0, 0, 0, Space.WORLD);
  },
  1.8,
);
compare(
  'lookAlongNormal, Euler angles',
  'lookAt in world space',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.lookAlongNormal(eulerNode, vectors[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) eulerNode.lookAt(vectors[i], 0, 0, 0, Space.WORLD);
  },
  1.5,
);
compare(
  'lookAlongNormal, the parent moved before each call',
  'computeWorldMatrix(true), then lookAt',
  () => {
    for (let i = 0; i < COUNT; i++) {
      middle.position.x = i;
      babylon.lookAlongNormal(node, vectors[i]);
    }
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      middle.position.x = i;
      middle.computeWorldMatrix(true);
      node.lookAt(vectors[i], 0, 0, 0, Space.WORLD);
    }
  },
);
compare(
  'surfaceFromHitToRef',
  'getNormal',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.surfaceFromHitToRef(picks[i], picked);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      picked.point.copyFrom(picks[i].pickedPoint);
      picked.normal.copyFrom(picks[i].getNormal(true));
    }
  },
);
compare(
  'placeOnSurface',
  'setAbsolutePosition, getNormal and lookAt',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.placeOnSurface(node, picks[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      node.setAbsolutePosition(picks[i].pickedPoint);
      node.lookAt(picks[i].getNormal(true).addInPlace(picks[i].pickedPoint), 0, 0, 0, Space.WORLD);
    }
  },
);
compare(
  'decalProjector',
  'getNormal, with no angle to keep the image upright',
  () => {
    for (let i = 0; i < COUNT; i++) projectors[i] = babylon.decalProjector(picks[i], label);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      const size = new B.Vector3().setAll(label.size);
      projectors[i] = { position: picks[i].pickedPoint.clone(), normal: picks[i].getNormal(true), size };
    }
  },
);
