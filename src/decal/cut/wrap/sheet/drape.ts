/** Wraps an image on any surface, by laying a stiff sheet on it and using the sheet as a curved projector. */
import { cross, dot, normalize, type Vec, vec3 } from '../../../../math/vector.js';
import { type Projector, reaim } from '../../projector.js';
import type { MappedTriangle } from '../occlusion.js';
import type { WrapSurface } from '../surface.js';
import { Ball } from './ball.js';
import { Chart } from './chart.js';
import { grow, refine, transport } from './lay.js';
import { printFromSheet } from './print.js';
import type { Sheet, SheetGrid } from './sheet.js';
import { findStart, type SheetStart } from './start.js';

/** About how many cells cover the image, and the most that may lie along its longer side. */
const CELLS = 120;
const MAX_CELLS_ALONG = 100;
/** The limit on a sheet's nodes. It matters on a body far smaller than the image, where cells are small. */
const MAX_NODES = 1500;
/** How far the sheet extends beyond the image, in cells. */
const MARGIN = 0.1;

/** The width of a cell for an image of this size. A narrow body gets smaller cells. */
export function sheetCellSize(size: Vec): number {
  return Math.max(Math.sqrt((size[0] * size[1]) / CELLS), Math.max(size[0], size[1]) / MAX_CELLS_ALONG);
}

/** Converts a world direction to the projector's frame. */
export function toProjectorFrame({ right, top, normal }: Projector, direction: Vec): Vec {
  return Float64Array.of(dot(right, direction), dot(top, direction), dot(normal, direction));
}

/** The image's right if the projector were aimed along the given normal. Both are in the projector's frame. */
function rightFor(projector: Projector, [x, y, z]: Vec): Vec {
  const { right, top } = projector;
  const normal = projector.normal.map((value, i) => x * right[i] + y * top[i] + z * value);
  return toProjectorFrame(projector, reaim(projector, normal).right);
}

/** The unit direction of a horizontal row, or null within 5° of flat ground, where any direction is horizontal. */
export function levelRow(up: Vec, normal: Vec): Vec | null {
  const row = vec3();
  cross(row, up, normal);
  return Math.hypot(...row) > 0.08715574274765817 && normalize(row, row) ? row : null;
}

/** Sizes a grid whose rows run along `row` so that it covers an image whose width runs along `right`. */
function gridFor(size: Vec, cell: number, right: Vec, row: Vec, level: Vec | null): SheetGrid {
  const cos = Math.min(1, Math.abs(dot(right, row)));
  const sin = Math.sqrt(1 - cos * cos);
  const halfSize = [(cos * size[0] + sin * size[1]) / 2, (sin * size[0] + cos * size[1]) / 2];
  const [columns, rows] = halfSize.map((half) => Math.ceil(half / cell + MARGIN));
  const shorter = Math.min(columns, rows, Math.floor(Math.sqrt(MAX_NODES) / 2));
  const most = Math.min(MAX_CELLS_ALONG, Math.floor(MAX_NODES / 4 / shorter));
  return { cell, columns: Math.min(columns, most), rows: Math.min(rows, most), halfSize, level };
}

/** The mean angle from a sheet's rows to `right` near its middle. On a bump, a wider area is averaged. */
function angleOn({ nodes }: Sheet, right: Vec, { upright, bump }: SheetStart): number {
  const radius = 1.5 + 4 * bump;
  const carried = vec3();
  let cos = 0;
  let sin = 0;
  for (const node of nodes) {
    const weight = Math.exp(-(node.column ** 2 + node.row ** 2) / radius ** 2);
    transport(carried, right, upright, node.normal);
    cos += weight * dot(carried, node.right) || 0;
    sin += weight * dot(carried, node.top) || 0;
  }
  return Math.atan2(sin, cos);
}

export function drape(surface: WrapSurface, projector: Projector): MappedTriangle[] {
  const { size } = projector;
  const ball = new Ball(surface);
  const start = findStart(surface, sheetCellSize(size));
  const aimed = rightFor(projector, start.upright);
  const right = vec3();
  transport(right, aimed, start.upright, start.normal);
  const up = projector.level && toProjectorFrame(projector, projector.level);
  const row = up && levelRow(up, start.normal);
  const grid = gridFor(size, start.cell, right, row ?? right, row && up);
  const coarse = { ...grid, cell: 2 * grid.cell, columns: Math.ceil(grid.columns / 2), rows: Math.ceil(grid.rows / 2) };
  const sheet = refine(grow(coarse, ball, row ?? right, start.normal), grid, ball);
  // Relaxation may turn a sheet a little, so measure its angle. Level rows cannot turn, and need only the option.
  const angle = row ? projector.aim.angle : angleOn(sheet, aimed, start);
  return printFromSheet(surface, new Chart(sheet), size, angle);
}
