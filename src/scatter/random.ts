/** MurmurHash3's finalizer, which makes every bit of the result depend on every bit of `word`. */
function mixBits(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** A counter-based generator of 32-bit random numbers in [0, 1). A seed gives the same sequence on every platform. */
export function createRandom(seed: number): () => number {
  const bits = new DataView(new ArrayBuffer(8));
  // Adding 0 turns −0 into 0.
  bits.setFloat64(0, seed + 0);
  const key = mixBits(bits.getInt32(0) ^ 0x5bd1e995);
  // The counter is in a typed array because V8 may allocate on each write to a captured variable that needs 32 bits.
  const counter = Int32Array.of(mixBits(bits.getInt32(4) ^ key));
  return () => {
    counter[0] += 0x9e3779b9 | 0;
    return (mixBits(mixBits(counter[0]) ^ key) >>> 0) / 2 ** 32;
  };
}

/** Each purpose has its own sequence, so that turning one option on leaves the other random choices as they were. */
const SEED_OFFSETS = { scaleAndTwist: -1.5, mask: -1e6 - 0.125, tilt: -2e6 - 0.375, model: -3e6 - 0.625 };

export function createRandomFor(purpose: keyof typeof SEED_OFFSETS, seed: number): () => number {
  return createRandom(SEED_OFFSETS[purpose] - seed);
}
