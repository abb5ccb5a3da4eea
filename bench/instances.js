import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import { BatchedMesh, BoxGeometry, InstancedMesh } from 'three';
import { makeRows, makeScene } from './data.js';
import { figure, heading, time, timeRatio } from './measure.js';
import { babylonLoop, threeBatched, threeTightest } from './peers.js';

const count = 100_000;
const { positions, normals } = makeRows(count);
const batch = { positions, normals };

function makeBatched() {
  const mesh = new BatchedMesh(count, 100, 100);
  const geometry = mesh.addGeometry(new BoxGeometry());
  for (let i = 0; i < count; i++) mesh.addInstance(geometry);
  return mesh;
}

const instanced = new InstancedMesh(new BoxGeometry(), undefined, count);
const batched = makeBatched();
const scene = makeScene();
const [theirs, ours] = [CreateBox('theirs', {}, scene), CreateBox('ours', {}, scene)];
const matrices = new Float32Array(16 * count);
theirs.thinInstanceSetBuffer('matrix', matrices, 16, false);

heading("alignInstances on 100,000 rows, against the engine's tightest loop and its bounds update");
for (const [name, tasks] of Object.entries({
  InstancedMesh: {
    peer() {
      threeTightest(instanced.instanceMatrix.array, batch);
      instanced.computeBoundingSphere();
    },
    ours: () => three.alignInstances(instanced, batch),
  },
  BatchedMesh: {
    peer() {
      threeBatched(batched, batch);
      batched.computeBoundingSphere();
    },
    ours: () => three.alignInstances(batched, batch),
  },
  'thin instances': {
    peer() {
      babylonLoop(matrices, batch);
      theirs.thinInstanceBufferUpdated('matrix');
      theirs.thinInstanceRefreshBoundingInfo();
    },
    ours: () => babylon.alignInstances(ours, batch),
  },
})) {
  const ms = time(tasks);
  figure(name, ms.ours, 'ms');
  timeRatio(name, ms.ours, ms.peer, 0.2);
}

heading('A BatchedMesh of 100,000 with every other id deleted');
const [steady, shrinking] = [makeBatched(), makeBatched()];
for (let id = 0; id < count; id += 2) for (const mesh of [steady, shrinking]) mesh.deleteInstance(id);
const firstRows = (rows) => ({ positions: positions.subarray(0, 3 * rows), normals: normals.subarray(0, 3 * rows) });
const half = firstRows(count / 2);
let last = count + 1;
const ms = time({
  steady: () => three.alignInstances(steady, half),
  shrinking() {
    last -= 2;
    three.alignInstances(shrinking.deleteInstance(last), firstRows(shrinking.instanceCount));
  },
});
figure('a frame', ms.steady, 'ms');
figure('a frame that deletes one more', ms.shrinking, 'ms');
