import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { fields, leaf, list, optional, parse, wholeNumber, withDefault } from '../core/checks.js';
import { createExecutor, type Executor, type OpenChannel } from '../core/executor.js';
import { moduleUrl } from '../worker/modules.js';
import { type ChunkRequest, encodeInput, outputOf } from '../worker/serve.js';

export interface ThreadPoolOptions {
  /** One for each core by default. */
  readonly threads?: number;
  /** Paths or file URLs of modules, whose exports `{ custom: name }` references may name. */
  readonly modules?: readonly (string | URL)[];
}

function optionsSchema() {
  const isModule = (value: unknown): boolean => typeof value === 'string' || value instanceof URL;
  return fields({
    threads: optional(wholeNumber(1, 1024)),
    modules: withDefault(list(leaf<string | URL>(isModule, { text: 'a path or a file URL' }), 0), []),
  });
}

/** Every chunk carries its run's input, and shared memory makes that free. */
function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

/** Runs simulations on worker threads. While idle it lets Node exit, so closing it is optional. */
export function threadPool(options: ThreadPoolOptions = {}): Executor {
  const { threads = availableParallelism(), modules } = parse(optionsSchema, options, '');
  const pool = new Piscina({
    filename: new URL('../worker/index.js', import.meta.url).href,
    name: 'runChunk',
    minThreads: threads,
    maxThreads: threads,
    // Each thread has its next chunk at hand, so it never waits for the caller's thread to get a core.
    concurrentTasksPerWorker: 2,
    // Flags such as --input-type would stop a worker from loading its file.
    execArgv: [],
    workerData: { modules: modules.map(moduleUrl) },
    recordTiming: false,
  });
  let closed: Promise<void> | undefined;
  // A thread that dies rejects its own chunks. Without a listener, an idle one's death would end the process.
  pool.on('error', () => {});

  const open: OpenChannel = (task, input) => {
    const run = { runId: randomUUID(), task: task.name, input: shared(encodeInput(input)) };
    return {
      window: 4 * threads,
      async run(chunk) {
        try {
          if (!closed) return outputOf(await pool.run({ ...run, chunk } satisfies ChunkRequest)) as never;
        } catch (error) {
          if (!closed) throw error;
        }
        throw new Error('The thread pool is closed');
      },
      close() {},
    };
  };
  return createExecutor(open, () => {
    closed ??= pool.destroy();
    return closed;
  });
}
