import { batchAlign, batchQuatFromTo } from 'shortest-arc';
import { makeRows } from './data.js';
import { figure, heading, scaled, time, timeRatio } from './measure.js';
import { babylonLoop, threeDummy, threeQuaternions, threeTightest, threeTwisted } from './peers.js';

for (const [count, target, turns] of [
  [100_000, 0.2, 25],
  [1_000_000, 0.25, 11],
]) {
  const twisted = makeRows(count);
  const plain = { positions: twisted.positions, normals: twisted.normals };
  const [out, source] = [new Float32Array(16 * count), new Float32Array(16 * count).fill(1)];
  const against = (peer, ours) => time({ peer, ours }, { turns, budget: 700, warmUp: 300 });
  const tightest = () => threeTightest(out, plain);
  const tightestTwisted = () => threeTwisted(out, twisted);
  heading(`${count.toLocaleString('en')} rows, against three's tightest loop`);
  const { peer, ours } = against(tightest, () => batchAlign(out, plain));
  figure("three's tightest loop", peer, 'ms');
  figure('batchAlign', ours, 'ms');
  timeRatio('batchAlign', ours, peer, target);
  for (const [name, theirs, call, most] of [
    ['batchAlign, both with twists', tightestTwisted, () => batchAlign(out, twisted), target],
    ['batchAlign with twists, the peer without', tightest, () => batchAlign(out, twisted), target],
    ['the JavaScript path', tightest, () => batchAlign(out, { ...plain, simd: false }), 1],
    ['the JavaScript path, both with twists', tightestTwisted, () => batchAlign(out, { ...twisted, simd: false }), 1],
    ['a plain copy of the output', tightest, () => out.set(source)],
    ["three's dummy-Object3D loop", tightest, () => threeDummy(out, plain)],
    ["Babylon's loop", tightest, () => babylonLoop(out, plain)],
  ]) {
    const ms = against(theirs, call);
    timeRatio(name, ms.ours, ms.peer, most);
  }
}

{
  const { positions, normals, twists } = makeRows(100_000);
  const out = new Float32Array(16e5);
  const all = (normal) => normals.map((_, i) => normal[i % 3]);
  heading('100,000 rows of other kinds, against the same loop on the same normals, which takes no options');
  for (const [name, options, most] of [
    ['all downward', { normals: all([0, -1, 0]) }, 0.5],
    ['all downward, as a rotated plane has them', { normals: all([0, -1, 6e-17]) }, 0.5],
    ['heading, twists, scales and offset', { heading: [0, 0, 1], twists, scales: twists, offset: 1 }],
    ['blend and maxTilt', { blend: 0.7, maxTilt: 1 }],
    ['an oblique axis', { axis: [1, 2, 3] }],
    ['blend, maxTilt and heading', { blend: 0.7, maxTilt: 1.4, heading: [0, 0, 1] }, 0.67],
    ['the same, with an oblique heading', { blend: 0.7, maxTilt: 1.4, heading: [1, 0.5, 2] }, 0.67],
    ["the same, with axis '+z'", { axis: '+z', blend: 0.7, maxTilt: 1.4, heading: [0, 0, 1] }, 0.67],
  ]) {
    const batch = { positions, normals, ...options };
    const ms = time({ peer: () => threeTightest(out, batch), ours: () => batchAlign(out, batch) }, { budget: 700 });
    timeRatio(name, ms.ours, ms.peer, most);
  }
  const up = [0, 1, 0];
  const { peer, ours } = time({
    peer: () => threeQuaternions(out, { normals }),
    ours: () => batchQuatFromTo(out, up, normals),
  });
  timeRatio('batchQuatFromTo, against a setFromUnitVectors loop', ours, peer);
}

heading('Time per row, with twists');
for (const count of [1e5, 1e6, 1e7]) {
  const batch = makeRows(count);
  const [out, source] = [new Float32Array(16 * count), new Float32Array(16 * count).fill(1)];
  const ms = time({ ours: () => batchAlign(out, batch), copy: () => out.set(source) }, { turns: 5, budget: 700 });
  figure(`${count.toLocaleString('en')} rows`, scaled(ms.ours, 1e6 / count), 'ns');
  figure('  a plain copy of the output', scaled(ms.copy, 1e6 / count), 'ns');
}
