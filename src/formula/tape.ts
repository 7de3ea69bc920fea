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

/** Entries, where their cursors stood, and the rows that they wrote. */
interface Page {
  readonly entries: Entry[];
  readonly positions: number[];
  rows?: Uint8Array;
}

export class Tape {
  /** The last is in the tape's memory. Whenever that is full, it is copied out and a new page begins. */
  private readonly pages: Page[] = [{ entries: [], positions: [] }];
  /** The copies of earlier runs, which cost more to allocate than to fill. */
  private readonly spare: ArrayBufferLike[] = [];
  private used = 0;

  /** The kernels find their part of `memory` by item `pointer` of the addresses. */
  constructor(
    private readonly storage: Storage,
    private readonly memory: Uint8Array,
    private readonly pointer: number,
  ) {}

  /** Just before a kernel runs. */
  add(entry: Entry): void {
    let page = this.pages[this.pages.length - 1];
    if (this.used + entry.bytes > this.memory.length) {
      page.rows = new Uint8Array(this.spare.pop() ?? new ArrayBuffer(this.memory.length), 0, this.used);
      page.rows.set(this.memory.subarray(0, this.used));
      page = { entries: [], positions: [] };
      this.pages.push(page);
      this.used = 0;
    }
    this.storage.addresses[this.pointer] = this.memory.byteOffset + this.used;
    this.used += entry.bytes;
    page.entries.push(entry);
    for (const { index } of entry.cursors) page.positions.push(index);
  }

  private undoLast({ entries, positions }: Page): void {
    const { cursors, bytes, backward } = entries.pop() as Entry;
    this.used -= bytes;
    this.storage.addresses[this.pointer] = this.memory.byteOffset + this.used;
    for (let at = cursors.length - 1; at >= 0; at--) cursors[at].moveTo(positions.pop() as number);
    backward();
  }

  /** Undoes everything, and leaves the tape empty. */
  *rewind(): Steps<void> {
    for (const page of this.pages.toReversed()) {
      if (page.rows) {
        this.memory.set(page.rows);
        this.used = page.rows.length;
        this.spare.push(page.rows.buffer);
        page.rows = undefined;
      }
      const undo = (first: number, end: number): void => {
        for (let entry = first; entry < end; entry++) this.undoLast(page);
      };
      yield* inSlices(page.entries.length, undo, SLICE);
    }
    this.pages.length = 1;
  }
}
