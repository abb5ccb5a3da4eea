/** Drapes a wrapped decal's grid (the sheet) over the surface: a coarse one, ring by ring, then a finer one. */
import { copy, cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import type { Ball } from './ball.js';
import { makeTangent, Sheet, type SheetGrid, SheetNode } from './sheet.js';

/** The radius of the ball that probes for the surface, and how far below a node that may be, in fine cells. */
export const BALL_RADIUS = 2;
const SLACK = 1.5;
/** The fraction of its distance to the surface that a node moves in one sweep. Less makes the sheet stiffer. */
const COARSE_PULL = 0.2;
const FINE_PULL = 0.6;
/** The relaxation sweeps after each new ring, the outer rings that they cover, and the coarse sheet's final sweeps. */
const SWEEPS = 6;
const RINGS_RELAXED = 4;
const LAST_SWEEPS = 40;
const MAX_SWINGS = 5;
/** The ball is at rest when the cosine between its axis and the surface's normal is above this. */
const AT_REST = 0.995;
/** A fine node whose normal has a lower cosine with the ground's will move far, so its ground is found again. */
const WELL_ALIGNED = 0.97;
/** The cosine of the sharpest turn in one step. It keeps the sheet out of a mug and off the back of a panel. */
const SHARPEST_TURN = -0.2;
/** A node that is closer to a neighbour than this fraction of a cell has crumpled, and the sheet ends there. */
const CRUMPLED = 0.3;

const from = vec3();
const step = vec3();
const heading = vec3();
const ballAxis = vec3();

/** Rotates `v` by the shortest arc between the unit vectors `before` and `after`. `v` is perpendicular to `before`. */
export function transport(out: Vec, v: Vec, before: Vec, after: Vec): void {
  const factor = dot(v, after) / (1 + dot(before, after));
  for (let i = 0; i < 3; i++) out[i] = v[i] - factor * (before[i] + after[i]);
}

/** Adds the axes of `other` to those of `node`. `finishFrame` then turns the sums into an orthonormal frame. */
function addFrame(node: SheetNode, other: SheetNode): void {
  for (let i = 0; i < 3; i++) {
    node.right[i] += other.right[i];
    node.normal[i] += other.normal[i];
  }
}

function finishFrame({ right, top, normal }: SheetNode): boolean {
  if (!normalize(normal, normal) || !makeTangent(right, normal)) return false;
  cross(top, normal, right);
  return true;
}

function updateGround(node: SheetNode, ball: Ball, slack: number): void {
  node.ground.fill(0);
  const touch = ball.rest(node.point, node.normal, slack);
  if (!touch) return;
  node.groundHeight = dot(touch.normal, touch.point);
  if (dot(touch.normal, node.point) - node.groundHeight <= slack) copy(node.ground, touch.normal);
}

/** Swings a node about `from`, at the end of `step`, until its ball rests on the surface. Returns whether it does. */
function swing(node: SheetNode, ball: Ball, slack: number): boolean {
  const { point, normal, ground } = node;
  const squared = dot(step, step);
  for (let i = 0; i < 3; i++) point[i] = from[i] + step[i];
  copy(ballAxis, normal);
  for (let swings = 0; swings < MAX_SWINGS; swings++) {
    const touch = ball.rest(point, ballAxis, slack);
    if (!touch || dot(touch.normal, normal) < SHARPEST_TURN) return false;
    copy(ground, touch.normal);
    node.groundHeight = dot(ground, touch.point);
    const rise = node.groundHeight - dot(ground, from);
    transport(heading, step, normal, ground);
    if (Math.abs(rise) > slack || !makeTangent(heading, ground)) return false;
    const run = Math.sqrt(Math.max(squared - rise * rise, squared / 4));
    for (let i = 0; i < 3; i++) point[i] = from[i] + rise * ground[i] + run * heading[i];
    if (dot(ground, ballAxis) > AT_REST) break;
    copy(ballAxis, ground);
  }
  return true;
}

/** Creates a node that continues from its neighbours, on the surface or else straight on. Null if it has none. */
function continueTo(sheet: Sheet, ball: Ball, column: number, row: number): SheetNode | null {
  const node = new SheetNode(column, row);
  const { cell } = sheet.grid;
  let count = 0;
  from.fill(0);
  step.fill(0);
  for (let y = -1; y <= 1; y++) {
    for (let x = -1; x <= 1; x++) {
      const other = sheet.nodeAt(column - x, row - y);
      if (!other) continue;
      count++;
      addFrame(node, other);
      for (let i = 0; i < 3; i++) {
        from[i] += other.point[i];
        step[i] += cell * (x * other.right[i] + y * other.top[i]);
      }
    }
  }
  if (!finishFrame(node)) return null;
  for (let i = 0; i < 3; i++) {
    from[i] /= count;
    step[i] /= count;
  }
  if (swing(node, ball, cell)) {
    transport(node.right, node.right, node.normal, node.ground);
    copy(node.normal, node.ground);
    finishFrame(node);
  } else {
    node.ground.fill(0);
    for (let i = 0; i < 3; i++) node.point[i] = from[i] + step[i];
  }
  return node;
}

function isCrumpled({ point, neighbours }: SheetNode, cell: number): boolean {
  return neighbours.some((other) => {
    if (other) subtract(step, other.point, point);
    return other && dot(step, step) < (CRUMPLED * cell) ** 2;
  });
}

/** Groups the (column, row) pairs of a grid by their rounded distance from its middle. */
function ringsOf({ columns, rows }: SheetGrid): [number, number][][] {
  const rings: [number, number][][] = [];
  for (let row = -rows; row <= rows; row++) {
    for (let column = -columns; column <= columns; column++) {
      const ring = Math.round(Math.sqrt(column * column + row * row));
      rings[ring] ??= [];
      rings[ring].push([column, row]);
    }
  }
  return rings;
}

/** Grows a sheet outward from the decal's centre, where its axes are `right` and `normal`. */
export function grow(grid: SheetGrid, ball: Ball, right: Vec, normal: Vec): Sheet {
  const sheet = new Sheet(grid);
  ball.radius = (BALL_RADIUS * grid.cell) / 2;
  const middle = new SheetNode(0, 0);
  copy(middle.right, right);
  copy(middle.normal, normal);
  finishFrame(middle);
  updateGround(middle, ball, grid.cell);
  sheet.add(middle);
  const starts = [0];
  for (const ring of ringsOf(grid).slice(1)) {
    starts.push(sheet.nodes.length);
    for (const node of ring.map(([column, row]) => continueTo(sheet, ball, column, row))) if (node) sheet.add(node);
    const outer = sheet.nodes.slice(starts.at(-RINGS_RELAXED) ?? 0);
    sheet.relax(outer, SWEEPS, COARSE_PULL);
    for (const node of outer) if (node !== middle && isCrumpled(node, grid.cell)) sheet.remove(node);
  }
  sheet.relax(sheet.nodes, LAST_SWEEPS, COARSE_PULL);
  return sheet;
}

/** Interpolates a node of the fine grid between coarse nodes, on the curve that their normals describe. */
function interpolateNode(coarse: Sheet, column: number, row: number): SheetNode | null {
  const node = new SheetNode(column, row);
  const parents: SheetNode[] = [];
  for (let y = row >> 1; y <= (row + 1) >> 1; y++) {
    for (let x = column >> 1; x <= (column + 1) >> 1; x++) {
      const parent = coarse.nodeAt(x, y);
      if (!parent) return null;
      parents.push(parent);
    }
  }
  for (const { point } of parents) for (let i = 0; i < 3; i++) node.point[i] += point[i] / parents.length;
  copy(from, node.point);
  for (const parent of parents) {
    addFrame(node, parent);
    subtract(step, parent.point, from);
    const bulge = dot(step, parent.normal) / (2 * parents.length);
    for (let i = 0; i < 3; i++) node.point[i] += bulge * parent.normal[i];
  }
  return finishFrame(node) ? node : null;
}

/** Returns a sheet with cells half as wide, which lies as the coarse one does but follows the surface more closely. */
export function refine(coarse: Sheet, grid: SheetGrid, ball: Ball): Sheet {
  const sheet = new Sheet(grid);
  ball.radius = BALL_RADIUS * grid.cell;
  for (const [column, row] of ringsOf(grid).flat()) {
    const node = interpolateNode(coarse, column, row);
    if (!node) continue;
    updateGround(node, ball, SLACK * grid.cell);
    sheet.add(node);
  }
  const misaligned = sheet.nodes.filter(({ ground, normal }) => dot(ground, normal) < WELL_ALIGNED);
  sheet.relax(sheet.nodes, SWEEPS, FINE_PULL);
  for (const node of misaligned) updateGround(node, ball, SLACK * grid.cell);
  sheet.relax(sheet.nodes, SWEEPS, FINE_PULL);
  return sheet;
}
