import { addTwist, orient, tilts } from '../align/orient.js';
import { type Quat, quat, quatToMatrix } from '../math/quaternion.js';
import { isDirection, load, normalize, vec3 } from '../math/vector.js';
import { arc } from '../rotation/arc.js';
import type { NumberArray } from '../types.js';
import type { AlignBatch, Job } from './job.js';

/**
 * Rows go in blocks: first the rotations, then the twists, then the matrices. Each loop is short enough for the
 * processor to overlap one row's square roots with the next row's work.
 * A block's rows fit the bits of a small integer.
 */
const BLOCK = 30;
const rotations: Quat[] = /* @__PURE__ */ Array.from({ length: BLOCK }, quat);
const IDENTITY = quat();
const normal = vec3();
const scale = vec3();

/** Bit i of the result tells that row `first + i` is unusable. */
function findRotations({ alignment }: Job, normals: ArrayLike<number>, first: number, end: number): number {
  const onlyArc = !alignment.hasHeading && !tilts(alignment);
  const { axis } = alignment;
  alignment.twist = 0;
  let unusable = 0;
  for (let row = first; row < end; row++) {
    load(normal, normals, row);
    if (!(onlyArc ? arc(rotations[row - first], axis, normal) : isDirection(normal))) unusable |= 1 << (row - first);
    else if (!onlyArc) orient(rotations[row - first], normal, alignment);
  }
  return unusable;
}

/** Returns the rows whose twist is not finite, as `findRotations` does. */
function addTwists(
  { alignment, twist }: Job,
  twists: ArrayLike<number> | undefined,
  first: number,
  end: number,
): number {
  let unusable = 0;
  for (let row = first; row < end; row++) {
    alignment.twist = twists ? twist + twists[row] : twist;
    if (Number.isFinite(alignment.twist)) addTwist(rotations[row - first], alignment);
    else unusable |= 1 << (row - first);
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
    let flawed = findRotations(job, batch.normals, start, stop);
    if (batch.twists || job.twist !== 0) flawed |= addTwists(job, batch.twists, start, stop);
    for (let i = 0; flawed !== 0; i++, flawed >>= 1) {
      if (flawed & 1) rotations[i].set(IDENTITY);
      unusable += flawed & 1;
    }
    writeMatrices(out, to + start - first, job, batch, start, stop);
  }
  return unusable;
}
