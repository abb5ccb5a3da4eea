import type { Intersection, Object3D } from 'three';
import { createPose } from '../../../src/align/pose.js';
import { NO_OPTIONS, wrongKind } from '../../../src/arguments.js';
import { Spare } from '../../../src/math/spare.js';
import { createContact } from '../../../src/mesh/contact.js';
import { forgetMesh } from '../../../src/mesh/mesh.js';
import { type PlaceOptions, place } from '../../../src/place/place.js';
import { readPose, writePose } from '../align/pose.js';
import {
  createSurface,
  type HitOptions,
  type HitOrSurface,
  readHit,
  readHitOrSurface,
  type Surface,
  writeSurface,
} from '../mesh/hit.js';

const contacts = /* @__PURE__ */ new Spare(createContact);
const poses = /* @__PURE__ */ new Spare(createPose);

function toSurface(surface: Surface, fn: string, hit: Intersection, options: HitOptions): Surface {
  const contact = readHit(contacts.take(), fn, hit, options);
  forgetMesh(contact.mesh);
  writeSurface(surface, contact);
  contacts.keep(contact);
  return surface;
}

/**
 * The world-space point and unit normal of a raycast hit, on the side that was hit, for the mesh as it is drawn:
 * instanced, batched, skinned, morphed, mirrored or stretched. Without usable vertex normals it gives the face's.
 *
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @example
 * const { point, normal } = surfaceFromHit(raycaster.intersectObject(terrain)[0]);
 */
export function surfaceFromHit(
  intersection: Intersection,
  options: HitOptions = NO_OPTIONS,
  target: Surface = createSurface(),
): Surface {
  const fn = 'surfaceFromHit';
  if (!target?.point?.isVector3 || !target.normal?.isVector3)
    wrongKind(fn, 'target', '{ point, normal }, both Vector3');
  return toSurface(target, fn, intersection, options);
}

/**
 * Stands `object` on a hit or a surface: turned as by {@link lookAlongNormal}, with its origin at the point plus
 * `offset` along the normal, whatever its parent or pivot.
 *
 * @returns `object`.
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @throws RangeError if an option is out of range, or a scale is zero.
 * @example
 * if (hit) placeOnSurface(flag, hit, { offset: 0.01 });
 */
export function placeOnSurface<T extends Object3D>(
  object: T,
  hitOrSurface: HitOrSurface,
  options: PlaceOptions & HitOptions = NO_OPTIONS,
): T {
  const fn = 'placeOnSurface';
  const contact = contacts.take();
  readHitOrSurface(contact, fn, hitOrSurface, options);
  forgetMesh(contact.mesh);
  const pose = readPose(poses.take(), fn, object);
  place(pose, fn, contact, options);
  writePose(object, pose, true);
  contacts.keep(contact);
  poses.keep(pose);
  return object;
}
