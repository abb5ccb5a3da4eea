import { NEARLY_PARALLEL, readUp } from '../align/options.js';
import { LIMIT, readNumber } from '../arguments.js';
import { normalize, type Vec, vec3 } from '../math/vector.js';
import type { Direction } from '../types.js';
import { normalToWorld, type Spot, worldFace } from './surface-sample.js';

/** The normals that `maxSlope` allows. */
export interface Slope {
  /** Unit. */
  readonly up: Vec;
  readonly limit: number;
  /** The distance between unit vectors that are `limit` apart. */
  readonly chord: number;
}

/** Null if every normal is allowed. */
export function readSlope(fn: string, options: { maxSlope?: number; up?: Direction }): Slope | null {
  const limit = readNumber(options.maxSlope, Math.PI, LIMIT, fn, 'maxSlope') + NEARLY_PARALLEL;
  const up = vec3();
  readUp(up, options.up, fn);
  normalize(up, up);
  return limit < Math.PI ? { up, limit, chord: 2 * Math.sin(limit / 2) } : null;
}

function chordOf(a: Vec, b: Vec): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

function angleOf(chord: number): number {
  return 2 * Math.asin(Math.min(1, chord / 2));
}

export function allows(slope: Slope, normal: Vec): boolean {
  return chordOf(normal, slope.up) <= slope.chord;
}

/** False only if no normal of the spot's triangle is allowed. It uses up the spot's `normals`. */
export function mayAllow(slope: Slope, spot: Spot): boolean {
  const { partCopy, normals } = spot;
  let nearest = 2;
  for (let i = 0; i < 3; i++) {
    const normal = normals[i];
    if (!(partCopy.smooth && normalToWorld(normal, partCopy, normal, partCopy.part.normalSign)))
      worldFace(normal, spot);
    nearest = Math.min(nearest, chordOf(normal, slope.up));
    if (nearest <= slope.chord) return true;
    if (!partCopy.smooth) return false;
  }
  const [a, b, c] = normals;
  const spread = angleOf(Math.max(chordOf(a, b), chordOf(b, c), chordOf(c, a)));
  return spread > Math.PI / 2 || angleOf(nearest) - spread <= slope.limit;
}
