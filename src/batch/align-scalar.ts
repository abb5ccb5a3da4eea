import { addTwist, orient, tilts } from '../align/orient.js';
import { type Quat, quat, quatToMatrix } from '../math/quaternion.js';
import { isDirection, load, normalize, vec3 } from '../math/vector.js';
import { arc } from '../rotation/arc.js';
import type { NumberArray } from '../types.js';
import type { AlignBatch, Job } from './job.js';

/**
 * Rows go in blocks: first the rotations, then the matrices. Each loop is short enough for the processor to overlap
 * one row's square roots with the next row's work.
 */
const BLOCK = 32;
const rotations: Quat[] = /* @__PURE__ */ Array.from({ length: BLOCK }, quat);
const IDENTITY = quat();
const normal = vec3();
const scale = vec3();

function findRotations(job: Job, { normals, twists }: AlignBatch, first: number, end: number): number {
  const { alignment } = job;
  const onlyArc = !alignment.hasHeading && !tilts(alignment);
  let unusable = 0;
  for (let row = first; row < end; row++) {
    const q = rotations[row - first];
    load(normal, normals, row);
    const twist = twists ? job.twist + twists[row] : job.twist;
    alignment.twist = twist;
    if (!Number.isFinite(twist) || !(onlyArc ? arc(q, alignment.axis, normal) : isDirection(normal))) {
      q.set(IDENTITY);
      unusable++;
    } else if (!onlyArc) {
      orient(q, normal, alignment);
    } else if (twist !== 0) {
      addTwist(q, alignment);
    }
  }
  return unusable;
}

function writeMatrices(out: NumberArray, to: number, job: Job, batch: AlignBatch, first: number, end: number): void {
  const { offset, scaleWidth } = job;
  const { positions, normals } = batch;
  const scales = batch.scales as ArrayLike<number>;
  scale[0] = scale[1] = scale[2] = job.scale;
  for (let row = first, at = 16 * to; row < end; row++, at += 16) {
    if (scaleWidth === 3) load(scale, scales, row);
    else if (scaleWidth === 1) scale[0] = scale[1] = scale[2] = scales[row];
    quatToMatrix(out, rotations[row - first], scale, at);
    out[at + 12] = positions[3 * row];
    out[at + 13] = positions[3 * row + 1];
    out[at + 14] = positions[3 * row + 2];
    out[at + 15] = 1;
    if (offset === 0) continue;
    load(normal, normals, row);
    if (normalize(normal, normal)) for (let i = 0; i < 3; i++) out[at + 12 + i] += offset * normal[i];
  }
}

/** Writes rows `first` up to `end` with the scalar core, from row `to` of `out`. Returns how many were unusable. */
export function alignScalar(
  out: NumberArray,
  to: number,
  job: Job,
  batch: AlignBatch,
  first: number,
  end: number,
): number {
  let unusable = 0;
  for (let start = first; start < end; start += BLOCK) {
    const stop = Math.min(start + BLOCK, end);
    unusable += findRotations(job, batch, start, stop);
    writeMatrices(out, to + start - first, job, batch, start, stop);
  }
  return unusable;
}
