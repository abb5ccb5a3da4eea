import { lengthen } from '../math/lengthen.js';
import type { Vec } from '../math/vector.js';

/** The spacing is multiplied by this, so that in most scenes it still holds after the points are rounded to float32. */
const SPACING_MARGIN = 1.0001;

function spatialHash(x: number, y: number, z: number): number {
  const h = Math.imul(x | 0, 0x9e3779b1) + Math.imul(y | 0, 0x85ebca6b) + Math.imul(z | 0, 0xc2b2ae35);
  return h ^ (h >>> 15);
}

/** A spatial hash of the points accepted so far, for Poisson-disk sampling by dart throwing. Empty space takes no memory. */
export class PoissonDiskGrid {
  private readonly minDistance: number;
  private readonly cellsPerUnit: number;
  private count = 0;
  private points: Float64Array = new Float64Array(3 * 64);
  /** Each bucket is a linked list: `heads` has its first point, and `next` each point's successor. Both hold index + 1. */
  private heads = new Int32Array(4 * 64);
  private next = new Int32Array(64);

  constructor(spacing: number) {
    this.minDistance = SPACING_MARGIN * spacing;
    // With cells twice the spacing wide, a point's neighbours are in 8 cells. The minimum width keeps cell indices finite.
    this.cellsPerUnit = 1 / Math.max(2 * this.minDistance, 1e-15);
  }

  /** Whether `point` is at least the spacing away from every point that was added. */
  hasRoom(point: Vec): boolean {
    const { points, heads, next, minDistance, cellsPerUnit } = this;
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
      const bucket =
        spatialHash(cell & 1 ? otherX : x, cell & 4 ? otherY : y, cell & 2 ? otherZ : z) & (heads.length - 1);
      for (let i = heads[bucket] - 1; i >= 0; i = next[i] - 1) {
        const dx = points[3 * i] - point[0];
        const dy = points[3 * i + 1] - point[1];
        const dz = points[3 * i + 2] - point[2];
        if (dx * dx + dy * dy + dz * dz < minDistance * minDistance) return false;
      }
    }
    return true;
  }

  add(point: Vec): void {
    if (this.count === this.next.length) {
      this.points = lengthen(this.points, 6 * this.count);
      this.heads = new Int32Array(8 * this.count);
      this.next = new Int32Array(2 * this.count);
      for (let i = 0; i < this.count; i++) this.addToBucket(i);
    }
    this.points.set(point, 3 * this.count);
    this.addToBucket(this.count++);
  }

  private addToBucket(i: number): void {
    const { points, heads, cellsPerUnit } = this;
    const x = Math.floor(points[3 * i] * cellsPerUnit);
    const y = Math.floor(points[3 * i + 1] * cellsPerUnit);
    const z = Math.floor(points[3 * i + 2] * cellsPerUnit);
    const bucket = spatialHash(x, y, z) & (heads.length - 1);
    this.next[i] = heads[bucket];
    heads[bucket] = i + 1;
  }
}
