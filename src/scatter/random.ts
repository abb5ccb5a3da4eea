/** Spreads every bit of a 32-bit word over all of them. The constants are MurmurHash3's. */
function mix(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** Numbers in [0, 1), with 32 bits each: a keyed hash of a counter. A seed gives the same ones everywhere. */
export function createRandom(seed: number): () => number {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, seed + 0);
  const key = mix(bits.getInt32(0) ^ 0x5bd1e995);
  // In an array, since V8 may box a variable of a closure that needs all 32 bits.
  const counter = Int32Array.of(mix(bits.getInt32(4) ^ key));
  return () => {
    counter[0] += 0x9e3779b9 | 0;
    return (mix(mix(counter[0]) ^ key) >>> 0) / 2 ** 32;
  };
}

/** Each choice has a stream of its own, so that turning one option on leaves the other choices as they were. */
const STREAMS = { sizeAndTwist: -1.5, mask: -1e6 - 0.125, lean: -2e6 - 0.375, species: -3e6 - 0.625 };

export function createStream(seed: number, name: keyof typeof STREAMS): () => number {
  return createRandom(STREAMS[name] - seed);
}
