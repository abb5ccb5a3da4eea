/** Spreads a sheet over the surface, by turning each next face rigidly into the plane about the edge that leads to it. */
import type { Vec } from '../../../math/vector.js';
import { beyond, type Ground } from './ground.js';
import { Queue } from './queue.js';
import type { Sheet } from './sheet.js';
import { type Flat, layAgainst, nearestAlong, shapeOf, type Tile, touches } from './tile.js';

/** How far a sheet may spread. */
export interface Bounds {
  /** Of the rectangle. */
  readonly size: Vec;
  /** From its middle, along the surface. */
  readonly radius: number;
  /** Whether to give up as soon as the sheet is strained. */
  readonly rigid: boolean;
}

/**
 * Two paths to a face are joined if the gap between their ends is less than these shares of the way there. Round a
 * cylinder it is twice the way. A gap that opens from a vertex is closed for longer: at a cube's corner it nears √2.
 */
const WIDEST_GAP = 0.5;
const WIDEST_WEDGE = 1.5;
/** A gap below this share of the image is rounding. */
const FITS = 1e-5;
/** The most times that an image may wind over one face. */
const MOST_TURNS = 32;
/** Only a path whose detour is less than this share of it may do so. Others would circle a bump again and again. */
const STRAIGHT = 0.02;
/** A path that has turned back by more than this share of the image's width and height goes on only into unused image. */
const LONG_DETOUR = 0.05;

function distanceAlong(at: Flat, edge: number, share: number): number {
  const x = at[2 * edge] + share * (at[(2 * edge + 2) % 6] - at[2 * edge]);
  const y = at[2 * edge + 1] + share * (at[(2 * edge + 3) % 6] - at[2 * edge + 1]);
  return Math.sqrt(x * x + y * y);
}

function distanceTo(at: Flat, edge: number): number {
  return distanceAlong(at, edge, nearestAlong(at, edge));
}

/** How far `other` puts a point of the tile's edge from where the tile does. */
function gapAlong(tile: Tile, edge: number, other: Tile, share: number): number {
  let x = 0;
  let y = 0;
  for (let end = 0; end < 2; end++) {
    const corner = (edge + end) % 3;
    const otherCorner = other.face.points.indexOf(tile.face.points[corner]);
    const weight = end ? share : 1 - share;
    x += weight * (tile.at[2 * corner] - other.at[2 * otherCorner]);
    y += weight * (tile.at[2 * corner + 1] - other.at[2 * otherCorner + 1]);
  }
  return Math.sqrt(x * x + y * y);
}

/** The end of the edge, 0 or 1, that lies in the image and is joined to `other` already; or −1. */
function findPivot(sheet: Sheet, tile: Tile, edge: number, other: Tile, size: Vec): number {
  for (let end = 0; end < 2; end++) {
    const corner = (edge + end) % 3;
    if (2 * Math.abs(tile.at[2 * corner]) >= size[0] || 2 * Math.abs(tile.at[2 * corner + 1]) >= size[1]) continue;
    const otherCorner = other.face.points.indexOf(tile.face.points[corner]);
    if (sheet.nodeOf(tile, corner) === sheet.nodeOf(other, otherCorner)) return end;
  }
  return -1;
}

/** Whether `gap`, at `share` of the edge, is one between different ends of the image. */
function isWide(sheet: Sheet, tile: Tile, edge: number, pivot: number, share: number, gap: number): boolean {
  const { at } = tile;
  const way = distanceAlong(at, edge, share);
  if (pivot < 0) return gap > WIDEST_GAP * way;
  // Round the tip of a spike the gap is narrow, but only because so little of the image has been used.
  if (sheet.angleRound(tile, (edge + pivot) % 3) < Math.PI) return true;
  // A wedge may point at the middle, where any gap is wide beside the way there.
  const length = Math.hypot(at[(2 * edge + 2) % 6] - at[2 * edge], at[(2 * edge + 3) % 6] - at[2 * edge + 1]);
  return gap > WIDEST_WEDGE * Math.max(way, length);
}

/** Joins the edge to `other`, which another path has laid, unless they are different ends of the image. */
function meet(sheet: Sheet, ground: Ground, tile: Tile, edge: number, other: Tile, size: Vec): boolean {
  const widest = Math.max(gapAlong(tile, edge, other, 0), gapAlong(tile, edge, other, 1));
  if (widest > FITS * Math.min(size[0], size[1]) + ground.tolerance) {
    const pivot = findPivot(sheet, tile, edge, other, size);
    const share = pivot < 0 ? nearestAlong(tile.at, edge) : 1 - pivot;
    const gap = gapAlong(tile, edge, other, share);
    const { points } = other.face;
    // A tear runs on. Far along a thin pole, the way round would otherwise pass for a small gap.
    const tear = Math.max(...points.map((point) => sheet.tears.get(point) ?? 0));
    const torn = tear > 0 && 2 * gap > tear;
    const wide = torn || isWide(sheet, tile, edge, pivot, share, gap);
    sheet.strained ||= pivot >= 0 || !wide;
    if (wide) {
      for (const point of points) sheet.tears.set(point, Math.max(gap, tear));
      return false;
    }
  }
  if (!other.dropped) sheet.join(tile, edge, other);
  return true;
}

/** Crosses an edge. Returns the tile that this adds, if any. */
function cross(sheet: Sheet, ground: Ground, tile: Tile, edge: number, size: Vec): Tile | null {
  const facing = beyond(ground, tile, edge);
  if (!facing) return null;
  const { face, side } = facing;
  const laid = sheet.tilesOn(face);
  let nearest: Tile | null = null;
  for (const other of laid) {
    if (other.side !== side) continue;
    if (!nearest || gapAlong(tile, edge, other, 0.5) < gapAlong(tile, edge, nearest, 0.5)) nearest = other;
  }
  if (nearest && meet(sheet, ground, tile, edge, nearest, size)) return null;
  const end = (edge + 1) % 3;
  const shape = shapeOf(ground.surface, face, side * ground.hand);
  const i = face.points.indexOf(tile.face.points[edge]);
  const at = layAgainst(shape, i, face.points.indexOf(tile.face.points[end]), tile.at, edge, end);
  const distance = distanceTo(tile.at, edge);
  // A path that turns back towards the middle has gone out and back.
  const detour = tile.detour + 2 * (distance - Math.min(distanceTo(at, 0), distanceTo(at, 1), distanceTo(at, 2)));
  if (nearest) {
    if (nearest.dropped || laid.length >= MOST_TURNS || detour > STRAIGHT * distance) return null;
    if (sheet.showing(facing, at, size).length === 0) return null;
  }
  if (detour > LONG_DETOUR * (size[0] + size[1]) && sheet.isTaken(at)) return null;
  const added = sheet.add(facing, shape, at, detour);
  sheet.join(tile, edge, added);
  return added;
}

/** Spreads from the free edges of `from`, nearest first, across those that touch the rectangle. Returns whether it joined any. */
export function unfold(sheet: Sheet, ground: Ground, from: readonly Tile[], { size, radius, rigid }: Bounds): boolean {
  const { tiles } = sheet;
  const before = sheet.joins;
  const edges = new Queue<number>();
  const offer = (tile: Tile): void => {
    for (let edge = 0; edge < 3; edge++) {
      if (tile.next[edge] || !touches(tile.at, edge, size)) continue;
      const distance = distanceTo(tile.at, edge) + tile.detour;
      if (distance <= radius) edges.push(tile.firstCorner + edge, distance);
    }
  };
  for (const tile of from) offer(tile);
  for (let id = edges.pop(); id !== undefined && !(rigid && sheet.strained); id = edges.pop()) {
    const tile = tiles[Math.floor(id / 3)];
    const added = tile.next[id % 3] ? null : cross(sheet, ground, tile, id % 3, size);
    if (added) offer(added);
  }
  return sheet.joins > before;
}
