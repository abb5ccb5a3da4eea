/** Reads a hit for a decal. A ray may meet another decal, or a level of detail that is hidden: neither is printed on. */
import { vec3 } from '../../math/vector.js';
import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import { checkArrays } from '../../mesh/mesh.js';
import type { Copy } from '../../mesh/model.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import { partAt } from '../../mesh/parts.js';
import type { Coverage } from '../build/coverage.js';
import { type DecalPiece, pieceOf } from './piece.js';
import type { DecalReader } from './reader.js';
import { chooseSide, hasVertices, touchNearest, touchTriangle } from './triangle-point.js';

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
  const part = row < 0 ? undefined : partAt(mesh.parts, coverage.corners[row]);
  // One of the two has been given another geometry since.
  if (!part) {
    if (touchNearest(contact, fn, contact.point.slice(), contact.normal.slice(), options)) return;
    throw new RangeError(`${fn}: hit is on a decal whose host has no triangle that is drawn`);
  }
  const shares = vec3();
  for (let corner = 3 * row; corner < 3 * row + 3; corner++) {
    const weight = contact.shares[contact.vertices.indexOf(coverage.indices[corner])];
    for (let i = 0; i < 3; i++) shares[i] += weight * coverage.shares[3 * corner + i];
  }
  const vertices = coverage.vertices.subarray(3 * row, 3 * row + 3);
  touchTriangle(contact, fn, { ...part, vertices, shares, side: coverage.sides[row] }, options);
}

/**
 * Checks `hit` into `contact`, and returns what it stands for. A hidden level of detail is taken as it is only if it is
 * among the `wanted` meshes.
 */
export function readHostHit<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  contact: Contact,
  fn: string,
  hit: Hit,
  options: SmoothOptions,
  wanted: readonly Mesh[] = [],
): Copy<Mesh> {
  let copy = reader.readHit(contact, fn, hit, options);
  const piece = pieceOf<DecalPiece<Node, Mesh>>(copy.mesh);
  const host = piece?.presentHost();
  if (host && piece?.coverage) {
    copy = host;
    reader.meshes.refreshSurface(host.mesh);
    checkArrays(reader.meshes.readMesh(contact.mesh, host.mesh, host.instance), fn, 'hit');
    dropOntoHost(contact, fn, piece.coverage, options);
  } else if (wanted.includes(copy.mesh)) {
    // The others are read as they are now, and all must be cut in one pose to meet at their seams.
    reader.meshes.refreshSurface(copy.mesh);
    reader.readHit(contact, fn, hit, options);
  }
  const level = reader.levelShownFor(copy.mesh, wanted.includes(copy.mesh));
  if (!level) return copy;
  const outward = contact.normal.slice();
  const meshes = reader.meshes.findMeshes(level, 'drawn', {});
  const shown = readNearest(reader.meshes, contact, fn, meshes, contact.point.slice(), Infinity, options);
  if (shown) chooseSide(contact, outward);
  // A level may be empty. The search has then left another mesh in the contact.
  return shown ?? reader.readHit(contact, fn, hit, options);
}
