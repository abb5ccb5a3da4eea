/** A triangle's mass is its area in the world times its mean weight, or 0 if no point may fall on it. */
import { vertexAt } from '../mesh/mesh.js';
import type { PartCopy } from './drawn-submeshes.js';
import { mayAllow, type Slope } from './slope.js';
import { loadCorners, loadVertices, type Spot } from './surface-sample.js';

/** What weighs triangles, a run at a time. */
export interface Scales {
  readonly slope: Slope | null;
  readonly spot: Spot;
  /** The masses of the last run. */
  readonly masses: Float64Array;
  /** The corners of a posed run. */
  readonly posed: Float64Array;
}

/** The most triangles in a run. */
export const RUN = 256;

export function createScales(spot: Spot, slope: Slope | null): Scales {
  return { slope, spot, masses: new Float64Array(RUN), posed: new Float64Array(9 * RUN) };
}

/** The world areas of `count` triangles from `corner` on. This loop is most of the cost of setting up. */
function measure(
  out: Float64Array,
  { inverse: m, volume }: PartCopy,
  positions: ArrayLike<number>,
  indices: ArrayLike<number> | null,
  corner: number,
  count: number,
): void {
  const half = Math.abs(volume) / 2;
  for (let i = 0, at = corner; i < count; i++, at += 3) {
    const a = 3 * (indices ? indices[at] : at);
    const b = 3 * (indices ? indices[at + 1] : at + 1);
    const c = 3 * (indices ? indices[at + 2] : at + 2);
    // The edges u and v have the cross product n, which a matrix takes to its determinant times inverseᵀ · n.
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const x = m[0] * nx + m[1] * ny + m[2] * nz;
    const y = m[4] * nx + m[5] * ny + m[6] * nz;
    const z = m[8] * nx + m[9] * ny + m[10] * nz;
    const area = half * Math.sqrt(x * x + y * y + z * z);
    out[i] = area < Infinity ? area : 0;
  }
}

/** Sets `scales.masses` to those of `count` triangles of a part copy, from number `first` on. */
export function weigh({ slope, spot, masses, posed }: Scales, partCopy: PartCopy, first: number, count: number): void {
  const { mesh, weights } = partCopy;
  const corner = partCopy.part.start + 3 * first;
  if (partCopy.posed) {
    for (let i = 0; i < count; i++) {
      loadVertices(spot, partCopy, first + i);
      loadCorners(spot);
      for (let j = 0; j < 3; j++) posed.set(spot.points[j], 9 * i + 3 * j);
    }
    measure(masses, partCopy, posed, null, 0, count);
  } else measure(masses, partCopy, mesh.positions, mesh.indices, corner, count);

  for (let i = 0, at = corner; weights && i < count; i++, at += 3) {
    const sum = weights[vertexAt(mesh, at)] + weights[vertexAt(mesh, at + 1)] + weights[vertexAt(mesh, at + 2)];
    const mass = (masses[i] * sum) / 3;
    masses[i] = mass < Infinity ? mass : 0;
  }
  for (let i = 0; slope && i < count; i++) {
    if (masses[i] === 0) continue;
    loadVertices(spot, partCopy, first + i);
    loadCorners(spot);
    if (!mayAllow(slope, spot)) masses[i] = 0;
  }
}
