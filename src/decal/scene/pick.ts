/** The steps of `decalsAt` and `decalPieces`. */
import { NO_OPTIONS } from '../../arguments.js';
import { isDirection } from '../../math/vector.js';
import { type Contact, createContact } from '../../mesh/contact.js';
import type { Coverage } from '../build/coverage.js';
import { readHostHit } from './hit.js';
import { piecesOn, readLeader } from './lookup.js';
import type { DecalReader } from './reader.js';
import { hasVertices } from './triangle-point.js';

/** How far outside a triangle a point still counts, as a barycentric share. */
const EDGE = 1e-6;

/** The place in the image that a piece shows at a point of its host, or null. */
function imageAt(coverage: Coverage, contact: Contact): [u: number, v: number] | null {
  const { vertices, sides, shares, image } = coverage;
  // three's hit on a two-sided mesh without normals does not tell its side.
  const hasSide = isDirection(contact.ray) || isDirection(contact.hint);
  for (let row = 0; row < sides.length; row++) {
    const at = 3 * row;
    if (hasSide && sides[row] !== contact.side) continue;
    if (!hasVertices(contact.vertices, vertices[at], vertices[at + 1], vertices[at + 2])) continue;
    // Two of the three shares are coordinates in the host's triangle. Take the corners' from the point.
    const [x, y] = [0, 1].map((i) => {
      const share = contact.shares[contact.vertices.indexOf(vertices[at + i])];
      return [0, 1, 2].map((corner) => shares[3 * (at + corner) + i] - share);
    });
    const areas = [x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]];
    const whole = areas[0] + areas[1] + areas[2];
    if (whole === 0 || !areas.every((area) => area / whole >= -EDGE)) continue;
    const blend = (i: number): number =>
      areas.reduce((sum, area, corner) => sum + area * image[2 * (at + corner) + i], 0);
    return [blend(0), blend(1)].map((sum) => Math.min(1, Math.max(0, sum / whole))) as [number, number];
  }
  return null;
}

/** `childrenOf` gives the nodes that a host's pieces are among. */
export function decalsAt<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  hit: Hit,
  childrenOf: (host: Mesh) => readonly Node[],
): { decal: Mesh; u: number; v: number }[] {
  const contact = createContact();
  const { mesh, instance } = readHostHit(reader, contact, 'decalsAt', hit, NO_OPTIONS);
  return piecesOn<Node, Mesh>(mesh, childrenOf(mesh))
    .reverse()
    .flatMap((piece) => {
      const shows = piece.layer.instance === instance && piece.coverage.length === contact.mesh.positions.length;
      const place = shows && imageAt(piece.coverage, contact);
      if (!place || !piece.presentHost()) return [];
      const leader = piece.findLeader();
      return piece.isVisible() && !piece.isDisposed() ? { decal: leader.mesh, u: place[0], v: place[1] } : [];
    });
}

export function decalPieces<Node extends object, Mesh extends Node>(decal: Mesh): Mesh[] {
  const leader = readLeader<Node, Mesh>('decalPieces', decal);
  return [leader, ...leader.followers()].map(({ mesh }) => mesh);
}
