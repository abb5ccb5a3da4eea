/** Offsets a decal from its surface. Coincident vertices move together, so hard edges and seams stay closed. */
import { invert, mat4, transformDirection, transformPoint } from '../../math/matrix.js';
import { cross, dot, loadVector, normalize, subtract, type Vec, vec3 } from '../../math/vector.js';
import type { MeshData } from '../../mesh/mesh.js';
import { createCorners, faceNormal, interpolate, posePoints, type VertexIndices } from '../../mesh/triangle.js';
import { VertexWelder } from '../../mesh/weld.js';
import { STRIDE } from '../cut/clip.js';
import { type CutTarget, readTriangle, worldNormal } from '../cut/target.js';

/** An offset from the surface, stored in a triangle's tangent frame so that it follows any pose. */
export interface Lift {
  readonly triangle: VertexIndices;
  /** In world units: along the triangle's first edge, across that edge, and along its normal. */
  readonly steps: Vec;
}

/** The least-squares damping. Faces within about its square root, in radians, are lifted along their mean normal. */
const DAMPING = 1e-3;
/** A mitre grows without bound at a sharp edge, so its length is limited to this multiple of the offset. */
const MITRE_LIMIT = 4;

const points = createCorners();
const frame = createCorners();
const matrix = mat4();
const step = vec3();
const residual = vec3();

/** The shortest step that rises by `offset` from each of the faces with these unit normals, or comes nearest to it. */
function mitre(normals: Vec[], offset: number): Vec {
  const out = vec3();
  matrix.fill(0);
  for (const normal of normals) {
    for (let i = 0; i < 3; i++) {
      out[i] += normal[i];
      matrix[5 * i] += DAMPING;
      for (let j = 0; j < 3; j++) matrix[4 * i + j] += normal[i] * normal[j];
    }
  }
  normalize(out, out);
  invert(matrix, matrix);
  // Damped least squares. Each round takes out most of what the damping left.
  for (let round = 0; round < 3; round++) {
    residual.fill(0);
    for (const normal of normals) for (let i = 0; i < 3; i++) residual[i] += (1 - dot(normal, out)) * normal[i];
    transformDirection(residual, matrix, residual);
    for (let i = 0; i < 3; i++) out[i] += residual[i];
  }
  const scale = offset * Math.min(1, MITRE_LIMIT / Math.sqrt(dot(out, out)));
  return out.map((value) => value * scale);
}

/** Sets `frame` to the posed triangle's world tangent frame, and `matrix` to the inverse world matrix. False if degenerate. */
function findFrame(mesh: MeshData, triangle: VertexIndices): boolean {
  const parity = invert(matrix, mesh.world);
  posePoints(points, mesh, triangle);
  for (const point of points) transformDirection(point, mesh.world, point);
  subtract(frame[0], points[1], points[0]);
  faceNormal(frame[2], points);
  if (!parity || !normalize(frame[0], frame[0]) || !normalize(frame[2], frame[2])) return false;
  cross(frame[1], frame[2], frame[0]);
  for (let i = 0; i < 3; i++) frame[2][i] *= parity;
  return true;
}

/** Adds a lift to `point`, which is on the posed mesh and in its local space. */
export function addLift(point: Vec, mesh: MeshData, { triangle, steps }: Lift): void {
  if (!findFrame(mesh, triangle)) return;
  interpolate(step, frame, steps);
  transformDirection(step, matrix, step);
  for (let i = 0; i < 3; i++) point[i] += step[i];
}

/** For each host, the lift of each corner of each of its clipped triangles in turn. */
export function findLifts(hosts: readonly CutTarget[], offset: number, tolerance: number): Lift[][] {
  const weld = new VertexWelder(tolerance);
  const normalsAt: Vec[][] = [];
  const point = vec3();
  const welded = hosts.map((host) =>
    host.clipped.flatMap(({ corner, side, polygon }) => {
      const normal = vec3();
      const triangle = new Uint32Array(3);
      readTriangle(triangle, points, host.mesh, corner);
      worldNormal(normal, host, points, side);
      return Array.from({ length: polygon.length / STRIDE }, (_, i) => {
        loadVector(step, polygon, 2 * i + 1);
        interpolate(point, points, step);
        transformPoint(point, host.mesh.world, point);
        const id = weld.add(point);
        normalsAt[id] ??= [];
        normalsAt[id].push(normal);
        return { id, triangle };
      });
    }),
  );
  const mitres = normalsAt.map((normals) => mitre(normals, offset));
  return hosts.map(({ mesh }, i) => {
    const lifts: Lift[] = [];
    return welded[i].map(({ id, triangle }) => {
      if (!lifts[id]) findFrame(mesh, triangle);
      lifts[id] ??= { triangle, steps: step.map((_, axis) => dot(mitres[id], frame[axis])) };
      return lifts[id];
    });
  });
}
