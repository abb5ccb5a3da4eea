/** Decides where each instance of a scatter goes, for `scatter` and `createScatter` in both engines. */
import { type Alignment, type AlignOptions, createAlignment, readAlignment } from '../align/options.js';
import { limitTilt } from '../align/orient.js';
import { FINITE, readFlag, readNumber } from '../arguments.js';
import type { AlignBatch } from '../batch/job.js';
import { type Box, createBox, emptyBox, expandBox } from '../math/box.js';
import { lengthen } from '../math/lengthen.js';
import { invertOrThrow, type Mat, mat4, transformDirection } from '../math/matrix.js';
import { normalize, type Vec, vec3 } from '../math/vector.js';
import type { MeshData } from '../mesh/mesh.js';
import { listDrawnSubmeshes } from './drawn-submeshes.js';
import type { CommonScatterOptions } from './options.js';
import { PoissonDiskGrid } from './poisson-disk.js';
import { createRestDepthReader } from './rest.js';
import { createSurfaceSampler, generateSamples } from './sampler.js';
import type { ScatterSurface } from './surface.js';
import { applyRandomTilt, createVariationStream, readVariationLimits } from './variation.js';

/** The instanced mesh that a scatter fills, and the models that it draws. */
export interface ScatterTarget {
  readonly world: Mat;
  /** The number of instances if the options have neither `count` nor `density`. */
  readonly defaultCount?: number;
  /** How often each model is picked, relative to the others. */
  readonly modelWeights: readonly number[];
  /** The geometry of an instance in its local space. It is only needed for the option `rest`. */
  shapeOf(instance: number, modelIndex: number): readonly MeshData[];
}

/** The instances, in the local space of their mesh. The arrays may be longer than `count` needs. */
export interface ScatterPlan {
  count: number;
  positions: Float64Array;
  normals: Float32Array;
  scales: Float32Array;
  twists: Float32Array;
  modelIndices: Uint32Array;
  /** The options that apply to all instances alike. */
  readonly alignOptions: AlignOptions;
}

function toLocalAlignOptions(
  options: AlignOptions,
  alignment: Alignment,
  toLocal: Mat,
  handedness: number,
): AlignOptions {
  const heading = alignment.hasHeading ? vec3() : undefined;
  if (heading) {
    normalize(heading, alignment.heading);
    transformDirection(heading, toLocal, heading);
  }
  return { axis: options.axis, forward: options.forward, heading, twist: handedness * alignment.twist };
}

function createPlan(capacity: number, alignOptions: AlignOptions): ScatterPlan {
  return {
    count: 0,
    positions: new Float64Array(3 * capacity),
    normals: new Float32Array(3 * capacity),
    scales: new Float32Array(capacity),
    twists: new Float32Array(capacity),
    modelIndices: new Uint32Array(capacity),
    alignOptions,
  };
}

function growPlan(plan: ScatterPlan, capacity: number): void {
  plan.positions = lengthen(plan.positions, 3 * capacity);
  plan.normals = lengthen(plan.normals, 3 * capacity);
  plan.scales = lengthen(plan.scales, capacity);
  plan.twists = lengthen(plan.twists, capacity);
  plan.modelIndices = lengthen(plan.modelIndices, capacity);
}

/** Samples the surface and places each instance. The scene is untouched, so an error leaves nothing half done. */
export function planScatter(
  fn: string,
  surface: ScatterSurface,
  target: ScatterTarget,
  options: CommonScatterOptions,
): ScatterPlan {
  const limits = readVariationLimits(fn, options);
  const offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
  const rest = readFlag(options.rest, false, fn, 'rest');
  const alignment = readAlignment(createAlignment(), fn, options);
  const smooth = options.smooth === undefined ? surface.defaultSmooth : readFlag(options.smooth, true, fn, 'smooth');
  const toLocal = mat4();
  const handedness = invertOrThrow(toLocal, target.world, fn, "the instanced mesh's transform");
  const { seed, weights, maxSlope, up, spacing, density } = options;
  const { count = density === undefined ? target.defaultCount : undefined } = options;
  const sampling = { seed, weights, maxSlope, up, spacing, density, count, mask: surface.mask };
  const sampler = createSurfaceSampler(fn, surface.name, listDrawnSubmeshes(surface.meshes, smooth), sampling);

  const plan = createPlan(sampler.initialCapacity, toLocalAlignOptions(options, alignment, toLocal, handedness));
  const nextVariation = createVariationStream(sampler.seed, limits, target.modelWeights);
  const restDepthOf = rest ? createRestDepthReader(fn, target.world, plan.alignOptions) : null;
  // `rest` lifts each origin off its sample, so both are spaced. Most samples fail before their lift has to be measured.
  const sampleGrid = sampler.spacing > 0 ? new PoissonDiskGrid(sampler.spacing) : null;
  const originGrid = sampleGrid && rest ? new PoissonDiskGrid(sampler.spacing) : null;
  const isRotatedOrScaled = mat4().some((value, i) => i < 12 && value !== toLocal[i]);
  const direction = vec3();
  const origin = vec3();
  let variation = nextVariation();

  generateSamples(sampler, ({ point, normal }) => {
    for (let i = 0; i < 3; i++) point[i] += offset * normal[i];
    if (sampleGrid && !sampleGrid.hasRoom(point)) return false;
    limitTilt(direction, normal, alignment);
    applyRandomTilt(direction, variation);
    if (isRotatedOrScaled) {
      // The model's axis must end up along this vector, so it transforms as a direction and not as a normal.
      transformDirection(direction, toLocal, direction);
      normalize(direction, direction);
    }
    const { scale, twist, modelIndex } = variation;
    const depth = restDepthOf ? restDepthOf(target.shapeOf(plan.count, modelIndex), direction, twist, normal) : 0;
    for (let i = 0; i < 3; i++) origin[i] = point[i] + scale * depth * normal[i];
    if (originGrid && !originGrid.hasRoom(origin)) return false;
    sampleGrid?.add(point);
    originGrid?.add(origin);

    const instance = plan.count++;
    if (instance === plan.scales.length) growPlan(plan, 2 * instance);
    if (isRotatedOrScaled) transformDirection(origin, toLocal, origin);
    for (let i = 0; i < 3; i++) {
      plan.positions[3 * instance + i] = origin[i] + toLocal[12 + i];
      plan.normals[3 * instance + i] = direction[i];
    }
    plan.scales[instance] = scale;
    plan.twists[instance] = twist;
    plan.modelIndices[instance] = modelIndex;
    variation = nextVariation();
    return true;
  });
  return plan;
}

/** All instances of a plan, in the form that `alignInstances` takes. */
export function planToBatch({ count, positions, normals, scales, twists, alignOptions }: ScatterPlan): AlignBatch {
  return {
    ...alignOptions,
    positions: new Float32Array(positions.subarray(0, 3 * count)),
    normals: normals.subarray(0, 3 * count),
    scales: scales.subarray(0, count),
    twists: twists.subarray(0, count),
  };
}

/** Like `planToBatch`, for some of the instances, with their positions relative to `origin`. */
export function subsetToBatch(plan: ScatterPlan, instances: ArrayLike<number>, origin: Vec): AlignBatch {
  const positions = new Float32Array(3 * instances.length);
  const normals = new Float32Array(3 * instances.length);
  const scales = new Float32Array(instances.length);
  const twists = new Float32Array(instances.length);
  for (let to = 0; to < instances.length; to++) {
    const from = instances[to];
    for (let i = 0; i < 3; i++) {
      positions[3 * to + i] = plan.positions[3 * from + i] - origin[i];
      normals[3 * to + i] = plan.normals[3 * from + i];
    }
    scales[to] = plan.scales[from];
    twists[to] = plan.twists[from];
  }
  return { ...plan.alignOptions, positions, normals, scales, twists };
}

/** The bounding box of the instances' positions. */
export function boundPlanPositions({ positions, count }: ScatterPlan): Box {
  return expandBox(emptyBox(createBox()), positions.subarray(0, 3 * count));
}
