import { vertexAt } from '../mesh/mesh.js';
import { createRandom } from './random.js';
import {
  createSurfaceSample,
  loadSampleVertices,
  pickPointInTriangle,
  type SurfaceSample,
  setSampleTriangle,
} from './surface-sample.js';
import { findBlocks, findTriangleInBlock, type TriangleCdf } from './triangle-cdf.js';

const BATCH_SIZE = 64;
/** Receives values that are read only to bring them into the CPU's cache, so that the compiler keeps those reads. */
const prefetched = /* @__PURE__ */ new Float64Array(BATCH_SIZE);
const fractions = /* @__PURE__ */ new Float64Array(BATCH_SIZE);
const pointRandoms = /* @__PURE__ */ new Float64Array(4 * BATCH_SIZE);
const blocks = /* @__PURE__ */ new Uint32Array(BATCH_SIZE);
const triangles = /* @__PURE__ */ new Uint32Array(BATCH_SIZE);

function prefetchIndices(samples: readonly SurfaceSample[]): void {
  for (let i = 0; i < BATCH_SIZE; i++) {
    const { mesh, range } = samples[i].submesh;
    prefetched[i] = vertexAt(mesh, range.start + 3 * triangles[i]);
  }
}

function prefetchVertices(samples: readonly SurfaceSample[]): void {
  for (let i = 0; i < BATCH_SIZE; i++) {
    const { submesh, indices } = samples[i];
    const { positions, normals } = submesh.mesh;
    const a = 3 * indices[0];
    const b = 3 * indices[1];
    const c = 3 * indices[2];
    prefetched[i] = positions[a] + positions[b] + positions[c] + (normals ? normals[a] + normals[b] + normals[c] : 0);
  }
}

/** On a large mesh, sampling is mostly cache misses. Running each step for a whole batch lets the CPU overlap them. */
function sampleBatch(samples: readonly SurfaceSample[], cdf: TriangleCdf, random: () => number): void {
  for (let i = 0; i < BATCH_SIZE; i++) {
    // One random number picks the triangle, then four pick the point. Stored seeds depend on that order.
    fractions[i] = random();
    for (let j = 0; j < 4; j++) pointRandoms[4 * i + j] = random();
  }
  findBlocks(blocks, cdf, fractions);
  for (let i = 0; i < BATCH_SIZE; i++) triangles[i] = findTriangleInBlock(samples[i], cdf, blocks[i], fractions[i]);
  prefetchIndices(samples);
  for (let i = 0; i < BATCH_SIZE; i++) setSampleTriangle(samples[i], samples[i].submesh, triangles[i]);
  prefetchVertices(samples);
  for (let i = 0; i < BATCH_SIZE; i++) loadSampleVertices(samples[i]);
  for (let i = 0; i < BATCH_SIZE; i++) pickPointInTriangle(samples[i], pointRandoms, 4 * i);
}

/** Returns a function that gives the seed's next random sample, in a record that is reused. */
export function createSampleStream(cdf: TriangleCdf, seed: number): () => SurfaceSample {
  const random = createRandom(seed);
  const samples = Array.from({ length: BATCH_SIZE }, () => createSurfaceSample(cdf.submeshes[0]));
  let next = 0;
  return () => {
    if (next === 0) sampleBatch(samples, cdf, random);
    const sample = samples[next];
    next = (next + 1) % BATCH_SIZE;
    return sample;
  };
}
