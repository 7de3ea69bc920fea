const PAGE_BYTES = 65_536;

/** Addresses are signed 32-bit integers. */
export const MAXIMUM_MEMORY_BYTES = 2_147_483_648;

/** A memory that never grows: growing detaches its buffer, after which V8 checks every typed array in the process. */
export function allocateMemory(bytes: number): WebAssembly.Memory {
  if (bytes > MAXIMUM_MEMORY_BYTES) throw new RangeError('This calculation needs more than 2 GB of working memory');
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    const problem = `${Math.ceil(bytes / 1e6)} MB of WebAssembly memory could not be allocated`;
    const reason = 'Node reserves 10 GB of address space for each such memory, which a limit such as ulimit -v forbids';
    const remedy = 'Lift the limit, or set NODE_OPTIONS=--disable-wasm-trap-handler';
    throw new RangeError(`${problem}. ${reason}. ${remedy}`, { cause });
  }
}
