import type { Vector2, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { CellOptions } from '../../../src/scatter/cells.js';
import type { CommonScatterOptions } from '../../../src/scatter/options.js';
import type { FilterOptions } from '../mesh/meshes.js';

/** How instances cover a surface. Directions, areas, slopes and distances are in world space. */
export interface ScatterOptions extends CommonScatterOptions, CellOptions, FilterOptions {
  /**
   * Returns the probability, 0 to 1, that a sampled point gets an instance. `count` is still met. The vectors are
   * reused, and `uv` is undefined on a mesh without texture coordinates.
   */
  mask?: (point: Vector3, normal: Vector3, uv: Vector2 | undefined) => number;
}
