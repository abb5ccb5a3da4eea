import { getHeapSpaceStatistics } from 'node:v8';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import * as B from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import * as core from 'shortest-arc';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { makeRows, makeScene } from './data.js';
import { figure, heading } from './measure.js';
import { ENGINES, RADIUS } from './movers.js';

const youngBytes = () => getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space').space_used_size;

/** The bytes that one call allocates once it is compiled. bench/index.js makes the young space too large to fill. */
function allocated(call, calls) {
  const run = (count) => {
    gc();
    const before = youngBytes();
    for (let i = 0; i < count; i++) call();
    return youngBytes() - before;
  };
  for (let i = 0; i < 10; i++) run(calls);
  return Math.max(0, Math.round((run(calls) - run(0)) / calls));
}

const rows = makeRows(10_000);
const batch = { ...rows, maxTilt: 1.2, scales: 0.5 };
const out = new Float32Array(16e4);
const [q, up, down] = [new Float64Array(4), [0.1, 1, 0], [-0.1, -1, 1e-9]];
const [m, facing] = [new Float32Array(16), { heading: [0.6, 0, 0.8] }];
const options = { keepHeading: true, maxTilt: 0.5, twist: 0.1 };

const normal = new T.Vector3(0.3, 0.4, 0.5);
const object = new T.Object3D();
new T.Group().add(object);
const instanced = new T.InstancedMesh(new T.BoxGeometry(), undefined, 10_000);
const hit = new T.Raycaster(normal.clone().multiplyScalar(9), normal.clone().negate().normalize()).intersectObject(
  new T.Mesh(instanced.geometry),
)[0];

const scene = makeScene();
const vector = new B.Vector3(0.3, 0.4, 0.5);
const [node, thin] = [CreateBox('node', {}, scene), CreateBox('thin', {}, scene)];
const pick = scene.pickWithRay(new Ray(vector.scale(9), vector.negate().normalize()));
node.parent = CreateBox('parent', {}, scene);

heading('Garbage per call');
for (const [name, call, calls = 20_000] of [
  ['quatFromTo, next to opposite', () => core.quatFromTo(q, up, down)],
  ['mat4FromTo', () => core.mat4FromTo(m, up, facing.heading)],
  ['quatLookAlong, no options', () => core.quatLookAlong(q, up)],
  ['quatLookAlong with a heading', () => core.quatLookAlong(q, up, facing)],
  ['quatLookAlong with a tilt and a twist', () => core.quatLookAlong(q, down, options)],
  ['batchAlign, 10,000 rows', () => core.batchAlign(out, batch), 2000],
  ['batchQuatFromTo, 10,000 rows', () => core.batchQuatFromTo(out, up, rows.normals), 2000],
  ['three: quaternionFromTo', () => three.quaternionFromTo(normal, T.Object3D.DEFAULT_UP, object.quaternion)],
  ['three: lookAlongNormal', () => three.lookAlongNormal(object, normal, options)],
  ['three: placeOnSurface', () => three.placeOnSurface(object, hit, options)],
  ['three: alignInstances, 10,000 rows', () => three.alignInstances(instanced, batch), 2000],
  ['Babylon: lookAlongNormal', () => babylon.lookAlongNormal(node, vector, options)],
  ['Babylon: placeOnSurface', () => babylon.placeOnSurface(node, pick, options)],
  ['Babylon: alignInstances, 10,000 rows', () => babylon.alignInstances(thin, batch), 2000],
]) {
  figure(name, allocated(call, calls), 'bytes');
}
for (const { name, drag, walker } of ENGINES) {
  figure(`${name}: SurfaceDrag.update`, allocated(drag(), 20_000), 'bytes', { most: 0 });
  figure(`${name}: a follower's step`, allocated(walker(), 20_000), 'bytes');
  figure(`${name}: the same with crawl`, allocated(walker({ crawl: RADIUS }), 20_000), 'bytes', { most: 0 });
}

heading('Memory that batchAlign keeps, beside its arrays');
for (const count of [1e5, 1e6, 1e7]) {
  const [large, matrices] = [makeRows(count), new Float32Array(16 * count)];
  gc();
  const before = process.memoryUsage().heapUsed;
  core.batchAlign(matrices, large);
  gc();
  figure(
    `${(large.twists.length).toLocaleString('en')} rows with twists`,
    (process.memoryUsage().heapUsed - before) / 1000,
    'kB',
  );
}
