/** The depth bias that prevents z-fighting. It grows with a decal's stacking index, which is −1 for a pool. */
import type { NumberArray } from '../../types.js';

/** A polygon offset. `factor` is in pixels of slope, and `units` in steps of the depth buffer. */
export interface PolygonOffset {
  factor: number;
  units: number;
}

/** The polygon offset of the bottom decal. More would show it through nearby surfaces; less causes z-fighting. */
export const BASE_OFFSET: Readonly<PolygonOffset> = { factor: -1, units: -4 };
/**
 * The offset added per stacking index. A GPU snaps vertices to as little as 1/16 of a pixel, which also tilts thin triangles, and a
 * vertex's depth rounds by a few steps.
 */
const STEP: Readonly<PolygonOffset> = { factor: -0.5, units: -8 };

/** Adjusts the bottom decal's offset for `stackIndex`. A pool gets half, since a whole step less may not fit. */
export function stackOffset(bias: PolygonOffset, stackIndex: number): void {
  bias.factor = stackIndex < 0 ? bias.factor / 2 : bias.factor + stackIndex * STEP.factor;
  bias.units = stackIndex < 0 ? bias.units / 2 : bias.units + stackIndex * STEP.units;
}

/** The camera that a decal is drawn from, and the precision of the shaders that draw it. */
export class Viewpoint {
  /** The camera's world matrix. */
  camera: ArrayLike<number> = [];
  projection: ArrayLike<number> = [];
  /** Whether the camera looks along −z. */
  rightHanded = true;
  /** The viewport's height in pixels if polygon offsets have no effect, and otherwise null. */
  viewportHeight: number | null = null;
  /** The host's world matrix. Its vertices and instance matrices are float32 in the host's own space. */
  host: ArrayLike<number> = [];
  /** Whether the vertex shader also rounds world coordinates to float32. */
  roundsInWorld = false;
  /** Whether depth is z / w of a view-projection matrix times those coordinates, so that z and w round separately. */
  projectsFromWorld = false;
  /** Whether a pool may lie beneath. Only then does a decal leave room for one, which doubles its bias. */
  hasPool = false;
}

/**
 * How far apart float32 rounding puts two surfaces, as a fraction of their coordinates. One operation errs by up to 2⁻²⁴,
 * and a vertex goes through several. With a factor of 2, a few head-on views still show z-fighting.
 */
const DEPTH_ROUNDING = 3 * 2 ** -24;
/** A pool lifts its vertices by this fraction of their largest coordinate, so that rounding does not bury them. */
export const POOL_LIFT = 2 ** -21;
/** The most that one stacking index adds for the rounding of z / w, as a fraction of the distance to the camera. */
const MAX_FRACTION = 2 ** -8;

const norm = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z);
const separation = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  norm(a[12] - b[12], a[13] - b[13], a[14] - b[14]);

/**
 * Moves a world matrix toward the camera, or away from it if `sign` is −1. Each stacking index moves it by the float32
 * rounding error, and by half a pixel's width where a polygon offset has no effect. An offset's constant term would
 * match the rounding at one distance only, while a pool has decals at all distances.
 */
export function pullForward(world: NumberArray, stackIndex: number, sign: number, viewpoint: Viewpoint): void {
  const { camera, projection, viewportHeight, projectsFromWorld } = viewpoint;
  const overPool = viewpoint.hasPool && stackIndex >= 0;
  const errors = Math.max(stackIndex, 0) + (overPool ? 2 : 1);
  // Rounding matters only near the camera, where coordinates are about as large as the camera's own, in any space.
  const inWorld = viewpoint.roundsInWorld ? norm(camera[12], camera[13], camera[14]) : 0;
  const inLocal = stackIndex < 0 ? 0 : Math.max(separation(camera, world), separation(camera, viewpoint.host));
  const pixels =
    viewportHeight === null ? 0 : (stackIndex + 2) / (Math.abs(projection[5]) * Math.max(viewportHeight, 64));
  let length = errors * DEPTH_ROUNDING * Math.max(inWorld, inLocal) + (overPool ? POOL_LIFT * inWorld : 0);
  // Depth is ±p10 + p14 / distance, so an error e in z or w looks like a move by e · p10 / p14 of the distance.
  const error = projectsFromWorld ? DEPTH_ROUNDING * inWorld * Math.abs(projection[10] / projection[14]) : 0;
  const orthographic = projection[11] === 0;
  const fraction = orthographic ? 0 : sign * (pixels + errors * Math.min(error, MAX_FRACTION));
  // Orthographic depth stays linear, and rounds in steps of the whole range.
  if (orthographic && viewportHeight !== null)
    length += pixels + ((stackIndex + 2) * 2 ** -19) / Math.abs(projection[10]);
  const back = (sign * (viewpoint.rightHanded ? length : -length)) / norm(camera[8], camera[9], camera[10]);
  for (let i = 0; i < 3; i++) {
    // Scaling about the camera moves each point along the ray that draws it, and so moves no pixel.
    for (let axis = 0; axis < 12; axis += 4) world[axis + i] *= 1 - fraction;
    world[12 + i] += fraction * (camera[12 + i] - world[12 + i]) + back * camera[8 + i];
  }
}
