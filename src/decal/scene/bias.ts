/** How far in front of its surface a decal is drawn, at each level of a pile. Level −1 is a pool's. */
import type { NumberArray } from '../../types.js';

/** A polygon offset. `factor` is in pixels of slope, and `units` in steps of the depth buffer. */
export interface Bias {
  factor: number;
  units: number;
}

/**
 * Of level 0. With more, a decal shows through what lies close above it. With less, it fights with its host a few
 * hundred units from the origin in Babylon, whose shaders round positions in the world to float32.
 */
export const BASE_BIAS: Readonly<Bias> = { factor: -1, units: -4 };
/**
 * What a level adds. A GPU snaps vertices to as little as 1/16 of a pixel, which also tilts thin triangles, and a
 * vertex's depth rounds by a few steps.
 */
const STEP: Readonly<Bias> = { factor: -0.5, units: -8 };

/** Takes `bias` from level 0 to `level`. Beneath level 0 there is room for half of it, but not always for a step. */
export function raiseBias(bias: Bias, level: number): void {
  bias.factor = level < 0 ? bias.factor / 2 : bias.factor + level * STEP.factor;
  bias.units = level < 0 ? bias.units / 2 : bias.units + level * STEP.units;
}

/** What a picture is drawn from. */
export interface Viewpoint {
  /** From the camera's space to the world. */
  camera: ArrayLike<number>;
  projection: ArrayLike<number>;
  /** Whether the camera looks along −z. */
  rightHanded: boolean;
  /** The height of the picture, in pixels. */
  rows: number;
}

/**
 * The bias where a polygon offset has no effect. Brings a world matrix nearer to the camera along the rays that draw
 * it, which moves no pixel: at level 0, by the width of a pixel.
 */
export function pullForward(world: NumberArray, level: number, viewpoint: Viewpoint): void {
  const { camera, projection, rightHanded, rows } = viewpoint;
  // A length for parallel rays, and otherwise a share of the distance.
  const pull = (level + 2) / (Math.abs(projection[5]) * Math.max(rows, 64));
  if (projection[11] === 0) {
    // Their depth stays linear, and rounds in steps of the whole range.
    const length = pull + ((level + 2) * 2 ** -19) / Math.abs(projection[10]);
    const back = (rightHanded ? length : -length) / Math.hypot(camera[8], camera[9], camera[10]);
    for (let i = 0; i < 3; i++) world[12 + i] += back * camera[8 + i];
    return;
  }
  for (let i = 0; i < 3; i++) {
    for (let axis = 0; axis < 12; axis += 4) world[axis + i] *= 1 - pull;
    world[12 + i] += pull * (camera[12 + i] - world[12 + i]);
  }
}
