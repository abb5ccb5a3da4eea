/** An array or typed array that receives a result. */
export interface NumberArray {
  readonly length: number;
  [index: number]: number;
}

/** Anything with `x`, `y` and `z`, such as either engine's `Vector3`. */
export interface XYZ {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A direction in an options object: three numbers, or an engine's `Vector3`. Its length does not matter. */
export type Direction = ArrayLike<number> | XYZ;
