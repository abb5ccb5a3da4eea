/** Returns a longer typed array of the same type, which starts with the numbers of `array`. */
export function lengthen<T extends Float32Array | Float64Array | Uint32Array>(array: T, length: number): T {
  const longer = new (array.constructor as new (length: number) => T)(length);
  longer.set(array);
  return longer;
}
