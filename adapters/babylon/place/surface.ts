import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { NO_OPTIONS, wrongKind } from '../../../src/arguments.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { createContact } from '../../../src/mesh/contact.js';
import { releaseArrays } from '../../../src/mesh/mesh.js';
import { type PlaceOptions, Placer, placeOnHit } from '../../../src/place/place.js';
import { unproxy } from '../../../src/unproxy.js';
import { writePose } from '../align/pose.js';
import {
  createSurface,
  type HitOptions,
  type HitOrSurface,
  isHit,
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

function toSurface(surface: Surface, fn: string, hit: PickingInfo, options: HitOptions): Surface {
  const contact = readHit(contacts.take(), fn, hit, options, readVertices);
  releaseArrays(contact.mesh);
  writeSurface(surface, contact);
  contacts.release(contact);
  return surface;
}

/**
 * The world-space point and unit normal of a pick, on the side that was hit, for the mesh as it is drawn: instanced,
 * thin-instanced, skinned, morphed, mirrored or stretched. Without usable vertex normals it gives the face normal.
 *
 * @throws TypeError for a miss, a physics engine's hit, or a hit on points, lines or a sprite.
 * @example
 * const { point, normal } = surfaceFromHit(scene.pick(scene.pointerX, scene.pointerY));
 */
export function surfaceFromHit(pickingInfo: PickingInfo, options: HitOptions = NO_OPTIONS): Surface {
  return toSurface(createSurface(), 'surfaceFromHit', pickingInfo, options);
}

/** {@link surfaceFromHit}, written to `result`. */
export function surfaceFromHitToRef(
  pickingInfo: PickingInfo,
  result: Surface,
  options: HitOptions = NO_OPTIONS,
): Surface {
  const fn = 'surfaceFromHitToRef';
  if (!result?.point?.fromArray || !result.normal?.fromArray)
    wrongKind(fn, 'result', '{ point, normal }, both Vector3');
  return toSurface(result, fn, pickingInfo, options);
}

/** How a node is put on a hit or a surface. */
export interface PlaceOnSurfaceOptions extends PlaceOptions, HitOptions, FilterOptions {
  /** The ground that a `footprint` casts its rays at. Default: the mesh that was hit. */
  meshes?: Meshes;
}

function meshUnder(where: HitOrSurface): AbstractMesh | null | undefined {
  // A `Placement` from `PlaceOnPointerBehavior` carries its pick.
  return unproxy((isHit(where) ? where : (where as { pickingInfo?: PickingInfo }).pickingInfo)?.pickedMesh);
}

/**
 * Stands `node` on a pick or a surface: turned as by {@link lookAlongNormal}, with its origin at the point plus
 * `offset` along the normal, whatever its parent or pivot. With `rest` its lowest vertex goes there instead.
 * A `footprint` replaces the point and normal with the plane that fits the ground around them. It does not imply `rest`.
 *
 * @returns `node`.
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @throws RangeError if an option is out of range, or a scale is zero.
 * @example
 * if (pick.hit) placeOnSurface(flag, pick, { offset: 0.01 });
 */
export function placeOnSurface<T extends TransformNode>(
  node: T,
  hitOrSurface: HitOrSurface,
  options: PlaceOnSurfaceOptions = NO_OPTIONS,
): T {
  const placer = placers.take();
  writePose(node, placeOnHit(placer, hitReader, node, hitOrSurface, options), true);
  placers.release(placer);
  return node;
}
