/** The steps of `decalsAt` and `decalPieces`. */
import { NO_OPTIONS } from '../../arguments.js';
import { isDirection } from '../../math/vector.js';
import { createClosestHit } from '../../mesh/closest-hit.js';
import { type Contact, createContact } from '../../mesh/contact.js';
import { instancesIn, meshesIn } from '../../mesh/copies.js';
import { createMeshData, type MeshData } from '../../mesh/mesh.js';
import { BallRegion } from '../../mesh/region.js';
import type { Coverage } from '../build/coverage.js';
import { readHostHit } from './hit.js';
import { type Locator, locateByPoint, POINT_ROUNDING } from './locate.js';
import { isMeshAtLod, lodOf } from './lods.js';
import { piecesOn, readMainPiece } from './lookup.js';
import type { DecalReader, Host } from './reader.js';
import { hasVertices } from './triangle-point.js';

/** How far outside a triangle a point still counts, as a barycentric coordinate. */
const EDGE_TOLERANCE = 1e-6;

/** The image coordinates that a piece shows at a point of its host, or null if it does not cover the point. */
function imageAt(coverage: Coverage, locate: Locator): [u: number, v: number] | null {
  const { sides, barycentrics, image } = coverage;
  for (let row = 0; row < sides.length; row++) {
    const at = 3 * row;
    const point = locate(coverage, row);
    if (!point) continue;
    // Use two of the host triangle's barycentric coordinates as 2D coordinates, with the point as the origin.
    const [x, y] = [0, 1].map((i) => [0, 1, 2].map((corner) => barycentrics[3 * (at + corner) + i] - point[i]));
    const areas = [x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]];
    const whole = areas[0] + areas[1] + areas[2];
    if (whole === 0 || !areas.every((area) => area / whole >= -EDGE_TOLERANCE)) continue;
    const blend = (i: number): number =>
      areas.reduce((sum, area, corner) => sum + area * image[2 * (at + corner) + i], 0);
    return [blend(0), blend(1)].map((sum) => Math.min(1, Math.max(0, sum / whole))) as [number, number];
  }
  return null;
}

/** Locates `contact` exactly in the triangle that was hit, and by its position in any other triangle. */
function locateHit(contact: Contact, hasSide: boolean): Locator {
  const byPoint = locateByPoint(contact, contact.mesh, hasSide);
  return (coverage, row) => {
    const { vertices, sides } = coverage;
    const at = 3 * row;
    if (!hasVertices(contact.vertices, vertices[at], vertices[at + 1], vertices[at + 2])) return byPoint(coverage, row);
    // A copy that shares the vertices may be wound the other way.
    if (hasSide && sides[row] !== contact.side) return byPoint(coverage, row);
    return [0, 1].map((i) => contact.barycentric[contact.vertices.indexOf(vertices[at + i])]);
  };
}

/** Lists the decals at a hit, the top one first. `childrenOf` gives the nodes that a host's pieces are among. */
export function decalsAt<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  hit: Hit,
  childrenOf: (host: Mesh) => readonly Node[],
): { decal: Mesh; u: number; v: number }[] {
  const contact = createContact();
  const own = readHostHit(reader, contact, 'decalsAt', hit, NO_OPTIONS);
  // three's hit on a two-sided mesh without normals does not tell its side.
  const hasSide = isDirection(contact.ray) || isDirection(contact.normalHint);
  const found: { decal: Mesh; u: number; v: number; age: number }[] = [];
  function search({ mesh, instance, master = mesh }: Host<Mesh>, data: MeshData, locate: Locator): void {
    // A decal may be on both copies of a surface, and a clone of the model may stand in the same place with its own.
    const listed = found.map(({ age }) => age);
    for (const piece of piecesOn<Node, Mesh>(mesh, childrenOf(master))) {
      const shows = piece.stackEntry.instance === instance && piece.coverage.hostLength === data.positions.length;
      const uv = shows && imageAt(piece.coverage, locate);
      if (!uv || !piece.presentHost()) continue;
      const decal = piece.findMainPiece().mesh;
      const { age } = piece.stackEntry;
      if (!piece.isVisible() || piece.isDisposed() || listed.includes(age)) continue;
      found.push({ decal, u: uv[0], v: uv[1], age });
    }
  }
  search(own, contact.mesh, locateHit(contact, hasSide));

  // A model may have the surface twice, and the decal may be on the copy in another mesh.
  const others = reader.hostsInSceneOf(own.mesh).filter((mesh) => mesh !== own.mesh);
  const lod = lodOf(reader, own);
  const data = createMeshData();
  const distance = 4 * POINT_ROUNDING * Math.hypot(...contact.point);
  const region = new BallRegion(contact.point, { ...createClosestHit(), distance });
  for (const mesh of meshesIn(reader.meshes, data, others, region)) {
    if (!isMeshAtLod(reader, mesh, lod)) continue;
    for (const instance of instancesIn(reader.meshes, data, mesh, region)) {
      search({ mesh, instance }, reader.meshes.readMesh(data, mesh, instance), locateByPoint(contact, data, hasSide));
    }
  }
  return found.sort((a, b) => a.age - b.age).reverse();
}

export function decalPieces<Node extends object, Mesh extends Node>(decal: Mesh): Mesh[] {
  const main = readMainPiece<Node, Mesh>('decalPieces', decal);
  return [main, ...main.secondaryPieces()].map(({ mesh }) => mesh);
}
