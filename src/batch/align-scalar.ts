/** The JavaScript path of `batchAlign`. It also redoes the rows that the SIMD kernel cannot do accurately in float32. */
import { addTwist, limitsTilt, orient } from '../align/orient.js';
import { quatToMatrix } from '../math/quaternion.js';
import { isDirection, loadVector, normalize } from '../math/vector.js';
import { shortestArc } from '../rotation/arc.js';
import type { NumberArray } from '../types.js';
import { type AlignJob, BLOCK } from './job.js';

const IDENTITY = [0, 0, 0, 1];

/** Fills the job's `rotations`. Returns a bit mask in which bit i is set if row `first + i` has an unusable normal. */
function findRotations(
  { alignment, normals, rotations, rowNormal: normal }: AlignJob,
  first: number,
  end: number,
): number {
  const onlyArc = !alignment.hasHeading && !limitsTilt(alignment);
  const { axis } = alignment;
  alignment.twist = 0;
  let unusable = 0;
  for (let row = first; row < end; row++) {
    loadVector(normal, normals, row);
    if (!(onlyArc ? shortestArc(rotations[row - first], axis, normal) : isDirection(normal)))
      unusable |= 1 << (row - first);
    else if (!onlyArc) orient(rotations[row - first], normal, alignment);
  }
  return unusable;
}

/** Twists the job's `rotations`. Returns a bit mask of the rows whose twist is not finite. */
function addTwists({ alignment, twist, twists, rotations }: AlignJob, first: number, end: number): number {
  let unusable = 0;
  for (let row = first; row < end; row++) {
    alignment.twist = twists ? twist + twists[row] : twist;
    if (Number.isFinite(alignment.twist)) addTwist(rotations[row - first], alignment);
    else unusable |= 1 << (row - first);
  }
  return unusable;
}

function writeMatrices(out: NumberArray, to: number, job: AlignJob, first: number, end: number): void {
  const { positions, normals, scales, offset, scaleWidth, rotations, rowNormal: normal, rowScale: scale } = job;
  scale[0] = scale[1] = scale[2] = job.scale;
  for (let row = first, at = 16 * to; row < end; row++, at += 16) {
    if (scaleWidth === 3) loadVector(scale, scales, row);
    else if (scaleWidth === 1) scale[0] = scale[1] = scale[2] = scales[row];
    quatToMatrix(out, rotations[row - first], scale, at);
    out[at + 12] = positions[3 * row];
    out[at + 13] = positions[3 * row + 1];
    out[at + 14] = positions[3 * row + 2];
    out[at + 15] = 1;
    if (offset === 0) continue;
    loadVector(normal, normals, row);
    if (normalize(normal, normal)) for (let i = 0; i < 3; i++) out[at + 12 + i] += offset * normal[i];
  }
}

/**
 * Writes rows `first` up to `end` with the scalar core, from row `to` of `out`. Returns how many were unusable.
 *
 * Rows go in blocks: first the rotations, then the twists, then the matrices. Each loop is short enough for the
 * processor to overlap one row's square roots with the next row's work.
 */
export function alignScalar(out: NumberArray, to: number, job: AlignJob, first: number, end: number): number {
  let unusable = 0;
  for (let start = first; start < end; start += BLOCK) {
    const stop = Math.min(start + BLOCK, end);
    let unusableMask = findRotations(job, start, stop);
    if (job.twists || job.twist !== 0) unusableMask |= addTwists(job, start, stop);
    for (let i = 0; unusableMask !== 0; i++, unusableMask >>= 1) {
      if (unusableMask & 1) job.rotations[i].set(IDENTITY);
      unusable += unusableMask & 1;
    }
    writeMatrices(out, to + start - first, job, start, stop);
  }
  return unusable;
}
