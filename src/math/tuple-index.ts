/** Numbers distinct tuples of doubles from 0, in order of first sight. A Map of joined strings is ten times slower. */
export class TupleIndex {
  size = 0;
  /** Fill this, and then call `find`. */
  readonly key: Float64Array;
  private readonly words: Int32Array;
  private keys: Float64Array;
  /** Open addressing: a tuple's number plus 1, or 0 where free. */
  private slots = new Int32Array(64);
  private hashes: number[] = [];

  constructor(length: number) {
    this.key = new Float64Array(length);
    this.words = new Int32Array(this.key.buffer);
    this.keys = new Float64Array(32 * length);
  }

  private grow(): void {
    const keys = new Float64Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    const slots = new Int32Array(2 * this.slots.length);
    for (let index = 0; index < this.size; index++) {
      let slot = this.hashes[index] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = index + 1;
    }
    this.slots = slots;
  }

  /** The number of the present key, which must hold no NaN. A new one gets `size` as it was. */
  find(): number {
    if (2 * this.size === this.slots.length) this.grow();
    const { key, words, keys, slots } = this;
    let hash = 0;
    // Adding 0 turns -0 into 0, whose bits differ.
    for (let at = 0; at < key.length; at++) key[at] += 0;
    for (let at = 0; at < words.length; at++) {
      hash = Math.imul(hash ^ words[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash &= 0x3fffffff;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const start = (slots[slot] - 1) * key.length;
      let at = 0;
      while (at < key.length && keys[start + at] === key[at]) at++;
      if (at === key.length) return slots[slot] - 1;
    }
    keys.set(key, this.size * key.length);
    this.hashes.push(hash);
    slots[slot] = ++this.size;
    return this.size - 1;
  }
}
