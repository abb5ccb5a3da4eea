/** The random scale, twist, tilt and model of each instance. They depend on its index, and not on where it stands. */
import { checkNumber, MAGNITUDE, outOfRange, readNumber, wrongKind } from '../arguments.js';
import { cross, normalize, type Vec, vec3 } from '../math/vector.js';
import type { CommonScatterOptions } from './options.js';
import { createRandomFor } from './random.js';

type VariationLimits = Readonly<Record<'minScale' | 'maxScale' | 'maxTwist' | 'maxTilt', number>>;

/** `azimuth` is the direction of the tilt, as an angle about the instance's axis. */
type InstanceVariation = Record<'scale' | 'twist' | 'tilt' | 'azimuth' | 'modelIndex', number>;

export function readVariationLimits(fn: string, options: CommonScatterOptions): VariationLimits {
  const { scale = 1, randomTwist } = options;
  const range = typeof scale === 'number' ? [scale, scale] : scale;
  if (range?.length !== 2) wrongKind(fn, 'scale', 'a number or [min, max]');
  for (const end of range) checkNumber(end, MAGNITUDE, fn, 'scale');
  if (range[0] > range[1]) outOfRange(fn, 'scale', `[min, max] in that order, but is [${range}]`);
  const twistAngle = typeof randomTwist === 'boolean' ? +randomTwist * Math.PI : randomTwist;
  const maxTwist = readNumber(twistAngle, 0, MAGNITUDE, fn, 'randomTwist');
  const maxTilt = Math.min(Math.PI, readNumber(options.randomTilt, 0, MAGNITUDE, fn, 'randomTilt'));
  return { minScale: range[0], maxScale: range[1], maxTwist, maxTilt };
}

/** Returns a function that gives the next instance's variation, in a record that is reused. */
export function createVariationStream(
  seed: number,
  { minScale, maxScale, maxTwist, maxTilt }: VariationLimits,
  modelWeights: readonly number[],
): () => InstanceVariation {
  const randomScaleOrTwist = createRandomFor('scaleAndTwist', seed);
  const randomTilt = createRandomFor('tilt', seed);
  const randomModel = createRandomFor('model', seed);
  const totalWeight = modelWeights.reduce((sum, weight) => sum + weight);
  const variation = { scale: 1, twist: 0, tilt: 0, azimuth: 0, modelIndex: 0 };
  return () => {
    variation.scale = minScale + (maxScale - minScale) * randomScaleOrTwist();
    variation.twist = maxTwist * (2 * randomScaleOrTwist() - 1);
    if (maxTilt > 0) {
      // This makes the directions uniform over the spherical cap.
      variation.tilt = 2 * Math.asin(Math.sin(maxTilt / 2) * Math.sqrt(randomTilt()));
      variation.azimuth = 2 * Math.PI * randomTilt();
    }
    if (modelWeights.length > 1) {
      const pick = randomModel() * totalWeight;
      let i = 0;
      for (let sum = modelWeights[0]; sum <= pick && i < modelWeights.length - 1; ) sum += modelWeights[++i];
      variation.modelIndex = i;
    }
    return variation;
  };
}

const tangent = vec3();
const bitangent = vec3();

/** Tilts `direction` in place. */
export function applyRandomTilt(direction: Vec, { tilt, azimuth }: InstanceVariation): void {
  if (tilt === 0) return;
  normalize(direction, direction);
  tangent.fill(0);
  tangent[Math.abs(direction[0]) < 0.5 ? 0 : 1] = 1;
  cross(tangent, tangent, direction);
  normalize(tangent, tangent);
  cross(bitangent, tangent, direction);
  const x = Math.sin(tilt) * Math.cos(azimuth);
  const y = Math.sin(tilt) * Math.sin(azimuth);
  const z = Math.cos(tilt);
  for (let i = 0; i < 3; i++) direction[i] = z * direction[i] + x * tangent[i] + y * bitangent[i];
}
