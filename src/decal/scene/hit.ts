/** Reads a hit for a decal. A ray may meet another decal, or a LOD that the decal is not to be centred on. */
import { vec3 } from '../../math/vector.js';
import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import { checkNotFreed } from '../../mesh/mesh.js';
import { submeshAt } from '../../mesh/submeshes.js';
import type { Coverage } from '../build/coverage.js';
import { findAtLevel, levelsAmong } from './levels.js';
import { type DecalPiece, pieceOf } from './piece.js';
import type { DecalReader, Host } from './reader.js';
import { hasVertices, touchNearest, touchTriangle } from './triangle-point.js';

/** The row of a piece's triangle, or −1. */
function findRow({ indices }: Coverage, vertices: Uint32Array): number {
  for (let at = 0; at < indices.length; at += 3) {
    if (hasVertices(vertices, indices[at], indices[at + 1], indices[at + 2])) return at / 3;
  }
  return -1;
}

/** Moves a contact from a piece to the point of the host that it was cut from. `contact.mesh` is the host already. */
function dropOntoHost(contact: Contact, fn: string, coverage: Coverage, options: SmoothOptions): void {
  const { mesh } = contact;
  const row = coverage.length === mesh.positions.length ? findRow(coverage, contact.vertices) : -1;
  const part = row < 0 ? undefined : submeshAt(mesh.submeshes, coverage.corners[row]);
  // One of the two has been given another geometry since.
  if (!part) {
    if (touchNearest(contact, fn, contact.point.slice(), contact.normal.slice(), options)) return;
    throw new RangeError(`${fn}: hit is on a decal whose host has no triangle that is drawn`);
  }
  const barycentric = vec3();
  for (let corner = 3 * row; corner < 3 * row + 3; corner++) {
    const weight = contact.barycentric[contact.vertices.indexOf(coverage.indices[corner])];
    for (let i = 0; i < 3; i++) barycentric[i] += weight * coverage.shares[3 * corner + i];
  }
  const vertices = coverage.vertices.subarray(3 * row, 3 * row + 3);
  touchTriangle(contact, fn, { ...part, vertices, barycentric, side: coverage.sides[row] }, options);
}

/**
 * Checks `hit` into `contact`, and returns what it stands for. `wanted` are the meshes that a decal may spread to.
 * Without them the hit is for picking, and goes to the LOD that the user sees.
 */
export function readHostHit<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  contact: Contact,
  fn: string,
  hit: Hit,
  options: SmoothOptions,
  wanted?: readonly Mesh[],
): Host<Mesh> {
  let copy: Host<Mesh> = reader.readHit(contact, fn, hit, options);
  const piece = pieceOf<DecalPiece<Node, Mesh>>(copy.mesh);
  const host = piece?.presentHost();
  if (host && piece?.coverage) {
    copy = host;
    reader.meshes.refreshSurface(host.mesh);
    checkNotFreed(reader.readHost(contact.mesh, host), fn, 'hit');
    dropOntoHost(contact, fn, piece.coverage, options);
  } else if (wanted?.includes(copy.mesh)) {
    // The others are read as they are now, and all must be cut in one pose to meet at their seams.
    reader.meshes.refreshSurface(copy.mesh);
    reader.readHit(contact, fn, hit, options);
  }
  const standIns = wanted ? reader.standInsFor(copy, wanted) : reader.shownFor(copy.master ?? copy.mesh);
  if (standIns.length === 0 || standIns.includes(copy.mesh)) return copy;
  const [finest] = levelsAmong(reader, copy, standIns);
  const place = findAtLevel(reader, fn, { contact, host: copy }, standIns, finest, options);
  if (!place) return copy;
  Object.assign(contact, place.contact);
  return place.host;
}
