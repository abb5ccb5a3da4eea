import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { createPose } from '../../../src/align/pose.js';
import { NO_OPTIONS, wrongKind } from '../../../src/arguments.js';
import { Spare } from '../../../src/math/spare.js';
import { createContact } from '../../../src/mesh/contact.js';
import { forgetMesh } from '../../../src/mesh/mesh.js';
import { createPlacing, type PlaceOptions, place, readPlacing } from '../../../src/place/place.js';
import { readPose, writePose } from '../align/pose.js';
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
import { type FilterOptions, type Meshes, requireMeshes } from '../mesh/meshes.js';
import { createSite } from './site.js';

const contacts = /* @__PURE__ */ new Spare(createContact);
const spare = /* @__PURE__ */ new Spare(() => ({
  contact: createContact(),
  placing: createPlacing(),
  pose: createPose(),
  site: createSite(),
}));

function toSurface(surface: Surface, fn: string, hit: PickingInfo, options: HitOptions): Surface {
  const contact = readHit(contacts.take(), fn, hit, options);
  forgetMesh(contact.mesh);
  writeSurface(surface, contact);
  contacts.keep(contact);
  return surface;
}

/**
 * The world-space point and unit normal of a pick, on the side that was hit, for the mesh as it is drawn: instanced,
 * thin-instanced, skinned, morphed, mirrored or stretched. Without usable vertex normals it gives the face's.
 *
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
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
  /** What a `footprint` is probed on. Default: the mesh that was hit. */
  meshes?: Meshes;
}

function groundOf(
  fn: string,
  node: TransformNode,
  where: HitOrSurface,
  options: PlaceOnSurfaceOptions,
): AbstractMesh[] {
  if (options.meshes !== undefined) return requireMeshes(fn, options.meshes, 'rays', options, node);
  // A pointer's placement holds its pick.
  const mesh = (isHit(where) ? where : (where as { pickingInfo?: PickingInfo }).pickingInfo)?.pickedMesh;
  if (mesh) return [mesh];
  return wrongKind(fn, 'meshes', 'given for a footprint on a bare { point, normal }');
}

/**
 * Stands `node` on a pick or a surface: turned as by {@link lookAlongNormal}, with its origin at the point plus
 * `offset` along the normal, whatever its parent or pivot. With `rest` its lowest vertex goes there instead, and with
 * a `footprint` it stands on the plane that fits the ground around the point.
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
  const fn = 'placeOnSurface';
  const work = spare.take();
  const { contact, placing, pose, site } = work;
  readHitOrSurface(contact, fn, hitOrSurface, options);
  forgetMesh(contact.mesh);
  readPlacing(placing, fn, options);
  readPose(pose, fn, node);
  const ground = placing.footprint.kind === 'none' ? undefined : groundOf(fn, node, hitOrSurface, options);
  place(pose, fn, contact, placing, site.open(fn, node, ground, options.smooth));
  site.close();
  writePose(node, pose, true);
  spare.keep(work);
  return node;
}
