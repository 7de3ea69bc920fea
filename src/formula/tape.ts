// What a program has run, kept so that it can be gone through backwards.
import { inSlices, type Steps } from '../core/turns.js';
import type { Cursor, Storage } from './table.js';

/** How to undo one kernel or plain call. */
export interface Entry {
  readonly cursors: readonly Cursor<unknown>[];
  /** How much of the tape it fills. */
  readonly bytes: number;
  backward(): void;
}

/** Entries undone between two yields. */
const SLICE = 512;

export class Tape {
  private readonly entries: Entry[] = [];
  /** Where each entry's cursors stood. */
  private readonly positions: number[] = [];
  /** Earlier contents of the tape's memory, which is emptied whenever it is full. */
  private readonly shelved: Uint8Array[] = [];
  private used = 0;

  /** The kernels find their part of `memory` by item `pointer` of the addresses. */
  constructor(
    private readonly storage: Storage,
    private readonly memory: Uint8Array,
    private readonly pointer: number,
  ) {}

  /** Just before a kernel runs. */
  add(entry: Entry): void {
    if (this.used + entry.bytes > this.memory.length) {
      this.shelved.push(this.memory.slice(0, this.used));
      this.used = 0;
    }
    this.storage.addresses[this.pointer] = this.memory.byteOffset + this.used;
    this.used += entry.bytes;
    this.entries.push(entry);
    for (const { index } of entry.cursors) this.positions.push(index);
  }

  private undoLast(): void {
    const { cursors, bytes, backward } = this.entries.pop() as Entry;
    if (bytes > this.used) {
      const earlier = this.shelved.pop() as Uint8Array;
      this.memory.set(earlier);
      this.used = earlier.length;
    }
    this.used -= bytes;
    this.storage.addresses[this.pointer] = this.memory.byteOffset + this.used;
    for (let at = cursors.length - 1; at >= 0; at--) cursors[at].moveTo(this.positions.pop() as number);
    backward();
  }

  /** Undoes everything, and leaves the tape empty. */
  rewind(): Steps<void> {
    const undo = (first: number, end: number): void => {
      for (let entry = first; entry < end; entry++) this.undoLast();
    };
    return inSlices(this.entries.length, undo, SLICE);
  }
}
