/** The record of a saved decal. Users store it, so every later release must read it. docs/saved-decals.md has the format. */
import {
  checkFinite,
  checkNumber,
  FINITE,
  FLOAT32,
  outOfRange,
  readDirection,
  readFlag,
  readTriple,
  wrongKind,
} from '../../arguments.js';
import { type Mat, mat4 } from '../../math/matrix.js';
import { normalize, type Vec, vec3 } from '../../math/vector.js';
import { type CutSettings, readCutSettings } from '../cut/options.js';
import type { Directions } from './attachment.js';
import type { CutPose } from './cut-pose.js';
import type { MeshPose } from './pose.js';

/** Where and how a decal is printed, in the space and the units of its model. A field that is named as an option is that option. */
export interface SavedDecal {
  version: number;
  /** The decal's centre, as `[x, y, z]`. */
  point: number[];
  /** The unit normal there. */
  normal: number[];
  /** The image's top points along the first of these three that is not within 5° of the projector's axis. */
  upVectors: number[][];
  /** The direction that the image is projected along. Null projects it against `normal`. */
  projection: number[] | null;
  /** The width, the height and the depth. */
  size: number[];
  angle: number;
  wrap: boolean;
  level: boolean;
  /** Left out if it is 0. */
  normalRadius?: number;
  maxAngle: number;
  fade: number;
  offset: number;
  region: number[];
  /** Null leaves it to the host's material. */
  smooth: boolean | null;
  /** The `up` option for later moves. Null means the world's +Y, however the model stands. */
  up: number[] | null;
  /** The `direction` option for later moves. Null means the default. */
  direction: number[] | null;
  /** Whether `normal` stays when the decal is resized or turned, and is not read from the surface again. */
  fixedNormal: boolean;
  /** Whether a drag has turned `upVectors` away from `up`. Left out if not. */
  dragged?: boolean;
  /** Whether the model's axes looked right-handed on screen. On the mirror image of that, `angle` is negated. */
  rightHanded: boolean;
  /** On a skinned or morphed host, the same place in the coordinates of its vertices before any pose. */
  restPose: Pick<SavedDecal, 'point' | 'normal' | 'upVectors' | 'projection'> | null;
  /** On a model with a skin or morph targets, the pose in which the decal was cut. A record may lack it. */
  cutPose?: {
    /** The meshes within the decal's reach. The first is the one at its centre. */
    meshes: {
      vertexCount: number;
      /** The coordinates of three unposed vertices, which identify the geometry. */
      sample: number[];
      /** Where the first vertex was when the decal was saved, which tells copies of a geometry apart. */
      position: number[];
      skinned: boolean;
      /** The top three rows of a matrix, column by column, for each bone that is used. Without a skin there is one. */
      matrices: (number[] | null)[];
      /** The weights of the morph targets. */
      morphs: number[];
    }[];
    /** The vertex counts of the model's other meshes. */
    outOfReach: number[];
  };
}

type SavedPose = NonNullable<SavedDecal['cutPose']>;

/** A decal's centre and the unit vectors that orient it. */
type SavedPlace = NonNullable<SavedDecal['restPose']>;

/** A validated {@link SavedPlace}. */
export interface RecordPlace extends Directions {
  readonly point: Vec;
}

/** A validated {@link SavedDecal}. */
export interface DecalRecord {
  readonly cut: CutSettings;
  /** Whether `cut.up` stands for the world's +Y, and not for a direction of the model. */
  readonly isWorldUp: boolean;
  readonly rightHanded: boolean;
  readonly place: RecordPlace;
  readonly restPose: RecordPlace | null;
  readonly cutPose: CutPose | null;
}

const VERSION = 1;

/** Adding 0 turns −0 into 0, as JSON would. */
function toArray(values: ArrayLike<number>, sign = 1): number[] {
  return Array.from(values, (value) => sign * value + 0);
}

function writePlace({ point, normal, uprights, facing }: RecordPlace): SavedPlace {
  const upVectors = uprights.map((upright) => toArray(upright));
  return { point: toArray(point), normal: toArray(normal), upVectors, projection: facing && toArray(facing, -1) };
}

function writePose({ meshes, outOfReach }: CutPose): SavedPose {
  const write = ({ vertexCount, sample, position, skinned, matrices, morphs }: MeshPose): SavedPose['meshes'][0] => ({
    vertexCount,
    sample: toArray(sample),
    position: toArray(position),
    skinned,
    matrices: matrices.map((matrix) => matrix && toArray(matrix.filter((_, i) => i % 4 < 3))),
    morphs: toArray(morphs),
  });
  return { meshes: meshes.map(write), outOfReach: [...outOfReach] };
}

export function writeRecord({ cut, place, restPose, cutPose, isWorldUp, rightHanded }: DecalRecord): SavedDecal {
  return {
    version: VERSION,
    ...writePlace(place),
    size: toArray(cut.size),
    angle: cut.angle + 0,
    wrap: cut.wrap,
    level: cut.level,
    ...(cut.normalRadius > 0 && { normalRadius: cut.normalRadius }),
    // JSON has no Infinity. From π + fade on, every `maxAngle` gives the same print.
    maxAngle: Math.min(cut.maxAngle, Math.PI + cut.fade),
    fade: cut.fade,
    offset: cut.offset + 0,
    region: toArray(cut.region),
    smooth: cut.smooth ?? null,
    up: isWorldUp ? null : toArray(cut.up),
    direction: cut.facing && toArray(cut.facing, -1),
    fixedNormal: place.givenNormal !== null,
    ...(place.isDragged && { dragged: true }),
    rightHanded,
    restPose: restPose && writePlace(restPose),
    ...(cutPose && { cutPose: writePose(cutPose) }),
  };
}

function checkFields(fn: string, name: string, value: object, keys: readonly string[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    wrongKind(fn, name, 'an object from saveDecal');
  for (const key of keys)
    if (Reflect.get(value, key) === undefined) wrongKind(fn, `${name}.${key}`, 'given, but is missing');
}

function readPlace(fn: string, name: string, saved: SavedPlace, fixedNormal: boolean): RecordPlace {
  checkFields(fn, name, saved, ['point', 'normal', 'upVectors', 'projection']);
  const readUnit = (key: string, value: number[]): Vec => {
    const unit = vec3();
    readDirection(unit, value, fn, `${name}.${key}`);
    normalize(unit, unit);
    return unit;
  };
  const point = vec3();
  readTriple(point, saved.point, fn, `${name}.point`);
  checkFinite(point, fn, `${name}.point`);
  const normal = readUnit('normal', saved.normal);
  const uprights = [0, 1, 2].map((i) => readUnit(`upVectors[${i}]`, saved.upVectors?.[i]));
  const facing = saved.projection === null ? null : readUnit('projection', saved.projection).map((value) => -value);
  return { point, normal, uprights, facing, givenNormal: fixedNormal ? normal : null };
}

function readList<From, To>(fn: string, name: string, list: From[], read: (item: From, name: string) => To): To[] {
  if (!Array.isArray(list)) wrongKind(fn, name, 'an array');
  return Array.from(list, (item, i) => read(item, `${name}[${i}]`));
}

function readPose(fn: string, saved: SavedPose): CutPose {
  const readNumbers = (name: string, list: number[], length?: number): number[] => {
    if (length && list?.length !== length) wrongKind(fn, name, `an array of ${length} numbers`);
    readList(fn, name, list, (value, itemName) => checkNumber(value, FLOAT32, fn, itemName));
    return [...list];
  };
  const readMatrix = (list: number[] | null, name: string): Mat | null => {
    const values = list === null ? null : readNumbers(name, list, 12);
    return values && mat4().map((bottom, i) => (i % 4 < 3 ? values[i - (i >> 2)] : bottom));
  };
  const readMesh = (mesh: SavedPose['meshes'][0], name: string): MeshPose => {
    checkFields(fn, name, mesh, ['skinned']);
    checkNumber(mesh.vertexCount, FLOAT32, fn, `${name}.vertexCount`);
    return {
      vertexCount: mesh.vertexCount,
      sample: readNumbers(`${name}.sample`, mesh.sample, 9),
      position: Float64Array.from(readNumbers(`${name}.position`, mesh.position, 3)),
      skinned: readFlag(mesh.skinned, false, fn, `${name}.skinned`),
      matrices: readList(fn, `${name}.matrices`, mesh.matrices, readMatrix),
      morphs: readNumbers(`${name}.morphs`, mesh.morphs),
    };
  };
  checkFields(fn, 'saved.cutPose', saved, []);
  return {
    meshes: readList(fn, 'saved.cutPose.meshes', saved.meshes, readMesh),
    outOfReach: readNumbers('saved.cutPose.outOfReach', saved.outOfReach),
  };
}

export function readRecord(fn: string, saved: SavedDecal): DecalRecord {
  checkFields(fn, 'saved', saved, ['version']);
  checkNumber(saved.version, FINITE, fn, 'saved.version');
  if (saved.version !== VERSION)
    outOfRange(fn, 'saved.version', `${VERSION} for this release, but is ${saved.version}`);
  const { size, angle, wrap, level, maxAngle, fade, offset, region, smooth, up, direction, restPose } = saved;
  const options = { size, angle, wrap, level, maxAngle, fade, offset, region, smooth, up, direction };
  checkFields(fn, 'saved', saved, [...Object.keys(options), 'fixedNormal', 'rightHanded', 'restPose']);
  checkNumber(maxAngle, FINITE, fn, 'saved.maxAngle');
  const nullable = { smooth: smooth ?? undefined, up: up ?? undefined, direction: direction ?? undefined };
  const fixedNormal = readFlag(saved.fixedNormal, false, fn, 'saved.fixedNormal');
  // Apps may add keys to a record, so a stored one may have this key with a value of the app's own.
  const isDragged = saved.dragged === true;
  return {
    cut: readCutSettings(fn, { ...options, ...nullable, normalRadius: saved.normalRadius }),
    isWorldUp: up === null,
    rightHanded: readFlag(saved.rightHanded, true, fn, 'saved.rightHanded'),
    place: { ...readPlace(fn, 'saved', saved, fixedNormal), isDragged },
    restPose: restPose === null ? null : { ...readPlace(fn, 'saved.restPose', restPose, fixedNormal), isDragged },
    cutPose: saved.cutPose === undefined || saved.cutPose === null ? null : readPose(fn, saved.cutPose),
  };
}
