/** The way to wrap any surface: a stiff sheet is laid on it, and used as a curved projector. */
import { cross, dot, normalize, type Vec, vec3 } from '../../../../math/vector.js';
import { type Projector, reaim } from '../../projector.js';
import type { MappedTriangle } from '../layers.js';
import type { Surface } from '../surface.js';
import { Ball } from './ball.js';
import { Chart } from './chart.js';
import { carry, grow, refine } from './lay.js';
import { printFromSheet } from './print.js';
import type { Grid, Sheet } from './sheet.js';
import { findStart, type Start } from './start.js';

/** How many cells the image takes, and the most along its length. */
const CELLS = 120;
const MOST_ALONG = 100;
/** The most nodes that a sheet has on a body that is far smaller than the image. */
const MOST_NODES = 1500;
/** In cells, how far the sheet goes beyond the image. */
const MARGIN = 0.1;

/** The side of a cell, where the surface asks for no smaller one. */
export function cellOf(size: Vec): number {
  return Math.max(Math.sqrt((size[0] * size[1]) / CELLS), Math.max(size[0], size[1]) / MOST_ALONG);
}

/** A world direction in the projector's frame. */
export function toFrame({ right, top, normal }: Projector, direction: Vec): Vec {
  return Float64Array.of(dot(right, direction), dot(top, direction), dot(normal, direction));
}

/** The image's right, in the projector's frame, had it been aimed along a normal in that frame. */
function rightFor(projector: Projector, [x, y, z]: Vec): Vec {
  const { right, top } = projector;
  const normal = projector.normal.map((value, i) => x * right[i] + y * top[i] + z * value);
  return toFrame(projector, reaim(projector, normal).right);
}

/** The unit direction of a level row. Null within 5° of level ground, where every row is one. */
export function levelRow(up: Vec, normal: Vec): Vec | null {
  const row = vec3();
  cross(row, up, normal);
  return Math.hypot(...row) > 0.08715574274765817 && normalize(row, row) ? row : null;
}

/** A grid along `row` that holds an image along `right`. */
function gridFor(size: Vec, cell: number, right: Vec, row: Vec, level: Vec | null): Grid {
  const cos = Math.min(1, Math.abs(dot(right, row)));
  const sin = Math.sqrt(1 - cos * cos);
  const halves = [(cos * size[0] + sin * size[1]) / 2, (sin * size[0] + cos * size[1]) / 2];
  const [columns, rows] = halves.map((half) => Math.ceil(half / cell + MARGIN));
  const shorter = Math.min(columns, rows, Math.floor(Math.sqrt(MOST_NODES) / 2));
  const most = Math.min(MOST_ALONG, Math.floor(MOST_NODES / 4 / shorter));
  return { cell, columns: Math.min(columns, most), rows: Math.min(rows, most), halves, level };
}

/** The angle from a sheet's rows to `right`, around its middle. On a bump it is the mean over a wider area. */
function angleOn({ nodes }: Sheet, right: Vec, { upright, bump }: Start): number {
  const radius = 1.5 + 4 * bump;
  const carried = vec3();
  let cos = 0;
  let sin = 0;
  for (const node of nodes) {
    const weight = Math.exp(-(node.column ** 2 + node.row ** 2) / radius ** 2);
    carry(carried, right, upright, node.normal);
    cos += weight * dot(carried, node.right) || 0;
    sin += weight * dot(carried, node.top) || 0;
  }
  return Math.atan2(sin, cos);
}

export function drape(surface: Surface, projector: Projector): MappedTriangle[] {
  const { size } = projector;
  const ball = new Ball(surface);
  const start = findStart(surface, cellOf(size));
  const aimed = rightFor(projector, start.upright);
  const right = vec3();
  carry(right, aimed, start.upright, start.normal);
  const up = projector.level && toFrame(projector, projector.level);
  const row = up && levelRow(up, start.normal);
  const grid = gridFor(size, start.cell, right, row ?? right, row && up);
  const coarse = { ...grid, cell: 2 * grid.cell, columns: Math.ceil(grid.columns / 2), rows: Math.ceil(grid.rows / 2) };
  const sheet = refine(grow(coarse, ball, row ?? right, start.normal), grid, ball);
  // Relaxing lets a sheet turn a little, unless its rows are level. Then the image turns by `angle` alone.
  const angle = row ? projector.aim.angle : angleOn(sheet, aimed, start);
  return printFromSheet(surface, new Chart(sheet), size, angle);
}
