/** Gives each distinct tuple of numbers an index, in order of first appearance. It is a hash table with chaining. */
export class Tuples {
  /** The caller writes a tuple here before calling `add`. */
  readonly key: Float64Array;
  private readonly words: Int32Array;
  private readonly values: number[] = [];
  /** `newest` maps a hash to its latest tuple, and `earlier` links each tuple to the previous one with that hash. */
  private readonly newest = new Map<number, number>();
  private readonly earlier: number[] = [];

  constructor(width: number) {
    this.key = new Float64Array(width);
    this.words = new Int32Array(this.key.buffer);
  }

  /** Returns the index of `key`, adding it if it is new. */
  add(): number {
    const { key, words, values } = this;
    let hash = 0;
    // Adding 0 turns −0 into 0.
    for (let i = 0; i < key.length; i++) key[i] += 0;
    for (let i = 0; i < words.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x2c1b3c6d);
    hash >>= 2;
    const first = this.newest.get(hash) ?? -1;
    for (let id = first; id >= 0; id = this.earlier[id]) {
      let same = 0;
      while (same < key.length && values[id * key.length + same] === key[same]) same++;
      if (same === key.length) return id;
    }
    for (let i = 0; i < key.length; i++) values.push(key[i]);
    this.newest.set(hash, this.earlier.length);
    return this.earlier.push(first) - 1;
  }
}
