import type { Vec } from '../math/vector.js';
import { lengthen } from './lengthen.js';

/** Points are kept this much further apart than asked, which covers their rounding to float32 in most scenes. */
const MARGIN = 1.0001;

function hash(x: number, y: number, z: number): number {
  const h = Math.imul(x | 0, 0x9e3779b1) + Math.imul(y | 0, 0x85ebca6b) + Math.imul(z | 0, 0xc2b2ae35);
  return h ^ (h >>> 15);
}

/** Points that keep their distance. The grid's cells are hashed, so it takes memory for its points alone. */
export class SpacingGrid {
  private readonly reach: number;
  private readonly cellsPerUnit: number;
  private count = 0;
  private points: Float64Array = new Float64Array(3 * 64);
  /** Chains of the points that share a hash, numbered from 1: the first of each, and the next after each point. */
  private heads = new Int32Array(4 * 64);
  private next = new Int32Array(64);

  constructor(spacing: number) {
    this.reach = MARGIN * spacing;
    // A cell is two reaches wide, so a point's neighbours are in 8 cells. The floor keeps cell numbers hashable.
    this.cellsPerUnit = 1 / Math.max(2 * this.reach, 1e-15);
  }

  hasRoom(point: Vec): boolean {
    const { points, heads, next, reach, cellsPerUnit } = this;
    const u = point[0] * cellsPerUnit;
    const v = point[1] * cellsPerUnit;
    const w = point[2] * cellsPerUnit;
    const x = Math.floor(u);
    const y = Math.floor(v);
    const z = Math.floor(w);
    const otherX = u - x < 0.5 ? x - 1 : x + 1;
    const otherY = v - y < 0.5 ? y - 1 : y + 1;
    const otherZ = w - z < 0.5 ? z - 1 : z + 1;
    for (let cell = 0; cell < 8; cell++) {
      const slot = hash(cell & 1 ? otherX : x, cell & 4 ? otherY : y, cell & 2 ? otherZ : z) & (heads.length - 1);
      for (let i = heads[slot] - 1; i >= 0; i = next[i] - 1) {
        const dx = points[3 * i] - point[0];
        const dy = points[3 * i + 1] - point[1];
        const dz = points[3 * i + 2] - point[2];
        if (dx * dx + dy * dy + dz * dz < reach * reach) return false;
      }
    }
    return true;
  }

  add(point: Vec): void {
    if (this.count === this.next.length) {
      this.points = lengthen(this.points, 6 * this.count);
      this.heads = new Int32Array(8 * this.count);
      this.next = new Int32Array(2 * this.count);
      for (let i = 0; i < this.count; i++) this.link(i);
    }
    this.points.set(point, 3 * this.count);
    this.link(this.count++);
  }

  private link(i: number): void {
    const { points, heads, cellsPerUnit } = this;
    const x = Math.floor(points[3 * i] * cellsPerUnit);
    const y = Math.floor(points[3 * i + 1] * cellsPerUnit);
    const z = Math.floor(points[3 * i + 2] * cellsPerUnit);
    const slot = hash(x, y, z) & (heads.length - 1);
    this.next[i] = heads[slot];
    heads[slot] = i + 1;
  }
}
