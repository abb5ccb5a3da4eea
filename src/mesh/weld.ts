import type { Vec } from '../math/vector.js';

/** A cell of the hash grid is this many tolerances wide, so that few points need to look into a neighbouring cell. */
const CELL = 32;

function hashCell(x: number, y: number, z: number): number {
  return (Math.imul(x, 0x2c1b3c6d) + Math.imul(y, 0x297a2d39) + Math.imul(z, 0x61c88647)) >> 2;
}

/** Gives each point an id, in the order first seen. Points within `tolerance` on every axis get the same id. */
export class VertexWelder {
  /** The packed coordinates of the first point that got each id. */
  readonly points: number[] = [];
  readonly tolerance: number;
  /** A linked list per cell: `newest` has each cell's last point, and `earlier` each point's predecessor, or −1. */
  private readonly newest = new Map<number, number>();
  private readonly earlier: number[] = [];

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  private findIn(cell: number, point: Vec): number {
    const { points, tolerance } = this;
    for (let id = this.newest.get(cell) ?? -1; id >= 0; id = this.earlier[id]) {
      let axis = 0;
      while (axis < 3 && Math.abs(points[3 * id + axis] - point[axis]) <= tolerance) axis++;
      if (axis === 3) return id;
    }
    return -1;
  }

  add(point: Vec): number {
    // The cell coordinates wrap around, because adding 1 to a very large number would not change it.
    const x = (point[0] / (CELL * this.tolerance)) % 2 ** 32;
    const y = (point[1] / (CELL * this.tolerance)) % 2 ** 32;
    const z = (point[2] / (CELL * this.tolerance)) % 2 ** 32;
    for (let i = Math.round(x - 1 / CELL); i <= Math.round(x + 1 / CELL); i++) {
      for (let j = Math.round(y - 1 / CELL); j <= Math.round(y + 1 / CELL); j++) {
        for (let k = Math.round(z - 1 / CELL); k <= Math.round(z + 1 / CELL); k++) {
          const found = this.findIn(hashCell(i, j, k), point);
          if (found >= 0) return found;
        }
      }
    }
    const cell = hashCell(Math.round(x), Math.round(y), Math.round(z));
    const id = this.earlier.push(this.newest.get(cell) ?? -1) - 1;
    this.newest.set(cell, id);
    this.points.push(point[0], point[1], point[2]);
    return id;
  }
}
