import type { Intersection, Mesh, Ray, Vector3Like } from 'three';
import { BackSide, DoubleSide, Matrix4, Triangle, Vector3 } from 'three';
import { checkDirection, checkOptions, outOfRange, readXYZ, wrongKind } from '../../../src/arguments.js';
import { type Contact, forgetApproach, resolveContact, type SmoothOptions } from '../../../src/mesh/contact.js';
import { checkArrays } from '../../../src/mesh/mesh.js';
import { OTHER_HITS, readPointAndNormal } from '../../../src/mesh/point-and-normal.js';
import type { Footing } from '../../../src/place/probe.js';
import { unproxy } from '../../../src/unproxy.js';
import { isBatched, isDrawn, isInstanced } from '../batch/instance-store.js';
import { isSurface, readMesh, readVertices } from './mesh-data.js';
import { isFlat } from './parts.js';

/** A point on a surface and its unit normal there, in world space. */
export interface Surface {
  point: Vector3;
  normal: Vector3;
}

/** A raycast hit, or a point and a normal in world space. */
export type HitOrSurface = Intersection | { point: Vector3Like; normal: Vector3Like };

/** How a hit is read. */
export interface HitOptions extends SmoothOptions {
  /** The ray that made the hit. It tells which side of a `DoubleSide` mesh was hit; without it `hit.normal` has to. */
  ray?: Ray;
}

export function instanceOf(hit: Intersection): number {
  return hit.batchId ?? hit.instanceId ?? -1;
}

/** The mesh that was hit. drei's `<Instance>` is a Group that stands in for one instance of its `<Instances>`. */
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

/** The barycentric coordinates of a hit that does not hold them. */
function findShares(point: Vector3, mesh: Mesh, contact: Contact): Vector3 {
  const [a, b, c] = Array.from(contact.vertices, (vertex) => mesh.getVertexPosition(vertex, new Vector3()));
  const local = point.clone().applyMatrix4(new Matrix4().fromArray(contact.mesh.world).invert());
  return Triangle.getBarycoord(local, a, b, c, new Vector3()) ?? new Vector3(1, 0, 0);
}

/** Checks `hit` into `contact`, and returns that. For only the point and the normal, `read` may be `readVertices`. */
export function readHit(
  contact: Contact,
  fn: string,
  hit: Intersection,
  options: HitOptions,
  read = readMesh,
): Contact {
  checkOptions(options, fn);
  checkHit(fn, hit);
  const mesh = meshOf(hit);
  const { face } = hit;
  if (!isSurface(mesh)) wrongKind(fn, 'hit', `on the triangles of a mesh, but is on a ${hit.object.type}`);
  if (!face)
    wrongKind(fn, 'hit', "on the triangles of a mesh, but has no face (is the mesh's raycast drei's meshBounds?)");
  const instance = instanceOf(hit);
  if ((isInstanced(mesh) || isBatched(mesh)) && !(instance >= 0 && isDrawn(mesh, instance))) {
    outOfRange(fn, 'hit', `on an instance that is drawn, but is on instance ${instance}`);
  }
  checkArrays(read(contact.mesh, mesh, instance), fn, 'hit');
  contact.vertices[0] = face.a;
  contact.vertices[1] = face.b;
  contact.vertices[2] = face.c;
  readXYZ(contact.point, hit.point, fn, 'hit.point');
  readXYZ(contact.shares, hit.barycoord ?? findShares(hit.point, mesh, contact), fn, 'hit.barycoord');
  const material = Array.isArray(mesh.material) ? mesh.material[face.materialIndex] : mesh.material;
  const side = material?.side;
  contact.front = side === BackSide ? -1 : 1;
  contact.flat = isFlat(material);
  contact.side = side === DoubleSide ? 0 : contact.front;
  forgetApproach(contact);
  if (options.ray !== undefined) {
    readXYZ(contact.ray, options.ray?.direction, fn, 'ray.direction');
    checkDirection(contact.ray, fn, 'ray.direction');
  }
  if (hit.normal) readXYZ(contact.hint, hit.normal, fn, 'hit.normal');
  resolveContact(contact, fn, options);
  return contact;
}

/** A hit has a `point` and a `normal` too, but its normal is not in world space. */
export function isHit(either: HitOrSurface): either is Intersection {
  return typeof either !== 'object' || either === null || 'object' in either || 'face' in either;
}

/** Checks the point and the normal of either into `contact`. */
export function readHitOrSurface(contact: Contact, fn: string, either: HitOrSurface, options: HitOptions): void {
  if (isHit(either)) readHit(contact, fn, either, options, readVertices);
  else readPointAndNormal(contact, fn, either, options);
}

export function createSurface(): Surface {
  return { point: new Vector3(), normal: new Vector3() };
}

export function writeSurface(target: Surface, { point, normal }: Footing): Surface {
  target.point.fromArray(point);
  target.normal.fromArray(normal);
  return target;
}
