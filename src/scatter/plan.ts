import { type AlignOptions, createAlignment, readAlignment } from '../align/options.js';
import { limitTilt } from '../align/orient.js';
import { checkNumber, FINITE, outOfRange, readNumber, SIZE, wrongKind } from '../arguments.js';
import type { AlignBatch } from '../batch/job.js';
import { checkCount } from '../batch/rows.js';
import {
  invert,
  invertOrThrow,
  type Mat,
  mat4,
  transformDirection,
  transformPoint,
  transformTransposed,
} from '../math/matrix.js';
import { load, normalize, vec3 } from '../math/vector.js';
import { type MeshData, vertexAt } from '../mesh/mesh.js';
import type { Part } from '../mesh/parts.js';
import { createCorners, poseNormals, posePoints } from '../mesh/triangle.js';
import { createRandom } from './random.js';
import { checkWeights, drawSamples, type SampleOptions } from './sampler.js';

/** How instances cover a surface. Directions, areas, slopes and `offset` are in world space. */
export interface ScatterOptions extends AlignOptions, SampleOptions {
  /** The number of instances. In three.js the default is all that the mesh holds. */
  count?: number;
  /** One scale for all, or the `[min, max]` to draw each from. It multiplies the mesh's own. Default 1. */
  scale?: number | readonly [min: number, max: number];
  /** Turn each instance about its normal at random: `true` by any angle, a number by that much at most, either way. */
  randomTwist?: boolean | number;
  /** How far to move each instance along the surface's normal. Default 0. */
  offset?: number;
}

interface Soup {
  positions: number[];
  normals: number[];
  weights?: number[];
}

/** Adds the triangles of a part, as drawn and in world space, wound to face along (b − a) × (c − a). */
function addTriangles(soup: Soup, mesh: MeshData, part: Part, weights: ArrayLike<number> | undefined): void {
  const inverse = mat4();
  const handedness = invert(inverse, mesh.world);
  // A scale of zero is how instances are hidden.
  if (handedness === 0) return;
  const order = handedness * part.front > 0 ? [0, 1, 2] : [0, 2, 1];
  const vertices = new Uint32Array(3);
  const points = createCorners();
  const normals = createCorners();
  for (let corner = part.start; corner + 2 < part.end; corner += 3) {
    for (let i = 0; i < 3; i++) vertices[i] = vertexAt(mesh, corner + order[i]);
    posePoints(points, mesh, vertices);
    poseNormals(normals, mesh, vertices);
    for (let i = 0; i < 3; i++) {
      transformPoint(points[i], mesh.world, points[i]);
      transformTransposed(normals[i], inverse, normals[i]);
      for (let j = 0; j < 3; j++) {
        soup.positions.push(points[i][j]);
        soup.normals.push(normals[i][j] * part.normalSign);
      }
      if (weights) soup.weights?.push(weights[vertices[i]]);
    }
  }
}

function readScale(fn: string, scale: ScatterOptions['scale'] = 1): readonly [number, number] {
  const range = typeof scale === 'number' ? ([scale, scale] as const) : scale;
  if (range?.length !== 2) wrongKind(fn, 'scale', 'a number or [min, max]');
  for (const end of range) checkNumber(end, SIZE, fn, 'scale');
  if (range[0] > range[1]) outOfRange(fn, 'scale', `[min, max] in that order, but is [${range}]`);
  return range;
}

/** The batch that covers `surfaces` with `count` instances of a mesh whose world matrix is `world`. */
export function planScatter(
  surfaces: Iterable<MeshData>,
  world: Mat,
  count: number,
  options: ScatterOptions,
): AlignBatch {
  const fn = 'scatter';
  checkCount(count, fn, 'count');
  const [least, most] = readScale(fn, options.scale);
  const offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
  const { randomTwist } = options;
  const sway = readNumber(
    typeof randomTwist === 'boolean' ? +randomTwist * Math.PI : randomTwist,
    0,
    SIZE,
    fn,
    'randomTwist',
  );
  const toMesh = mat4();
  const handedness = invertOrThrow(toMesh, world, fn, "the instanced mesh's transform");

  const soup: Soup = { positions: [], normals: [], weights: options.weights && [] };
  for (const surface of surfaces) {
    checkWeights(options.weights, surface.positions.length / 3, fn);
    for (const part of surface.parts) addTriangles(soup, surface, part, options.weights);
  }
  const alignment = readAlignment(createAlignment(), fn, options);
  const samples = { positions: new Float64Array(3 * count), normals: new Float64Array(3 * count) };
  drawSamples(fn, 'surfaceMesh', samples, soup, { ...options, weights: soup.weights });

  const positions = new Float32Array(3 * count);
  const normals = new Float32Array(3 * count);
  const scales = new Float32Array(count);
  const twists = new Float32Array(count);
  // A stream of its own, so that scales and twists do not depend on where the points fell.
  const random = createRandom(-1.5 - (options.seed ?? 0));
  const point = vec3();
  const normal = vec3();
  for (let row = 0; row < count; row++) {
    load(point, samples.positions, row);
    load(normal, samples.normals, row);
    for (let i = 0; i < 3; i++) point[i] += offset * normal[i];
    transformPoint(point, toMesh, point);
    limitTilt(normal, normal, alignment);
    // The model's axis is a direction, not a normal: the mesh's matrix must take it to the world's normal.
    transformDirection(normal, toMesh, normal);
    normalize(normal, normal);
    positions.set(point, 3 * row);
    normals.set(normal, 3 * row);
    scales[row] = least + (most - least) * random();
    twists[row] = sway * (2 * random() - 1);
  }
  const heading = alignment.hasHeading ? vec3() : undefined;
  if (heading) {
    normalize(heading, alignment.heading);
    transformDirection(heading, toMesh, heading);
  }
  const { axis, forward } = options;
  return { positions, normals, scales, twists, axis, forward, heading, twist: handedness * alignment.twist };
}
