import { batchAlign, batchQuatFromTo } from 'shortest-arc';
import { makeRows } from './data.js';
import { figure, heading, speedup, time } from './measure.js';
import { babylonLoop, threeDummy, threeQuaternions, threeTightest, threeTwisted } from './peers.js';

for (const [count, target] of [
  [100_000, 5],
  [1_000_000, 4],
]) {
  const twisted = makeRows(count);
  const plain = { positions: twisted.positions, normals: twisted.normals };
  const [out, source] = [new Float32Array(16 * count), new Float32Array(16 * count).fill(1)];
  const ms = time({
    'a plain copy of the output': () => out.set(source),
    "three's tightest loop (the peer)": () => threeTightest(out, plain),
    "three's tightest loop, with twists": () => threeTwisted(out, twisted),
    "three's dummy-Object3D loop": () => threeDummy(out, plain),
    "Babylon's loop": () => babylonLoop(out, plain),
    batchAlign: () => batchAlign(out, plain),
    'batchAlign, with twists': () => batchAlign(out, twisted),
    'batchAlign, JavaScript path': () => batchAlign(out, { ...plain, simd: false }),
    'batchAlign, JavaScript path, with twists': () => batchAlign(out, { ...twisted, simd: false }),
  });
  heading(`${count.toLocaleString('en')} rows`);
  for (const [name, value] of Object.entries(ms)) figure(name, value, 'ms');
  const peer = ms["three's tightest loop (the peer)"];
  const twistedPeer = ms["three's tightest loop, with twists"];
  speedup('batchAlign', peer, ms.batchAlign, target);
  speedup('with twists, against the peer with twists', twistedPeer, ms['batchAlign, with twists'], target);
  speedup('with twists, against the peer without', peer, ms['batchAlign, with twists'], target);
  speedup('JavaScript path', peer, ms['batchAlign, JavaScript path'], 1);
  speedup('JavaScript path, both with twists', twistedPeer, ms['batchAlign, JavaScript path, with twists'], 1);
}

{
  const { positions, normals, twists } = makeRows(100_000);
  const out = new Float32Array(16e5);
  heading('100,000 rows of other kinds, against the peer on the same normals');
  const against = (batch) => time({ peer: () => threeTightest(out, batch), ours: () => batchAlign(out, batch) });
  for (const [name, down] of [
    ['all downward', [0, -1, 0]],
    ['all downward, as a rotated plane has them', [0, -1, 6e-17]],
  ]) {
    const { peer, ours } = against({ positions, normals: normals.map((_, i) => down[i % 3]) });
    speedup(name, peer, ours, 2);
  }
  for (const [name, options] of Object.entries({
    'heading, twists, scales and offset': { heading: [0, 0, 1], twists, scales: twists, offset: 1 },
    'blend and maxTilt': { blend: 0.7, maxTilt: 1 },
    'an oblique axis': { axis: [1, 2, 3] },
    'blend, maxTilt and heading': { blend: 0.7, maxTilt: 1.4, heading: [0, 0, 1] },
  })) {
    const { peer, ours } = against({ positions, normals, ...options });
    figure(`${name} (the peer does none)`, peer / ours, '× faster');
  }
  const up = [0, 1, 0];
  const { peer, ours } = time({
    peer: () => threeQuaternions(out, { normals }),
    ours: () => batchQuatFromTo(out, up, normals),
  });
  figure('batchQuatFromTo, against a setFromUnitVectors loop', peer / ours, '× faster');
}

heading('Scaling');
const perRow = [1e5, 1e6, 1e7].map((count) => {
  const batch = makeRows(count);
  const [out, source] = [new Float32Array(16 * count), new Float32Array(16 * count).fill(1)];
  const { ours, copy } = time({ ours: () => batchAlign(out, batch), copy: () => out.set(source) }, { rounds: 3 });
  figure(
    `${count.toLocaleString('en')} rows with twists`,
    (ours * 1e6) / count,
    `ns a row; a copy takes ${((copy * 1e6) / count).toFixed(1)}`,
  );
  return ours / count;
});
figure('time per row at 10,000,000 over that at 100,000', perRow[2] / perRow[0], '×');
