/** The surface as a sticker meets it: which sides can be printed on, and which face comes after an edge. */
import { cross, dot, load, negate, normalize, subtract, type Vec, vec3 } from '../../../math/vector.js';
import type { Neighbours } from '../../../mesh/neighbours.js';
import { type Part, partAt } from '../../../mesh/parts.js';
import { createCorners, faceNormal } from '../../../mesh/triangle.js';
import { across, createTurn } from '../../../rotation/turn.js';
import type { Projector } from '../projector.js';
import type { CutTarget } from '../target.js';
import type { Flat, Tile } from './tile.js';

export interface Ground {
  readonly surface: Neighbours;
  readonly hosts: readonly CutTarget[];
  readonly projector: Projector;
  /** −1 if the image's right, its top and the normal are left-handed as numbers, else 1. */
  readonly hand: number;
  /** Points this near each other are the same. */
  readonly tolerance: number;
  /** The part that was hit, which may be printed on from behind if it was hit there. */
  readonly hitPart: Part | undefined;
  /** The side of that part, as `Contact.side` has it. */
  readonly hitSide: number;
}

/** One side of a face, as `Tile` has it. */
export type Facing = Pick<Tile, 'face' | 'side'>;

/** Faces that are bent by more than this lie back to back, as those of a sheet that is modelled twice. */
const FOLDED = Math.PI - 1e-3;

const corners = createCorners();
const normal = vec3();
const otherNormal = vec3();
const hinge = vec3();
const axis = vec3();
const right = vec3();
const top = vec3();
const turn = createTurn();

/** Also fills `corners`. A face without an area gets a zero normal. */
function readNormal(out: Vec, { surface }: Ground, { face, side }: Facing): void {
  for (let i = 0; i < 3; i++) load(corners[i], surface.points, face.points[i]);
  faceNormal(out, corners);
  normalize(out, out);
  if (side < 0) negate(out);
}

function isPrintable({ hosts, hitPart, hitSide }: Ground, { face, side }: Facing): boolean {
  const { mesh, parity } = hosts[face.copy];
  const part = partAt(mesh.parts, face.corner) as Part;
  return part.twoSided || side * parity === (part === hitPart ? hitSide : part.front);
}

/** What follows an edge of a tile. Of several faces it is the outermost, which hides the others. */
export function beyond(ground: Ground, tile: Tile, edge: number): Facing | null {
  const a = tile.face.points[edge];
  const b = tile.face.points[(edge + 1) % 3];
  readNormal(normal, ground, tile);
  subtract(hinge, corners[edge], corners[(edge + 1) % 3]);
  normalize(hinge, hinge);
  let best: Facing | null = null;
  let steepest = -FOLDED;
  for (const face of ground.surface.around(a, b)) {
    if (face === tile.face) continue;
    const woundAlike = face.points[(face.points.indexOf(b) + 1) % 3] === a;
    const facing = { face, side: woundAlike ? tile.side : -tile.side };
    if (!isPrintable(ground, facing)) continue;
    readNormal(otherNormal, ground, facing);
    cross(axis, normal, otherNormal);
    // Adding 0 keeps a zero normal from reading as a half turn.
    const rise = Math.atan2(tile.side * dot(axis, hinge), dot(normal, otherNormal) + 0);
    if (rise <= steepest || rise >= FOLDED) continue;
    best = facing;
    steepest = rise;
  }
  return best;
}

/** Where a face would lie if the image were tipped onto it by the shortest arc, about the decal's centre. */
export function layUpright(ground: Ground, facing: Facing): Flat {
  const { projector } = ground;
  readNormal(normal, ground, facing);
  // The arc from m to n takes a vector t across m to t − (t · n) (m + n) / (1 + m · n).
  const slope = dot(projector.top, normal) / (1 + dot(projector.normal, normal));
  for (let i = 0; i < 3; i++) top[i] = projector.top[i] - slope * (projector.normal[i] + normal[i]);
  if (!normalize(top, top)) across(top, turn, projector.top, normal);
  cross(right, top, normal);
  return corners.flatMap((corner) => [ground.hand * dot(corner, right), dot(corner, top)]);
}
