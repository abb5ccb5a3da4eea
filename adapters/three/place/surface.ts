import type { Intersection, Mesh, Object3D } from 'three';
import { NO_OPTIONS, wrongKind } from '../../../src/arguments.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { createContact } from '../../../src/mesh/contact.js';
import { releaseArrays } from '../../../src/mesh/mesh.js';
import { type PlaceOptions, Placer, placeOnHit } from '../../../src/place/place.js';
import { writePose } from '../align/pose.js';
import {
  createSurface,
  type HitOptions,
  type HitOrSurface,
  isHit,
  meshOf,
  readHit,
  readHitOrSurface,
  type Surface,
  writeSurface,
} from '../mesh/hit.js';
import { readVertices } from '../mesh/mesh-data.js';
import type { FilterOptions, Meshes } from '../mesh/meshes.js';
import { sceneReader } from './scene-reader.js';

const contacts = /* @__PURE__ */ new ScratchPool(createContact);
const placers = /* @__PURE__ */ new ScratchPool(() => new Placer(sceneReader));
const hitReader = { readHitOrSurface, meshUnder };

/**
 * The world-space point and unit normal of a raycast hit, on the side that was hit, for the mesh as it is drawn:
 * instanced, batched, skinned, morphed, mirrored or stretched. Without usable vertex normals it gives the face normal.
 *
 * @throws TypeError for a miss, a physics engine's hit, or a hit on points, lines or a sprite.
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
  const contact = readHit(contacts.take(), fn, intersection, options, readVertices);
  releaseArrays(contact.mesh);
  writeSurface(target, contact);
  contacts.release(contact);
  return target;
}

/** How a node is put on a hit or a surface. */
export interface PlaceOnSurfaceOptions extends PlaceOptions, HitOptions, FilterOptions {
  /** The ground that a `footprint` casts its rays at. Default: the mesh that was hit. */
  meshes?: Meshes;
}

function meshUnder(where: HitOrSurface): Mesh | null {
  return isHit(where) ? meshOf(where) : null;
}

/**
 * Stands `object` on a hit or a surface: turned as by {@link lookAlongNormal}, with its origin at the point plus
 * `offset` along the normal, whatever its parent or pivot. With `rest` its lowest vertex goes there instead.
 * A `footprint` replaces the point and normal with the plane that fits the ground around them. It does not imply `rest`.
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
  options: PlaceOnSurfaceOptions = NO_OPTIONS,
): T {
  const placer = placers.take();
  writePose(object, placeOnHit(placer, hitReader, object, hitOrSurface, options), true);
  placers.release(placer);
  return object;
}
