import * as B from '@babylonjs/core/Maths/math.vector.js';
import { quat, vec3 } from 'gl-matrix';
import { quatFromTo } from 'shortest-arc';
import * as T from 'three';

export type Triple = [number, number, number];

export interface Contender {
  name: string;
  call: string;
  color: string;
  /** The library's rotation between unit vectors. Only shortest-arc takes an axis for antiparallel (opposite) ones. */
  solve(from: Triple, to: Triple, fallbackAxis?: Triple): number[];
}

export const CONTENDERS: Contender[] = [
  {
    name: 'three.js',
    call: 'setFromUnitVectors',
    color: '#7fb0ff',
    solve: (from, to) => new T.Quaternion().setFromUnitVectors(new T.Vector3(...from), new T.Vector3(...to)).toArray(),
  },
  {
    name: 'Babylon.js',
    call: 'FromUnitVectorsToRef',
    color: '#ff8f7a',
    solve: (from, to) =>
      B.Quaternion.FromUnitVectorsToRef(new B.Vector3(...from), new B.Vector3(...to), new B.Quaternion()).asArray(),
  },
  {
    name: 'gl-matrix',
    call: 'quat.rotationTo',
    color: '#f5c97b',
    solve: (from, to) => [...quat.rotationTo([0, 0, 0, 1], from, to)],
  },
  {
    name: 'shortest-arc',
    call: 'quatFromTo',
    color: '#6ee7a8',
    solve: (from, to, fallbackAxis) => quatFromTo([0, 0, 0, 1], from, to, fallbackAxis),
  },
];

// Errors are measured in float64, so gl-matrix is given plain arrays in place of its Float32Arrays.
const triple = (): Triple => [0, 0, 0];

export function rotate(q: number[], v: Triple): Triple {
  return vec3.transformQuat(triple(), v, quat.normalize([0, 0, 0, 1], q as [number, number, number, number])) as Triple;
}

export function angle(a: Triple, b: Triple): number {
  return Math.atan2(vec3.length(vec3.cross(triple(), a, b)), vec3.dot(a, b));
}

export function unitCross(a: Triple, b: Triple): Triple {
  return vec3.normalize(triple(), vec3.cross(triple(), a, b)) as Triple;
}

/** The unit vector `radians` from the opposite of `from`, towards the perpendicular `side`. */
export function nearlyAntiparallel(from: Triple, side: Triple, radians: number): Triple {
  return from.map((x, i) => side[i] * Math.sin(radians) - x * Math.cos(radians)) as Triple;
}

export function toFloat32(v: Triple): Triple {
  return v.map(Math.fround) as Triple;
}
