import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import { BatchedMesh, BoxGeometry, InstancedMesh } from 'three';
import { makeRows, makeScene } from './data.js';
import { heading, speedup, time } from './measure.js';
import { babylonLoop, threeBatched, threeTightest } from './peers.js';

const count = 100_000;
const { positions, normals } = makeRows(count);
const batch = { positions, normals };

const instanced = new InstancedMesh(new BoxGeometry(), undefined, count);
const batched = new BatchedMesh(count, 100, 100);
const geometry = batched.addGeometry(new BoxGeometry());
for (let i = 0; i < count; i++) batched.addInstance(geometry);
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
  speedup(`${name} (${ms.ours.toFixed(2)} ms)`, ms.peer, ms.ours, 5);
}
