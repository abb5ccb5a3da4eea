/** Lifts a decal off its surface. All that meets at a point rises together, so hard edges and seams stay closed. */
import { invert, mat4, transformDirection, transformPoint } from '../../math/matrix.js';
import { cross, dot, loadVector, normalize, subtract, type Vec, vec3 } from '../../math/vector.js';
import type { MeshData } from '../../mesh/mesh.js';
import { createCorners, faceNormal, interpolate, posePoints, type VertexIndices } from '../../mesh/triangle.js';
import { VertexWelder } from '../../mesh/weld.js';
import { STRIDE } from '../cut/clip.js';
import { type CutTarget, readTriangle, worldNormal } from '../cut/target.js';

/** A step off the surface that turns with a triangle, whatever its pose. */
export interface Lift {
  readonly triangle: VertexIndices;
  /** In world units: along the triangle's first edge, across that edge, and along its normal. */
  readonly steps: Vec;
}

/** Faces that differ by less than about the root of this, in radians, are lifted along their mean normal. */
const DAMPING = 1e-3;
/** At a knife's edge a mitre has no bound. It is cut to this many offsets. */
const LONGEST_MITRE = 4;

const vertices = /* @__PURE__ */ new Uint32Array(3);
const points = createCorners();
const frame = createCorners();
const matrix = mat4();
const step = vec3();
const miss = vec3();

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
    miss.fill(0);
    for (const normal of normals) for (let i = 0; i < 3; i++) miss[i] += (1 - dot(normal, out)) * normal[i];
    transformDirection(miss, matrix, miss);
    for (let i = 0; i < 3; i++) out[i] += miss[i];
  }
  const scale = offset * Math.min(1, LONGEST_MITRE / Math.sqrt(dot(out, out)));
  for (let i = 0; i < 3; i++) out[i] *= scale;
  return out;
}

/** Fills `frame` with the posed triangle's unit axes in the world, and `matrix` with the way back from there. */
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

/** Raises `point`, which is on the posed mesh and in its own space. */
export function addLift(point: Vec, mesh: MeshData, { triangle, steps }: Lift): void {
  if (!findFrame(mesh, triangle)) return;
  interpolate(step, frame, steps);
  transformDirection(step, matrix, step);
  for (let i = 0; i < 3; i++) point[i] += step[i];
}

function toLift(mesh: MeshData, triangle: VertexIndices, world: Vec): Lift {
  findFrame(mesh, triangle);
  return { triangle, steps: Float64Array.of(dot(world, frame[0]), dot(world, frame[1]), dot(world, frame[2])) };
}

/** For each host, the lift of each corner of each of its clipped triangles in turn. */
export function findLifts(hosts: readonly CutTarget[], offset: number, tolerance: number): Lift[][] {
  const weld = new VertexWelder(tolerance);
  const normalsAt: Vec[][] = [];
  const point = vec3();
  const meetings = hosts.map((host) =>
    host.clipped.flatMap(({ corner, side, polygon }) => {
      const normal = vec3();
      readTriangle(vertices, points, host.mesh, corner);
      worldNormal(normal, host, points, side);
      const triangle = vertices.slice();
      return Array.from({ length: polygon.length / STRIDE }, (_, i) => {
        loadVector(step, polygon, 2 * i + 1);
        interpolate(point, points, step);
        transformPoint(point, host.mesh.world, point);
        const place = weld.add(point);
        normalsAt[place] ??= [];
        normalsAt[place].push(normal);
        return { place, triangle };
      });
    }),
  );
  const mitres = normalsAt.map((normals) => mitre(normals, offset));
  return hosts.map(({ mesh }, i) => {
    const lifts: Lift[] = [];
    return meetings[i].map(({ place, triangle }) => {
      lifts[place] ??= toLift(mesh, triangle, mitres[place]);
      return lifts[place];
    });
  });
}
