/** Lays a sheet on the surface: a coarse one ring by ring from the centre, and then a finer one in its place. */
import { copy, cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import type { Ball } from './ball.js';
import { createNode, flatten, type Grid, type Node, Sheet } from './sheet.js';

/** In cells of the fine sheet: the radius of the ball, and how far below a node the surface may be. */
export const BALL = 2;
const SLACK = 1.5;
/** The share of its way to the surface that a node goes in a sweep. The less it is, the stiffer the sheet. */
const COARSE_PULL = 0.2;
const FINE_PULL = 0.6;
/** The sweeps after each step, how many of the outer rings they take in, and those that finish the coarse sheet. */
const SWEEPS = 6;
const RINGS_RELAXED = 4;
const LAST_SWEEPS = 40;
const MOST_SWINGS = 5;
/** A ball whose lean agrees with the surface to within this cosine is at rest. */
const AT_REST = 0.995;
/** A node of the fine sheet that agrees by less will move far, so it feels for the surface a second time. */
const SURE = 0.97;
/** The sheet does not turn by more than this cosine in one step, so it stays out of a mug and off the back of a panel. */
const SHARPEST_TURN = -0.2;
/** A node whose distance from a neighbour is less than this share of a cell has crumpled, and the sheet ends there. */
const CRUMPLED = 0.3;

const from = vec3();
const step = vec3();
const heading = vec3();
const lean = vec3();

/** Turns `v` by the shortest arc from one unit vector, which it is perpendicular to, to another. */
export function carry(out: Vec, v: Vec, before: Vec, after: Vec): void {
  const share = dot(v, after) / (1 + dot(before, after));
  for (let i = 0; i < 3; i++) out[i] = v[i] - share * (before[i] + after[i]);
}

/** Adds another's frame to a node's. `finishFrame` then makes it their mean. */
function addFrame(node: Node, other: Node): void {
  for (let i = 0; i < 3; i++) {
    node.right[i] += other.right[i];
    node.normal[i] += other.normal[i];
  }
}

function finishFrame({ right, top, normal }: Node): boolean {
  if (!normalize(normal, normal) || !flatten(right, normal)) return false;
  cross(top, normal, right);
  return true;
}

function feelGround(node: Node, ball: Ball, slack: number): void {
  node.ground.fill(0);
  const touch = ball.feel(node.point, node.normal, slack);
  if (!touch) return;
  node.groundHeight = dot(touch.normal, touch.point);
  if (dot(touch.normal, node.point) - node.groundHeight <= slack) copy(node.ground, touch.normal);
}

/** Swings a node that is a `step` on `from` until the ball on it rests on the surface. Returns false if it finds none. */
function swing(node: Node, ball: Ball, slack: number): boolean {
  const { point, normal, ground } = node;
  const squared = dot(step, step);
  for (let i = 0; i < 3; i++) point[i] = from[i] + step[i];
  copy(lean, normal);
  for (let swings = 0; swings < MOST_SWINGS; swings++) {
    const touch = ball.feel(point, lean, slack);
    if (!touch || dot(touch.normal, normal) < SHARPEST_TURN) return false;
    copy(ground, touch.normal);
    node.groundHeight = dot(ground, touch.point);
    const rise = node.groundHeight - dot(ground, from);
    carry(heading, step, normal, ground);
    if (Math.abs(rise) > slack || !flatten(heading, ground)) return false;
    const run = Math.sqrt(Math.max(squared - rise * rise, squared / 4));
    for (let i = 0; i < 3; i++) point[i] = from[i] + rise * ground[i] + run * heading[i];
    if (dot(ground, lean) > AT_REST) break;
    copy(lean, ground);
  }
  return true;
}

/** The node that follows on from those around it: on the surface, or else straight on. Null if there are none. */
function continueTo(sheet: Sheet, ball: Ball, column: number, row: number): Node | null {
  const node = createNode(column, row);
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
    carry(node.right, node.right, node.normal, node.ground);
    copy(node.normal, node.ground);
    finishFrame(node);
  } else {
    node.ground.fill(0);
    for (let i = 0; i < 3; i++) node.point[i] = from[i] + step[i];
  }
  return node;
}

function isCrumpled({ point, neighbours }: Node, cell: number): boolean {
  return neighbours.some((other) => {
    if (other) subtract(step, other.point, point);
    return other && dot(step, step) < (CRUMPLED * cell) ** 2;
  });
}

/** The columns and rows of a grid, by their rounded distance from its middle. */
function ringsOf({ columns, rows }: Grid): [number, number][][] {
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

/** Grows a sheet from the centre, where it has the frame of `right` and `normal`. */
export function grow(grid: Grid, ball: Ball, right: Vec, normal: Vec): Sheet {
  const sheet = new Sheet(grid);
  ball.radius = (BALL * grid.cell) / 2;
  const middle = createNode(0, 0);
  copy(middle.right, right);
  copy(middle.normal, normal);
  finishFrame(middle);
  feelGround(middle, ball, grid.cell);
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

/** The node of a grid twice as fine that lies among some of `coarse`, on the curve that their normals describe. */
function nodeAmong(coarse: Sheet, column: number, row: number): Node | null {
  const node = createNode(column, row);
  const parents: Node[] = [];
  for (let y = row >> 1; y <= (row + 1) >> 1; y++) {
    for (let x = column >> 1; x <= (column + 1) >> 1; x++) {
      const parent = coarse.nodeAt(x, y);
      if (!parent) return null;
      parents.push(parent);
    }
  }
  from.fill(0);
  for (const { point } of parents) for (let i = 0; i < 3; i++) from[i] += point[i] / parents.length;
  copy(node.point, from);
  for (const parent of parents) {
    addFrame(node, parent);
    subtract(step, parent.point, from);
    const bulge = dot(step, parent.normal) / (2 * parents.length);
    for (let i = 0; i < 3; i++) node.point[i] += bulge * parent.normal[i];
  }
  return finishFrame(node) ? node : null;
}

/** A sheet with cells of half the size. It keeps the lie of the coarse one, and follows the surface more closely. */
export function refine(coarse: Sheet, grid: Grid, ball: Ball): Sheet {
  const sheet = new Sheet(grid);
  ball.radius = BALL * grid.cell;
  for (const [column, row] of ringsOf(grid).flat()) {
    const node = nodeAmong(coarse, column, row);
    if (!node) continue;
    feelGround(node, ball, SLACK * grid.cell);
    sheet.add(node);
  }
  const unsure = sheet.nodes.filter(({ ground, normal }) => dot(ground, normal) < SURE);
  sheet.relax(sheet.nodes, SWEEPS, FINE_PULL);
  for (const node of unsure) feelGround(node, ball, SLACK * grid.cell);
  sheet.relax(sheet.nodes, SWEEPS, FINE_PULL);
  return sheet;
}
