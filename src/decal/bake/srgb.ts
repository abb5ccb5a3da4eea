/** The sRGB transfer function, as tables that are made on first use. */

/** Enough that each byte comes back as itself, also among the dark ones. */
const STEPS = 16383;

/** Between bytes and the values from 0 to 1 that a shader works on. */
export class Transfer {
  /** For each byte. */
  readonly values: Float64Array;
  private readonly bytes: Uint8ClampedArray;

  constructor(decode: (encoded: number) => number, encode: (value: number) => number) {
    this.values = Float64Array.from({ length: 256 }, (_, byte) => decode(byte / 255));
    this.bytes = Uint8ClampedArray.from({ length: STEPS + 1 }, (_, step) => 255 * encode(step / STEPS));
  }

  byteOf(value: number): number {
    return value < 1 ? (value > 0 ? this.bytes[(value * STEPS + 0.5) | 0] : 0) : 255;
  }
}

const toLinear = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const toSrgb = (value: number): number => (value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055);
const same = (value: number): number => value;

let curved: Transfer | undefined;
let straight: Transfer | undefined;

/** With `srgb`, the bytes are sRGB and the values linear light. Without, the values are the bytes over 255. */
export function transferOf(srgb: boolean): Transfer {
  if (srgb) curved ??= new Transfer(toLinear, toSrgb);
  else straight ??= new Transfer(same, same);
  return (srgb ? curved : straight) as Transfer;
}
