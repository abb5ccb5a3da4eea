/** A grid of nodes in space, and the forces that keep its cells square. All is in the projector's frame. */
import { cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';

export interface Node {
  readonly column: number;
  readonly row: number;
  readonly point: Vec;
  /** A unit frame: along its row, along its column, and out of the sheet. */
  readonly right: Vec;
  readonly top: Vec;
  readonly normal: Vec;
  /** The plane of the surface under it, as a unit normal and a distance from 0. The normal is zero over nothing. */
  readonly ground: Vec;
  groundHeight: number;
  /** How much say it has in where its neighbours lie. */
  weight: number;
  /** Those on its right, above, on its left and below. */
  readonly neighbours: (Node | undefined)[];
}

export function createNode(column: number, row: number): Node {
  return {
    column,
    row,
    point: new Float64Array(3),
    right: new Float64Array(3),
    top: new Float64Array(3),
    normal: new Float64Array(3),
    ground: new Float64Array(3),
    groundHeight: 0,
    weight: 1,
    neighbours: [undefined, undefined, undefined, undefined],
  };
}

export interface Grid {
  /** The side of a cell. */
  readonly cell: number;
  /** How many nodes lie on either side of the middle one. */
  readonly columns: number;
  readonly rows: number;
  /** How far the image goes on either side of the middle, along rows and along columns. */
  readonly halves: readonly number[];
  /** The direction along which rows keep their height, or null. */
  readonly level: Vec | null;
}

/** The weight of a node outside the image, where one inside has 1. */
const WEIGHT_OUTSIDE = 0.1;
/** On a slope below this sine, a node no longer slides as far as its row's height asks. */
const LEAST_SLOPE = 0.3;
/** In cells, the furthest that it slides in one sweep. */
const LONGEST_SLIDE = 0.3;

const along = vec3();
const upward = vec3();
const sum = vec3();

/** Makes `v` a unit vector across `normal`. Returns false if it is along it. */
export function flatten(v: Vec, normal: Vec): boolean {
  const height = dot(v, normal);
  for (let i = 0; i < 3; i++) v[i] -= height * normal[i];
  return normalize(v, v);
}

/** Turns a node's frame to fit where its neighbours lie. */
function fitFrame(node: Node): void {
  const { neighbours, point, right, top, normal, ground } = node;
  const east = (neighbours[0] ?? node).point;
  const north = (neighbours[1] ?? node).point;
  const west = (neighbours[2] ?? node).point;
  const south = (neighbours[3] ?? node).point;
  for (let i = 0; i < 3; i++) {
    along[i] = east === west ? right[i] : east[i] - west[i];
    upward[i] = north === south ? top[i] : north[i] - south[i];
  }
  cross(sum, along, upward);
  if (!normalize(normal, sum)) return;
  // At the border a difference lags behind a bend, and would peel the sheet off. The surface knows better.
  if (east === point || north === point || west === point || south === point) {
    for (let i = 0; i < 3; i++) sum[i] = normal[i] + 2 * ground[i];
    normalize(normal, sum);
    flatten(along, normal);
    flatten(upward, normal);
  }
  cross(sum, upward, normal);
  const weight = Math.sqrt(dot(along, along) / dot(upward, upward));
  for (let i = 0; i < 3; i++) sum[i] = along[i] + weight * sum[i];
  normalize(right, sum);
  cross(top, normal, right);
}

/**
 * Moves a node to where its neighbours would have it, a cell from each along their mean frame, and then a share `pull`
 * of the way to the surface. With `level`, only the middle row has a length to keep.
 */
function settle(node: Node, { cell, level }: Grid, pull: number): void {
  const { neighbours, point, ground } = node;
  let x = 0;
  let y = 0;
  let z = 0;
  let total = 0;
  for (let k = 0; k < 4; k++) {
    const other = neighbours[k];
    if (!other) continue;
    const a = k & 1 ? node.top : node.right;
    const b = k & 1 ? other.top : other.right;
    const from = other.point;
    const dx = a[0] + b[0];
    const dy = a[1] + b[1];
    const dz = a[2] + b[2];
    // Frames that are opposite cancel.
    const squared = dx * dx + dy * dy + dz * dz || 1;
    const isFree = level && node.row !== 0 && !(k & 1);
    const scale = isFree
      ? ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy + (point[2] - from[2]) * dz) / squared
      : (k < 2 ? -cell : cell) / Math.sqrt(squared);
    const weight = Math.min(node.weight, other.weight);
    x += weight * (from[0] + scale * dx);
    y += weight * (from[1] + scale * dy);
    z += weight * (from[2] + scale * dz);
    total += weight;
  }
  if (total === 0) return;
  const rise = pull * (node.groundHeight - (x * ground[0] + y * ground[1] + z * ground[2]) / total);
  point[0] = x / total + rise * ground[0];
  point[1] = y / total + rise * ground[1];
  point[2] = z / total + rise * ground[2];
}

export class Sheet {
  readonly grid: Grid;
  /** The middle one first. A sheet ends where it has crumpled, so some may be missing. */
  nodes: Node[] = [];
  private readonly places: (Node | undefined)[];

  constructor(grid: Grid) {
    this.grid = grid;
    this.places = new Array((2 * grid.columns + 1) * (2 * grid.rows + 1)).fill(undefined);
  }

  /** Nodes are numbered row by row. */
  numberOf(column: number, row: number): number {
    const { columns, rows } = this.grid;
    return (row + rows) * (2 * columns + 1) + column + columns;
  }

  nodeAt(column: number, row: number): Node | undefined {
    const { columns, rows } = this.grid;
    return Math.abs(column) > columns || Math.abs(row) > rows ? undefined : this.places[this.numberOf(column, row)];
  }

  add(node: Node): void {
    const { halves, cell } = this.grid;
    const within = Math.min(halves[0] / cell - Math.abs(node.column), halves[1] / cell - Math.abs(node.row));
    node.weight = Math.min(1, Math.max(WEIGHT_OUTSIDE, 1 + within));
    this.nodes.push(node);
    this.link(node.column, node.row, node);
  }

  remove(node: Node): void {
    this.nodes = this.nodes.filter((other) => other !== node);
    this.link(node.column, node.row, undefined);
  }

  /** The number of sweeps is fixed, so that a small move of the pointer makes only a small change. */
  relax(nodes: readonly Node[], sweeps: number, pull: number): void {
    const { grid } = this;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (const node of nodes) {
        settle(node, grid, pull);
        if (grid.level) this.keepLevel(node, grid.level);
      }
      for (const node of nodes) fitFrame(node);
      if (grid.level) for (const side of [-1, 1]) this.spaceColumns(side);
    }
  }

  private link(column: number, row: number, node: Node | undefined): void {
    this.places[this.numberOf(column, row)] = node;
    for (let k = 0; k < 4; k++) {
      const sign = k < 2 ? 1 : -1;
      const other = k & 1 ? this.nodeAt(column, row + sign) : this.nodeAt(column + sign, row);
      if (node) node.neighbours[k] = other;
      if (other) other.neighbours[(k + 2) % 4] = node;
    }
  }

  /** Slides whole columns on one side until they are a cell apart in the middle row, which alone is too weak for that. */
  private spaceColumns(side: number): void {
    const { cell, rows } = this.grid;
    for (let column = side; ; column += side) {
      const inner = this.nodeAt(column - side, 0);
      const outer = this.nodeAt(column, 0);
      if (!inner || !outer) return;
      subtract(along, outer.point, inner.point);
      const slide = side * this.limited(cell - Math.sqrt(dot(along, along)));
      for (let row = -rows; row <= rows; row++) {
        const node = this.nodeAt(column, row);
        for (let i = 0; node && i < 3; i++) node.point[i] += slide * node.right[i];
      }
    }
  }

  private limited(slide: number): number {
    const most = LONGEST_SLIDE * this.grid.cell;
    return Math.max(-most, Math.min(most, slide));
  }

  /** Slides a node along its column to the height that its row has in the middle. The middle row has the contact's. */
  private keepLevel({ row, point, top }: Node, up: Vec): void {
    const middle = this.nodeAt(0, row);
    if (!middle) return;
    const height = row === 0 ? 0 : dot(middle.point, up);
    const slope = dot(top, up);
    const wanted = ((height - dot(point, up)) * slope) / Math.max(slope ** 2, LEAST_SLOPE ** 2);
    const slide = this.limited(wanted);
    for (let i = 0; i < 3; i++) point[i] += slide * top[i];
  }
}
