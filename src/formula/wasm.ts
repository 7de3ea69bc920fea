// The little of WebAssembly's binary format that the encoder needs.

export const CODE = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  callIndirect: 0x11,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  loadInteger: 0x28,
  storeInteger: 0x36,
  integer: 0x41,
  isZero: 0x45,
  lessThan: 0x48,
  addIntegers: 0x6a,
  exclusiveOr: 0x73,
  noResult: 0x40,
  integerType: 0x7f,
  vectorType: 0x7b,
} as const;

/** Vector instructions that do not depend on the precision. */
export const VECTOR = {
  load: 0x00,
  store: 0x0b,
  constant: 0x0c,
  not: 0x4d,
  and: 0x4e,
  andNot: 0x4f,
  or: 0x50,
  select: 0x52,
  anyTrue: 0x53,
} as const;

/** Those that do: the code for two doubles, then for four singles. */
export const BY_PRECISION = {
  loadSplat: [0x0a, 0x09],
  equal: [0x47, 0x41],
  unequal: [0x48, 0x42],
  less: [0x49, 0x43],
  lessOrEqual: [0x4b, 0x45],
  shiftLeft: [0xcb, 0xab],
  shiftRight: [0xcd, 0xad],
  abs: [0xec, 0xe0],
  negate: [0xed, 0xe1],
  sqrt: [0xef, 0xe3],
  add: [0xf0, 0xe4],
  subtract: [0xf1, 0xe5],
  multiply: [0xf2, 0xe6],
  divide: [0xf3, 0xe7],
  min: [0xf6, 0xea],
  max: [0xf7, 0xeb],
} as const;

/** A growing list of bytes. */
export class Bytes {
  private buffer = new Uint8Array(1024);
  private length = 0;

  private reserve(more: number): void {
    if (this.length + more <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  byte(value: number): this {
    this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest > 0x7f; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  /** An instruction with one unsigned operand, such as a local's index. */
  op(code: number, operand: number): this {
    return this.byte(code).unsigned(operand);
  }

  integer(value: number): this {
    this.byte(CODE.integer);
    let rest = value;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest & 0x7f);
  }

  vector(code: number): this {
    return this.op(0xfd, code);
  }

  /** What follows a load or a store: no promise of alignment, and a number of bytes to add to the address. */
  offset(bytes: number): this {
    return this.byte(0).unsigned(bytes);
  }

  raw(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  sized(bytes: ArrayLike<number>): this {
    return this.unsigned(bytes.length).raw(bytes);
  }

  done(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }
}

/** A module that imports `env.memory`, with functions that take and return nothing. Each is exported, and in its table, by index. */
export function moduleBytes(bodies: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const text = (name: string): Uint8Array => new TextEncoder().encode(name);
  const module = new Bytes().raw([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const section = (id: number, count: number, write: (bytes: Bytes, index: number) => unknown): void => {
    const bytes = new Bytes().unsigned(count);
    for (let index = 0; index < count; index++) write(bytes, index);
    module.byte(id).sized(bytes.done());
  };
  const [types, imports, functions, tables, exports, elements, code] = [1, 2, 3, 4, 7, 9, 10];
  section(types, 1, (bytes) => bytes.raw([0x60, 0, 0]));
  section(imports, 1, (bytes) => bytes.sized(text('env')).sized(text('memory')).raw([2, 0, 1]));
  section(functions, bodies.length, (bytes) => bytes.byte(0));
  section(tables, 1, (bytes) => bytes.raw([0x70, 0]).unsigned(bodies.length));
  section(exports, bodies.length, (bytes, index) => bytes.sized(text(`${index}`)).op(0, index));
  section(elements, 1, (bytes) => {
    bytes.byte(0).integer(0).byte(CODE.end).unsigned(bodies.length);
    for (const index of bodies.keys()) bytes.unsigned(index);
  });
  section(code, bodies.length, (bytes, index) => bytes.sized(bodies[index]));
  return module.done();
}
