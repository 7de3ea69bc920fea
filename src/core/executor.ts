// The contract between the calls that cut work into chunks and the executors that run them.

import { InputError } from './errors.js';
import type { Steps } from './turns.js';

/**
 * Where a simulation runs. Without one it runs inline, and every executor gives the same bits. It must come from
 * `inlineExecutor`, `threadPool` or `bullmqExecutor`: a run refuses any other object of this shape.
 */
export interface Executor {
  /** Keeps another object that can be closed, such as a worker, from passing for one. */
  readonly kind: 'executor';
  /** Stops the executor's workers. Runs that are still going reject. */
  close(): Promise<void>;
}

/** A user's own code, named so that it can be sent to a worker or saved. */
export interface CustomReference {
  /** An export of one of the modules that the executor was started with. */
  readonly custom: string;
  /** Plain data, passed to that export. */
  readonly parameters?: unknown;
}

export interface TaskContext {
  /** Calls the named export with its parameters. `field` names the reference in errors. */
  resolve(reference: CustomReference, field: string): unknown;
  /** Aborts when the run has ended. A long set-up goes through `inTurns` with it, and so stops too. */
  readonly signal?: AbortSignal;
}

/** Runs one chunk. It yields every few milliseconds, where an executor may drop it or give the event loop a turn. */
export type ChunkRunner<Chunk, Output> = (chunk: Chunk) => Steps<Output>;

/** A kind of work. Its input, chunks and outputs are passed by value, and an output depends on those two alone. */
export interface Task<Input, Chunk, Output> {
  readonly name: string;
  start(input: Input, context: TaskContext): Promise<ChunkRunner<Chunk, Output>>;
}

/** One task with one input, open on an executor. */
export interface Channel<Chunk, Output> {
  /** How many chunks are worth having under way at once. */
  readonly window: number;
  run(chunk: Chunk): Promise<Output>;
  /** Drops whatever is still under way. */
  close(): void | Promise<void>;
}

export type OpenChannel = <Input, Chunk, Output>(
  task: Task<Input, Chunk, Output>,
  input: Input,
) => Channel<Chunk, Output>;

// A registered symbol, so that an executor from one module format serves a call from the other.
const OPEN = 'solvency-kit.Executor.open';

export function createExecutor(open: OpenChannel, close: () => Promise<void>): Executor {
  // Ordinary properties, so that a copy such as `{ ...pool, close }` is still an executor, as its type says.
  return Object.freeze({ kind: 'executor', close, [Symbol.for(OPEN)]: open });
}

/** The executor's inside, or undefined when the value is no executor. */
export function openerOf(executor: unknown): OpenChannel | undefined {
  return (executor as Record<symbol, OpenChannel> | null | undefined)?.[Symbol.for(OPEN)];
}

/** Looks custom references up among the exports of these modules, and nowhere else. */
export function contextOf(modules: readonly object[]): TaskContext {
  return {
    resolve({ custom, parameters }, field) {
      const owners = modules.filter((module) => Object.hasOwn(module, custom));
      const factory = (owners[0] as Record<string, unknown> | undefined)?.[custom];
      if (owners.length === 1 && typeof factory === 'function') return factory(parameters);
      const problem =
        owners.length > 1
          ? "which more than one of the executor's modules exports"
          : "but none of the executor's modules exports a function of that name";
      throw new InputError('inconsistent', `${field}.custom`, `is '${custom}', ${problem}`);
    },
  };
}
