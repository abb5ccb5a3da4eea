/** Reads a raycast hit for a decal. The ray may have hit another decal, or a LOD that the decal should not be on. */
import { vec3 } from '../../math/vector.js';
import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import { checkNotFreed } from '../../mesh/mesh.js';
import { submeshAt } from '../../mesh/submeshes.js';
import type { Coverage } from '../build/coverage.js';
import { findAtLod, lodsAmong } from './lods.js';
import { type DecalPiece, pieceOf } from './piece.js';
import type { DecalReader, Host } from './reader.js';
import { hasVertices, setToNearest, setToTriangle } from './triangle-point.js';

/** Moves a contact from a piece to the point of the host that it was cut from. `contact.mesh` is the host already. */
function dropOntoHost(contact: Contact, fn: string, coverage: Coverage, options: SmoothOptions): void {
  const { mesh } = contact;
  const { indices, sides } = coverage;
  const isHitTriangle = (_: number, i: number): boolean =>
    hasVertices(contact.vertices, indices[3 * i], indices[3 * i + 1], indices[3 * i + 2]);
  const row = coverage.hostLength === mesh.positions.length ? sides.findIndex(isHitTriangle) : -1;
  const submesh = row < 0 ? undefined : submeshAt(mesh.submeshes, coverage.corners[row]);
  // The piece or its host has been given another geometry since the cut, so use the nearest point.
  if (!submesh) {
    if (setToNearest(contact, fn, contact.point.slice(), contact.normal.slice(), options)) return;
    throw new RangeError(`${fn}: hit is on a decal whose host has no triangle that is drawn`);
  }
  const barycentric = vec3();
  for (let corner = 3 * row; corner < 3 * row + 3; corner++) {
    const weight = contact.barycentric[contact.vertices.indexOf(indices[corner])];
    for (let i = 0; i < 3; i++) barycentric[i] += weight * coverage.barycentrics[3 * corner + i];
  }
  const vertices = coverage.vertices.subarray(3 * row, 3 * row + 3);
  setToTriangle(contact, fn, { ...submesh, vertices, barycentric, side: sides[row] }, options);
}

/**
 * Validates `hit`, writes it to `contact` and returns its host. `wanted` are the meshes that a decal may spread to.
 * Without them the hit is for picking, and is moved to the LOD that the user sees.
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
    // The other meshes are read in their current pose, so this one must be too, or the seams would not line up.
    reader.meshes.refreshSurface(copy.mesh);
    reader.readHit(contact, fn, hit, options);
  }
  return moveToLod(reader, contact, fn, copy, options, wanted);
}

/** Moves a contact on `copy` to the LOD that a decal should be on, as `readHostHit` says, and returns its host there. */
export function moveToLod<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  contact: Contact,
  fn: string,
  copy: Host<Mesh>,
  options: SmoothOptions,
  wanted?: readonly Mesh[],
): Host<Mesh> {
  const lodMeshes = wanted ? reader.lodMeshesOf(copy, wanted) : reader.shownInPlaceOf(copy.master ?? copy.mesh);
  if (lodMeshes.length === 0 || lodMeshes.includes(copy.mesh)) return copy;
  const [finest] = lodsAmong(reader, copy, lodMeshes);
  const place = findAtLod(reader, fn, { contact, host: copy }, lodMeshes, finest, options);
  if (!place) return copy;
  Object.assign(contact, place.contact);
  return place.host;
}
