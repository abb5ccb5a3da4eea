import { outOfRange } from '../../arguments.js';
import { transformPoint } from '../../math/matrix.js';
import { loadVector, vec3 } from '../../math/vector.js';
import type { Contact } from '../../mesh/contact.js';
import type { MeshData } from '../../mesh/mesh.js';
import type { Cut } from '../cut/aim.js';
import { project } from '../cut/project.js';
import { createTarget, seamTolerance } from '../cut/target.js';
import { wrapImage } from '../cut/wrap/wrap.js';
import { findLifts } from './lift.js';
import { buildPiece, type DecalVertices } from './vertices.js';

/** Whether float32 holds a piece's vertices, both as they are stored and in the world, where the GPU takes them. */
function fitsFloat32({ positions }: DecalVertices, { world }: MeshData): boolean {
  const [local, inWorld] = [vec3(), vec3()];
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    loadVector(local, positions, vertex);
    transformPoint(inWorld, world, local);
    for (let i = 0; i < 3; i++) if (!Number.isFinite(Math.fround(local[i]) + Math.fround(inWorld[i]))) return false;
  }
  return true;
}

/**
 * Cuts the decal that is centred on `contact` out of `meshes`, which are drawn copies with `contact.mesh` among them.
 * Returns a piece for each, in order; it has no indices where nothing is printed.
 *
 * The clipping is done here because the engines' clippers lose the source triangle of each vertex, and with it the bones.
 */
export function cutDecal(fn: string, contact: Contact, meshes: readonly MeshData[], cut: Cut): DecalVertices[] {
  const targets = meshes.map(createTarget);
  const invertible = targets.filter(({ parity }) => parity !== 0);
  if (cut.wrap) wrapImage(invertible, contact, cut.projector);
  else for (const target of invertible) project(target, contact, cut);
  const lifts = cut.offset ? findLifts(targets, cut.offset, seamTolerance(contact, invertible, cut.projector)) : [];
  const pieces = targets.map((target, i) => buildPiece(target, cut, lifts[i]));
  // Without an offset the vertices lie within their hosts' triangles, however large the decal is.
  if (cut.offset && !pieces.every((piece, i) => fitsFloat32(piece, meshes[i]))) {
    outOfRange(fn, 'offset', `small enough for float32 vertices, but is ${cut.offset} in world units`);
  }
  return pieces;
}
