import { callback, leaf, optional, type Schema, withDefault } from './checks.js';
import { type Channel, type Executor, openerOf, type Task } from './executor.js';
import { openInline } from './inline-executor.js';

/** What fixes a run's random numbers: any finite number, or any text. */
export type Seed = number | string;

/** What every simulation takes: its seed, where it runs, and how to follow or cancel it. */
export interface RunOptions {
  /** The default is fixed, so a call repeats exactly. A number and its decimal text are the same seed. */
  readonly seed?: Seed;
  /** Where the work runs, such as a pool of threads. By default it runs on the calling thread. */
  readonly executor?: Executor;
  /** Cancels the run, which then rejects with `signal.reason`. */
  readonly signal?: AbortSignal;
  /** Called with the paths done so far and the paths planned. */
  onProgress?(done: number, total: number): void;
}

/** What every simulated result records, so that it can be repeated. */
export interface RunRecord {
  /** The paths spent. */
  readonly paths: number;
  /** The seed that the paths were drawn from. */
  readonly seed: Seed;
  /** The version of this library. */
  readonly version: string;
}

export function seedSchema(): Schema<Seed> {
  const isSeed = (value: unknown): boolean => Number.isFinite(value) || typeof value === 'string';
  return withDefault(leaf<Seed>(isSeed, { text: 'a finite number or a string' }), 1);
}

/** The fields of {@link RunOptions}, to spread into a call's own options. */
export function runOptionFields() {
  const isSignal = (value: unknown): boolean => typeof (value as AbortSignal)?.throwIfAborted === 'function';
  return {
    seed: seedSchema(),
    executor: optional(leaf<Executor>((value) => openerOf(value) !== undefined, { text: 'an executor' })),
    signal: optional(leaf<AbortSignal>(isSignal, { text: 'an AbortSignal' })),
    onProgress: optional(callback<(done: number, total: number) => void>()),
  };
}

/** Runs `count` chunks and hands their outputs to `merge` in index order, whichever finishes first. */
export type RunChunks<Chunk, Output> = (
  count: number,
  chunkAt: (index: number) => Chunk,
  merge: (output: Output, index: number) => void,
) => Promise<void>;

function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

function inOrder<Chunk, Output>(channel: Channel<Chunk, Output>, signal?: AbortSignal): RunChunks<Chunk, Output> {
  return async (count, chunkAt, merge) => {
    // A bounded window keeps memory flat however many chunks there are.
    const underWay: Promise<Output>[] = [];
    for (let merged = 0, sent = 0; merged < count; merged++) {
      signal?.throwIfAborted();
      for (; sent < count && underWay.length < channel.window; sent++) {
        const output = channel.run(chunkAt(sent));
        // Its failure is reported when its turn comes, or not at all if an earlier one ends the run.
        output.catch(() => {});
        underWay.push(output);
      }
      merge(await unlessAborted(underWay.shift() as Promise<Output>, signal), merged);
    }
    signal?.throwIfAborted();
  };
}

/** Opens a task on the run's executor for the length of `body`, which may run any number of rounds of chunks. */
export async function withTask<Input, Chunk, Output, Result>(
  task: Task<Input, Chunk, Output>,
  input: Input,
  { executor, signal }: RunOptions,
  body: (runChunks: RunChunks<Chunk, Output>) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const channel = (openerOf(executor) ?? openInline)(task, input);
  try {
    return await body(inOrder(channel, signal));
  } finally {
    await channel.close();
  }
}

/** Runs a task that is a single chunk. */
export function runOnce<Input, Output>(
  task: Task<Input, null, Output>,
  input: Input,
  options: RunOptions,
): Promise<Output> {
  return withTask(task, input, options, async (runChunks) => {
    const outputs: Output[] = [];
    await runChunks(
      1,
      () => null,
      (output) => outputs.push(output),
    );
    return outputs[0];
  });
}
