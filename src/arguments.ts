/** Reads and checks what users pass. `fn` and `name` are the function and the argument that an error names. */
import { isDirection, isFiniteVector, type Vec } from './math/vector.js';
import type { Direction, NumberArray, XYZ } from './types.js';

export type VectorReader<V> = (out: Vec, v: V, fn: string, name: string) => void;

export function wrongKind(fn: string, name: string, kind: string): never {
  throw new TypeError(`${fn}: ${name} must be ${kind}`);
}

export function outOfRange(fn: string, name: string, range: string): never {
  throw new RangeError(`${fn}: ${name} must be ${range}`);
}

/** Reads `out.length` numbers: a vector, a quaternion or a matrix. */
export function readArray(out: Float64Array, v: ArrayLike<number>, fn: string, name: string): void {
  for (let i = 0; i < out.length; i++) {
    if (!v || typeof v[i] !== 'number') wrongKind(fn, name, `an array of ${out.length} numbers`);
    out[i] = v[i];
  }
}

/** `readArray` for a vector, without the loop. */
export function readTriple(out: Vec, v: ArrayLike<number>, fn: string, name: string): void {
  if (v === undefined || v === null) wrongKind(fn, name, 'an array of 3 numbers');
  const x = v[0];
  const y = v[1];
  const z = v[2];
  if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number') {
    wrongKind(fn, name, 'an array of 3 numbers');
  }
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

/** It tests for an object first, since V8 boxes the number that `v?.x` gives. */
function isXYZ(v: XYZ): boolean {
  return (
    typeof v === 'object' && v !== null && typeof v.x === 'number' && typeof v.y === 'number' && typeof v.z === 'number'
  );
}

/** Reads a vector that is known to be one. */
export function copyXYZ(out: Vec, v: XYZ): void {
  out[0] = v.x;
  out[1] = v.y;
  out[2] = v.z;
}

export function readXYZ(out: Vec, v: XYZ, fn: string, name: string): void {
  if (!isXYZ(v)) wrongKind(fn, name, 'a Vector3');
  copyXYZ(out, v);
}

export function checkDirection(v: Vec, fn: string, name: string): void {
  if (!isDirection(v)) outOfRange(fn, name, `finite and not zero, but is ${v}`);
}

export function checkFinite(v: Vec, fn: string, name: string): void {
  if (!isFiniteVector(v)) outOfRange(fn, name, `finite, but is ${v}`);
}

export function readDirection(out: Vec, v: Direction, fn: string, name: string): void {
  if (isXYZ(v as XYZ)) copyXYZ(out, v as XYZ);
  else readTriple(out, v as ArrayLike<number>, fn, name);
  checkDirection(out, fn, name);
}

/** A plain array may be short, since it grows as it is written. */
export function checkOut(out: NumberArray, length: number, fn: string, name = 'out'): void {
  if (!Array.isArray(out)) checkFixedOut(out, length, fn, name);
}

function checkFixedOut(out: NumberArray, length: number, fn: string, name: string): void {
  if (typeof out !== 'object' || typeof out?.length !== 'number') wrongKind(fn, name, `an array of ${length} numbers`);
  if (out.length < length) outOfRange(fn, name, `at least ${length} long, but is ${out.length}`);
}

/** `writeOut` for a quaternion, without the loop. */
export function writeQuat<T extends NumberArray>(out: T, q: Float64Array): T {
  out[0] = q[0];
  out[1] = q[1];
  out[2] = q[2];
  out[3] = q[3];
  return out;
}

export function writeOut<T extends NumberArray>(out: T, values: Float64Array): T {
  for (let i = 0; i < values.length; i++) out[i] = values[i];
  return out;
}

/** Sets an engine's vector from three numbers, starting at `at`. */
export function writeXYZ(target: { x: number; y: number; z: number }, values: Float64Array, at = 0): void {
  target.x = values[at];
  target.y = values[at + 1];
  target.z = values[at + 2];
}

/** The values that a number may take, and how an error puts that. */
export type NumberRange = readonly [min: number, max: number, words: string];
export const FINITE: NumberRange = [-1.7976931348623157e308, 1.7976931348623157e308, 'finite'];
export const FLOAT32: NumberRange = [-3.4028235e38, 3.4028235e38, 'finite in float32'];
export const MAGNITUDE: NumberRange = [0, 1.7976931348623157e308, 'finite and 0 or more'];
export const POSITIVE: NumberRange = [5e-324, 1.7976931348623157e308, 'finite and above 0'];
export const NON_NEGATIVE: NumberRange = [0, Infinity, '0 or more'];
export const FRACTION: NumberRange = [0, 1, 'from 0 to 1'];

export function checkNumber(value: number, range: NumberRange, fn: string, name: string): void {
  if (typeof value !== 'number') wrongKind(fn, name, 'a number');
  if (!(value >= range[0] && value <= range[1])) outOfRange(fn, name, `${range[2]}, but is ${value}`);
}

export function readNumber(
  value: number | undefined,
  absent: number,
  range: NumberRange,
  fn: string,
  name: string,
): number {
  if (value === undefined) return absent;
  checkNumber(value, range, fn, name);
  return value;
}

export function readFlag(value: boolean | undefined, absent: boolean, fn: string, name: string): boolean {
  if (value !== undefined && typeof value !== 'boolean') wrongKind(fn, name, 'true or false');
  return value ?? absent;
}

/** The default of every optional `options`, so that leaving it out allocates nothing. */
export const NO_OPTIONS = {};

export function checkOptions(options: object, fn: string, name = 'options'): void {
  // A vector or a quaternion here means that the arguments are in another order.
  if (typeof options !== 'object' || options === null || 'length' in options || 'x' in options) {
    wrongKind(fn, name, 'an object of options');
  }
}
