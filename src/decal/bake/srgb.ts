/** Converts between bytes and the colour values, from 0 to 1, that a shader works on. */
export interface TransferFunction {
  /** The value of each byte. */
  readonly values: Float64Array;
  /** The byte of each of `STEPS + 1` evenly spaced values. */
  readonly bytes: Uint8ClampedArray;
}

/** With this many steps, every byte survives decoding and encoding, even the dark ones. */
const STEPS = 16383;

const toLinear = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const toSrgb = (value: number): number => (value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055);

const tables: TransferFunction[] = [];

/** With `srgb`, the bytes are sRGB and the values are linear. Without it, a value is its byte divided by 255. */
export function transferFunction(srgb: boolean): TransferFunction {
  tables[Number(srgb)] ??= {
    values: Float64Array.from({ length: 256 }, (_, byte) => (srgb ? toLinear(byte / 255) : byte / 255)),
    bytes: Uint8ClampedArray.from({ length: STEPS + 1 }, (_, i) => 255 * (srgb ? toSrgb(i / STEPS) : i / STEPS)),
  };
  return tables[Number(srgb)];
}

export function toByte({ bytes }: TransferFunction, value: number): number {
  return value < 1 ? (value > 0 ? bytes[(value * STEPS + 0.5) | 0] : 0) : 255;
}
