/** Bakes ambient occlusion into vertex colours, which is free to draw. */
import type { Point, Shape } from './shapes.js';
import { mix } from './solids.js';

/** The signed distance from a point to something that blocks light. */
export type Occluder = (x: number, y: number, z: number) => number;

/** How far out along the normal the free space is measured. */
const PROBES = [0.05, 0.12, 0.25, 0.5];
/** What a colour is multiplied by in the darkest crease. It is warm, as light that has bounced round the room is. */
const SHADE: Point = [0.2, 0.13, 0.16];

/** The occluder of a box with rounded edges, which is a ball if the radius is half its size. */
export function boxOccluder([cx, cy, cz]: Point, size: Point, radius: number): Occluder {
  const [hx, hy, hz] = size.map((side) => side / 2 - radius);
  return (x, y, z) => {
    const [dx, dy, dz] = [Math.abs(x - cx) - hx, Math.abs(y - cy) - hy, Math.abs(z - cz) - hz];
    const outside = Math.sqrt(Math.max(dx, 0) ** 2 + Math.max(dy, 0) ** 2 + Math.max(dz, 0) ** 2);
    return outside + Math.min(Math.max(dx, dy, dz), 0) - radius;
  };
}

export function vertexNormals({ points, indices }: Shape): number[][] {
  const sums = points.map(() => [0, 0, 0]);
  for (let i = 0; i < indices.length; i += 3) {
    const corners = indices.slice(i, i + 3);
    const [a, b, c] = corners.map((index) => points[index]);
    for (let axis = 0; axis < 3; axis++) {
      const [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
      for (const index of corners) sums[index][axis] += (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
    }
  }
  return sums.map((sum) => sum.map((value) => value / (Math.hypot(...sum) || 1)));
}

/** Darkens a painted shape where `occluders` are close above it. */
export function occluded(shape: Shape, occluders: Occluder[]): Shape {
  const normals = vertexNormals(shape);
  const colors = shape.colors?.map(([red, green, blue], i): Point => {
    const [[x, y, z], [nx, ny, nz]] = [shape.points[i], normals[i]];
    let open = 1;
    for (const distanceTo of occluders) {
      let free = 0;
      for (const out of PROBES) {
        const fraction = Math.min(Math.max(distanceTo(x + out * nx, y + out * ny, z + out * nz) / out, 0), 1);
        free += (1 - (1 - fraction) ** 2) / PROBES.length;
      }
      open *= 0.2 + 0.8 * free;
    }
    const light = mix(SHADE, [1, 1, 1], open);
    return [red * light[0], green * light[1], blue * light[2]];
  });
  return { ...shape, colors };
}
