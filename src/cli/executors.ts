// Where work runs, as the flags choose it.
import { InputError, renamed } from '../core/errors.js';
import type { Executor } from '../core/executor.js';
import { interruptSignal, say } from './terminal.js';

export interface ExecutorFlags {
  readonly threads?: number;
  readonly module?: readonly string[];
  readonly redis?: string;
  readonly queue?: string;
  readonly timeout?: number;
  readonly checkpoint?: string;
}

const FLAGS = new Map([
  ['connection', '--redis'],
  ['timeoutSeconds', '--timeout'],
  ...['threads', 'queue', 'checkpoint'].map((name) => [name, `--${name}`] as const),
]);

/** Puts a fault in an executor's options down to the flag that gave it. */
export function underFlags(error: unknown, { module = [] }: ExecutorFlags): unknown {
  return renamed(
    error,
    (field) => FLAGS.get(field) ?? field.replace(/^modules\[(\d+)\]$/, (_, i) => `--module ${module[i]}`),
  );
}

async function loadBullmq() {
  try {
    return await import('../bullmq/index.js');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new Error('Redis needs two optional packages beside solvency-kit. Run: npm install bullmq ioredis');
  }
}

export async function openExecutor(flags: ExecutorFlags): Promise<Executor> {
  const { threads, module: modules = [], redis, queue, timeout, checkpoint } = flags;
  const others = redis === undefined ? (['queue', 'timeout', 'checkpoint'] as const) : (['threads', 'module'] as const);
  const stray = others.find((name) => flags[name] !== undefined);
  if (stray) {
    const problem =
      redis === undefined ? 'applies only with --redis' : 'is for each worker to set when work runs on Redis';
    throw new InputError('inconsistent', `--${stray}`, problem);
  }
  if (redis !== undefined) {
    return (await loadBullmq()).bullmqExecutor({ connection: redis, queue, timeoutSeconds: timeout, checkpoint });
  }
  return (await import('../threads/index.js')).threadPool({ threads, modules });
}

/** Serves a queue until Ctrl-C or SIGTERM. */
export async function workerCommand(flags: ExecutorFlags & { readonly redis: string }): Promise<void> {
  const { redis: connection, threads, module: modules, queue, timeout: timeoutSeconds } = flags;
  const { startBullmqWorker } = await loadBullmq();
  const onError = ({ message }: Error): void => say(`note: ${message}`);
  const worker = await startBullmqWorker({ connection, threads, modules, queue, timeoutSeconds, onError }).catch(
    (error) => Promise.reject(underFlags(error, flags)),
  );
  const signal = interruptSignal();
  say(
    `Serving the queue ${queue ?? 'default'} on ${worker.threads} thread${worker.threads > 1 ? 's' : ''}. Ctrl-C stops.`,
  );
  await new Promise((resolve) => signal.addEventListener('abort', resolve));
  say('Finishing the chunks in hand.');
  await worker.close();
}
