// A run of cursor moves and kernels, written down once and then replayed inside WebAssembly. A call from JavaScript
// costs as much as a short kernel, and a simulation makes the same thousands of calls for every block of paths.
import type { Steps } from '../core/turns.js';
import { Bytes, CODE } from './wasm.js';

/** An entry is two integers: a pointer's byte and its new value, or a kernel's index with its bits flipped. */
const ENTRY_BYTES = 8;

const MOST_ENTRIES = 524_288;

export function scriptBytes(entries = MOST_ENTRIES): number {
  return ENTRY_BYTES * Math.min(entries, MOST_ENTRIES);
}

/** The body of a function that runs entries from the byte at `pointer`, up to one whose first integer is 0. */
export function playerBody(pointer: number): Uint8Array {
  const [at, first] = [0, 1];
  const code = new Bytes().unsigned(1).unsigned(2).byte(CODE.integerType);
  code.integer(0).byte(CODE.loadInteger).offset(pointer).op(CODE.localSet, at);
  code.op(CODE.loop, CODE.noResult);
  code
    .op(CODE.localGet, at)
    .byte(CODE.loadInteger)
    .offset(0)
    .op(CODE.localTee, first)
    .byte(CODE.isZero)
    .op(CODE.branchIf, 1);
  code.op(CODE.localGet, first).integer(0).byte(CODE.lessThan).op(CODE.if, CODE.noResult);
  code.op(CODE.localGet, first).integer(-1).byte(CODE.exclusiveOr).byte(CODE.callIndirect).raw([0, 0]);
  code.byte(CODE.else);
  // Pointers are written one byte on, since 0 ends the script.
  code.op(CODE.localGet, first).integer(-1).byte(CODE.addIntegers);
  code.op(CODE.localGet, at).byte(CODE.loadInteger).offset(4).byte(CODE.storeInteger).offset(0);
  code.byte(CODE.end);
  code.op(CODE.localGet, at).integer(ENTRY_BYTES).byte(CODE.addIntegers).op(CODE.localSet, at).op(CODE.branch, 0);
  return code.byte(CODE.end).byte(CODE.end).done();
}

export class Script {
  /** Set while the steps are being written down. Anything that the player could not repeat must call `spoil`. */
  isRecording = false;
  private isSpoilt = false;
  private used = 0;
  /** The first byte of each stretch between two yields, once all are written. */
  private stretches?: readonly number[];
  private readonly pointers = new Map<number, number>();

  /** `play` runs the entries that start at a byte of the program's memory. */
  constructor(
    private readonly entries: Int32Array,
    private readonly play: (start: number) => void,
  ) {}

  private add(first: number, second = 0): void {
    if (this.used + 2 > this.entries.length) this.spoil();
    if (!this.isRecording) return;
    this.entries[this.used++] = first;
    this.entries[this.used++] = second;
  }

  move(pointer: number, address: number): void {
    if (this.pointers.get(pointer) !== address) this.add(pointer + 1, address);
    this.pointers.set(pointer, address);
  }

  kernel(index: number): void {
    this.add(~index);
  }

  spoil(): void {
    this.isSpoilt ||= this.isRecording;
    this.isRecording = false;
  }

  /** `steps` must make the same calls every time. It is run the first time, and also whenever it cannot be replayed. */
  *repeat(steps: () => Steps<void>): Steps<void> {
    if (this.isSpoilt) return yield* steps();
    if (this.stretches) {
      for (const [index, start] of this.stretches.entries()) {
        if (index > 0) yield;
        this.play(start);
      }
      return;
    }
    const stretches: number[] = [];
    this.used = 0;
    this.pointers.clear();
    this.isRecording = true;
    for (let done = false, run = steps(); !done; ) {
      stretches.push(this.entries.byteOffset + 4 * this.used);
      done = run.next().done as boolean;
      this.add(0);
      if (!done) yield;
    }
    this.isRecording = false;
    this.stretches = stretches;
  }
}
