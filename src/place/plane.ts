/** Fits a plane to what several probes found. */
import { dot, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import type { Footing, Probe } from './probe.js';

/** Unit axes at right angles. Heights are along `up`, which is against the probes. */
export interface Frame {
  readonly side: Vec;
  readonly ahead: Vec;
  readonly up: Vec;
}

/** Keeps a slope or an offset finite where a ray only grazes a surface. */
export const LEAST_COSINE = 0.1;
/** Probes whose spread across a line is less than this share of that along it, squared, lie on the line. */
const IN_LINE = 1e-9;

const centre = vec3();
const lean = vec3();
const gap = vec3();

/** Sets `centre` and `lean` to the means of the points and of the normals. Returns how many probes found ground. */
function average(probes: readonly Probe[]): number {
  let count = 0;
  centre.fill(0);
  lean.fill(0);
  for (const { found, point, normal } of probes) {
    if (!found) continue;
    count++;
    for (let i = 0; i < 3; i++) {
      centre[i] += (point[i] - centre[i]) / count;
      lean[i] += (normal[i] - lean[i]) / count;
    }
  }
  return count;
}

/**
 * Least squares for the height h = a·u + b·v over the frame's `side` and `ahead`. It starts from the slopes of the mean
 * normal, which stay where the points do not decide: across a line of them, or about a single one.
 */
function fitNormal(out: Vec, probes: readonly Probe[], { side, ahead, up }: Frame): void {
  const upright = Math.max(dot(lean, up), LEAST_COSINE);
  let a = -dot(lean, side) / upright;
  let b = -dot(lean, ahead) / upright;
  let uu = 0;
  let uv = 0;
  let vv = 0;
  let ur = 0;
  let vr = 0;
  for (const { found, point } of probes) {
    if (!found) continue;
    subtract(gap, point, centre);
    const u = dot(gap, side);
    const v = dot(gap, ahead);
    const residual = dot(gap, up) - a * u - b * v;
    uu += u * u;
    uv += u * v;
    vv += v * v;
    ur += u * residual;
    vr += v * residual;
  }
  const determinant = uu * vv - uv * uv;
  if (determinant > IN_LINE * (uu + vv) ** 2) {
    a += (ur * vv - vr * uv) / determinant;
    b += (vr * uu - ur * uv) / determinant;
  } else if (uu + vv > 0) {
    a += ur / (uu + vv);
    b += vr / (uu + vv);
  }
  for (let i = 0; i < 3; i++) out[i] = up[i] - a * side[i] - b * ahead[i];
  normalize(out, out);
}

/**
 * The plane that fits the probes that found ground, raised until none is above it. Its point is the one straight above or
 * below `origin`. Returns false, and writes nothing, if no probe found any.
 */
export function fitPlane(out: Footing, probes: readonly Probe[], frame: Frame, origin: Vec): boolean {
  if (average(probes) === 0) return false;
  fitNormal(out.normal, probes, frame);
  let highest = -Infinity;
  for (const { found, point } of probes) {
    subtract(gap, point, origin);
    if (found) highest = Math.max(highest, dot(gap, out.normal));
  }
  const rise = highest / dot(frame.up, out.normal);
  for (let i = 0; i < 3; i++) out.point[i] = origin[i] + rise * frame.up[i];
  return true;
}
