/** The record of a saved decal. Users store it, so every later release must read it. docs/saved-decals.md has the format. */
import {
  checkDirection,
  checkFinite,
  checkNumber,
  FINITE,
  outOfRange,
  readFlag,
  readTriple,
  wrongKind,
} from '../../arguments.js';
import { normalize, type Vec, vec3 } from '../../math/vector.js';
import { type CutSettings, readCutSettings } from '../cut/options.js';
import type { Directions } from './placement.js';

/** A decal's centre and the unit directions that aim it, each as `[x, y, z]`. */
interface SavedPlace {
  point: number[];
  normal: number[];
  up: number[];
  /** The two directions that stand in for `up`, in turn, on a surface that faces along it. */
  fallbackUps: number[][];
  direction: number[] | null;
}

/** Where and how a decal is printed, in the space and the units of its model. Fields that are named as options mean the same. */
export interface SavedDecal extends SavedPlace {
  version: number;
  /** The width, the height and the depth. */
  size: number[];
  angle: number;
  wrap: boolean;
  level: boolean;
  maxAngle: number;
  fade: number;
  offset: number;
  region: number[];
  /** Null leaves it to the host's material. */
  smooth: boolean | null;
  /** Whether the `up` option was the world's +Y, which later moves then go by. */
  defaultUp: boolean;
  /** Whether `normal` was given with a point, and is not the surface's. */
  fixedNormal: boolean;
  /** Whether the model's axes looked right-handed on screen. On the mirror image of that, `angle` is negated. */
  rightHanded: boolean;
  /** On a skinned or morphed host, the same place in the coordinates of its vertices before any pose. */
  rest: SavedPlace | null;
}

/** A {@link SavedPlace}, checked. */
export interface Place extends Directions {
  readonly point: Vec;
}

/** A {@link SavedDecal}, checked. The places have the directions, so `cut.up` and `cut.facing` mean nothing. */
export interface DecalRecord extends Pick<SavedDecal, 'defaultUp' | 'rightHanded'> {
  readonly cut: CutSettings;
  readonly place: Place;
  readonly rest: Place | null;
}

const VERSION = 1;

/** Adding 0 turns −0 into 0, as JSON would. */
function toArray(values: ArrayLike<number>, sign = 1): number[] {
  return Array.from(values, (value) => sign * value + 0);
}

function writePlace({ point, normal, uprights, facing }: Place): SavedPlace {
  const [up, ...fallbackUps] = uprights.map((upright) => toArray(upright));
  return { point: toArray(point), normal: toArray(normal), up, fallbackUps, direction: facing && toArray(facing, -1) };
}

export function writeRecord({ cut, place, rest, defaultUp, rightHanded }: DecalRecord): SavedDecal {
  // JSON has no Infinity. From π + fade on, every `maxAngle` gives the same print.
  const [angle, maxAngle, fade, offset] = toArray([
    cut.angle,
    Math.min(cut.maxAngle, Math.PI + cut.fade),
    cut.fade,
    cut.offset,
  ]);
  const options = { size: toArray(cut.size), angle, wrap: cut.wrap, level: cut.level, maxAngle, fade, offset };
  const flags = { smooth: cut.smooth ?? null, defaultUp, fixedNormal: place.givenNormal !== null, rightHanded };
  return {
    version: VERSION,
    ...writePlace(place),
    ...options,
    region: toArray(cut.region),
    ...flags,
    rest: rest && writePlace(rest),
  };
}

/** Checks that `value` is an object, and returns a function that reads a field of it, which must be there. */
function fieldsOf<Fields>(
  fn: string,
  name: string,
  value: Fields,
): <Key extends keyof Fields & string>(key: Key) => Fields[Key] {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    wrongKind(fn, name, 'an object from saveDecal');
  return (key) => (value[key] === undefined ? wrongKind(fn, `${name}.${key}`, 'given, but is missing') : value[key]);
}

function readPlace(fn: string, name: string, saved: SavedPlace, fixedNormal: boolean): Place {
  const field = fieldsOf(fn, name, saved);
  const read = (key: string, value: number[], check = checkDirection): Vec => {
    const vector = vec3();
    readTriple(vector, value, fn, `${name}.${key}`);
    check(vector, fn, `${name}.${key}`);
    if (check === checkDirection) normalize(vector, vector);
    return vector;
  };
  const point = read('point', field('point'), checkFinite);
  const normal = read('normal', field('normal'));
  const uprights = [
    read('up', field('up')),
    ...[0, 1].map((i) => read(`fallbackUps[${i}]`, field('fallbackUps')?.[i])),
  ];
  const direction = field('direction');
  const facing = direction === null ? null : read('direction', direction).map((value) => -value);
  return { point, normal, uprights, facing, givenNormal: fixedNormal ? normal : null };
}

export function readRecord(fn: string, saved: SavedDecal): DecalRecord {
  const field = fieldsOf(fn, 'saved', saved);
  checkNumber(field('version'), FINITE, fn, 'saved.version');
  if (saved.version !== VERSION)
    outOfRange(fn, 'saved.version', `${VERSION} for this release, but is ${saved.version}`);
  checkNumber(field('maxAngle'), FINITE, fn, 'saved.maxAngle');
  const options = (['size', 'angle', 'wrap', 'level', 'maxAngle', 'fade', 'offset', 'region'] as const).map((key) => [
    key,
    field(key),
  ]);
  const [defaultUp, fixedNormal, rightHanded] = (['defaultUp', 'fixedNormal', 'rightHanded'] as const).map((key) =>
    readFlag(field(key), false, fn, `saved.${key}`),
  );
  const rest = field('rest');
  return {
    cut: readCutSettings(fn, { ...Object.fromEntries(options), smooth: field('smooth') ?? undefined }),
    place: readPlace(fn, 'saved', saved, fixedNormal),
    rest: rest === null ? null : readPlace(fn, 'saved.rest', rest, fixedNormal),
    defaultUp,
    rightHanded,
  };
}
