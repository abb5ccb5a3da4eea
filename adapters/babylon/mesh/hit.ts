// A tree-shaken app needs both to pick: the second gives a mesh without a material the scene's default.
import '@babylonjs/core/Culling/ray.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { checkOptions, outOfRange, readXYZ, writeXYZ, wrongKind } from '../../../src/arguments.js';
import { type Contact, forgetApproach, resolveContact, type SmoothOptions } from '../../../src/mesh/contact.js';
import { checkArrays, vertexAt } from '../../../src/mesh/mesh.js';
import { partAt } from '../../../src/mesh/parts.js';
import { OTHER_HITS, readPointAndNormal } from '../../../src/mesh/point-and-normal.js';
import type { Footing } from '../../../src/place/probe.js';
import { unproxy } from '../../../src/unproxy.js';
import { isStrip, isSurface, readMesh, readVertices, sourceOf } from './mesh-data.js';

/** A point on a surface and its unit normal there, in world space. */
export interface Surface {
  point: Vector3;
  normal: Vector3;
}

/** A pick, or a point and a normal in world space. */
export type HitOrSurface = PickingInfo | Surface;

/** How a pick is read. */
export interface HitOptions extends SmoothOptions {}

function isFromGpu(result: unknown): boolean {
  return typeof result === 'object' && result !== null && 'mesh' in result && !('point' in result);
}

function checkHit(fn: string, hit: PickingInfo): void {
  if (hit?.hit) return;
  if (!hit || hit.hit === false) wrongKind(fn, 'hit', 'a PickingInfo that has a hit (did the ray miss?)');
  if (!isFromGpu(hit)) wrongKind(fn, 'hit', `a PickingInfo, as from scene.pick or scene.pickWithRay. ${OTHER_HITS}`);
  wrongKind(
    fn,
    'hit',
    "a PickingInfo, but a GPUPicker's result names no triangle: pass scene.pick(x, y, (mesh) => mesh === result.mesh)",
  );
}

/** Checks `hit` into `contact`, and returns that. For only the point and the normal, `read` may be `readVertices`. */
export function readHit(contact: Contact, fn: string, hit: PickingInfo, options: HitOptions, read = readMesh): Contact {
  checkOptions(options, fn);
  checkHit(fn, hit);
  const { pickedPoint, faceId, thinInstanceIndex: instance } = hit;
  const mesh = unproxy(hit.pickedMesh);
  if (!isSurface(mesh) || !pickedPoint || faceId < 0) {
    wrongKind(fn, 'hit', 'on the triangles of a mesh, not on lines, points, a sprite or a bounding box');
  }
  if (mesh.hasThinInstances ? instance < 0 || instance >= sourceOf(mesh).thinInstanceCount : instance >= 0) {
    outOfRange(
      fn,
      'hit',
      `on an instance that is drawn, but is on instance ${instance} (is thinInstanceEnablePicking on?)`,
    );
  }
  const data = read(contact.mesh, mesh, instance);
  checkArrays(data, fn, 'hit');
  for (let i = 0; i < 3; i++) contact.vertices[i] = vertexAt(data, 3 * faceId + i);
  const swapped = isStrip(mesh) && faceId % 2 === 1;
  contact.shares[0] = swapped ? hit.bv : hit.bu;
  contact.shares[1] = swapped ? hit.bu : hit.bv;
  contact.shares[2] = 1 - hit.bu - hit.bv;
  readXYZ(contact.point, pickedPoint, fn, 'hit.pickedPoint');
  contact.side = 0;
  contact.front = partAt(data.parts, 3 * faceId)?.front ?? 1;
  contact.flat = false;
  forgetApproach(contact);
  if (hit.ray) readXYZ(contact.ray, hit.ray.direction, fn, 'hit.ray.direction');
  resolveContact(contact, fn, options);
  return contact;
}

export function isHit(either: HitOrSurface): either is PickingInfo {
  return typeof either !== 'object' || either === null || 'pickedMesh' in either || isFromGpu(either);
}

/** Checks the point and the normal of either into `contact`. */
export function readHitOrSurface(contact: Contact, fn: string, either: HitOrSurface, options: HitOptions): void {
  if (isHit(either)) readHit(contact, fn, either, options, readVertices);
  else readPointAndNormal(contact, fn, either, options);
}

export function createSurface(): Surface {
  return { point: new Vector3(), normal: new Vector3() };
}

export function writeSurface(result: Surface, { point, normal }: Footing): Surface {
  writeXYZ(result.point, point);
  writeXYZ(result.normal, normal);
  return result;
}
