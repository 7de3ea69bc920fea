// A function that is not compiled, called for one path after another, and its derivative by finite differences.
import { type Access, bind, type Call } from './call.js';
import type { Slot, Storage } from './table.js';

/** Relative to the number that is moved, or to 0.01 for a smaller one. */
const BUMP = 1e-6;

/** What one path's call overwrote, by place in memory. */
type Overwritten = Map<number, { readonly slot: Slot; readonly value: number }>;

export class PlainCall implements Access {
  private lane = 0;
  private readonly once: () => void;
  /** Set while a derivative needs to know what the function touches. */
  private reads?: Map<number, Slot>;
  private writes?: Overwritten;

  constructor(
    given: Call,
    private readonly storage: Storage,
  ) {
    this.once = bind(given, this);
  }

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

  run(): void {
    for (this.lane = 0; this.lane < this.storage.lanes; this.lane++) this.once();
  }

  private watch(reads?: Map<number, Slot>): Overwritten {
    const writes: Overwritten = new Map();
    [this.reads, this.writes] = [reads, writes];
    this.once();
    this.reads = this.writes = undefined;
    return writes;
  }

  private restore(writes: Overwritten): void {
    for (const [index, { value }] of writes) this.storage.values[index] = value;
  }

  /** Runs, and returns what undoes that and carries the slopes back, once the cursors are where they are now. */
  record(active: ReadonlySet<number>): () => void {
    const paths: { reads: Map<number, Slot>; writes: Overwritten }[] = [];
    for (this.lane = 0; this.lane < this.storage.lanes; this.lane++) {
      const reads = new Map<number, Slot>();
      paths.push({ reads, writes: this.watch(reads) });
    }
    return () => {
      for (const [lane, { reads, writes }] of paths.entries()) {
        this.lane = lane;
        this.restore(writes);
        const [inputs, outputs] = [[...reads.values()], [...writes.values()].map(({ slot }) => slot)].map((slots) =>
          slots.filter(({ field }) => active.has(field)),
        );
        if (outputs.length > 0) this.carryBack(inputs, outputs);
      }
    };
  }

  private outputsAt(index: number, value: number, outputs: readonly Slot[]): number[] {
    const { values } = this.storage;
    const before = values[index];
    values[index] = value;
    const writes = this.watch();
    const found = outputs.map((slot) => values[this.indexOf(slot, 0)]);
    this.restore(writes);
    values[index] = before;
    return found;
  }

  private carryBack(inputs: readonly Slot[], outputs: readonly Slot[]): void {
    const { values, layers } = this.storage;
    const partials = inputs.map((slot) => {
      const index = this.indexOf(slot, 0);
      const step = BUMP * Math.max(Math.abs(values[index]), 0.01);
      const [low, high] = [-step, step].map((move) => this.outputsAt(index, values[index] + move, outputs));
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
