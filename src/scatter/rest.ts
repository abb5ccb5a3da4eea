/** For the option `rest`: how far an instance reaches below its origin, which is how far to lift it. */
import { type AlignOptions, createAlignment, readAlignment } from '../align/options.js';
import { orient } from '../align/orient.js';
import { type Mat, mat4, transformTransposed } from '../math/matrix.js';
import { quat, rotate } from '../math/quaternion.js';
import { dot, subtract, type Vec, vec3 } from '../math/vector.js';
import type { MeshData } from '../mesh/mesh.js';
import { lowestAlong } from '../place/rest.js';

/** Directions within this relative distance reuse a depth, with an error of that fraction of the model's size. */
const CACHE_TOLERANCE = 1e-7;

/** The depth along the world-space unit `normal`, at scale 1, of a model that is aligned to `direction` and twisted. */
type RestDepthReader = (model: readonly MeshData[], direction: Vec, twist: number, normal: Vec) => number;

/** `world` is the instanced mesh's matrix. `options` and each `direction` are in that mesh's local space. */
export function createRestDepthReader(fn: string, world: Mat, options: AlignOptions): RestDepthReader {
  const alignment = readAlignment(createAlignment(), fn, options);
  const commonTwist = alignment.twist;
  const [rotation, modelNormal, difference, identity] = [quat(), vec3(), vec3(), mat4()];
  // Instances that are aligned to the surface normal all have the same depth, so each model's last result is kept.
  const cache = new Map<readonly MeshData[], { modelNormal: Vec; depth: number }>();

  return (model, direction, twist, normal) => {
    alignment.twist = commonTwist + twist;
    orient(rotation, direction, alignment);
    // Negating w inverts the rotation, which then takes the normal into the model's space.
    rotation[3] = -rotation[3];
    transformTransposed(modelNormal, world, normal);
    rotate(modelNormal, rotation, modelNormal);

    const last = cache.get(model) ?? { modelNormal: vec3(), depth: 0 };
    subtract(difference, modelNormal, last.modelNormal);
    if (dot(difference, difference) <= CACHE_TOLERANCE ** 2 * dot(modelNormal, modelNormal)) return last.depth;
    let lowest = Infinity;
    for (const part of model) lowest = Math.min(lowest, lowestAlong(part, identity, modelNormal));
    last.modelNormal.set(modelNormal);
    last.depth = lowest < Infinity ? -lowest : 0;
    cache.set(model, last);
    return last.depth;
  };
}
