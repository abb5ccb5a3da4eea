import { limitsTilt } from '../align/orient.js';
import { centreAndExtents } from '../math/box.js';
import { cross, dot, vec3 } from '../math/vector.js';
import { alignScalar } from './align-scalar.js';
import type { AlignJob } from './job.js';
import * as layout from './layout.js';
import { commitParameters, copyIn, copyOut, type Kernel, prefetch, setDirection } from './simd.js';

const side = vec3();

/** Writes the job's options to the kernel's parameter table, and returns the flags to run the kernel with. */
function configure(kernel: Kernel, job: AlignJob): number {
  const { alignment } = job;
  const { parameters } = kernel;
  let flags = job.scaleWidth === 3 ? layout.WITH_THREE_SCALES : 0;
  const aligned = setDirection(kernel, layout.AXIS, alignment.axis);
  if (limitsTilt(alignment)) {
    flags |= layout.WITH_TILT;
    const upAligned = setDirection(kernel, layout.UP, alignment.up);
    if (aligned && upAligned && dot(alignment.unitAxis, alignment.up) > 0) flags |= layout.AXIS_IS_UP;
    parameters[layout.BLEND] = alignment.blend;
    parameters[layout.MAX_TILT] = alignment.maxTilt;
  }
  if (alignment.hasHeading) {
    flags |= layout.WITH_HEADING;
    setDirection(kernel, layout.HEADING, alignment.heading);
    cross(side, alignment.unitAxis, alignment.forward);
    parameters.set(alignment.forward, layout.FORWARD);
    parameters.set(side, layout.SIDE);
  }
  if (aligned && alignment.axis[1] > 0 && !limitsTilt(alignment) && !alignment.hasHeading) flags |= layout.UPRIGHT;
  if (job.twist !== 0) {
    flags |= layout.WITH_TWIST;
    parameters[layout.TWIST] = Math.sin(job.twist / 2);
    parameters[layout.TWIST + 1] = Math.cos(job.twist / 2);
  }
  parameters[layout.OFFSET] = job.offset;
  if (job.scaleWidth === 0) for (let i = 0; i < layout.CHUNK; i++) kernel.scales[i] = job.scale;
  commitParameters(kernel);
  // A blend just below 1 must not round up to 1 in float32, since the kernel would then skip the tilt.
  if (alignment.blend < 1) kernel.singles[layout.BLEND] = Math.min(alignment.blend, 1 - 2 ** -24);
  return flags;
}

/** The SIMD path of `batchAlign`, chunk by chunk. Every array of the job must be a Float32Array. */
export function alignSimd(kernel: Kernel, out: Float32Array, job: AlignJob, bounded: boolean): number {
  if (bounded) {
    centreAndExtents(kernel.parameters, layout.BOX, job.model);
    for (let i = 0; i < 8; i++) kernel.bounds[i] = i < 4 ? Infinity : -Infinity;
  }
  const flags = configure(kernel, job) | (job.twists ? layout.WITH_TWISTS : 0);
  let unusable = 0;
  for (let first = 0; first < job.rows; first += layout.CHUNK) {
    const rows = Math.min(layout.CHUNK, job.rows - first);
    prefetch(kernel, out, 16, first);
    prefetch(kernel, job.positions as Float32Array, 3, first);
    prefetch(kernel, job.normals as Float32Array, 3, first);
    copyIn(kernel.positions, job.positions as Float32Array, 3, first, rows);
    copyIn(kernel.normals, job.normals as Float32Array, 3, first, rows);
    if (job.scaleWidth > 0) copyIn(kernel.scales, job.scales as Float32Array, job.scaleWidth, first, rows);
    if (job.twists) copyIn(kernel.twists, job.twists as Float32Array, 1, first, rows);
    const fallbackRows = kernel.run.align(rows, flags);
    for (let i = 0; i < fallbackRows; i++) {
      const row = first + kernel.redo[i];
      unusable += alignScalar(kernel.output, row - first, job, row, row + 1);
    }
    if (bounded) kernel.run.growBounds(rows);
    copyOut(out, kernel, 16, first, rows);
  }
  for (let i = 0; bounded && i < 3; i++) {
    job.bounds[i] = kernel.bounds[i];
    job.bounds[3 + i] = kernel.bounds[4 + i];
  }
  return unusable;
}
