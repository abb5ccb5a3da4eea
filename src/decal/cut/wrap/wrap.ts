/** Finds what an image covers when it is laid on like a sticker. docs/mathematics.md has the method. */
import { cross, dot, vec3 } from '../../../math/vector.js';
import type { Contact } from '../../../mesh/contact.js';
import type { Face } from '../../../mesh/face.js';
import { isPosed } from '../../../mesh/mesh.js';
import { Neighbours } from '../../../mesh/neighbours.js';
import { partAt } from '../../../mesh/parts.js';
import { type Polygon, STRIDE } from '../clip.js';
import type { Projector } from '../projector.js';
import { seamTolerance } from '../seams.js';
import { type CutTarget, isContactAt } from '../target.js';
import { findSeed } from './centre.js';
import type { Ground } from './ground.js';
import { layRelaxed, layRigid, takesImage } from './lay.js';
import { printOnce } from './once.js';
import type { Sheet } from './sheet.js';

/** Before relaxing, edges are halved down to this share of the image's diagonal, so that strain can stay local. */
const LONGEST_EDGE = 1 / 4;
/** Past a mended junction, a band may read more of the surface and find the next. */
const MOST_MENDINGS = 8;

/** The width of a cube around the centre that holds all that a wrapped image is likely to reach. */
export function spanOf({ size }: Projector): number {
  return 1.15 * Math.hypot(size[0], size[1]);
}

/** A narrow band would read far more than it covers in one cube, so it takes several, if a tree makes each cheap. */
function cubeSide(hosts: readonly CutTarget[], projector: Projector): number {
  const span = spanOf(projector);
  if (hosts.some(({ mesh }) => !mesh.revision || isPosed(mesh))) return span;
  const narrow = Math.max(2 * Math.min(projector.size[0], projector.size[1]), span / 16);
  return narrow < span / 3 ? narrow : span;
}

/** Gives a polygon of a face the shares of that face's whole triangle. */
function onTriangle(polygon: Polygon, { shares: [a, b, c] }: Face): Polygon {
  const moved = polygon.slice();
  for (let at = 3; at < polygon.length; at += STRIDE) {
    for (let i = 0; i < 3; i++) moved[at + i] = polygon[at] * a[i] + polygon[at + 1] * b[i] + polygon[at + 2] * c[i];
  }
  return moved;
}

function addClipped(sheet: Sheet, { hosts, projector: { size } }: Ground): void {
  const prints = sheet.tiles
    .filter((tile) => !tile.dropped && takesImage(tile))
    .map((tile) => ({ tile, polygons: sheet.showing(tile, tile.at, size) }))
    .filter(({ polygons }) => polygons.length > 0);
  printOnce(prints, size);
  for (const { tile, polygons } of prints) {
    const { clipped, parity } = hosts[tile.face.copy];
    for (const polygon of polygons) {
      clipped.push({ corner: tile.face.corner, side: tile.side * parity, polygon: onTriangle(polygon, tile.face) });
    }
  }
}

/** The faces of the contact's triangle. If that is too small to be one, those of its mesh that are next to it. */
function facesAtCentre(surface: Neighbours, copy: number, contact: Contact, tolerance: number): Face[] {
  const own = surface.faces().filter((face) => face.copy === copy);
  const hit = own.filter((face) => isContactAt(contact, face.corner));
  if (hit.length > 0) return hit;
  const { points } = surface;
  const distance = (face: Face): number =>
    Math.min(...face.points.map((id) => Math.hypot(points[3 * id], points[3 * id + 1], points[3 * id + 2])));
  const least = own.reduce((nearest, face) => Math.min(nearest, distance(face)), Infinity);
  return own.filter((face) => distance(face) <= least + tolerance);
}

/** Fills the `clipped` of the hosts. */
export function wrap(hosts: readonly CutTarget[], contact: Contact, projector: Projector): void {
  const meshes = hosts.map(({ mesh }) => mesh);
  const tolerance = seamTolerance(contact, hosts, projector);
  const surface = new Neighbours(meshes, projector.origin, cubeSide(hosts, projector), tolerance);
  const copy = meshes.indexOf(contact.mesh);
  let hit = facesAtCentre(surface, copy, contact, tolerance);
  if (hit.length === 0) return;
  const facing = vec3();
  cross(facing, projector.right, projector.top);
  const hand = Math.sign(dot(facing, projector.normal));
  const hitPart = partAt(contact.mesh.parts, hit[0].corner);
  const ground = { surface, hosts, projector, hand, tolerance, hitPart, hitSide: contact.side };
  const lay = (method: typeof layRigid): Sheet | null => {
    const seed = findSeed(ground, hit);
    return seed && method(ground, seed);
  };
  let sheet: Sheet | null;
  for (let mendings = 0; ; mendings++) {
    sheet = lay(layRigid);
    if (!sheet) {
      surface.refine(LONGEST_EDGE * Math.min(Math.hypot(projector.size[0], projector.size[1]), 2 * surface.extent()));
      hit = facesAtCentre(surface, copy, contact, tolerance);
      sheet = lay(layRelaxed);
    }
    if (mendings === MOST_MENDINGS || !surface.mend()) break;
    hit = facesAtCentre(surface, copy, contact, tolerance);
  }
  if (sheet) addClipped(sheet, ground);
}
