import type { Contact } from '../mesh/contact.js';
import type { MeshData } from '../mesh/mesh.js';
import { findLifts } from './lift.js';
import { type CutOptions, readCut } from './options.js';
import { createHost } from './patch.js';
import { buildPiece, type Decal } from './piece.js';
import { project } from './project.js';
import { seamTolerance } from './seams.js';
import { wrap } from './wrap/wrap.js';

export type { CutOptions, Decal };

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
): Decal[] {
  const cut = readCut(fn, contact, options, rightHanded);
  const hosts = meshes.map(createHost);
  const solid = hosts.filter(({ parity }) => parity !== 0);
  if (cut.wrap) wrap(solid, contact, cut.projector);
  else for (const host of solid) project(host, contact, cut);
  const lifts = cut.offset === 0 ? [] : findLifts(hosts, cut.offset, seamTolerance(contact, solid, cut.projector));
  return hosts.map((host, i) => buildPiece(host, cut, lifts[i]));
}
