/**
 * Uses a sheet as a curved projector: maps a point in space to the place on the sheet whose normal passes through it. A
 * place is a column, a row and a height above the sheet, all measured in cells.
 */
import { createBox, emptyBox, expandBox } from '../../../../math/box.js';
import { cross, dot, normalize, type Vec, vec3 } from '../../../../math/vector.js';
import type { FacetCorner } from './divide.js';
import type { Sheet, SheetGrid } from './sheet.js';

/** How far above and below the sheet the image is projected, in cells. */
export const PROJECTION_DEPTH = 1.5;
/** How far from a node a point may lie and still be located, in cells. */
const REACH = 2.5;
/** A penalty on a node's squared distance from a voxel, for each cell between the node and the sheet's middle. */
const OFF_CENTRE_PENALTY = 0.3;
const MAX_ITERATIONS = 10;
/** Newton's method stops after a step shorter than this, in cells. No step is longer than `MAX_STEP`. */
const TOLERANCE = 1e-3;
const MAX_STEP = 1;
/** How many located points are cached. About six triangles ask for each vertex, one soon after another. */
const CACHE_SIZE = 1024;

const residual = vec3();
const alongRow = vec3();
const alongColumn = vec3();
const normal = vec3();
const across = vec3();

/** Packs each node's point, in cells, and its normal. Smoothed normals cross each other only far from the sheet. */
function packNodes(sheet: Sheet): Float64Array {
  const { columns, rows, cell } = sheet.grid;
  const width = 2 * columns + 1;
  let nodes = new Float64Array(6 * width * (2 * rows + 1)).fill(NaN);
  const places = sheet.nodes.map(({ column, row }) => 6 * sheet.numberOf(column, row));
  for (const [index, node] of sheet.nodes.entries()) {
    for (let i = 0; i < 3; i++) nodes[places[index] + i] = node.point[i] / cell;
    nodes.set(node.normal, places[index] + 3);
  }
  // Average each normal with its neighbours, first along rows and then along columns.
  for (let pass = 0; pass < 2; pass++) {
    const smoother = nodes.slice();
    const next = pass ? 6 * width : 6;
    for (let index = 0; index < places.length; index++) {
      const { neighbours } = sheet.nodes[index];
      if (!neighbours[pass] || !neighbours[2 + pass]) continue;
      const at = places[index] + 3;
      for (let i = 0; i < 3; i++) normal[i] = nodes[at + i - next] + nodes[at + i] + nodes[at + i + next];
      if (normalize(normal, normal)) for (let i = 0; i < 3; i++) smoother[at + i] = normal[i];
    }
    nodes = smoother;
  }
  return nodes;
}

export class Chart {
  /** The bounding box of the space that the image is projected into. */
  readonly printBounds = emptyBox(createBox());
  /** The bounding box of the points that can be located. */
  private readonly bounds = emptyBox(createBox());
  readonly grid: SheetGrid;
  private readonly nodes: Float64Array;
  /** For each voxel of `bounds`, a cube one cell wide, 1 plus the number of the node to start from, or 0 if none. */
  private readonly starts: Uint16Array;
  private readonly voxels: number[];
  /** A hash table of located points. Each entry is a point followed by its place. */
  private readonly cache = new Float64Array(6 * CACHE_SIZE).fill(NaN);

  constructor(sheet: Sheet) {
    const { cell } = sheet.grid;
    const { bounds } = this;
    this.grid = sheet.grid;
    this.nodes = packNodes(sheet);
    for (const node of sheet.nodes) {
      expandBox(bounds, node.point);
      for (let i = 0; i < 3; i++) {
        const room = cell * (PROJECTION_DEPTH * Math.abs(node.normal[i]) + 0.5);
        this.printBounds[i] = Math.min(this.printBounds[i], node.point[i] - room);
        this.printBounds[3 + i] = Math.max(this.printBounds[3 + i], node.point[i] + room);
      }
    }
    // The extra 0.47 keeps a flat sheet off the faces of the voxels, where rounding would choose between them.
    for (let i = 0; i < 6; i++) bounds[i] += (i < 3 ? -1 : 1) * (REACH + 0.47) * cell;
    this.voxels = [0, 1, 2].map((i) => Math.ceil((bounds[3 + i] - bounds[i]) / cell));
    this.starts = new Uint16Array(this.voxels[0] * this.voxels[1] * this.voxels[2]);
    this.findStarts(sheet);
  }

  /**
   * Sets `out` to the place of a point, or returns false if it has none. The answer depends on the point alone, so
   * triangles that share a vertex agree exactly, and the decal has no cracks.
   */
  locate(out: Vec, point: FacetCorner): boolean {
    const { cache, bounds, voxels } = this;
    const { cell, columns, rows } = this.grid;
    const at = 6 * (((point[0] * 7919.3 + point[1] * 5417.7 + point[2] * 3571.1) / cell) & (CACHE_SIZE - 1));
    if (cache[at] !== point[0] || cache[at + 1] !== point[1] || cache[at + 2] !== point[2]) {
      let voxel = 0;
      for (let i = 0; i < 3; i++) {
        const index = Math.floor((point[i] - bounds[i]) / cell);
        if (!(index >= 0 && index < voxels[i])) return false;
        voxel = voxel * voxels[i] + index;
      }
      const node = this.starts[voxel] - 1;
      if (node < 0) return false;
      out[0] = (node % (2 * columns + 1)) - columns;
      out[1] = Math.floor(node / (2 * columns + 1)) - rows;
      if (!this.solve(out, point)) out[0] = NaN;
      for (let i = 0; i < 3; i++) {
        cache[at + i] = point[i];
        cache[at + 3 + i] = out[i];
      }
    }
    for (let i = 0; i < 3; i++) out[i] = cache[at + 3 + i];
    return !Number.isNaN(out[0]);
  }

  /** Like `locate`, but starts from `place` and overwrites it. This picks the lap where the sheet overlaps itself. */
  locateFrom(place: Vec, point: FacetCorner): boolean {
    if (!this.solve(place, point)) return false;
    // Solve again from the nearest node, so that the result does not depend on the starting place.
    for (let i = 0; i < 2; i++) place[i] = Math.round(place[i]);
    return this.solve(place, point);
  }

  /** Refines `place` by Newton's method, starting from its column and row. Returns whether that converged. */
  private solve(place: Vec, point: FacetCorner): boolean {
    const { nodes } = this;
    const { columns, rows, cell } = this.grid;
    place[2] = 0;
    for (let steps = 0; steps < MAX_ITERATIONS; steps++) {
      // Beyond the sheet's border, the outermost cells are extrapolated.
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
        residual[i] = point[i] / cell - (lowLeft + x * lowRun + y * alongColumn[i]);
      }
      cross(across, alongRow, alongColumn);
      const determinant = dot(across, normal);
      // Here the normals have crossed, or a node is missing.
      if (!(determinant > 1e-3)) return false;
      const dz = dot(across, residual) / determinant;
      cross(across, normal, residual);
      const dx = dot(across, alongColumn) / determinant;
      const dy = -dot(across, alongRow) / determinant;
      const length = Math.abs(dx) + Math.abs(dy);
      const damping = length > MAX_STEP ? MAX_STEP / length : 1;
      place[0] += damping * dx;
      place[1] += damping * dy;
      place[2] += damping * dz;
      if (length + Math.abs(dz) < TOLERANCE) return true;
    }
    return false;
  }

  /** Gives each voxel its nearest node. Where the sheet overlaps itself, the node nearer its middle wins. */
  private findStarts(sheet: Sheet): void {
    const { bounds, voxels, starts } = this;
    const scores = new Float32Array(starts.length).fill(Infinity);
    for (const { point, column, row } of sheet.nodes) {
      const [x, y, z] = [0, 1, 2].map((i) => (point[i] - bounds[i]) / sheet.grid.cell - 0.5);
      const number = 1 + sheet.numberOf(column, row);
      const penalty = OFF_CENTRE_PENALTY * Math.sqrt(column * column + row * row);
      for (let i = Math.ceil(x - REACH); i <= x + REACH; i++) {
        for (let j = Math.ceil(y - REACH); j <= y + REACH; j++) {
          const flat = (i - x) * (i - x) + (j - y) * (j - y);
          const depth = Math.sqrt(REACH * REACH - flat);
          if (!(depth > 0)) continue;
          for (let k = Math.ceil(z - depth); k <= z + depth; k++) {
            const voxel = (i * voxels[1] + j) * voxels[2] + k;
            const score = flat + (k - z) * (k - z) + penalty;
            if (score >= scores[voxel]) continue;
            scores[voxel] = score;
            starts[voxel] = number;
          }
        }
      }
    }
  }
}
