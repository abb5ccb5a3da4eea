/**
 * A triangle is sampled in proportion to its weighted area: its area in world space times its mean vertex weight. That
 * is 0 if the triangle is too steep or not finite.
 */
import { isPosed, vertexAt } from '../mesh/mesh.js';
import type { DrawnSubmesh } from './drawn-submeshes.js';
import { mayBeWithinSlope, type SlopeLimit } from './slope.js';
import { loadSampleVertices, type SurfaceSample, setSampleTriangle } from './surface-sample.js';

/** Gives the weighted areas of up to `AREAS_PER_CALL` triangles, from number `first` on, in an array that is reused. */
export type WeightedAreaReader = (submesh: DrawnSubmesh, first: number, count: number) => Float64Array;

export const AREAS_PER_CALL = 256;

/** The world-space areas of `count` triangles, from index `start` on. This loop dominates the cost of setting up. */
function computeWorldAreas(
  out: Float64Array,
  { worldInverse: m, worldDeterminant }: DrawnSubmesh,
  positions: ArrayLike<number>,
  indices: ArrayLike<number> | null,
  start: number,
  count: number,
): void {
  const halfDeterminant = Math.abs(worldDeterminant) / 2;
  for (let i = 0, at = start; i < count; i++, at += 3) {
    const a = 3 * (indices ? indices[at] : at);
    const b = 3 * (indices ? indices[at + 1] : at + 1);
    const c = 3 * (indices ? indices[at + 2] : at + 2);
    // For the local edges u and v, n = u × v. Under a matrix M, that cross product becomes det(M) · M⁻ᵀ · n.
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
    const area = halfDeterminant * Math.sqrt(x * x + y * y + z * z);
    out[i] = area < Infinity ? area : 0;
  }
}

export function createWeightedAreaReader(scratch: SurfaceSample, slope: SlopeLimit | null): WeightedAreaReader {
  const areas = new Float64Array(AREAS_PER_CALL);
  const posedPositions = new Float64Array(9 * AREAS_PER_CALL);
  return (submesh, first, count) => {
    const { mesh, weights } = submesh;
    const start = submesh.range.start + 3 * first;
    if (isPosed(mesh)) {
      for (let i = 0; i < count; i++) {
        setSampleTriangle(scratch, submesh, first + i);
        loadSampleVertices(scratch);
        for (let j = 0; j < 3; j++) posedPositions.set(scratch.vertexPositions[j], 9 * i + 3 * j);
      }
      computeWorldAreas(areas, submesh, posedPositions, null, 0, count);
    } else computeWorldAreas(areas, submesh, mesh.positions, mesh.indices, start, count);

    for (let i = 0, at = start; weights && i < count; i++, at += 3) {
      const sum = weights[vertexAt(mesh, at)] + weights[vertexAt(mesh, at + 1)] + weights[vertexAt(mesh, at + 2)];
      const weightedArea = (areas[i] * sum) / 3;
      areas[i] = weightedArea < Infinity ? weightedArea : 0;
    }
    for (let i = 0; slope && i < count; i++) {
      if (areas[i] === 0) continue;
      setSampleTriangle(scratch, submesh, first + i);
      loadSampleVertices(scratch);
      if (!mayBeWithinSlope(slope, scratch)) areas[i] = 0;
    }
    return areas;
  };
}
