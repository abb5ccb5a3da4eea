import type { Contact } from '../../mesh/contact.js';
import type { MeshData } from '../../mesh/mesh.js';
import type { Cut } from '../cut/aim.js';
import { project } from '../cut/project.js';
import { createTarget, seamTolerance } from '../cut/target.js';
import { wrapImage } from '../cut/wrap/wrap.js';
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
  const invertible = targets.filter(({ parity }) => parity !== 0);
  if (cut.wrap) wrapImage(invertible, contact, cut.projector);
  else for (const target of invertible) project(target, contact, cut);
  const lifts = cut.offset ? findLifts(targets, cut.offset, seamTolerance(contact, invertible, cut.projector)) : [];
  return targets.map((target, i) => buildPiece(target, cut, lifts[i]));
}
