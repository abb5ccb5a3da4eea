/** Numbers tuples of numbers in the order in which they are first seen. Equal tuples get the same number. */
export class Tuples {
  /** The tuple that `add` is about. */
  readonly key: Float64Array;
  count = 0;
  private readonly words: Int32Array;
  private readonly values: number[] = [];
  /** By hash, the newest tuple; by tuple, the one before it with the same hash. */
  private readonly newest = new Map<number, number>();
  private readonly earlier: number[] = [];

  constructor(width: number) {
    this.key = new Float64Array(width);
    this.words = new Int32Array(this.key.buffer);
  }

  /** The number of `key`, which is the old `count` if it is new. */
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
    this.earlier.push(first);
    this.newest.set(hash, this.count);
    return this.count++;
  }
}
