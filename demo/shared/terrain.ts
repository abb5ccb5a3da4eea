/** The hills of the Forest scene, and the planet of the Drive scene. */
import type { Model } from './models.js';
import { cube, flatShaded, mapPoints, merge, type Point, parametricSurface } from './shapes.js';

const ramp = (from: number, to: number, value: number): number =>
  Math.min(Math.max((value - from) / (to - from), 0), 1);
const mix = (a: Point, b: Point, t: number): Point => [
  a[0] + t * (b[0] - a[0]),
  a[1] + t * (b[1] - a[1]),
  a[2] + t * (b[2] - a[2]),
];

/** How far a point is from the middle of the path. The path is symmetric in x, so this holds in either handedness. */
export function distanceToPath({ x, z }: { x: number; z: number }): number {
  return Math.abs(z - 0.35 - 0.45 * Math.cos(2 * x)) / Math.hypot(1, 0.9 * Math.sin(2 * x));
}

function heightAt(x: number, z: number): number {
  const hill = (atX: number, atZ: number, width: number): number =>
    Math.exp(-((x - atX) ** 2 + (z - atZ) ** 2) / width ** 2);
  const rolling = 0.05 * Math.sin(3 * x + 1) * Math.cos(2.6 * z);
  return 0.9 * hill(-0.6, -0.8, 0.55) + 0.5 * hill(0.85, -0.85, 0.55) + 0.2 * hill(1.2, 1.2, 0.5) + rolling - 0.2;
}

function colorAt([x, y, z]: Point): Point {
  const slope = Math.hypot(heightAt(x + 0.01, z) - y, heightAt(x, z + 0.01) - y) / 0.01;
  const grass = mix([0.15, 0.32, 0.08], [0.28, 0.42, 0.11], ramp(-0.25, 0.2, y));
  const ground = mix(grass, [0.3, 0.29, 0.28], ramp(0.6, 0.85, slope));
  return mix(ground, [0.66, 0.52, 0.3], ramp(0.12, 0.08, distanceToPath({ x, z })));
}

const [HALF, CELLS] = [1.6, 80];

export function hills(): Model {
  const shape = parametricSurface(CELLS, CELLS, (u, v) => {
    const [x, z] = [HALF * (2 * u - 1), HALF * (1 - 2 * v)];
    return [x, heightAt(x, z), z];
  });
  return [{ color: '#ffffff', shape: { ...shape, colors: shape.points.map(colorAt) } }];
}

/** The four walls of earth beneath the hills. */
export function earth(): Model {
  const walls = [0, 1, 2, 3].map((quarter) =>
    parametricSurface(CELLS, 1, (u, v) => {
      const [sin, cos] = [Math.sin((quarter * Math.PI) / 2), Math.cos((quarter * Math.PI) / 2)];
      const [x, z] = [HALF * (sin + cos * (2 * u - 1)), HALF * (cos - sin * (2 * u - 1))];
      return [x, v === 0 ? -0.45 : heightAt(x, z), z];
    }),
  );
  return [{ color: '#7a5a40', shape: merge(walls) }];
}

export const PLANET_RADIUS = 2.2;

/** A ball with dunes longer than the car, and bumps shorter than its wheelbase. */
export function planet(): Model {
  const shape = mapPoints(cube(36), (point) => {
    // The tangent makes the cube's cells about equal on the ball.
    const spread = point.map((value) => Math.tan((value * Math.PI) / 4));
    const [x, y, z] = spread.map((value) => value / Math.hypot(...spread));
    const dunes = 0.07 * Math.sin(5 * x + 1) * Math.sin(6 * y) + 0.04 * Math.sin(7 * z + 3 * x);
    const bumps = 0.018 * Math.sin(900 * Math.sin(31 * x + 47 * y + 59 * z));
    const radius = PLANET_RADIUS + dunes + bumps;
    return [radius * x, radius * y, radius * z];
  });
  return [{ color: '#d9a066', shape: flatShaded(shape) }];
}
