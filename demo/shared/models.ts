/** The models in the scenes. Each has several parts, as a loaded model has. */
import type { View } from './gestures.js';
import { box, flatShaded, lathe, mapPoints, merge, type Point, type Shape } from './shapes.js';

export interface Part {
  shape: Shape;
  color: string;
  /** Where its origin is in the model. */
  at?: Point;
  roughness?: number;
  /** Whether it gives off its colour, whatever the light. */
  unlit?: boolean;
}
export type Model = readonly Part[];

/** A built-in model for the label editor. */
export interface Product {
  /** The part that takes labels. Its UVs do not overlap, and do not stretch a texture of `textureSize`. */
  body: Part;
  /** The parts that take no labels. */
  trim: Model;
  textureSize: [width: number, height: number];
  firstSpot: Spot;
}

/** A label's place and width, and a view that shows it. */
export interface Spot {
  /** The point and the normal are in right-handed world coordinates. */
  point: Point;
  normal: Point;
  width: number;
  view: Partial<View>;
}

export const ACCENT = '#ff7a45';
/** The height of the table's top. */
export const TABLE_TOP = -0.7;

export const TABLE: Model = [
  {
    color: '#3b4a63',
    at: [0, TABLE_TOP, 0],
    shape: lathe(64, [0, -0.07, 1.2, -0.07, 1.2, -0.07, 1.2, 0, 1.2, 0, 0, 0]),
  },
];

const trunk = (height: number): Shape => lathe(6, [0.014, -0.03, 0.009, height]);
const cone = (radius: number, height: number): Shape => flatShaded(lathe(7, [0, 0, radius, 0, 0, height]));
const ball = (r: number): Shape =>
  flatShaded(lathe(6, [0, -0.9 * r, 0.8 * r, -0.55 * r, r, 0.1 * r, 0.65 * r, 0.75 * r, 0, r]));

export const PINE: Model = [
  { color: '#6b4630', shape: trunk(0.08) },
  { color: '#1f6b4a', at: [0, 0.05, 0], shape: cone(0.075, 0.13) },
  { color: '#2a8557', at: [0, 0.12, 0], shape: cone(0.056, 0.11) },
  { color: '#38a066', at: [0, 0.18, 0], shape: cone(0.038, 0.09) },
];

export const MAPLE: Model = [
  { color: '#d8cfc0', shape: trunk(0.13) },
  { color: '#e8762c', at: [0, 0.16, 0], shape: ball(0.065) },
  { color: '#f0a035', at: [0.04, 0.115, 0.02], shape: ball(0.042) },
];

export const RING: Model = [{ color: '#ffffff', shape: lathe(32, [0.07, 0, 0.1, 0, 0.085, 0.015, 0.07, 0]) }];
export const SHRUB: Model = [{ color: '#3f9e6b', at: [0, 0.01, 0], shape: ball(0.03) }];

/** The distances between the wheels, across and along the car. The car faces +Z. */
export const [TRACK, WHEELBASE] = [0.34, 0.42];

function wheels(radius: number, width: number): Shape {
  const side = width / 2;
  const wheel = flatShaded(lathe(14, [0, -side, radius, -side, radius, side, 0, side]));
  const at = (right: number, front: number): Shape =>
    mapPoints(wheel, ([x, y, z]) => [(right * TRACK) / 2 + y, 0.075 - x, (front * WHEELBASE) / 2 + z]);
  return merge([at(1, 1), at(1, -1), at(-1, 1), at(-1, -1)]);
}

export const CAR: Model = [
  { color: '#22262e', shape: wheels(0.08, 0.07) },
  { color: '#d5d9e0', shape: wheels(0.04, 0.076) },
  { color: '#2f7de1', roughness: 0.4, at: [0, 0.15, 0], shape: box([0.3, 0.11, 0.62], 0.95) },
  { color: '#17283d', roughness: 0.2, at: [0, 0.25, -0.07], shape: box([0.27, 0.09, 0.36], 0.82) },
  { color: '#f4f4f4', at: [0, 0.302, -0.07], shape: box([0.235, 0.016, 0.31]) },
  { color: '#ffe9a8', at: [0, 0.165, 0.3], shape: box([0.22, 0.025, 0.012]) },
  { color: '#e0362c', at: [0, 0.165, -0.3], shape: box([0.22, 0.025, 0.012]) },
];

/** The length of the mark that one rib of a tyre leaves. */
export const RIB = 0.05;
