/** A grid of nodes in the projector's frame, and the as-rigid-as-possible relaxation that keeps its cells square. */
import { cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';

export class SheetNode {
  readonly column: number;
  readonly row: number;
  readonly point: Vec = new Float64Array(3);
  /** The node's orthonormal frame: along its row, along its column, and out of the sheet. */
  readonly right: Vec = new Float64Array(3);
  readonly top: Vec = new Float64Array(3);
  readonly normal: Vec = new Float64Array(3);
  /** The surface under the node is the plane `ground` · p = `groundHeight`. `ground` is zero if there is none. */
  readonly ground: Vec = new Float64Array(3);
  groundHeight = 0;
  /** How strongly the node pulls on its neighbours. */
  weight = 1;
  /** The nodes to its right, above it, to its left and below it. */
  readonly neighbours: (SheetNode | undefined)[] = [undefined, undefined, undefined, undefined];

  constructor(column: number, row: number) {
    this.column = column;
    this.row = row;
  }
}

export interface SheetGrid {
  /** The width of a cell, in world units. */
  readonly cell: number;
  /** How many nodes lie on either side of the middle one. */
  readonly columns: number;
  readonly rows: number;
  /** How far the image extends from the middle, along rows and along columns, in world units. */
  readonly halfSize: readonly number[];
  /** The up direction of the `level` option, along which each row keeps one height, or null without that option. */
  readonly level: Vec | null;
}

/** The weight of a node outside the image, where one inside has 1. */
const WEIGHT_OUTSIDE = 0.1;
/** Where the sine of the slope is below this, a node slides only part of the way to its row's height. */
const MIN_SLOPE = 0.3;
/** The furthest that a node slides in one sweep to keep rows level, in cells. */
const MAX_SLIDE = 0.3;

const along = vec3();
const upward = vec3();
const sum = vec3();

/** Projects `v` onto the plane perpendicular to `normal`, and normalizes it. Returns false if they are parallel. */
export function makeTangent(v: Vec, normal: Vec): boolean {
  const height = dot(v, normal);
  for (let i = 0; i < 3; i++) v[i] -= height * normal[i];
  return normalize(v, v);
}

/** Turns a node's frame to fit where its neighbours lie. */
function fitFrame(node: SheetNode): void {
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
  // At the border, a one-sided difference lags behind a bend and would peel the sheet off. Favour the ground's normal.
  if (east === point || north === point || west === point || south === point) {
    for (let i = 0; i < 3; i++) sum[i] = normal[i] + 2 * ground[i];
    normalize(normal, sum);
    makeTangent(along, normal);
    makeTangent(upward, normal);
  }
  cross(sum, upward, normal);
  const weight = Math.sqrt(dot(along, along) / dot(upward, upward));
  for (let i = 0; i < 3; i++) sum[i] = along[i] + weight * sum[i];
  normalize(right, sum);
  cross(top, normal, right);
}

/**
 * Moves a node to the weighted mean of the points one cell from each neighbour, and then the fraction `pull` of the way
 * to the surface. With `level`, only the middle row keeps its length.
 */
function settle(node: SheetNode, { cell, level }: SheetGrid, pull: number): void {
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
    // Antiparallel axes sum to zero, so avoid dividing by it.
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
  readonly grid: SheetGrid;
  /** The middle node comes first. A sheet ends where it has crumpled, so some nodes may be missing. */
  nodes: SheetNode[] = [];
  private readonly nodesByNumber: (SheetNode | undefined)[];

  constructor(grid: SheetGrid) {
    this.grid = grid;
    this.nodesByNumber = new Array((2 * grid.columns + 1) * (2 * grid.rows + 1)).fill(undefined);
  }

  /** Nodes are numbered row by row. */
  numberOf(column: number, row: number): number {
    const { columns, rows } = this.grid;
    return (row + rows) * (2 * columns + 1) + column + columns;
  }

  nodeAt(column: number, row: number): SheetNode | undefined {
    const { columns, rows } = this.grid;
    return Math.abs(column) > columns || Math.abs(row) > rows
      ? undefined
      : this.nodesByNumber[this.numberOf(column, row)];
  }

  add(node: SheetNode): void {
    const { halfSize, cell } = this.grid;
    const within = Math.min(halfSize[0] / cell - Math.abs(node.column), halfSize[1] / cell - Math.abs(node.row));
    node.weight = Math.min(1, Math.max(WEIGHT_OUTSIDE, 1 + within));
    this.nodes.push(node);
    this.link(node.column, node.row, node);
  }

  remove(node: SheetNode): void {
    this.nodes = this.nodes.filter((other) => other !== node);
    this.link(node.column, node.row, undefined);
  }

  /** Evens out the cells. The number of sweeps is fixed, so that a dragged decal changes gradually. */
  relax(nodes: readonly SheetNode[], sweeps: number, pull: number): void {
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

  private link(column: number, row: number, node: SheetNode | undefined): void {
    this.nodesByNumber[this.numberOf(column, row)] = node;
    for (let k = 0; k < 4; k++) {
      const sign = k < 2 ? 1 : -1;
      const other = k & 1 ? this.nodeAt(column, row + sign) : this.nodeAt(column + sign, row);
      if (node) node.neighbours[k] = other;
      if (other) other.neighbours[(k + 2) % 4] = node;
    }
  }

  /** Slides whole columns on one side until they are a cell apart in the middle row, which cannot pull them alone. */
  private spaceColumns(side: number): void {
    const { cell, rows } = this.grid;
    for (let column = side; ; column += side) {
      const inner = this.nodeAt(column - side, 0);
      const outer = this.nodeAt(column, 0);
      if (!inner || !outer) return;
      subtract(along, outer.point, inner.point);
      const slide = side * this.clampSlide(cell - Math.sqrt(dot(along, along)));
      for (let row = -rows; row <= rows; row++) {
        const node = this.nodeAt(column, row);
        for (let i = 0; node && i < 3; i++) node.point[i] += slide * node.right[i];
      }
    }
  }

  private clampSlide(slide: number): number {
    const most = MAX_SLIDE * this.grid.cell;
    return Math.max(-most, Math.min(most, slide));
  }

  /** Slides a node along its column to the height of its row's middle node. Row 0 keeps the decal centre's height. */
  private keepLevel({ row, point, top }: SheetNode, up: Vec): void {
    const middle = this.nodeAt(0, row);
    if (!middle) return;
    const height = row === 0 ? 0 : dot(middle.point, up);
    const slope = dot(top, up);
    const slide = this.clampSlide(((height - dot(point, up)) * slope) / Math.max(slope ** 2, MIN_SLOPE ** 2));
    for (let i = 0; i < 3; i++) point[i] += slide * top[i];
  }
}
