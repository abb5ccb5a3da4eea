import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { buildBvh } from '../dist/esm/src/mesh/bvh/geometry-bvh.js';
import { createMeshData } from '../dist/esm/src/mesh/mesh.js';
import { seeded } from '../test/support/random.js';
import { heightAt, hills, makeScene } from './data.js';
import { figure, heading, scaled, speedup, time, timeRatio } from './measure.js';

/** Quick calls are timed this many to a turn, each at a new place. */
const CALLS = 100;
const random = seeded(3);
const places = Array.from({ length: 9973 }, () => [random.between(-45, 45), 4, random.between(-45, 45)]);
let cursor = 0;
const nextPlace = () => places[cursor++ % places.length];
const many = (call) => () => {
  for (let i = 0; i < CALLS; i++) call(nextPlace());
};
const each = (times) => scaled(times, 1 / CALLS);

function follower(ground, options) {
  const walker = new T.Object3D();
  const following = new three.SurfaceFollower(walker, ground, { gravity: [0, -1, 0], ...options });
  return many((place) => {
    walker.position.fromArray(place);
    following.update(1 / 60);
  });
}

const scene = makeScene();
function inBabylon({ geometry }, updatable) {
  const mesh = new Mesh('hills', scene);
  mesh.setVerticesData('position', geometry.attributes.position.array, updatable);
  mesh.setVerticesData('normal', geometry.attributes.normal.array).setIndices(geometry.index.array);
  const walker = new TransformNode('walker', scene);
  const behavior = new babylon.SurfaceFollowBehavior(mesh, { gravity: [0, -1, 0] });
  walker.addBehavior(behavior, true);
  return {
    follow(place) {
      walker.position.fromArray(place);
      behavior.update(1 / 60);
    },
    pick: () => scene.pickWithRay(new Ray(Vector3.FromArray(nextPlace()), Vector3.Down()), (other) => other === mesh),
  };
}

const ground = hills(361);
const large = hills(1141);
const triangles = ground.geometry.index.count / 3;
const bvh = new MeshBVH(ground.geometry.clone());
const raycaster = new T.Raycaster(new T.Vector3(), new T.Vector3(0, -1, 0));
const point = new T.Vector3();
const near = ([x, , z]) => point.set(x, heightAt(x, z) + 0.1, z);
const [fixed, updatable] = [inBabylon(ground, false), inBabylon(ground, true)];

const ms = time({
  raycast() {
    raycaster.ray.origin.fromArray(nextPlace());
    raycaster.intersectObject(ground);
  },
  three: follower(ground),
  large: follower(large),
  footprint: follower(ground, { footprint: [1, 2] }),
  bvh: many((place) => {
    raycaster.ray.origin.fromArray(place);
    bvh.raycastFirst(raycaster.ray);
  }),
  pick: fixed.pick,
  babylon: many(fixed.follow),
  updatable: many(updatable.follow),
  nearest: many((place) => three.nearestSurface(ground, near(place))),
  nearestLarge: many((place) => three.nearestSurface(large, near(place))),
  bvhNearest: many((place) => bvh.closestPointToPoint(near(place))),
});

heading(`Ground of ${triangles.toLocaleString('en')} triangles`);
figure("a follower's update in three", scaled(each(ms.three), 1000), 'µs');
speedup("against one of three's raycasts", each(ms.three), ms.raycast, 200);
speedup('the same with a footprint', each(ms.footprint), ms.raycast);
speedup("in Babylon, against one of Babylon's picks", each(ms.babylon), ms.pick, 200);
speedup('the same on updatable ground', each(ms.updatable), ms.pick);
timeRatio("the whole update, against three-mesh-bvh's bare raycastFirst", ms.three, ms.bvh);
timeRatio("nearestSurface, against three-mesh-bvh's closestPointToPoint", ms.nearest, ms.bvhNearest);
timeRatio('an update on ten times the triangles', ms.large, ms.three, 2);
timeRatio('nearestSurface on ten times the triangles', ms.nearestLarge, ms.nearest, 2);

const { attributes, index } = ground.geometry;
const data = { ...createMeshData(), positions: attributes.position.array, indices: index.array, end: index.count };
const copy = ground.geometry.clone();
const builds = time(
  {
    ours: () => buildBvh(data),
    bvh() {
      copy.index.array.set(index.array);
      new MeshBVH(copy);
    },
  },
  { turns: 9 },
);
const bytes = (buffers) => buffers.reduce((sum, { byteLength }) => sum + byteLength, 0) / triangles;
figure('building the BVH', builds.ours, 'ms');
timeRatio('against three-mesh-bvh', builds.ours, builds.bvh);
figure('size of the BVH', bytes(Object.values(buildBvh(data))), 'bytes a triangle', { most: 24 });
figure("size of three-mesh-bvh's, which reorders the index", bytes(MeshBVH.serialize(bvh).roots), 'bytes a triangle');
