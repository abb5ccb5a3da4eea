import { type Product, TABLE_TOP } from './models.js';
import { lathe, mapPoints, type Point, parametricSurface, type Shape, withUvs } from './shapes.js';

const OUTSIDE = [0, 0, 0.5, 0, 0.57, 0.02, 0.61, 0.07, 0.62, 0.13, 0.62, 0.16, 0.62, 1.35, 0.62, 1.37];
const RIM_AND_INSIDE = [0.61, 1.395, 0.585, 1.405, 0.56, 1.395, 0.55, 1.37, 0.55, 1.35, 0.55, 0.15, 0, 0.1];
const GLAZE = { color: '#ece8e1', roughness: 0.3 };
const SIDES = 64;

/** The mug's body. U runs once around it from the back, and V along the outline: from the base, over the rim, to the inside. */
function cup(outline: number[]): Shape {
  const lengths = [0];
  for (let i = 2; i < outline.length; i += 2) {
    lengths.push(lengths[i / 2 - 1] + Math.hypot(outline[i] - outline[i - 2], outline[i + 1] - outline[i - 1]));
  }
  const rows = lengths.length - 1;
  const shape = mapPoints(lathe(SIDES, outline), ([x, y, z]) => [-x, y, -z]);
  return withUvs(shape, SIDES, rows, (u, v) => [u, 1 - lengths[Math.round(v * rows)] / (2 * Math.PI * 0.62)]);
}

function handle(u: number, v: number): Point {
  const [round, along] = [2 * Math.PI * u, 3.2 * (v - 0.5)];
  const out = 0.065 * Math.cos(round);
  return [(0.4 + out) * Math.cos(along), (0.38 + out) * Math.sin(along), -0.09 * Math.sin(round)];
}

export function mug(): Product {
  return {
    body: { ...GLAZE, at: [0, TABLE_TOP, 0], shape: cup([...OUTSIDE, ...RIM_AND_INSIDE]) },
    trim: [
      { ...GLAZE, at: [0.6, 0.04, 0], shape: parametricSurface(16, 24, handle, true) },
      { color: '#3a2114', roughness: 0.25, at: [0, 0.52, 0], shape: lathe(SIDES, [0.552, 0, 0, 0]) },
    ],
    textureSize: [2048, 2048],
    firstSpot: { point: [0, 0.1, 0.62], normal: [0, 0, 1], width: 1.6, view: {} },
  };
}
