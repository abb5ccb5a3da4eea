import { NEARLY_PARALLEL } from '../align/options.js';
import { LIMIT, readNumber } from '../arguments.js';
import {
  invert,
  type Mat,
  mat4,
  multiply,
  transformDirection,
  transformPoint,
  transformTransposed,
} from '../math/matrix.js';
import { dot, negate, normalize, type Vec, vec3 } from '../math/vector.js';
import type { Contact } from '../mesh/contact.js';
import { trianglesInBox } from '../mesh/in-box.js';
import { vertexAt } from '../mesh/mesh.js';
import { blendNormals, createCorners, faceNormal, interpolate, poseNormals, posePoints } from '../mesh/triangle.js';
import { createTurn, measure } from '../rotation/turn.js';
import { clipToBox, polygon, STRIDE } from './clip.js';
import { aimProjector, type Projector, type ProjectorOptions } from './projector.js';
import { type Anchored, drifts } from './refit.js';
import { bindVertex, unskin } from './skin.js';

/** What both engines' `createDecal` take. */
export interface CutOptions extends ProjectorOptions {
  /** Faces that are turned further than this from the decal's normal are left out. Default 80°, in radians. */
  maxAngle?: number;
}

/** A decal in the own space of its mesh. Triangles (a, b, c) face along (b − a) × (c − a). */
export interface Decal extends Anchored {
  readonly positions: number[];
  readonly normals: number[];
  /** (0, 0) is the image's bottom left. */
  readonly uvs: number[];
  readonly indices: number[];
}

const turn = createTurn();
const vertices = new Uint32Array(3);
const points = createCorners();
const boxed = createCorners();
const normals = createCorners();
const face = vec3();
const point = vec3();
const normal = vec3();
const shares = vec3();

/** From the mesh's own space to the projector's, where its box runs from −0.5 to 0.5. */
function toBoxMatrix({ origin, right, top, normal, size }: Projector, world: Mat): Mat {
  const m = mat4();
  [right, top, normal].forEach((axis, row) => {
    for (let column = 0; column < 3; column++) m[4 * column + row] = axis[column] / size[row];
    m[12 + row] = -dot(axis, origin) / size[row];
  });
  multiply(m, m, world);
  return m;
}

/** Adds the clipped polygon of the current triangle, as a fan. `outward` is its unit normal on the decal's side. */
function addPolygon(decal: Decal, { mesh, side }: Contact, count: number, outward: Vec, smooth: boolean): void {
  const first = decal.positions.length / 3;
  poseNormals(normals, mesh, vertices);
  for (let at = 0; at < STRIDE * count; at += STRIDE) {
    for (let i = 0; i < 3; i++) shares[i] = polygon[at + 3 + i];
    interpolate(point, points, shares);
    if (!smooth || !blendNormals(normal, normals, shares)) normal.set(outward);
    if (dot(normal, outward) < 0) negate(normal);
    const vertex = decal.positions.length / 3;
    if (mesh.joints.length > 0) bindVertex(decal, mesh, vertices, shares);
    const toRest = unskin(decal, vertex, mesh.bones);
    if (toRest) {
      transformPoint(point, toRest, point);
      transformDirection(normal, toRest, normal);
      normalize(normal, normal);
    }
    if (drifts(mesh, shares)) decal.anchors.push({ vertex, vertices: vertices.slice(), shares: shares.slice() });
    decal.positions.push(point[0], point[1], point[2]);
    decal.normals.push(normal[0], normal[1], normal[2]);
    decal.uvs.push(0.5 + polygon[at], 0.5 + polygon[at + 1]);
  }
  for (let i = first + 1; i < first + count - 1; i++) {
    if (side > 0) decal.indices.push(first, i, i + 1);
    else decal.indices.push(first, i + 1, i);
  }
}

/**
 * Cuts the decal at the contact out of its mesh.
 *
 * The clipping is done here because the engines' clippers lose the source triangle of each vertex, and with it the bones.
 */
export function cutDecal(fn: string, contact: Contact, options: CutOptions, rightHanded: boolean): Decal {
  const { mesh } = contact;
  const projector = aimProjector(fn, contact, options, rightHanded);
  const maxAngle = readNumber(options.maxAngle, (80 * Math.PI) / 180, LIMIT, fn, 'maxAngle');
  const toBox = toBoxMatrix(projector, mesh.world);
  const inverse = mat4();
  invert(inverse, mesh.world);
  const decal: Decal = {
    positions: [],
    normals: [],
    uvs: [],
    indices: [],
    anchors: [],
    joints: mesh.joints.map(() => []),
    weights: mesh.joints.map(() => []),
  };
  for (const corner of trianglesInBox(mesh, toBox)) {
    for (let i = 0; i < 3; i++) vertices[i] = vertexAt(mesh, corner + i);
    posePoints(points, mesh, vertices);
    faceNormal(face, points);
    if (!normalize(face, face)) continue;
    if (contact.side < 0) negate(face);
    transformTransposed(normal, inverse, face);
    const { sin, cos } = measure(turn, normal, projector.normal);
    if (Math.atan2(sin, cos) > maxAngle + NEARLY_PARALLEL) continue;
    for (let i = 0; i < 3; i++) transformPoint(boxed[i], toBox, points[i]);
    const count = clipToBox(boxed);
    if (count >= 3) addPolygon(decal, contact, count, face, options.smooth !== false);
  }
  return decal;
}
