/** Turns a host's clipped triangles into a mesh. */
import { mat4, transformDirection, transformPoint, transformTransposed } from '../../math/matrix.js';
import { copy, dot, loadVector, negate, normalize, type Vec, vec3 } from '../../math/vector.js';
import type { MeshData } from '../../mesh/mesh.js';
import { submeshAt } from '../../mesh/submeshes.js';
import { blendNormals, createCorners, faceNormal, interpolate, poseNormals } from '../../mesh/triangle.js';
import type { Cut } from '../cut/aim.js';
import { STRIDE } from '../cut/clip.js';
import { vectorAngle } from '../cut/project.js';
import { type CutTarget, readTriangle } from '../cut/target.js';
import { type Coverage, createRows, finishCoverage, inImage, writeRow } from './coverage.js';
import { addLift, type Lift } from './lift.js';
import { bindVertex, type Skin, unskin } from './skin.js';
import { Tuples } from './tuples.js';

/** A decal vertex's position on its host: barycentric coordinates in a posed triangle, plus an optional lift. */
export interface Anchor {
  readonly vertex: number;
  readonly vertices: Uint32Array;
  readonly barycentric: Vec;
  readonly lift: Lift | null;
}

/** What a decal prints on one host, in that host's own space. Triangles (a, b, c) face along (b − a) × (c − a). */
export interface DecalVertices extends Skin {
  readonly positions: number[];
  readonly normals: number[];
  /** Without a `region`, (0, 0) is the image's bottom left. */
  readonly uvs: number[];
  /** One per vertex. Null without a `fade`. */
  readonly alphas: number[] | null;
  readonly indices: number[];
  /** The vertices that must be refitted when the host's pose changes. */
  readonly anchors: Anchor[];
  readonly coverage: Coverage;
}

type Unfinished = Omit<DecalVertices, 'coverage'>;

/** Normals are quantised to this many steps per unit before welding, as those of coplanar faces differ by rounding. */
const NORMAL_STEPS = 1e5;

const vertices = /* @__PURE__ */ new Uint32Array(3);
const points = createCorners();
const normals = createCorners();
const outward = vec3();
const point = vec3();
const normal = vec3();
const worldNormal = vec3();
const barycentric = vec3();
const toRest = mat4();

/** Returns a function that gives the same number to vertices which stay together in every pose. */
function numberByMotion(mesh: MeshData): (vertex: number) => number {
  // Morph targets with a weight of 0 are not known here, and may later separate any two vertices.
  if (mesh.morphable) return (vertex) => vertex;
  if (mesh.joints.length === 0) return () => 0;
  const motions = new Tuples(8 * mesh.joints.length);
  return (vertex) => {
    for (let slot = 0; slot < 4 * mesh.joints.length; slot++) {
      motions.key[2 * slot] = mesh.joints[slot >> 2][4 * vertex + (slot & 3)];
      motions.key[2 * slot + 1] = mesh.weights[slot >> 2][4 * vertex + (slot & 3)];
    }
    return motions.add();
  };
}

/** Appends the vertex held in the scratch `point`, `normal`, `barycentric` and `vertices`. */
function addVertex(decal: Unfinished, { mesh, inverse }: CutTarget, cut: Cut, lift: Lift | null): void {
  const vertex = decal.positions.length / 3;
  if (decal.alphas) {
    transformTransposed(worldNormal, inverse, normal);
    const left = cut.maxAngle - vectorAngle(worldNormal, cut.projector.normal);
    decal.alphas.push(Math.min(1, Math.max(0, left / cut.fade)));
  }
  if (lift) addLift(point, mesh, lift);
  if (mesh.joints.length > 0) bindVertex(decal, mesh, vertices, barycentric);
  if (unskin(toRest, decal, vertex, mesh.bones)) {
    transformPoint(point, toRest, point);
    transformDirection(normal, toRest, normal);
    normalize(normal, normal);
  }
  // Skinning alone is exact only at a triangle's corners. Positions skinned on the CPU are a frame old, so are not refitted.
  const needsRefit = !mesh.skinApplied && (mesh.morphable || (mesh.joints.length > 0 && !barycentric.includes(1)));
  if (needsRefit) decal.anchors.push({ vertex, vertices: vertices.slice(), barycentric: barycentric.slice(), lift });
  decal.positions.push(point[0], point[1], point[2]);
  decal.normals.push(normal[0], normal[1], normal[2]);
}

/** Triangulates a host's clipped polygons and welds equal vertices. With an offset, `lifts` has one entry per corner. */
export function buildPiece(host: CutTarget, cut: Cut, lifts?: readonly Lift[]): DecalVertices {
  const { mesh } = host;
  const decal: Unfinished = {
    positions: [],
    normals: [],
    uvs: [],
    alphas: cut.fade > 0 ? [] : null,
    indices: [],
    anchors: [],
    joints: mesh.joints.map(() => []),
    weights: mesh.joints.map(() => []),
  };
  const [u0, v0, u1, v1] = cut.region;
  const motionOf = numberByMotion(mesh);
  const seen = new Tuples(9);
  const motions = vec3();
  const rows = createRows(host.clipped);
  let visited = 0;
  for (const clipped of host.clipped) {
    const { corner, side, polygon } = clipped;
    const smooth = cut.smooth ?? !submeshAt(mesh.submeshes, corner)?.flat;
    readTriangle(vertices, points, mesh, corner);
    if (smooth) poseNormals(normals, mesh, vertices);
    faceNormal(outward, points);
    normalize(outward, outward);
    if (side < 0) negate(outward);
    for (let i = 0; i < 3; i++) motions[i] = motionOf(vertices[i]);
    let first = -1;
    let last = -1;
    for (let at = 0; at < polygon.length; at += STRIDE, visited++) {
      loadVector(barycentric, polygon, at / 3 + 1);
      interpolate(point, points, barycentric);
      if (!smooth || !blendNormals(normal, normals, barycentric)) copy(normal, outward);
      if (dot(normal, outward) < 0) negate(normal);
      for (let i = 0; i < 3; i++) {
        seen.key[i] = point[i];
        seen.key[3 + i] = Math.round(normal[i] * NORMAL_STEPS);
      }
      seen.key[6] = polygon[at];
      seen.key[7] = polygon[at + 1];
      seen.key[8] = dot(motions, barycentric);
      const vertex = seen.add();
      if (3 * vertex === decal.positions.length) {
        addVertex(decal, host, cut, lifts?.[visited] ?? null);
        decal.uvs.push(u0 + inImage(polygon[at]) * (u1 - u0), v0 + inImage(polygon[at + 1]) * (v1 - v0));
      }
      if (first < 0) first = vertex;
      else if (last !== first && vertex !== first && vertex !== last) {
        const row = decal.indices.length / 3;
        decal.indices.push(first, side > 0 ? last : vertex, side > 0 ? vertex : last);
        for (let i = 0; i < 3; i++) rows.vertices[3 * row + i] = vertices[i];
        writeRow(rows, row, clipped, side > 0 ? at - STRIDE : at, side > 0 ? at : at - STRIDE);
      }
      last = vertex;
    }
  }
  return { ...decal, coverage: finishCoverage(rows, decal, cut.region, mesh.positions.length) };
}
