/** Fits a plane to the hits of several parallel rays. */
import { dot, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import type { GroundRay, SurfacePoint } from './ground-ray.js';

/** An orthonormal basis. Heights are measured along `up`, which points against the rays. */
export interface Basis {
  readonly side: Vec;
  readonly forward: Vec;
  readonly up: Vec;
}

/** Keeps a slope or an offset finite where a ray only grazes a surface. */
export const MIN_COSINE = 0.1;
/** Points count as collinear if their variance across a line is below this fraction of their variance along it. */
const COLLINEAR = 1e-9;

const centroid = vec3();
const meanNormal = vec3();
const gap = vec3();

/** Sets `centroid` and `meanNormal` from the rays that hit, and returns how many did. */
function average(rays: readonly GroundRay[]): number {
  let count = 0;
  centroid.fill(0);
  meanNormal.fill(0);
  for (const { found, point, normal } of rays) {
    if (!found) continue;
    count++;
    for (let i = 0; i < 3; i++) {
      centroid[i] += (point[i] - centroid[i]) / count;
      meanNormal[i] += (normal[i] - meanNormal[i]) / count;
    }
  }
  return count;
}

/**
 * Fits the height h = a·u + b·v by least squares, with u along `side` and v along `forward`. The slopes a and b start
 * as those of the mean normal, which decides what the points cannot if they are collinear or there is only one.
 */
function fitNormal(out: Vec, rays: readonly GroundRay[], { side, forward, up }: Basis): void {
  const cosine = Math.max(dot(meanNormal, up), MIN_COSINE);
  let a = -dot(meanNormal, side) / cosine;
  let b = -dot(meanNormal, forward) / cosine;
  let uu = 0;
  let uv = 0;
  let vv = 0;
  let ur = 0;
  let vr = 0;
  for (const { found, point } of rays) {
    if (!found) continue;
    subtract(gap, point, centroid);
    const u = dot(gap, side);
    const v = dot(gap, forward);
    const residual = dot(gap, up) - a * u - b * v;
    uu += u * u;
    uv += u * v;
    vv += v * v;
    ur += u * residual;
    vr += v * residual;
  }
  const determinant = uu * vv - uv * uv;
  if (determinant > COLLINEAR * (uu + vv) ** 2) {
    a += (ur * vv - vr * uv) / determinant;
    b += (vr * uu - ur * uv) / determinant;
  } else if (uu + vv > 0) {
    a += ur / (uu + vv);
    b += vr / (uu + vv);
  }
  for (let i = 0; i < 3; i++) out[i] = up[i] - a * side[i] - b * forward[i];
  normalize(out, out);
}

/**
 * Sets `out` to the plane that fits the hits, raised until none is above it. `out.point` lies straight above or below
 * `origin`. Returns false, and writes nothing, if no ray hit.
 */
export function fitPlane(out: SurfacePoint, rays: readonly GroundRay[], basis: Basis, origin: Vec): boolean {
  if (average(rays) === 0) return false;
  fitNormal(out.normal, rays, basis);
  let highest = -Infinity;
  for (const { found, point } of rays) {
    subtract(gap, point, origin);
    if (found) highest = Math.max(highest, dot(gap, out.normal));
  }
  const rise = highest / dot(basis.up, out.normal);
  for (let i = 0; i < 3; i++) out.point[i] = origin[i] + rise * basis.up[i];
  return true;
}
