import { decodeBase64 } from '../core/base64.js';
import { LANES } from './lanes.js';

const PAGE_BYTES = 65_536;
const MAXIMUM_PAGES = 32_768;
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

/** A view of `count` rows of a table. */
export function rowsOf(table: Float64Array, first: number, count = 1): Float64Array {
  return table.subarray(first * LANES, (first + count) * LANES);
}

const compiled = /* @__PURE__ */ new Map<string, WebAssembly.Module>();

/**
 * Instantiates a kernel module and lets `build` allocate everything that it will need. `build` may be run again on
 * a larger memory: growing one would detach its buffer, after which V8 checks every typed array in the process.
 */
export function createWorkspaceNow<Kernels, Built>(
  binary: string,
  build: (workspace: Workspace<Kernels>) => Built,
  expectedBytes = 1 << 20,
): Built {
  const module = compiled.get(binary) ?? new WebAssembly.Module(decodeBase64(binary));
  compiled.set(binary, module);
  for (let bytes = expectedBytes + RESERVED_BYTES; ; ) {
    const pages = Math.min(Math.ceil(bytes / PAGE_BYTES), MAXIMUM_PAGES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const instance = new WebAssembly.Instance(module, { env: { memory } });
    try {
      return build(new Workspace(instance.exports as Kernels, memory.buffer));
    } catch (error) {
      if (!(error instanceof OutOfRoom)) throw error;
      if (pages === MAXIMUM_PAGES) throw new RangeError('This calculation needs more than 2 GB of working memory');
      bytes = 3 * error.bytes;
    }
  }
}

/** The same, but compiles off the calling thread. */
export async function createWorkspace<Kernels, Built>(
  binary: string,
  build: (workspace: Workspace<Kernels>) => Built,
  expectedBytes?: number,
): Promise<Built> {
  if (!compiled.has(binary)) compiled.set(binary, await WebAssembly.compile(decodeBase64(binary)));
  return createWorkspaceNow(binary, build, expectedBytes);
}
