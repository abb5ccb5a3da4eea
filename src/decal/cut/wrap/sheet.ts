/** The tiles of one decal, and how they are joined. A face may have several, where the image comes round to it again. */
import type { Vec } from '../../../math/vector.js';
import type { Face } from '../../../mesh/face.js';
import { cutAway, type HalfPlane, type Polygon } from '../clip.js';
import type { Facing } from './ground.js';
import { angleAt, clipTile, contains, type Flat, type Tile } from './tile.js';

const NONE: readonly Tile[] = [];

/** The part of a face where the image that lies `at` is covered by `rival`: within the rectangle, and nearer its middle. */
function coveredBy(at: Flat, rival: Flat, size: Vec): HalfPlane[] {
  const corners = [0, 2, 4];
  const halves = [corners.map((k) => at[k] ** 2 + at[k + 1] ** 2 - (rival[k] ** 2 + rival[k + 1] ** 2))];
  for (const axis of [0, 1]) {
    for (const sign of [-1, 1]) halves.push(corners.map((k) => size[axis] / 2 - sign * rival[k + axis]));
  }
  return halves;
}

export class Sheet {
  /** Nearest first, so the first is at the decal's centre. */
  readonly tiles: Tile[] = [];
  /** By point of the surface, how far apart the two ends of the image were found to be there. */
  readonly tears = new Map<number, number>();
  /** Whether tiles that did not fit have been joined, so that they need relaxing. */
  strained = false;
  /** How many pairs of tiles have been joined. */
  joins = 0;
  private readonly byFace = new Map<Face, Tile[]>();
  /** A forest over the tiles' corners, with a tree for each node. */
  private readonly parents: number[] = [];
  /** By node, the sum of the true angles of its corners. */
  private readonly angles: number[] = [];

  add({ face, side }: Facing, shape: Flat, at: Flat, detour = 0): Tile {
    const firstCorner = this.parents.length;
    const tile = { face, side, shape, at, firstCorner, next: [null, null, null], detour, dropped: false };
    this.parents.push(firstCorner, firstCorner + 1, firstCorner + 2);
    this.angles.push(angleAt(shape, 0), angleAt(shape, 1), angleAt(shape, 2));
    this.tiles.push(tile);
    this.byFace.set(face, [...this.tilesOn(face), tile]);
    return tile;
  }

  tilesOn(face: Face): readonly Tile[] {
    return this.byFace.get(face) ?? NONE;
  }

  nodeOf(tile: Tile, corner: number): number {
    const { parents } = this;
    let node = tile.firstCorner + corner;
    while (parents[node] !== node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }

  /** Joins `other` to an edge of `tile`, unless it is joined to another there. */
  join(tile: Tile, edge: number, other: Tile): void {
    const i = other.face.points.indexOf(tile.face.points[edge]);
    const j = other.face.points.indexOf(tile.face.points[(edge + 1) % 3]);
    const otherEdge = (i + 1) % 3 === j ? i : j;
    if (other.next[otherEdge]) return;
    this.joins++;
    tile.next[edge] = other;
    other.next[otherEdge] = tile;
    this.merge(this.nodeOf(other, i), this.nodeOf(tile, edge));
    this.merge(this.nodeOf(other, j), this.nodeOf(tile, (edge + 1) % 3));
  }

  private merge(node: number, into: number): void {
    if (node !== into) this.angles[into] += this.angles[node];
    this.parents[node] = into;
  }

  /** The angle that the tiles which are joined at a corner span on the surface. */
  angleRound(tile: Tile, corner: number): number {
    return this.angles[this.nodeOf(tile, corner)];
  }

  /** Whether a tile lies over the middle of a triangle. */
  isTaken(at: Flat): boolean {
    const x = (at[0] + at[2] + at[4]) / 3;
    const y = (at[1] + at[3] + at[5]) / 3;
    return this.tiles.some((tile) => !tile.dropped && contains(tile.at, x, y));
  }

  /** What would show of a face that lay `at`. Where the image meets itself, what is nearer its middle stays. */
  showing({ face, side }: Facing, at: Flat, size: Vec): Polygon[] {
    const whole = clipTile(at, size);
    let polygons = whole ? [whole] : [];
    for (const rival of this.tilesOn(face)) {
      if (rival.at === at || rival.side !== side || rival.dropped) continue;
      const halves = coveredBy(at, rival.at, size);
      polygons = polygons.flatMap((polygon) => cutAway(polygon, halves));
    }
    return polygons;
  }
}
