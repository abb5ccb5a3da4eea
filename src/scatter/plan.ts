import { type Alignment, type AlignOptions, createAlignment, readAlignment } from '../align/options.js';
import { limitTilt } from '../align/orient.js';
import { readFlag } from '../arguments.js';
import type { AlignBatch } from '../batch/job.js';
import { type Box, createBox, emptyBox, enclose } from '../math/box.js';
import { invertOrThrow, type Mat, mat4, transformDirection } from '../math/matrix.js';
import { normalize, type Vec, vec3 } from '../math/vector.js';
import type { MeshData } from '../mesh/mesh.js';
import { readPartCopies } from './drawn-submeshes.js';
import { lengthen } from './lengthen.js';
import { type CoverOptions, readVariety } from './options.js';
import { SpacingGrid } from './poisson-disk.js';
import { DepthGauge } from './rest.js';
import { createSampler, drawSpots } from './sampler.js';
import type { ScatterSurface } from './surface.js';
import { Traits } from './variation.js';

/** What covers it. */
export interface Cover {
  /** The matrix of the mesh that gets the instances. */
  readonly world: Mat;
  /** The count, unless the options have a density or one of their own. */
  readonly capacity: number | undefined;
  /** One per species. */
  readonly weights: readonly number[];
  /** The parts of an instance in its own space, for `rest`. */
  modelOf(row: number, species: number): readonly MeshData[];
}

/** The instances, in the space of their mesh. The arrays may have room for more than `count`. */
export interface Plan {
  count: number;
  positions: Float64Array;
  normals: Float32Array;
  scales: Float32Array;
  twists: Float32Array;
  species: Uint32Array;
  /** How all of them stand. */
  readonly shared: AlignOptions;
}

function makeRoom(plan: Plan, rows: number): void {
  plan.positions = lengthen(plan.positions, 3 * rows);
  plan.normals = lengthen(plan.normals, 3 * rows);
  plan.scales = lengthen(plan.scales, rows);
  plan.twists = lengthen(plan.twists, rows);
  plan.species = lengthen(plan.species, rows);
}

function createPlan(options: CoverOptions, alignment: Alignment, toMesh: Mat, handedness: number): Plan {
  const heading = alignment.hasHeading ? vec3() : undefined;
  if (heading) {
    normalize(heading, alignment.heading);
    transformDirection(heading, toMesh, heading);
  }
  return {
    count: 0,
    positions: new Float64Array(0),
    normals: new Float32Array(0),
    scales: new Float32Array(0),
    twists: new Float32Array(0),
    species: new Uint32Array(0),
    shared: { axis: options.axis, forward: options.forward, heading, twist: handedness * alignment.twist },
  };
}

/** Decides where every instance goes. It changes nothing, so an error leaves nothing half done. */
export function planScatter(fn: string, surface: ScatterSurface, cover: Cover, options: CoverOptions): Plan {
  const variety = readVariety(fn, options);
  const alignment = readAlignment(createAlignment(), fn, options);
  const smooth = options.smooth === undefined ? surface.smooth : readFlag(options.smooth, true, fn, 'smooth');
  const toMesh = mat4();
  const handedness = invertOrThrow(toMesh, cover.world, fn, "the instanced mesh's transform");
  const { seed, weights, maxSlope, up, spacing, density } = options;
  const { count = density === undefined ? cover.capacity : undefined } = options;
  const request = { seed, weights, maxSlope, up, spacing, density, count, mask: surface.mask };
  const sampler = createSampler(fn, surface.name, readPartCopies(surface.sources, smooth), request);

  const plan = createPlan(options, alignment, toMesh, handedness);
  makeRoom(plan, sampler.room);
  const traits = new Traits(sampler.seed, variety, cover.weights);
  const gauge = variety.rest ? new DepthGauge(fn, cover.world, plan.shared) : null;
  // The first grid turns most spots away before they are measured. Resting moves an origin, so that needs a second.
  const spots = sampler.spacing > 0 ? new SpacingGrid(sampler.spacing) : null;
  const origins = spots && gauge ? new SpacingGrid(sampler.spacing) : null;
  const turned = mat4().some((value, i) => i < 12 && value !== toMesh[i]);
  const standing = vec3();
  const origin = vec3();

  drawSpots(sampler, ({ point, normal }) => {
    for (let i = 0; i < 3; i++) point[i] += variety.offset * normal[i];
    if (spots && !spots.hasRoom(point)) return false;
    limitTilt(standing, normal, alignment);
    traits.tilt(standing);
    if (turned) {
      // The model's axis is a direction, not a normal: the mesh's matrix must take it to the world's normal.
      transformDirection(standing, toMesh, standing);
      normalize(standing, standing);
    }
    const depth = gauge ? gauge.depthOf(cover.modelOf(plan.count, traits.species), standing, traits.twist, normal) : 0;
    for (let i = 0; i < 3; i++) origin[i] = point[i] + traits.scale * depth * normal[i];
    if (origins && !origins.hasRoom(origin)) return false;
    spots?.add(point);
    origins?.add(origin);

    const row = plan.count++;
    if (row === plan.scales.length) makeRoom(plan, 2 * row);
    if (turned) transformDirection(origin, toMesh, origin);
    for (let i = 0; i < 3; i++) {
      plan.positions[3 * row + i] = origin[i] + toMesh[12 + i];
      plan.normals[3 * row + i] = standing[i];
    }
    plan.scales[row] = traits.scale;
    plan.twists[row] = traits.twist;
    plan.species[row] = traits.species;
    traits.next();
    return true;
  });
  return plan;
}

/** All rows of a plan. */
export function toBatch({ count, positions, normals, scales, twists, shared }: Plan): AlignBatch {
  return {
    ...shared,
    positions: new Float32Array(positions.subarray(0, 3 * count)),
    normals: normals.subarray(0, 3 * count),
    scales: scales.subarray(0, count),
    twists: twists.subarray(0, count),
  };
}

/** Some rows of a plan, measured from `anchor`. */
export function selectRows(plan: Plan, rows: ArrayLike<number>, anchor: Vec): AlignBatch {
  const positions = new Float32Array(3 * rows.length);
  const normals = new Float32Array(3 * rows.length);
  const scales = new Float32Array(rows.length);
  const twists = new Float32Array(rows.length);
  for (let to = 0; to < rows.length; to++) {
    const row = rows[to];
    for (let i = 0; i < 3; i++) {
      positions[3 * to + i] = plan.positions[3 * row + i] - anchor[i];
      normals[3 * to + i] = plan.normals[3 * row + i];
    }
    scales[to] = plan.scales[row];
    twists[to] = plan.twists[row];
  }
  return { ...plan.shared, positions, normals, scales, twists };
}

/** The box around the origins of all rows. */
export function boundOrigins({ positions, count }: Plan): Box {
  return enclose(emptyBox(createBox()), positions.subarray(0, 3 * count));
}
