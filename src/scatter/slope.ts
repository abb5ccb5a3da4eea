import { NEARLY_PARALLEL, readUp } from '../align/options.js';
import { NON_NEGATIVE, readNumber } from '../arguments.js';
import { normalize, type Vec, vec3 } from '../math/vector.js';
import type { Direction } from '../types.js';
import { type SurfaceSample, sampleFaceNormal, submeshNormalToWorld } from './surface-sample.js';

/** The cone of normals that `maxSlope` allows, around the unit vector `up`. */
export interface SlopeLimit {
  readonly up: Vec;
  readonly maxAngle: number;
  /** The distance between two unit vectors that are `maxAngle` apart. Unlike a cosine, it is precise for small angles. */
  readonly maxChord: number;
}

/** Returns null if every normal is allowed. */
export function readSlopeLimit(fn: string, options: { maxSlope?: number; up?: Direction }): SlopeLimit | null {
  const maxAngle = readNumber(options.maxSlope, Math.PI, NON_NEGATIVE, fn, 'maxSlope') + NEARLY_PARALLEL;
  const up = vec3();
  readUp(up, options.up, fn);
  normalize(up, up);
  return maxAngle < Math.PI ? { up, maxAngle, maxChord: 2 * Math.sin(maxAngle / 2) } : null;
}

function chordLength(a: Vec, b: Vec): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

function chordToAngle(chord: number): number {
  return 2 * Math.asin(Math.min(1, chord / 2));
}

export function isWithinSlope(slope: SlopeLimit, normal: Vec): boolean {
  return chordLength(normal, slope.up) <= slope.maxChord;
}

/** Returns false only if the sample's whole triangle is too steep. It overwrites the sample's `vertexNormals`. */
export function mayBeWithinSlope(slope: SlopeLimit, sample: SurfaceSample): boolean {
  const { submesh, vertexNormals } = sample;
  let minChord = 2;
  for (let i = 0; i < 3; i++) {
    const normal = vertexNormals[i];
    const hasVertexNormal = submesh.smooth && submeshNormalToWorld(normal, submesh, submesh.range.normalSign);
    if (!hasVertexNormal) sampleFaceNormal(normal, sample);
    minChord = Math.min(minChord, chordLength(normal, slope.up));
    if (minChord <= slope.maxChord) return true;
    if (!submesh.smooth) return false;
  }
  // Up to a right angle, an interpolated normal is no further from a vertex normal than they are from each other.
  const [a, b, c] = vertexNormals;
  const spread = chordToAngle(Math.max(chordLength(a, b), chordLength(b, c), chordLength(c, a)));
  return spread > Math.PI / 2 || chordToAngle(minChord) - spread <= slope.maxAngle;
}
