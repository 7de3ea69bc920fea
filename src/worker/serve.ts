// A thread's side of any executor: it sets runs up, computes their chunks, and lets go of those that have ended.

import { deserialize, getHeapStatistics } from 'node:v8';
import { packError } from '../core/errors.js';
import type { ChunkRunner, TaskContext } from '../core/executor.js';
import { withLibraryProblems } from './problems.js';
import { type ChunkReply, type ChunkRequest, hasEnded, type SharedRun } from './requests.js';
import { TASKS } from './tasks.js';

/** Bounds the memory of a thread that serves many runs at once. A run past these is set up again. */
const RUNS_KEPT = 4;
const WATCH_MILLISECONDS = 100;
/** The idle looks at which memory is collected. Just after a hot loop, V8 can hold on to its tables through one try. */
const COLLECTING_LOOKS = [2, 4, 8];
const BYTES_WORTH_COLLECTING = 2 ** 26;

type Runner = ChunkRunner<never, unknown>;

function requireAlive(run: SharedRun): void {
  if (hasEnded(run)) throw new Error('The run was stopped');
}

async function setUp(run: SharedRun, loadContext: () => Promise<TaskContext>): Promise<Runner> {
  const task = TASKS.find(({ name }) => name === run.task);
  if (!task) throw new Error(`This worker has no task '${run.task}'. Is it another version of solvency-kit?`);
  const controller = new AbortController();
  const watch = setInterval(() => hasEnded(run) && controller.abort(), WATCH_MILLISECONDS);
  try {
    const context = withLibraryProblems({ ...(await loadContext()), signal: controller.signal });
    // A private copy, because typed arrays are read as views of the bytes.
    return await task.start(deserialize(Buffer.from(run.input)) as never, context);
  } finally {
    clearInterval(watch);
  }
}

/** V8 collects as it allocates, so an idle thread would sit on the memory of its last run. */
async function collectGarbage(): Promise<void> {
  const { total_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  if (heap + buffers < BYTES_WORTH_COLLECTING) return;
  // A session with this thread alone, which opens no port. Unlike `gc`, it needs no flag for the whole process.
  const { Session } = await import('node:inspector');
  const session = new Session();
  session.connect();
  session.post('HeapProfiler.collectGarbage', () => setImmediate(() => session.disconnect()));
}

export function chunkServer(loadContext: () => Promise<TaskContext>): (request: ChunkRequest) => Promise<ChunkReply> {
  const kept = new Map<string, { readonly run: SharedRun; readonly runner: Promise<Runner> }>();
  let inHand = 0;
  let idleLooks = 0;
  let watch: NodeJS.Timeout | undefined;
  const dropEnded = (): void => {
    for (const [id, { run }] of kept) if (hasEnded(run)) kept.delete(id);
  };
  const tidy = (): void => {
    dropEnded();
    if (kept.size > 0 || inHand > 0) return;
    // Where Node has no inspector, the memory goes at V8's own next collection.
    if (COLLECTING_LOOKS.includes(++idleLooks)) collectGarbage().catch(() => {});
    if (idleLooks !== COLLECTING_LOOKS.at(-1)) return;
    clearInterval(watch);
    watch = undefined;
  };
  const runnerOf = (run: SharedRun): Promise<Runner> => {
    requireAlive(run);
    dropEnded();
    idleLooks = 0;
    watch ??= setInterval(tidy, WATCH_MILLISECONDS);
    const entry = kept.get(run.id) ?? { run, runner: setUp(run, loadContext) };
    kept.delete(run.id);
    kept.set(run.id, entry);
    if (kept.size > RUNS_KEPT) kept.delete(kept.keys().next().value as string);
    return entry.runner;
  };
  return async ({ run, chunk }) => {
    inHand++;
    try {
      // No turn of the event loop from here on, since two chunks of a run would share its tables.
      const steps = (await runnerOf(run))(chunk as never);
      for (;;) {
        requireAlive(run);
        const step = steps.next();
        if (step.done) return { output: step.value };
      }
    } catch (error) {
      return { error: packError(error) };
    } finally {
      inHand--;
    }
  };
}
