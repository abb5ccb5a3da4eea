// A tree-shaken app needs both of these to pick. The second supplies the default material for a mesh without one.
import '@babylonjs/core/Culling/ray.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { checkOptions, outOfRange, readXYZ, writeXYZ, wrongKind } from '../../../src/arguments.js';
import { type Contact, clearDirections, type SmoothOptions } from '../../../src/mesh/contact.js';
import { resolveEngineHit } from '../../../src/mesh/hit-side.js';
import { checkNotFreed, vertexAt } from '../../../src/mesh/mesh.js';
import { OTHER_HITS, readPointAndNormal } from '../../../src/mesh/point-and-normal.js';
import { submeshAt } from '../../../src/mesh/submeshes.js';
import type { SurfacePoint } from '../../../src/place/ground-ray.js';
import { unproxy } from '../../../src/unproxy.js';
import { hasTriangles, isStrip, readMesh, readVertices, sourceOf } from './mesh-data.js';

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
    "a PickingInfo, but is a GPUPicker's result. With enableDepthPicking, pass { point: result.pickedPoint, " +
      'normal: result.normal } to placeOnSurface, or with meshes to createDecal. A call that needs the triangle takes ' +
      'scene.pick(x, y, (mesh) => mesh === result.mesh)',
  );
}

/** Checks a pick and fills `out` from it. If only the point and normal are needed, `read` may be `readVertices`. */
export function readHit(out: Contact, fn: string, hit: PickingInfo, options: HitOptions, read = readMesh): Contact {
  checkOptions(options, fn);
  checkHit(fn, hit);
  const { pickedPoint, faceId, thinInstanceIndex: instance } = hit;
  const mesh = unproxy(hit.pickedMesh);
  if (!hasTriangles(mesh) || !pickedPoint || faceId < 0) {
    wrongKind(fn, 'hit', 'on the triangles of a mesh, not on lines, points, a sprite or a bounding box');
  }
  if (mesh.hasThinInstances ? instance < 0 || instance >= sourceOf(mesh).thinInstanceCount : instance >= 0) {
    outOfRange(
      fn,
      'hit',
      `on an instance that is drawn, but is on instance ${instance} (is thinInstanceEnablePicking on?)`,
    );
  }
  const data = read(out.mesh, mesh, instance);
  checkNotFreed(data, fn, 'hit');
  for (let i = 0; i < 3; i++) out.vertices[i] = vertexAt(data, 3 * faceId + i);
  const swapped = isStrip(mesh) && faceId % 2 === 1;
  out.barycentric[0] = swapped ? hit.bv : hit.bu;
  out.barycentric[1] = swapped ? hit.bu : hit.bv;
  out.barycentric[2] = 1 - hit.bu - hit.bv;
  readXYZ(out.point, pickedPoint, fn, 'hit.pickedPoint');
  out.side = 0;
  const submesh = submeshAt(data.submeshes, 3 * faceId);
  out.front = submesh?.front ?? 1;
  out.flat = false;
  clearDirections(out);
  if (hit.ray) readXYZ(out.ray, hit.ray.direction, fn, 'hit.ray.direction');
  resolveEngineHit(out, fn, options, hit, hit.ray?.origin, submesh?.twoSided ?? false);
  return out;
}

export function isHit(given: HitOrSurface): given is PickingInfo {
  return typeof given !== 'object' || given === null || 'pickedMesh' in given || isFromGpu(given);
}

/** Checks a pick or a `{ point, normal }`, and sets the point and the normal of `contact`. */
export function readHitOrSurface(contact: Contact, fn: string, given: HitOrSurface, options: HitOptions): void {
  if (isHit(given)) readHit(contact, fn, given, options, readVertices);
  else readPointAndNormal(contact, fn, given, options);
}

export function createSurface(): Surface {
  return { point: new Vector3(), normal: new Vector3() };
}

export function writeSurface(result: Surface, { point, normal }: SurfacePoint): Surface {
  writeXYZ(result.point, point);
  writeXYZ(result.normal, normal);
  return result;
}
