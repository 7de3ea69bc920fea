import { availableParallelism } from 'node:os';
import { fields, parse } from '../core/checks.js';
import { createExecutor, type Executor, type OpenChannel } from '../core/executor.js';
import { type ChunkRequest, encodeInput, endRun, outputOf, shareRun } from '../worker/requests.js';
import { startThreads, threadFields } from '../worker/thread-server.js';

/** The options of {@link threadPool}. */
export interface ThreadPoolOptions {
  /** How many worker threads to start. One for each core by default. */
  readonly threads?: number;
  /** Paths or file URLs of modules, whose exports `{ custom: name }` references may name. */
  readonly modules?: readonly (string | URL)[];
}

function optionsSchema() {
  return fields(threadFields());
}

/**
 * Runs simulations on worker threads. While idle it lets Node exit, so closing it is optional.
 *
 * @example
 * ```js
 * const executor = threadPool({ threads: 2 });
 * const scenarios = await generateScenarios(market, { years: 5, paths: 256, executor });
 * await executor.close();
 * ```
 */
export function threadPool(options: ThreadPoolOptions = {}): Executor {
  const { threads = availableParallelism(), modules } = parse(optionsSchema, options, '');
  const pool = startThreads(threads, modules);
  let closed: Promise<void> | undefined;

  const open: OpenChannel = (task, input) => {
    const run = shareRun(task.name, encodeInput(input));
    return {
      window: 4 * threads,
      async run(chunk) {
        try {
          if (!closed) return outputOf(await pool.run({ run, chunk } satisfies ChunkRequest)) as never;
        } catch (error) {
          if (!closed) throw error;
        }
        throw new Error('The thread pool is closed');
      },
      close: () => endRun(run),
    };
  };
  return createExecutor(open, () => {
    closed ??= pool.destroy();
    return closed;
  });
}
