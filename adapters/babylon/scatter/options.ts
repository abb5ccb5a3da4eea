import type { Vector2, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { CellOptions } from '../../../src/scatter/cells.js';
import type { CoverOptions } from '../../../src/scatter/options.js';
import type { FilterOptions } from '../mesh/meshes.js';

/** How instances cover a surface. Directions, areas, slopes and distances are in world space. */
export interface ScatterOptions extends CoverOptions, CellOptions, FilterOptions {
  /**
   * The chance, 0 to 1, that a spot is kept; `count` is still met. The vectors are reused, and `uv` is undefined on a
   * mesh that has none.
   */
  mask?: (point: Vector3, normal: Vector3, uv: Vector2 | undefined) => number;
}
