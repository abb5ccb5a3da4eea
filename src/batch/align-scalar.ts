import { orient, tilts } from '../align/orient.js';
import { mat4 } from '../math/matrix.js';
import { quat, quatToMatrix } from '../math/quaternion.js';
import { isDirection, load, normalize, vec3 } from '../math/vector.js';
import { arc } from '../rotation/arc.js';
import type { NumberArray } from '../types.js';
import type { AlignBatch, Job } from './job.js';

const IDENTITY = quat();
const normal = vec3();
const q = quat();
const m = mat4();

/**
 * Writes rows `first` up to `end` with the scalar core, starting at row `to` of `out`.
 * Returns how many were unusable.
 */
export function alignScalar(
  out: NumberArray,
  to: number,
  job: Job,
  batch: AlignBatch,
  first: number,
  end: number,
): number {
  const { alignment, offset, scaleWidth } = job;
  const { positions, normals, twists } = batch;
  const scales = batch.scales as ArrayLike<number>;
  const onlyArc = !twists && job.twist === 0 && !alignment.hasHeading && !tilts(alignment);
  let unusable = 0;
  for (let row = first, at = 16 * to; row < end; row++, at += 16) {
    load(normal, normals, row);
    let usable: boolean;
    if (onlyArc) {
      usable = arc(q, alignment.axis, normal);
    } else {
      alignment.twist = twists ? job.twist + twists[row] : job.twist;
      usable = isDirection(normal) && Number.isFinite(alignment.twist);
      if (usable) orient(q, normal, alignment);
    }
    if (!usable) unusable++;
    quatToMatrix(m, usable ? q : IDENTITY);
    const sx = scaleWidth === 0 ? job.scale : scales[scaleWidth * row];
    const sy = scaleWidth === 3 ? scales[3 * row + 1] : sx;
    const sz = scaleWidth === 3 ? scales[3 * row + 2] : sx;
    const lifted = offset !== 0 && normalize(normal, normal);
    out[at] = m[0] * sx;
    out[at + 1] = m[1] * sx;
    out[at + 2] = m[2] * sx;
    out[at + 3] = 0;
    out[at + 4] = m[4] * sy;
    out[at + 5] = m[5] * sy;
    out[at + 6] = m[6] * sy;
    out[at + 7] = 0;
    out[at + 8] = m[8] * sz;
    out[at + 9] = m[9] * sz;
    out[at + 10] = m[10] * sz;
    out[at + 11] = 0;
    out[at + 12] = positions[3 * row] + (lifted ? offset * normal[0] : 0);
    out[at + 13] = positions[3 * row + 1] + (lifted ? offset * normal[1] : 0);
    out[at + 14] = positions[3 * row + 2] + (lifted ? offset * normal[2] : 0);
    out[at + 15] = 1;
  }
  return unusable;
}
