// Tables and steps: declared first, then linked into one memory, and then run as often as wanted.

import type { Steps } from '../core/turns.js';
import { allocateMemory } from '../core/wasm-memory.js';
import { bind, type Call, slotsOf } from './call.js';
import { addressBytes, type Compiled, compile, type Kernel } from './compiler.js';
import { tracedCopyOf } from './operators.js';
import { PlainCalls } from './plain-call.js';
import { Script, scriptBytes } from './script.js';
import { type Cursor, type Numbers, type Slot, type Storage, slotsIn, Table, type TableOptions } from './table.js';
import { Tape } from './tape.js';

export interface ProgramOptions {
  /** The paths that run together: a power of two, of at least one vector. With 1, formulas run as they were written. */
  readonly lanes: number;
  readonly single?: boolean;
  /** How many results are to be differentiated. Steps then record what they do, for `backward`. */
  readonly directions?: number;
  /** A bound on the kernels and cursor moves in `repeat`. Spare room costs a short call more garbage collection than work. */
  readonly repeated?: number;
}

/** Runs its calls in order, on every lane. */
export type Step = () => void;

/** A step is cut into parts: formulas that follow each other, and plain calls. */
interface Declared {
  readonly parts: readonly (Call[] | Call)[];
  readonly runners: (() => void)[];
}

const CACHE_LINE = 64;
const TAPE_BYTES = 8_388_608;

export class Program implements Storage {
  readonly lanes: number;
  readonly single: boolean;
  readonly layers: number;
  readonly cursors: Cursor<unknown>[] = [];
  readonly tables: Table<unknown>[] = [];
  values: Numbers = new Float64Array(0);
  addresses: Int32Array = new Int32Array(0);
  script?: Script;
  private readonly steps: Declared[] = [];
  private readonly kept = new Set<number>();
  private readonly plain = new PlainCalls(this);
  private readonly repeated?: number;
  private compiled?: Compiled;
  private tape?: Tape;

  constructor({ lanes, single = false, directions = 0, repeated }: ProgramOptions) {
    this.repeated = repeated;
    this.lanes = lanes;
    this.single = single;
    this.layers = directions + 1;
  }

  /** Memory starts at 0. A 0 in the template promises that the caller never writes anything else to that field. */
  table<T>(template: T, options: TableOptions = {}): Table<T> {
    const last = this.tables.at(-1);
    const table = new Table(this, template, last ? last.firstField + last.size : 0, options);
    this.tables.push(table as Table<unknown>);
    return table;
  }

  /** Names the fields that the caller will read. Whatever leads to none of them is never worked out. */
  keep(...fields: unknown[]): void {
    for (const { field } of slotsIn(fields)) this.kept.add(field);
  }

  step(...calls: (Call | readonly Call[])[]): Step {
    const parts: (Call[] | Call)[] = [];
    for (const call of calls.flat()) {
      const last = parts.at(-1);
      if (this.lanes === 1 || !tracedCopyOf(call.run)) parts.push(call);
      else if (Array.isArray(last)) last.push(call);
      else parts.push([call]);
    }
    const runners: (() => void)[] = [];
    this.steps.push({ parts, runners });
    return () => {
      for (let at = 0; at < runners.length; at++) runners[at]();
    };
  }

  /** Gives each table its bytes from `start` on, and returns the first byte that is free. */
  private layOut(start: number): number {
    const size = this.single ? 4 : 8;
    let free = start;
    for (const table of this.tables) {
      const hasSlopes = table.promised.some((_, field) => this.compiled?.active.has(table.firstField + field));
      for (let layer = 0; layer < this.layers; layer++) {
        table.starts[layer] = Math.ceil(free / CACHE_LINE) * CACHE_LINE;
        table.strides[layer] = size * table.size * (layer === 0 ? table.width : hasSlopes ? this.lanes : 0);
        free = table.starts[layer] + table.count * table.strides[layer];
      }
    }
    return Math.ceil(free / CACHE_LINE) * CACHE_LINE;
  }

  private attach(buffer: ArrayBuffer): void {
    this.values = this.single ? new Float32Array(buffer) : new Float64Array(buffer);
    this.addresses = new Int32Array(buffer);
    for (const cursor of this.cursors) cursor.moveTo(0);
  }

  private runnerOfPlain(call: Call): () => void {
    const { tape, compiled, plain } = this;
    const once = bind(call, plain);
    if (!(tape && compiled)) {
      return () => {
        this.script?.spoil();
        plain.run(once);
      };
    }
    const cursors = [...new Set(slotsOf(call).map(({ owner }) => owner))];
    return () => tape.add({ cursors, bytes: 0, backward: plain.record(once, compiled.active) });
  }

  private runnerOfKernel({ forward, backward, tapeRows, cursors }: Kernel, exports: WebAssembly.Exports): () => void {
    const run = exports[forward] as () => void;
    const { tape, script } = this;
    if (!tape) {
      return () => {
        if (script?.isRecording) script.kernel(forward);
        run();
      };
    }
    const entry = {
      cursors: cursors.map((id) => this.cursors[id]),
      bytes: tapeRows * this.lanes * this.values.BYTES_PER_ELEMENT,
      backward: exports[backward as number] as () => void,
    };
    return () => {
      tape.add(entry);
      run();
    };
  }

  /** Compiles, unless a program of the same structure has been, and allocates the memory. */
  *link(): Steps<void> {
    const { single, lanes, layers, tables } = this;
    const cursors = this.cursors.length;
    const header = addressBytes({ cursors, layers });
    const parts = this.steps.flatMap((step) => step.parts);
    const groups = parts.filter((part) => Array.isArray(part));
    let exports: WebAssembly.Exports = {};
    if (lanes === 1) {
      this.attach(new ArrayBuffer(this.layOut(header)));
    } else {
      const plainCalls = parts.filter((part): part is Call => !Array.isArray(part));
      this.compiled = yield* compile({
        single,
        lanes,
        layers,
        cursors,
        tables,
        groups,
        plainCalls,
        kept: [...this.kept],
      });
      const { module, constants, spareRows } = this.compiled;
      const size = single ? 4 : 8;
      const [spareStart, spareBytes] = [this.layOut(header + size * constants.length), spareRows * lanes * size];
      const tapeStart = spareStart + layers * spareBytes;
      const memory = allocateMemory(tapeStart + (layers > 1 ? TAPE_BYTES : scriptBytes(this.repeated)));
      this.attach(memory.buffer);
      this.values.set(constants, header / size);
      for (let layer = 0; layer < layers; layer++)
        this.addresses[cursors * layers + layer] = spareStart + layer * spareBytes;
      if (layers > 1) this.tape = new Tape(this, new Uint8Array(memory.buffer, tapeStart), (cursors + 1) * layers);
      exports = new WebAssembly.Instance(module, { env: { memory } }).exports;
      const play = (start: number): void => {
        this.addresses[cursors + 1] = start;
        (exports[0] as () => void)();
      };
      if (layers === 1) this.script = new Script(new Int32Array(memory.buffer, tapeStart), play);
    }
    for (const { parts, runners } of this.steps) {
      for (const part of parts) {
        if (!Array.isArray(part)) runners.push(this.runnerOfPlain(part));
        else
          for (const kernel of this.compiled?.kernels[groups.indexOf(part)] ?? [])
            runners.push(this.runnerOfKernel(kernel, exports));
      }
    }
  }

  /**
   * For the one run of steps that a program makes over and over, which must be the same calls each time. Where it holds
   * only kernels it is replayed without JavaScript, so move any cursor afresh before using it again.
   */
  repeat(steps: () => Steps<void>): Steps<void> {
    return this.script ? this.script.repeat(steps) : steps();
  }

  requireWritable(field: number): void {
    if (this.compiled?.varying.has(field) === false) throw new RangeError('This field was compiled as always 0');
  }

  /** A kept field on every lane, in record `index` of its table. Layers from 1 hold its slopes. */
  row(field: number, index?: number, layer = 0): Numbers {
    const slot = field as unknown as Slot;
    this.script?.spoil();
    if (layer === 0 && !this.kept.has(slot.field)) throw new RangeError('This field was not kept');
    const { starts, strides, width } = slot.owner.table;
    const length = layer === 0 ? width : this.lanes;
    // A table that no input moves has no memory for slopes.
    if (strides[layer] === 0) return this.single ? new Float32Array(length) : new Float64Array(length);
    const start = (starts[layer] + (index ?? slot.owner.index) * strides[layer]) / this.values.BYTES_PER_ELEMENT;
    return this.values.subarray(start + slot.offset * length, start + (slot.offset + 1) * length);
  }

  /**
   * Undoes every step that has run. Set the slopes of the results to 1 first, by `row`. Afterwards the input tables'
   * layers have had the results' slopes in them added, path by path.
   */
  *backward(): Steps<void> {
    yield* (this.tape as Tape).rewind();
    // What is left elsewhere is the slope in whatever memory held before the steps ran.
    for (const table of this.tables)
      for (let layer = 1; !table.input && layer < this.layers; layer++) table.numbers(layer).fill(0);
  }
}
