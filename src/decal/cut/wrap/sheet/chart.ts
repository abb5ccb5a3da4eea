/** A sheet as a curved projector: for a point of space, the place on the sheet whose normal passes through it. */
import { createBox, emptyBox, expandBox } from '../../../../math/box.js';
import { cross, dot, normalize, type Vec, vec3 } from '../../../../math/vector.js';
import type { Corner } from './divide.js';
import type { Sheet } from './sheet.js';

/** In cells, how far above and below the sheet the image is thrown. */
export const THROW = 1.5;
/** In cells, how far from a node a point may lie and still be located. */
const REACH = 2.5;
/** What each cell of a node's distance from the middle adds to the square of its distance from a cube. */
const HANDICAP = 0.3;
/** How often normals are averaged with their neighbours', along rows and then columns. */
const SMOOTHINGS = 1;
const MOST_STEPS = 10;
/** In cells, the step of Newton's method that is the last, and the longest that is taken. */
const LAST_STEP = 1e-3;
const LONGEST_STEP = 1;
/** How many answers are remembered. Each vertex is asked for by about six triangles, which come close together. */
const REMEMBERED = 1024;

const miss = vec3();
const alongRow = vec3();
const alongColumn = vec3();
const normal = vec3();
const across = vec3();

/** By node, its point in cells and its normal. Normals are smoothed, so that they cross only well off the sheet. */
function packNodes(sheet: Sheet): Float64Array {
  const { columns, rows, cell } = sheet.grid;
  const width = 2 * columns + 1;
  let nodes = new Float64Array(6 * width * (2 * rows + 1)).fill(NaN);
  const places = sheet.nodes.map(({ column, row }) => 6 * sheet.numberOf(column, row));
  for (const [index, node] of sheet.nodes.entries()) {
    for (let i = 0; i < 3; i++) nodes[places[index] + i] = node.point[i] / cell;
    nodes.set(node.normal, places[index] + 3);
  }
  for (let pass = 0; pass < 2 * SMOOTHINGS; pass++) {
    const smoother = nodes.slice();
    const next = pass & 1 ? 6 * width : 6;
    for (let index = 0; index < places.length; index++) {
      const { neighbours } = sheet.nodes[index];
      if (!neighbours[pass & 1] || !neighbours[2 + (pass & 1)]) continue;
      const at = places[index] + 3;
      for (let i = 0; i < 3; i++) normal[i] = nodes[at + i - next] + nodes[at + i] + nodes[at + i + next];
      if (normalize(normal, normal)) for (let i = 0; i < 3; i++) smoother[at + i] = normal[i];
    }
    nodes = smoother;
  }
  return nodes;
}

export class Chart {
  /** Around all that the sheet throws the image on. */
  readonly lit = emptyBox(createBox());
  /** Around all that can be located. */
  private readonly bounds = emptyBox(createBox());
  readonly cell: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly nodes: Float64Array;
  /** Space is divided into cubes of a cell's size. By cube, 1 more than the number of the node to start from. */
  private readonly starts: Uint16Array;
  private readonly cubes: number[];
  /** Points, each followed by its place. */
  private readonly answers = new Float64Array(6 * REMEMBERED).fill(NaN);

  constructor(sheet: Sheet) {
    const { cell, columns, rows } = sheet.grid;
    const { bounds } = this;
    this.cell = cell;
    this.columns = columns;
    this.rows = rows;
    this.nodes = packNodes(sheet);
    for (const node of sheet.nodes) {
      expandBox(bounds, node.point);
      for (let i = 0; i < 3; i++) {
        const room = cell * (THROW * Math.abs(node.normal[i]) + 0.5);
        this.lit[i] = Math.min(this.lit[i], node.point[i] - room);
        this.lit[3 + i] = Math.max(this.lit[3 + i], node.point[i] + room);
      }
    }
    // The odd margin keeps a flat sheet off the walls of the cubes.
    for (let i = 0; i < 6; i++) bounds[i] += (i < 3 ? -1 : 1) * (REACH + 0.47) * cell;
    this.cubes = [0, 1, 2].map((i) => Math.ceil((bounds[3 + i] - bounds[i]) / cell));
    this.starts = new Uint16Array(this.cubes[0] * this.cubes[1] * this.cubes[2]);
    this.findStarts(sheet);
  }

  /**
   * Sets `out` to the column, the row and the height of a point, all in cells. Returns false if it has none.
   * The answer depends on the point alone, so triangles that share a corner agree to the last bit.
   */
  locate(out: Vec, point: Corner): boolean {
    const { answers, bounds, cell, cubes } = this;
    const at = 6 * (((point[0] * 7919.3 + point[1] * 5417.7 + point[2] * 3571.1) / cell) & (REMEMBERED - 1));
    if (answers[at] !== point[0] || answers[at + 1] !== point[1] || answers[at + 2] !== point[2]) {
      let cube = 0;
      for (let i = 0; i < 3; i++) {
        const index = Math.floor((point[i] - bounds[i]) / cell);
        if (!(index >= 0 && index < cubes[i])) return false;
        cube = cube * cubes[i] + index;
      }
      const node = this.starts[cube] - 1;
      if (node < 0) return false;
      const width = 2 * this.columns + 1;
      out[0] = (node % width) - this.columns;
      out[1] = Math.floor(node / width) - this.rows;
      if (!this.locateNear(out, point)) out[0] = NaN;
      for (let i = 0; i < 3; i++) {
        answers[at + i] = point[i];
        answers[at + 3 + i] = out[i];
      }
    }
    for (let i = 0; i < 3; i++) out[i] = answers[at + 3 + i];
    return !Number.isNaN(out[0]);
  }

  /** As `locate`, but for a point on the same lap as `place`, however far from a node. */
  locateFrom(place: Vec, point: Corner): boolean {
    if (!this.locateNear(place, point)) return false;
    // Again from the nearest node, so that where it began leaves no trace.
    for (let i = 0; i < 2; i++) place[i] = Math.round(place[i]);
    return this.locateNear(place, point);
  }

  /** Newton's method, from the column and the row that `place` has. */
  private locateNear(place: Vec, point: Corner): boolean {
    const { nodes, columns, rows, cell } = this;
    place[2] = 0;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      // Beyond the border, the last cells go on.
      const column = Math.max(-columns, Math.min(columns - 1, Math.floor(place[0])));
      const row = Math.max(-rows, Math.min(rows - 1, Math.floor(place[1])));
      const x = place[0] - column;
      const y = place[1] - row;
      const z = place[2];
      const first = 6 * ((row + rows) * (2 * columns + 1) + column + columns);
      for (let i = 0, low = first, high = first + 6 * (2 * columns + 1); i < 3; i++, low++, high++) {
        const lowLeft = nodes[low] + z * nodes[low + 3];
        const highLeft = nodes[high] + z * nodes[high + 3];
        const lowRun = nodes[low + 6] + z * nodes[low + 9] - lowLeft;
        const highRun = nodes[high + 6] + z * nodes[high + 9] - highLeft;
        const lowNormal = nodes[low + 3] + x * (nodes[low + 9] - nodes[low + 3]);
        normal[i] = lowNormal + y * (nodes[high + 3] + x * (nodes[high + 9] - nodes[high + 3]) - lowNormal);
        alongRow[i] = lowRun + y * (highRun - lowRun);
        alongColumn[i] = highLeft - lowLeft + x * (highRun - lowRun);
        miss[i] = point[i] / cell - (lowLeft + x * lowRun + y * alongColumn[i]);
      }
      cross(across, alongRow, alongColumn);
      const volume = dot(across, normal);
      // Here the normals have crossed, or a node is missing.
      if (!(volume > 1e-3)) return false;
      const dz = dot(across, miss) / volume;
      cross(across, normal, miss);
      const dx = dot(across, alongColumn) / volume;
      const dy = -dot(across, alongRow) / volume;
      const length = Math.abs(dx) + Math.abs(dy);
      const share = length > LONGEST_STEP ? LONGEST_STEP / length : 1;
      place[0] += share * dx;
      place[1] += share * dy;
      place[2] += share * dz;
      if (length + Math.abs(dz) < LAST_STEP) return true;
    }
    return false;
  }

  /** Gives each cube its nearest node. Where the sheet comes round to itself, the one nearer its middle wins. */
  private findStarts(sheet: Sheet): void {
    const { bounds, cell, cubes, starts } = this;
    const scores = new Float32Array(starts.length).fill(Infinity);
    for (const { point, column, row } of sheet.nodes) {
      const [x, y, z] = [0, 1, 2].map((i) => (point[i] - bounds[i]) / cell - 0.5);
      const number = 1 + sheet.numberOf(column, row);
      const handicap = HANDICAP * Math.sqrt(column * column + row * row);
      for (let i = Math.ceil(x - REACH); i <= x + REACH; i++) {
        for (let j = Math.ceil(y - REACH); j <= y + REACH; j++) {
          const flat = (i - x) * (i - x) + (j - y) * (j - y);
          const depth = Math.sqrt(REACH * REACH - flat);
          if (!(depth > 0)) continue;
          for (let k = Math.ceil(z - depth); k <= z + depth; k++) {
            const cube = (i * cubes[1] + j) * cubes[2] + k;
            const score = flat + (k - z) * (k - z) + handicap;
            if (score >= scores[cube]) continue;
            scores[cube] = score;
            starts[cube] = number;
          }
        }
      }
    }
  }
}
