import type { Contact } from '../../mesh/contact.js';
import type { MeshData } from '../../mesh/mesh.js';
import type { Cut } from '../cut/aim.js';
import { project } from '../cut/project.js';
import { seamTolerance } from '../cut/seams.js';
import { createTarget } from '../cut/target.js';
import { wrap } from '../cut/wrap/wrap.js';
import { findLifts } from './lift.js';
import { buildPiece, type DecalVertices } from './vertices.js';

/**
 * Cuts the decal that is centred on `contact` out of `meshes`, which are drawn copies with `contact.mesh` among them.
 * Returns a piece for each, in order; it has no indices where nothing is printed.
 *
 * The clipping is done here because the engines' clippers lose the source triangle of each vertex, and with it the bones.
 */
export function cutDecal(contact: Contact, meshes: readonly MeshData[], cut: Cut): DecalVertices[] {
  const targets = meshes.map(createTarget);
  const solid = targets.filter(({ parity }) => parity !== 0);
  if (cut.wrap) wrap(solid, contact, cut.projector);
  else for (const target of solid) project(target, contact, cut);
  const lifts = cut.offset === 0 ? [] : findLifts(targets, cut.offset, seamTolerance(contact, solid, cut.projector));
  return targets.map((target, i) => buildPiece(target, cut, lifts[i]));
}
