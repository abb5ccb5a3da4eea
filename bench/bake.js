/** In three alone: past the reading of a texture, both engines run the same code. */
import { bakeDecals, createDecal, withBakedDecals } from 'shortest-arc/three';
import * as T from 'three';
import { figure, heading, timeRatio } from './measure.js';

/** As `time` in measure.js, for tasks that return a promise and take long. */
async function timeAwaited(tasks, turns = 7) {
  const times = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let turn = -1; turn < turns; turn++) {
    for (const [name, task] of Object.entries(tasks)) {
      const start = performance.now();
      await task();
      if (turn >= 0) times[name].push(performance.now() - start);
    }
  }
  return times;
}

function noise(pixels) {
  const data = Uint8Array.from({ length: 4 * pixels * pixels }, (_, i) => (i % 4 === 3 ? 255 : (i * 7919) % 251));
  const look = { colorSpace: T.SRGBColorSpace, magFilter: T.LinearFilter };
  return Object.assign(new T.DataTexture(data, pixels, pixels), look);
}

/** A unit square whose UVs fill the texture, with a turned label of `side` that shows an image of `pixels` a side. */
function labelled(side, pixels, segments = 64) {
  const mesh = new T.Mesh(new T.PlaneGeometry(1, 1, segments, segments));
  const material = new T.MeshBasicMaterial({ map: noise(pixels), transparent: true });
  createDecal({ point: new T.Vector3() }, { meshes: mesh, size: side, angle: 0.2, material });
  return mesh;
}

/**
 * The peer, since neither engine bakes on the CPU: the textbook rasteriser, with one bilinear sample for each pixel whose
 * centre is in a triangle. It has no mipmaps, colour space, blending, smooth edges or padding.
 */
function plainBake({ children: [{ geometry, material }] }, size) {
  const { data, width, height } = material.map.image;
  const { position, uv } = geometry.attributes;
  const out = new Uint8ClampedArray(4 * size * size);
  for (let first = 0; first < geometry.index.count; first += 3) {
    const corners = Array.from(geometry.index.array.subarray(first, first + 3));
    const [x0, x1, x2] = corners.map((i) => (position.getX(i) + 0.5) * size - 0.5);
    const [y0, y1, y2] = corners.map((i) => (position.getY(i) + 0.5) * size - 0.5);
    const [u0, u1, u2] = corners.map((i) => uv.getX(i) * (width - 1.001));
    const [v0, v1, v2] = corners.map((i) => uv.getY(i) * (height - 1.001));
    const perArea = 1 / ((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0));
    const [left, right, bottom] = [Math.ceil(Math.min(x0, x1, x2)), Math.max(x0, x1, x2), Math.max(y0, y1, y2)];
    for (let y = Math.ceil(Math.min(y0, y1, y2)); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const b = ((x - x0) * (y2 - y0) - (x2 - x0) * (y - y0)) * perArea;
        const c = ((x1 - x0) * (y - y0) - (x - x0) * (y1 - y0)) * perArea;
        if (!(b >= 0 && c >= 0 && b + c <= 1)) continue;
        const u = u0 + b * (u1 - u0) + c * (u2 - u0);
        const v = v0 + b * (v1 - v0) + c * (v2 - v0);
        const across = u - (u | 0);
        for (let i = 0, at = 4 * ((v | 0) * width + (u | 0)); i < 4; i++, at++) {
          const upper = data[at] + across * (data[at + 4] - data[at]);
          const lower = data[at + 4 * width] + across * (data[at + 4 * width + 4] - data[at + 4 * width]);
          out[4 * (y * size + x) + i] = upper + (v - (v | 0)) * (lower - upper);
        }
      }
    }
  }
  return out;
}

/** Counts the printed pixels whose centres lie in more than one of the mesh's triangles. */
function countOverlaps({ attributes: { uv }, index }, { data, width: size }) {
  const side = (a, b, x, y) => Math.sign((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x));
  const cornerAt = (i) => ({ x: uv.getX(index.array[i]) * size - 0.5, y: uv.getY(index.array[i]) * size - 0.5 });
  const used = new Uint8Array(size * size);
  let overlaps = 0;
  for (let i = 0; i < index.count; i += 3) {
    const [a, b, c] = [i, i + 1, i + 2].map(cornerAt);
    for (let y = Math.ceil(Math.min(a.y, b.y, c.y)); y < Math.max(a.y, b.y, c.y); y++) {
      for (let x = Math.ceil(Math.min(a.x, b.x, c.x)); x < Math.max(a.x, b.x, c.x); x++) {
        if (Math.abs(side(a, b, x, y) + side(b, c, x, y) + side(c, a, x, y)) < 3) continue;
        if (used[y * size + x]++ && data[4 * (y * size + x) + 3] > 0) overlaps++;
      }
    }
  }
  return overlaps;
}

/**
 * The peer of `withBakedDecals`: what an app would write round `bakeDecals`. It checks for overlaps, and blends the bake
 * over the tinted base map, which must be of the same size. An app would blend on a canvas, which Node lacks.
 */
async function exportByHand(mesh) {
  const { color, map } = mesh.material;
  const print = await bakeDecals(mesh, { texture: map });
  if (countOverlaps(mesh.geometry, print) > 0) throw new Error('The UVs overlap');
  const { data } = print;
  const tint = color.clone().convertLinearToSRGB().toArray();
  const base = map.image.data;
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3] / 255;
    for (let i = 0; i < 3; i++) data[at + i] = alpha * data[at + i] + (1 - alpha) * tint[i] * base[at + i];
    data[at + 3] = 255;
  }
  return data;
}

const baking = (mesh, size) => () => bakeDecals(mesh, { size });
const quarter = labelled(1 / 2, 1024);
const small = labelled(1 / 16, 128);
const times = await timeAwaited({
  quarter: baking(quarter, 4096),
  peer: () => plainBake(quarter, 4096),
  shrunk: baking(labelled(1 / 2, 3072), 4096),
  dense: baking(labelled(1 / 2, 1024, 360), 4096),
  sixteenth: baking(labelled(1 / 4, 512), 4096),
  small: baking(small, 4096),
  smallInLarge: baking(labelled(1 / 32, 128, 128), 8192),
  thumbnail: baking(labelled(1 / 2, 4096), 256),
});

heading('bakeDecals: a label on 8,192 triangles, into 4096²');
figure('over a quarter of the image, from 1024²', times.quarter, 'ms', { most: 1000 });
timeRatio('  beside a plain rasteriser that neither filters, blends nor pads', times.quarter, times.peer);
figure('  from 3072², with four taps a pixel', times.shrunk, 'ms', { most: 1000 });
figure('  on 259,200 triangles', times.dense, 'ms', { most: 1000 });
figure('over a 16th', times.sixteenth, 'ms');
figure('over a 256th', times.small, 'ms');
figure('  as many pixels of 8192²', times.smallInLarge, 'ms');
figure('from 4096² into 256²', times.thumbnail, 'ms');

const product = labelled(1 / 2, 1024);
product.material = new T.MeshStandardMaterial({ map: noise(2048), color: 'orange' });
const exports = await timeAwaited({
  call: () => withBakedDecals(product, { size: 2048 }, () => {}),
  byHand: () => exportByHand(product),
});

heading('withBakedDecals: a label on 8,192 triangles, over a quarter of a base map of 2048²');
figure('without the exporter', exports.call, 'ms');
timeRatio('  beside bakeDecals, a plain check of the UVs and a plain blend', exports.call, exports.byHand);
