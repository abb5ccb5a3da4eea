/** The room's floor, walls and vault. It is open at the front, and widens towards it as a stage set does. */
import type { Occluder } from './occlusion.js';
import { merge, type Point, parametricSurface, type Shape } from './shapes.js';
import { linear, mix, painted } from './solids.js';

/** The floor's y, and the z of the back wall and of the open front. */
export const [FLOOR, BACK, FRONT] = [-1.1, -0.9, 0.8];
/** The radius of the curve between a side wall and the ceiling. */
const COVE = 0.95;
const THICKNESS = 0.11;
/** How far the floor reaches beyond the front. */
const APRON = 0.42;
const PLANKS = 16;
const COLORS = { walls: '#f8c9b0', back: '#2e8a8c', cut: '#fff3e0', outside: '#c9765a' };

const halfWidthAt = (z: number): number => 1.65 + 0.16 * (z - BACK);
const ceilingAt = (z: number): number => 1.12 + 0.2 * (z - BACK);
const depthAt = (v: number): number => BACK + v * (FRONT - BACK);

/** A point of the arch at `z`, from the foot of the left wall at u = 0 to that of the right at 1, `out` into the wall. */
function arch(u: number, z: number, out = 0): Point {
  const [side, along] = [u < 0.5 ? -1 : 1, 10 * Math.min(u, 1 - u)];
  const [x, y] = [halfWidthAt(z) - COVE, ceilingAt(z) - COVE];
  // Each half is two parts wall, two parts cove and one part ceiling.
  if (along < 2) return [side * (x + COVE + out), FLOOR + (along / 2) * (y - FLOOR), z];
  if (along > 4) return [side * x * (5 - along), y + COVE + out, z];
  const angle = ((along - 2) * Math.PI) / 4;
  return [side * (x + (COVE + out) * Math.cos(angle)), y + (COVE + out) * Math.sin(angle), z];
}

/** The wall that closes the arch, facing +Z if `side` is 1. */
function endWall(z: number, out: number, side: number, columns: number): Shape {
  return parametricSurface(columns, 32, (u, v) => {
    const [x, y] = arch(0.4 * v, z, out);
    return [side * x * (1 - 2 * u), y, z];
  });
}

/** The z of the floor's front edge, which bows out between the walls. */
export const floorFrontAt = (x: number): number => FRONT + APRON * Math.max(1 - (x / halfWidthAt(FRONT)) ** 2, 0);

/** A point of the floor, from left to right and from front to back. */
function floor(u: number, v: number, y = FLOOR): Point {
  const front = floorFrontAt((2 * u - 1) * (halfWidthAt(FRONT) + THICKNESS));
  const z = front + v * (BACK - THICKNESS - front);
  return [(2 * u - 1) * (halfWidthAt(Math.min(z, FRONT)) + THICKNESS), y, z];
}

function plank(i: number): Shape {
  const color = mix(linear('#d99a5b'), linear('#ecb877'), (i * 0.618) % 1);
  return painted(
    parametricSurface(4, 36, (u, v) => floor((i + u) / PLANKS, v)),
    () => color,
  );
}

/** The floor's edge and underside. */
function slab(): Shape {
  const edges: ((u: number, y: number) => Point)[] = [
    (u, y) => floor(u, 0, y),
    (u, y) => floor(1, u, y),
    (u, y) => floor(1 - u, 1, y),
    (u, y) => floor(0, 1 - u, y),
  ];
  const sides = edges.map((at, i) =>
    parametricSurface(i ? 1 : 4 * PLANKS, 1, (u, v) => at(u, FLOOR - (1 - v) * THICKNESS)),
  );
  return merge([...sides, parametricSurface(4 * PLANKS, 1, (u, v) => floor(u, 1 - v, FLOOR - THICKNESS))]);
}

/** The faces that are seen from inside. */
export function interior(): Shape {
  return merge([
    painted(
      parametricSurface(100, 24, (u, v) => arch(u, depthAt(v))),
      COLORS.walls,
    ),
    painted(endWall(BACK, 0, 1, 56), COLORS.back),
    ...Array.from({ length: PLANKS }, (_, i) => plank(i)),
  ]);
}

export function exterior(): Shape {
  const behind = BACK - THICKNESS;
  const rim = parametricSurface(100, 1, (u, v) => arch(u, FRONT, v * THICKNESS));
  const roof = parametricSurface(100, 1, (u, v) => arch(u, FRONT + v * (behind - FRONT), THICKNESS));
  return merge([
    painted(merge([rim, slab()]), COLORS.cut),
    painted(merge([roof, endWall(behind, THICKNESS, -1, 1)]), COLORS.outside),
  ]);
}

/** How far inside the side walls and the ceiling a point is, were they to go on beyond the front. */
function depthInArch(x: number, y: number, z: number): number {
  const [across, up] = [Math.abs(x) - halfWidthAt(z) + COVE, y - ceilingAt(z) + COVE];
  return COVE - (across > 0 && up > 0 ? Math.sqrt(across ** 2 + up ** 2) : Math.max(across, up));
}

export const isOutside = ([x, y, z]: Point): boolean => Math.min(y - FLOOR, depthInArch(x, y, z)) < -0.01;

export const SHELL_OCCLUDERS: Occluder[] = [
  (_x, y) => y - FLOOR,
  (_x, _y, z) => z - BACK,
  (x, y, z) => Math.sqrt(Math.max(depthInArch(x, y, z), 0) ** 2 + Math.max(z - FRONT, 0) ** 2),
];
