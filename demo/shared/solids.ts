/** Rounded shapes, and the ways to move and paint them. */
import { cube, lathe, mapPoints, type Point, parametricSurface, type Shape } from './shapes.js';

export const mix = (a: Point, b: Point, t: number): Point => [
  a[0] + t * (b[0] - a[0]),
  a[1] + t * (b[1] - a[1]),
  a[2] + t * (b[2] - a[2]),
];

/** The linear red, green and blue of a colour such as `#ff7a45`. */
export function linear(hex: string): Point {
  const channel = (at: number): number => (Number.parseInt(hex.slice(at, at + 2), 16) / 255) ** 2.2;
  return [channel(1), channel(3), channel(5)];
}

/** Gives a shape one colour, or a linear one for each point. */
export function painted(shape: Shape, color: string | ((point: Point) => Point)): Shape {
  const colors = typeof color === 'string' ? Array(shape.points.length).fill(linear(color)) : shape.points.map(color);
  return { ...shape, colors };
}

export const moved = (shape: Shape, by: Point): Shape =>
  mapPoints(shape, ([x, y, z]) => [x + by[0], y + by[1], z + by[2]]);

export const scaled = (shape: Shape, by: Point): Shape =>
  mapPoints(shape, ([x, y, z]) => [x * by[0], y * by[1], z * by[2]]);

/** Turns a shape counter-clockwise about an axis through the origin. */
export function turned(shape: Shape, axis: 'x' | 'y' | 'z', angle: number): Shape {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return mapPoints(shape, ([x, y, z]) => {
    if (axis === 'x') return [x, y * cos - z * sin, y * sin + z * cos];
    return axis === 'y' ? [z * sin + x * cos, y, z * cos - x * sin] : [x * cos - y * sin, x * sin + y * cos, z];
  });
}

/** Joins the points that coincide, so that seams and poles are shaded smoothly. */
export function welded({ points, indices }: Shape): Shape {
  const found = new Map<string, number>();
  const kept: Point[] = [];
  const renumbered = points.map((point) => {
    const key = point.map((value) => Math.round(1e5 * value)).join();
    if (!found.has(key)) found.set(key, kept.push(point) - 1);
    return found.get(key) as number;
  });
  const hasArea = (first: number): boolean =>
    new Set(indices.slice(first, first + 3).map((i) => renumbered[i])).size === 3;
  return { points: kept, indices: indices.filter((_, i) => hasArea(i - (i % 3))).map((index) => renumbered[index]) };
}

/** A {@link lathe} whose outline is rounded by cutting its corners twice. */
export function smoothLathe(sides: number, outline: number[]): Shape {
  const cutCorners = (line: number[]): number[] => {
    const cut = line.slice(0, 2);
    for (let i = 0; i + 2 < line.length; i += 2) {
      for (const t of [0.25, 0.75]) cut.push(...[0, 1].map((j) => line[i + j] + t * (line[i + 2 + j] - line[i + j])));
    }
    return [...cut, ...line.slice(-2)];
  };
  return welded(lathe(sides, cutCorners(cutCorners(outline))));
}

export function sphere(radius: number, sides = 12): Shape {
  const rows = Math.ceil(sides / 2);
  const angles = Array.from({ length: rows + 1 }, (_, row) => (Math.PI * row) / rows);
  const outline = angles.flatMap((angle) => [radius * Math.sin(angle), -radius * Math.cos(angle)]);
  return welded(lathe(sides, outline));
}

/** A ring about +Z, or the part of it from +X to `angle`. */
export function torus(radius: number, tube: number, angle = 2 * Math.PI, rows = 48): Shape {
  const at = (u: number, v: number): Point => {
    const out = radius + tube * Math.cos(2 * Math.PI * u);
    return [out * Math.cos(angle * v), out * Math.sin(angle * v), -tube * Math.sin(2 * Math.PI * u)];
  };
  return welded(parametricSurface(12, rows, at, true));
}

/** A box about the origin, with edges of the given radius. */
export function roundedBox(size: Point, radius: number): Shape {
  // Of a face's 12 cells each way, the outer 3 on either side go round the edges.
  const shape = mapPoints(cube(12), (point) => {
    const inner = point.map((value) => Math.min(Math.max(2 * value, -1), 1));
    const outward = point.map((value, i) => 2 * value - inner[i]);
    const at = (i: number): number =>
      inner[i] * (size[i] / 2 - radius) + (radius * outward[i]) / Math.hypot(...outward);
    return [at(0), at(1), at(2)];
  });
  return welded(shape);
}
