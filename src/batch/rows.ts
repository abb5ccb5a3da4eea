/** Checks on packed arrays. */
import { checkOut, outOfRange, wrongKind } from '../arguments.js';
import { isDirection, type Vec, vec3 } from '../math/vector.js';
import type { NumberArray } from '../types.js';

/** What every batch call takes. */
export interface BatchOptions {
  /** Throw at the first unusable row, before anything is written, instead of counting it. Default false. */
  strict?: boolean;
  /** `false` forces the JavaScript path. Default true. */
  simd?: boolean;
}

/** The most rows in one call. Their matrices fill 1 GiB, which every current browser can allocate. */
export const MAX_ROWS = 2 ** 24;

export function checkCount(count: number, fn: string, name: string): void {
  if (typeof count !== 'number') wrongKind(fn, name, 'a number');
  if (!Number.isInteger(count) || count < 0 || count > MAX_ROWS) {
    outOfRange(fn, name, `a whole number from 0 to ${MAX_ROWS}, but is ${count}`);
  }
}

/** The name of a typed array's class. Unlike `instanceof`, it holds for one from another window. */
function kindOf(array: unknown): string | undefined {
  return (array as Float32Array | undefined)?.[Symbol.toStringTag];
}

export function isFloat32(array: unknown): array is Float32Array {
  return kindOf(array) === 'Float32Array';
}

export function checkNumbers(array: ArrayLike<number>, fn: string, name: string): void {
  let numbers = typeof array === 'object' && typeof array?.length === 'number';
  // All elements of a typed array have the same type, so one is enough to check.
  const end = numbers ? (ArrayBuffer.isView(array) ? Math.min(array.length, 1) : array.length) : 0;
  for (let i = 0; numbers && i < end; i++) numbers = typeof array[i] === 'number';
  if (!numbers) wrongKind(fn, name, 'a flat array of numbers');
}

/** The number of 3-vectors in a packed array. */
export function countRows(array: ArrayLike<number>, fn: string, name: string): number {
  if (array?.length > 3 * MAX_ROWS) outOfRange(fn, name, `at most ${MAX_ROWS} rows, but has ${array.length / 3}`);
  checkNumbers(array, fn, name);
  if (array.length % 3 !== 0) outOfRange(fn, name, `3 numbers per row, but has ${array.length}`);
  return array.length / 3;
}

export function checkLength(array: ArrayLike<number>, length: number, fn: string, name: string): void {
  checkNumbers(array, fn, name);
  if (array.length !== length) outOfRange(fn, name, `${length} long to fit the other arrays, but is ${array.length}`);
}

/** A plain array may be too short, since it is lengthened before it is written. */
export function checkBatchOut(out: NumberArray, length: number, fn: string): void {
  if (Array.isArray(out)) return;
  if (!isFloat32(out) && kindOf(out) !== 'Float64Array') {
    wrongKind(fn, 'out', 'a Float32Array, a Float64Array or an array');
  }
  checkOut(out, length, fn);
}

/** Lengthens a plain array before it is written, since writing out of order would leave holes that slow it down. */
export function lengthenPlainArray(out: NumberArray, length: number): void {
  if (Array.isArray(out)) for (let i = out.length; i < length; i++) out.push(0);
}

const direction = vec3();

/** Reads all three numbers before it writes `out`, since a getter on `rows` may re-enter and use the same scratch. */
function loadRow(out: Vec, rows: ArrayLike<number>, row: number): void {
  const x = rows[3 * row];
  const y = rows[3 * row + 1];
  const z = rows[3 * row + 2];
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

/** The index of the first direction that is zero or not finite, or `rows` if there is none. */
export function firstUnusable(directions: ArrayLike<number>, rows: number): number {
  for (let row = 0; row < rows; row++) {
    loadRow(direction, directions, row);
    if (!isDirection(direction)) return row;
  }
  return rows;
}

export function rejectRow(directions: ArrayLike<number>, row: number, fn: string, name: string): never {
  loadRow(direction, directions, row);
  outOfRange(fn, `row ${row} of ${name}`, `finite and not zero, but is ${direction}`);
}

/** `input`, or a copy of it if writing to `out` could change it. */
export function copyIfAliased(out: NumberArray, input: ArrayLike<number>): ArrayLike<number> {
  if (ArrayBuffer.isView(out) && ArrayBuffer.isView(input)) {
    const overlap =
      out.buffer === input.buffer &&
      out.byteOffset < input.byteOffset + input.byteLength &&
      input.byteOffset < out.byteOffset + out.byteLength;
    if (overlap) return isFloat32(input) ? input.slice() : Float64Array.from(input);
  }
  return input === out ? Array.from(input) : input;
}
