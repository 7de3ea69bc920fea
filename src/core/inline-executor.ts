import { fields, list, nested, parse, type Schema, withDefault } from './checks.js';
import {
  type Channel,
  type ChunkRunner,
  contextOf,
  createExecutor,
  type Executor,
  type Task,
  type TaskContext,
} from './executor.js';
import { turnIfDue } from './turns.js';

export function openInline<Input, Chunk, Output>(
  task: Task<Input, Chunk, Output>,
  input: Input,
  context: TaskContext = contextOf([]),
): Channel<Chunk, Output> {
  let started: Promise<ChunkRunner<Chunk, Output>> | undefined;
  const closing = new AbortController();
  const { signal } = closing;
  return {
    window: 1,
    async run(chunk) {
      started ??= task.start(input, { ...context, signal });
      const steps = (await started)(chunk);
      for (;;) {
        const turn = turnIfDue();
        if (turn) await turn;
        signal.throwIfAborted();
        const step = steps.next();
        if (step.done) return step.value;
      }
    },
    close() {
      closing.abort(new Error('The run was stopped'));
    },
  };
}

/** Where `inlineExecutor` finds your own code. */
export interface InlineExecutorOptions {
  /** Imported modules, whose exports `{ custom: name }` references may name. */
  readonly modules?: readonly object[];
}

function optionsSchema(): Schema<{ modules: unknown[] }> {
  return fields({ modules: withDefault(list(nested('an imported module'), 0), []) });
}

/**
 * Runs on the calling thread, as a call without an executor does, but can look up `{ custom: name }` references.
 * @example
 * ```js
 * const myRules = { fixedTarget: ({ rate }) => () => rate };
 * const management = { targetRate: { custom: 'fixedTarget', parameters: { rate: 0.02 } } };
 * const executor = inlineExecutor({ modules: [myRules] });
 * await valueFund({ market, fund: savingsFund({ ...fund, management }) }, { executor, paths: 256 });
 * ```
 */
export function inlineExecutor(options: InlineExecutorOptions = {}): Executor {
  const context = contextOf(parse(optionsSchema, options, '').modules as object[]);
  return createExecutor(
    (task, input) => openInline(task, input, context),
    async () => {},
  );
}
