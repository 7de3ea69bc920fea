// Records in memory, laid out from the names of their fields.

import { inSlices, type Steps } from '../core/turns.js';
import type { Place } from './graph.js';
import type { Script } from './script.js';

export type Numbers = Float64Array | Float32Array;

/** Flat records, as one list for each field. */
export type Columns<T> = { readonly [Key in keyof T]: ArrayLike<number> };

export function columnsOf<T extends object>(records: readonly T[]): Columns<T> {
  const keys = Object.keys(records[0]) as (keyof T)[];
  const columns = keys.map((key) => [key, Float64Array.from(records, (record) => record[key] as number)]);
  return Object.fromEntries(columns);
}

/** A record is a tree of objects and lists. Its numbers are its fields, and anything else is fixed when tracing. */
export function mapLeaves(tree: unknown, change: (leaf: unknown) => unknown): unknown {
  if (typeof tree !== 'object' || tree === null || tree instanceof Slot) return change(tree);
  if (Array.isArray(tree)) return tree.map((item) => mapLeaves(item, change));
  return Object.fromEntries(Object.entries(tree).map(([key, item]) => [key, mapLeaves(item, change)]));
}

/** The numbers of `record` at the places where `template` has them, in the template's order. */
function numbersOf(template: unknown, record: unknown, into: number[] = []): number[] {
  if (typeof template === 'number') into.push(record as number);
  else if (typeof template === 'object' && template !== null) {
    for (const key in template) numbersOf(template[key as never], (record as never)[key], into);
  }
  return into;
}

/** A template for a table that will hold these records: a field is 0 only if it is 0 in them all. */
export function templateOf<T>(...records: readonly T[]): T {
  const numbers = records.map((record) => numbersOf(records[0], record));
  let next = 0;
  return mapLeaves(records[0], (leaf) => {
    if (typeof leaf !== 'number') return leaf;
    const field = next++;
    return Number(numbers.some((record) => record[field] !== 0));
  }) as T;
}

/** The same, for records that are given as columns. */
export function templateOfColumns<T>(...all: readonly Columns<T>[]): T {
  const isUsed = (column: ArrayLike<number>): boolean => {
    for (let at = 0; at < column.length; at++) if (column[at] !== 0) return true;
    return false;
  };
  const keys = Object.keys(all[0]) as (keyof T)[];
  return Object.fromEntries(keys.map((key) => [key, Number(all.some((columns) => isUsed(columns[key])))])) as T;
}

/** A template in which no field is known to stay 0. */
export function anyValues<T>(record: T): T {
  return mapLeaves(record, (leaf) => (typeof leaf === 'number' ? 1 : leaf)) as T;
}

/** A template for a table that only steps write to. */
export function zeroed<T>(record: T): T {
  return mapLeaves(record, (leaf) => (typeof leaf === 'number' ? 0 : leaf)) as T;
}

/** Stands for a field of whichever record its cursor is on. Types call it a number, so that calls are checked. */
export class Slot implements Place {
  readonly layer = 0;
  readonly cursor: number;
  readonly shared: boolean;

  constructor(
    readonly owner: Cursor<unknown>,
    readonly offset: number,
    readonly field: number,
  ) {
    this.cursor = owner.id;
    this.shared = owner.table.shared;
  }
}

export function slotsIn(tree: unknown): Slot[] {
  const slots: Slot[] = [];
  mapLeaves(tree, (leaf) => leaf instanceof Slot && slots.push(leaf));
  return slots;
}

/** A record's fields as one list, for a formula that treats them all alike. */
export function listOf(fields: unknown): number[] {
  return slotsIn(fields) as unknown as number[];
}

/** Gathers the fields `units.0` and `units.1` of a flat record into a list, and `own.x` into a record, at any depth. */
export function gathered<Fields>(flat: object): Fields {
  const fields: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(flat)) {
    const keys = name.split('.');
    let owner = fields;
    for (const [at, key] of keys.slice(0, -1).entries()) {
      owner[key] ??= keys[at + 1] === '0' ? [] : {};
      owner = owner[key] as Record<string, unknown>;
    }
    owner[keys[keys.length - 1]] = field;
  }
  return fields as Fields;
}

/** What a program's tables have in common. `values` and `addresses` exist once it is linked. */
export interface Storage {
  readonly lanes: number;
  /** The values, and a layer for each direction of a derivative. */
  readonly layers: number;
  readonly cursors: Cursor<unknown>[];
  values: Numbers;
  /** For each cursor and layer, the byte at which its record starts. The kernels read these. */
  addresses: Int32Array;
  readonly script?: Script;
  /** Throws if the kernels take this field to be 0 for ever. */
  requireWritable(field: number): void;
}

export interface TableOptions {
  /** How many records. 1 by default. */
  readonly count?: number;
  /** Holds one value for all paths. Formulas can only read it. */
  readonly shared?: boolean;
  /** A derivative gives the slopes in its fields. */
  readonly input?: boolean;
}

/** A position in a table. A step works on the records that its cursors are on when it runs. */
export class Cursor<T> {
  readonly id: number;
  index = 0;
  /** The record's fields, to pass to `call`. */
  readonly fields: T;

  constructor(readonly table: Table<T>) {
    this.id = table.storage.cursors.push(this as Cursor<unknown>) - 1;
    this.fields = this.ahead(0);
  }

  /** The fields of a later record. */
  ahead(records: number): T {
    // WebAssembly's offsets have no sign.
    if (records < 0) throw new RangeError('A cursor cannot reach an earlier record');
    const { template, size, firstField } = this.table;
    let field = 0;
    return mapLeaves(template, (leaf) =>
      typeof leaf === 'number' ? new Slot(this as Cursor<unknown>, records * size + field, firstField + field++) : leaf,
    ) as T;
  }

  /** The fields of this record and of those after it. */
  window(length: number): T[] {
    return Array.from({ length }, (_, records) => this.ahead(records));
  }

  moveTo(index: number): void {
    const { storage, starts, strides } = this.table;
    this.index = index;
    for (let layer = 0; layer < storage.layers; layer++) {
      storage.addresses[this.id * storage.layers + layer] = starts[layer] + index * strides[layer];
    }
    if (storage.script?.isRecording) storage.script.move(4 * this.id, storage.addresses[this.id]);
  }
}

/** Records of one shape. By path, each field is a row with a number for every lane. */
export class Table<T> {
  readonly count: number;
  readonly shared: boolean;
  readonly input: boolean;
  /** The template's numbers. A 0 promises that only steps will ever make that field anything else. */
  readonly promised: readonly number[];
  /** Fields in a record. */
  readonly size: number;
  /** Numbers in a field. */
  readonly width: number;
  readonly cursor: Cursor<T>;
  /** For each layer, in bytes. */
  readonly starts: number[] = [];
  readonly strides: number[] = [];

  constructor(
    readonly storage: Storage,
    readonly template: T,
    readonly firstField: number,
    { count = 1, shared = false, input = false }: TableOptions,
  ) {
    this.count = count;
    this.shared = shared;
    this.input = input;
    this.promised = numbersOf(template, template).map((value) => Number(value !== 0 || (input && storage.layers > 1)));
    this.size = this.promised.length;
    this.width = shared ? 1 : storage.lanes;
    this.cursor = new Cursor(this);
  }

  /** Those of the record that the table's own cursor is on. */
  get fields(): T {
    return this.cursor.fields;
  }

  moveTo(index: number): void {
    this.cursor.moveTo(index);
  }

  /** Every number of a layer: record by record, field by field, lane by lane. */
  numbers(layer = 0): Numbers {
    this.storage.script?.spoil();
    const { values } = this.storage;
    const start = this.starts[layer] / values.BYTES_PER_ELEMENT;
    return values.subarray(start, start + (this.count * this.strides[layer]) / values.BYTES_PER_ELEMENT);
  }

  /** One field of consecutive records, on one lane or on all. */
  private writeField(field: number, first: number, column: ArrayLike<number>, from: number, to: number, lane?: number) {
    const { values } = this.storage;
    const { width } = this;
    const stride = this.size * width;
    this.storage.script?.spoil();
    if (first + to > this.count)
      throw new RangeError(`A table of ${this.count} records has no record ${first + to - 1}`);
    let at = this.starts[0] / values.BYTES_PER_ELEMENT + (first + from) * stride + field * width;
    let used = false;
    for (let record = from; record < to; record++, at += stride) {
      if (column[record] !== 0) used = true;
      if (width === 1) values[at] = column[record];
      else if (lane === undefined) values.fill(column[record], at, at + width);
      else values[at + lane] = column[record];
    }
    if (used && !this.promised[field]) this.storage.requireWritable(this.firstField + field);
  }

  write(index: number, record: T, lane?: number): void {
    const numbers = numbersOf(this.template, record);
    for (let field = 0; field < numbers.length; field++) {
      this.writeField(field, index - field, numbers, field, field + 1, lane);
    }
  }

  /** Item i of each column goes to record `first + i`, for i from `from` up to `to`. */
  writeColumns(first: number, columns: Columns<T>, lane?: number, from = 0, to = Infinity): void {
    let field = 0;
    for (const key in this.template) {
      const column = columns[key];
      this.writeField(field++, first, column, from, Math.min(to, column.length), lane);
    }
  }

  /** For a table of flat records: the first lane of its own numbers, or of others laid out alike. */
  *columnsIn(numbers = this.numbers(), width = this.width): Steps<Columns<T>> {
    const { count, size } = this;
    const columns: Record<string, Float64Array> = {};
    for (const [field, key] of Object.keys(this.template as object).entries()) {
      const column = new Float64Array(count);
      yield* inSlices(count, (first, end) => {
        for (let record = first; record < end; record++) column[record] = numbers[(record * size + field) * width];
      });
      columns[key] = column;
    }
    return columns as never;
  }

  /** Each column has a whole row, of the table's width, for each record from `first` on. */
  writeRows(first: number, columns: Readonly<Record<keyof T, Float64Array>>): void {
    const { size, width } = this;
    const numbers = this.numbers();
    let start = first * size * width;
    for (const key in this.template) {
      const column = columns[key];
      for (let from = 0, to = start; from < column.length; from += width, to += size * width) {
        for (let lane = 0; lane < width; lane++) numbers[to + lane] = column[from + lane];
      }
      start += width;
    }
  }
}
