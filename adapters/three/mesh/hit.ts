import type { Intersection, Mesh, Ray, Vector3Like } from 'three';
import { BackSide, DoubleSide, Matrix4, Triangle, Vector3 } from 'three';
import { checkDirection, checkOptions, outOfRange, readXYZ, wrongKind } from '../../../src/arguments.js';
import { isDirection } from '../../../src/math/vector.js';
import { type Contact, clearDirections, type SmoothOptions } from '../../../src/mesh/contact.js';
import { resolveEngineHit } from '../../../src/mesh/hit-side.js';
import { checkNotFreed } from '../../../src/mesh/mesh.js';
import { OTHER_HITS, readPointAndNormal } from '../../../src/mesh/point-and-normal.js';
import type { SurfacePoint } from '../../../src/place/ground-ray.js';
import { unproxy } from '../../../src/unproxy.js';
import { isBatched, isInstanceDrawn, isInstanced } from '../batch/instance-store.js';
import { hasTriangles, readMesh, readVertices } from './mesh-data.js';
import { isFlat } from './submeshes.js';

/** A point on a surface and its unit normal there, in world space. */
export interface Surface {
  point: Vector3;
  normal: Vector3;
}

/** A raycast hit, or a point and a normal in world space. */
export type HitOrSurface = Intersection | { point: Vector3Like; normal: Vector3Like };

/** How a hit is read. */
export interface HitOptions extends SmoothOptions {
  /** The ray that made the hit. It tells which side of a `DoubleSide` mesh was hit. Without it, `hit.normal` does. */
  ray?: Ray;
}

export function instanceOf(hit: Intersection): number {
  return hit.batchId ?? hit.instanceId ?? -1;
}

/** The mesh that was hit. For @react-three/drei's `<Instance>`, a Group, that is the mesh of its `<Instances>`. */
export function meshOf({ object }: Intersection): Mesh {
  const owner = (object as { instance?: { current?: Mesh } }).instance?.current;
  return unproxy(owner && isInstanced(owner) ? owner : (object as Mesh));
}

function checkHit(fn: string, hit: Intersection): void {
  if (hit?.object) return;
  if (!hit) wrongKind(fn, 'hit', 'a raycast intersection (did the ray miss?)');
  if (!hit.face) wrongKind(fn, 'hit', `a raycast intersection, as from intersectObject(mesh)[0]. ${OTHER_HITS}`);
  wrongKind(
    fn,
    'hit',
    "given its object and a point in the world, which a MeshBVH's raycastFirst leaves out: " +
      'pass { ...hit, object: mesh, point: mesh.localToWorld(hit.point.clone()) }',
  );
}

/** Computes the barycentric coordinates for a hit that has no `barycoord`. */
function findBarycentric(point: Vector3, mesh: Mesh, contact: Contact): Vector3 {
  const [a, b, c] = Array.from(contact.vertices, (vertex) => mesh.getVertexPosition(vertex, new Vector3()));
  const local = point.clone().applyMatrix4(new Matrix4().fromArray(contact.mesh.world).invert());
  return Triangle.getBarycoord(local, a, b, c, new Vector3()) ?? new Vector3(1, 0, 0);
}

/** Validates a hit and fills `out`. For only the point and normal, `read` may be the cheaper `readVertices`. */
export function readHit(out: Contact, fn: string, hit: Intersection, options: HitOptions, read = readMesh): Contact {
  checkOptions(options, fn);
  checkHit(fn, hit);
  const mesh = meshOf(hit);
  const { face } = hit;
  if (!hasTriangles(mesh)) wrongKind(fn, 'hit', `on the triangles of a mesh, but is on a ${hit.object.type}`);
  if (!face)
    wrongKind(fn, 'hit', "on the triangles of a mesh, but has no face (is the mesh's raycast drei's meshBounds?)");
  const instance = instanceOf(hit);
  if ((isInstanced(mesh) || isBatched(mesh)) && !(instance >= 0 && isInstanceDrawn(mesh, instance))) {
    outOfRange(fn, 'hit', `on an instance that is drawn, but is on instance ${instance}`);
  }
  checkNotFreed(read(out.mesh, mesh, instance), fn, 'hit');
  out.vertices[0] = face.a;
  out.vertices[1] = face.b;
  out.vertices[2] = face.c;
  readXYZ(out.point, hit.point, fn, 'hit.point');
  readXYZ(out.barycentric, hit.barycoord ?? findBarycentric(hit.point, mesh, out), fn, 'hit.barycoord');
  const material = Array.isArray(mesh.material) ? mesh.material[face.materialIndex] : mesh.material;
  const side = material?.side;
  out.front = side === BackSide ? -1 : 1;
  out.flat = isFlat(material);
  out.side = side === DoubleSide ? 0 : out.front;
  clearDirections(out);
  if (options.ray !== undefined) {
    readXYZ(out.ray, options.ray?.direction, fn, 'ray.direction');
    checkDirection(out.ray, fn, 'ray.direction');
  }
  if (hit.normal) readXYZ(out.normalHint, hit.normal, fn, 'hit.normal');
  // Where `hit.normal` may not tell the side, the other triangles can, and `readVertices` leaves those out.
  const isUnsure = !isDirection(out.normalHint) || out.mesh.morphable || out.mesh.joints.length > 0;
  if (out.side === 0 && options.ray && isUnsure && read !== readMesh) readMesh(out.mesh, mesh, instance);
  resolveEngineHit(out, fn, options, hit, options.ray?.origin, side === DoubleSide);
  return out;
}

/** Tells a hit from a `{ point, normal }`. Anything but an object counts as a hit, so that `checkHit` rejects it. */
export function isHit(given: HitOrSurface): given is Intersection {
  return typeof given !== 'object' || given === null || 'object' in given || 'face' in given;
}

/** Checks a hit or a `{ point, normal }`, and sets the point and the normal of `contact`. */
export function readHitOrSurface(contact: Contact, fn: string, given: HitOrSurface, options: HitOptions): void {
  if (isHit(given)) readHit(contact, fn, given, options, readVertices);
  else readPointAndNormal(contact, fn, given, options);
}

export function createSurface(): Surface {
  return { point: new Vector3(), normal: new Vector3() };
}

export function writeSurface(target: Surface, { point, normal }: SurfacePoint): Surface {
  target.point.fromArray(point);
  target.normal.fromArray(normal);
  return target;
}
