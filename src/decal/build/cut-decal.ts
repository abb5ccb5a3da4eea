import type { Contact } from '../../mesh/contact.js';
import type { MeshData } from '../../mesh/mesh.js';
import { type CutOptions, readCut } from '../cut/options.js';
import { project } from '../cut/project.js';
import { seamTolerance } from '../cut/seams.js';
import { createTarget } from '../cut/target.js';
import { wrap } from '../cut/wrap/wrap.js';
import { findLifts } from './lift.js';
import { buildPiece, type DecalVertices } from './vertices.js';

export type { CutOptions, DecalVertices };

/**
 * Cuts the decal that is centred on `contact` out of `meshes`, which are drawn copies with `contact.mesh` among them.
 * Returns a piece for each, in order; it has no indices where nothing is printed. All options are read first.
 *
 * The clipping is done here because the engines' clippers lose the source triangle of each vertex, and with it the bones.
 */
export function cutDecal(
  fn: string,
  contact: Contact,
  meshes: readonly MeshData[],
  options: CutOptions,
  rightHanded: boolean,
): DecalVertices[] {
  const cut = readCut(fn, contact, options, rightHanded);
  const hosts = meshes.map(createTarget);
  const solid = hosts.filter(({ parity }) => parity !== 0);
  if (cut.wrap) wrap(solid, contact, cut.projector);
  else for (const host of solid) project(host, contact, cut);
  const lifts = cut.offset === 0 ? [] : findLifts(hosts, cut.offset, seamTolerance(contact, solid, cut.projector));
  return hosts.map((host, i) => buildPiece(host, cut, lifts[i]));
}
