// Functions that are not compiled, called for one path after another, and their derivatives by finite differences.
import type { Access } from './call.js';
import type { Slot, Storage } from './table.js';

/** Relative to the number that is moved, or to 0.01 for a smaller one. Each is near the cube root of its rounding. */
const BUMP = { double: 1e-6, single: 5e-3 };

/** What one path's call overwrote, by place in memory. */
type Overwritten = Map<number, { readonly slot: Slot; readonly value: number }>;

export class PlainCalls implements Access {
  readonly records = new WeakMap<object, object>();
  private lane = 0;
  /** Set while a derivative needs to know what the function touches. */
  private reads?: Map<number, Slot>;
  private writes?: Overwritten;

  constructor(private readonly storage: Storage) {}

  private indexOf({ cursor, offset, shared }: Slot, layer: number): number {
    const { addresses, layers, lanes, values } = this.storage;
    const start = addresses[cursor * layers + layer] / values.BYTES_PER_ELEMENT;
    return shared && layer === 0 ? start + offset : start + offset * lanes + this.lane;
  }

  read(slot: Slot): number {
    const index = this.indexOf(slot, 0);
    if (this.reads && !this.writes?.has(index)) this.reads.set(index, slot);
    return this.storage.values[index];
  }

  write(slot: Slot, value: number): void {
    if (slot.shared) throw new TypeError('A function wrote to a field that all paths share');
    const { values } = this.storage;
    const index = this.indexOf(slot, 0);
    if (this.writes && !this.writes.has(index)) this.writes.set(index, { slot, value: values[index] });
    values[index] = value;
  }

  /** `once` is a call that was bound to this access. */
  run(once: () => void): void {
    // The lane never passes the last, so a record that the function kept still reads that path's fields.
    for (let lane = 0; lane < this.storage.lanes; lane++) {
      this.lane = lane;
      once();
    }
  }

  private watch(once: () => void, reads?: Map<number, Slot>): Overwritten {
    const writes: Overwritten = new Map();
    [this.reads, this.writes] = [reads, writes];
    once();
    this.reads = this.writes = undefined;
    return writes;
  }

  private restore(writes: Overwritten): void {
    for (const [index, { value }] of writes) this.storage.values[index] = value;
  }

  /** Runs, and returns what undoes that and carries the slopes back, once the cursors are where they are now. */
  record(once: () => void, active: ReadonlySet<number>): () => void {
    const paths: { reads: Map<number, Slot>; writes: Overwritten }[] = [];
    for (let lane = 0; lane < this.storage.lanes; lane++) {
      this.lane = lane;
      const reads = new Map<number, Slot>();
      paths.push({ reads, writes: this.watch(once, reads) });
    }
    return () => {
      for (const [lane, { reads, writes }] of paths.entries()) {
        this.lane = lane;
        this.restore(writes);
        const [inputs, outputs] = [[...reads.values()], [...writes.values()].map(({ slot }) => slot)].map((slots) =>
          slots.filter(({ field }) => active.has(field)),
        );
        if (outputs.length > 0) this.carryBack(once, inputs, outputs);
      }
    };
  }

  private outputsAt(once: () => void, index: number, value: number, outputs: readonly Slot[]): number[] {
    const { values } = this.storage;
    const before = values[index];
    values[index] = value;
    const writes = this.watch(once);
    const found = outputs.map((slot) => values[this.indexOf(slot, 0)]);
    this.restore(writes);
    values[index] = before;
    return found;
  }

  private carryBack(once: () => void, inputs: readonly Slot[], outputs: readonly Slot[]): void {
    const { values, layers } = this.storage;
    const bump = values instanceof Float32Array ? BUMP.single : BUMP.double;
    const partials = inputs.map((slot) => {
      const index = this.indexOf(slot, 0);
      const step = bump * Math.max(Math.abs(values[index]), 0.01);
      const [low, high] = [-step, step].map((move) => this.outputsAt(once, index, values[index] + move, outputs));
      return high.map((value, output) => (value - low[output]) / (2 * step));
    });
    for (let layer = 1; layer < layers; layer++) {
      const slopes = outputs.map((slot) => values[this.indexOf(slot, layer)]);
      for (const slot of outputs) values[this.indexOf(slot, layer)] = 0;
      for (const [input, slot] of inputs.entries()) {
        values[this.indexOf(slot, layer)] += slopes.reduce(
          (sum, slope, output) => sum + slope * partials[input][output],
          0,
        );
      }
    }
  }
}
