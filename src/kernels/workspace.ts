import { decodeBase64 } from '../core/base64.js';
import { allocateMemory, MAXIMUM_MEMORY_BYTES } from '../core/wasm-memory.js';
import { LANES } from './lanes.js';

/** The start of memory holds the kernels' constants. */
const RESERVED_BYTES = 8192;

class OutOfRoom {
  constructor(readonly bytes: number) {}
}

/** One WebAssembly instance and its memory. An array's `byteOffset` is its address for the kernels. */
export class Workspace<Kernels> {
  private used = RESERVED_BYTES;

  constructor(
    readonly kernels: Kernels,
    private readonly buffer: ArrayBuffer,
  ) {}

  private reserve(bytes: number): number {
    const start = this.used;
    // Whole cache lines, which also lets a kernel run past an odd length.
    this.used += Math.ceil(bytes / 64) * 64;
    if (this.used > this.buffer.byteLength) throw new OutOfRoom(this.used);
    return start;
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * length), length);
  }

  /** A zeroed table. */
  rows(count = 1): Float64Array {
    return this.doubles(count * LANES);
  }

  copyOf(values: ArrayLike<number>): Float64Array {
    const copy = this.doubles(values.length);
    copy.set(values);
    return copy;
  }
}

const compiled = /* @__PURE__ */ new Map<string, WebAssembly.Module>();

/**
 * Instantiates a kernel module and lets `build` allocate everything that it will need. A memory never grows, so `build`
 * may be run again on a larger one.
 */
export async function createWorkspace<Kernels, Built>(
  binary: string,
  build: (workspace: Workspace<Kernels>) => Built,
  expectedBytes = 1 << 20,
): Promise<Built> {
  const module = compiled.get(binary) ?? (await WebAssembly.compile(decodeBase64(binary)));
  compiled.set(binary, module);
  for (let bytes = Math.min(expectedBytes + RESERVED_BYTES, MAXIMUM_MEMORY_BYTES); ; ) {
    const memory = allocateMemory(bytes);
    const instance = new WebAssembly.Instance(module, { env: { memory } });
    try {
      return build(new Workspace(instance.exports as Kernels, memory.buffer));
    } catch (error) {
      if (!(error instanceof OutOfRoom)) throw error;
      bytes = Math.max(error.bytes, Math.min(3 * error.bytes, MAXIMUM_MEMORY_BYTES));
    }
  }
}
