import { type Alignment, type AlignOptions, createAlignment, readAlignment } from '../align/options.js';
import { orient } from '../align/orient.js';
import { type Mat, mat4, transformTransposed } from '../math/matrix.js';
import { quat, rotate } from '../math/quaternion.js';
import { dot, subtract, type Vec, vec3 } from '../math/vector.js';
import type { MeshData } from '../mesh/mesh.js';
import { lowestAlong } from '../place/rest.js';

/** Directions this close, as a share of their length, get the same depth. It is off by that share of the model's size. */
const ALIKE = 1e-7;

/** Measures how far below their origins the instances of a mesh reach. */
export class DepthGauge {
  private readonly world: Mat;
  private readonly alignment: Alignment;
  private readonly twist: number;
  private readonly rotation = quat();
  private readonly direction = vec3();
  private readonly gap = vec3();
  private readonly identity = mat4();
  /** The last answer for each model. Instances that stand along the normal all ask the same. */
  private readonly known = new Map<readonly MeshData[], { direction: Vec; depth: number }>();

  /** `shared` is how all instances stand in the space of their mesh, whose matrix is `world`. */
  constructor(fn: string, world: Mat, shared: AlignOptions) {
    this.world = world;
    this.alignment = readAlignment(createAlignment(), fn, shared);
    this.twist = this.alignment.twist;
  }

  /** The depth along the world's unit `normal`, at a scale of 1, of an instance that stands along `standing`. */
  depthOf(model: readonly MeshData[], standing: Vec, twist: number, normal: Vec): number {
    const { alignment, rotation, direction, gap } = this;
    alignment.twist = this.twist + twist;
    orient(rotation, standing, alignment);
    rotation[3] = -rotation[3];
    transformTransposed(direction, this.world, normal);
    rotate(direction, rotation, direction);

    const last = this.known.get(model) ?? { direction: vec3(), depth: 0 };
    subtract(gap, direction, last.direction);
    if (dot(gap, gap) <= ALIKE * ALIKE * dot(direction, direction)) return last.depth;
    let lowest = Infinity;
    for (const part of model) lowest = Math.min(lowest, lowestAlong(part, this.identity, direction));
    last.direction.set(direction);
    last.depth = lowest < Infinity ? -lowest : 0;
    this.known.set(model, last);
    return last.depth;
  }
}
