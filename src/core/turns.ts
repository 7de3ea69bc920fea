// Long work on the calling thread, cut into steps between which the event loop can turn.

/** Work that yields every few milliseconds. */
export type Steps<T> = Generator<void, T, void>;

/** Work between two turns of the event loop. Well under the promised 50 ms, since a step cannot be cut short. */
const SLICE_MILLISECONDS = 10;

// Shared by all runs, so that a series of short ones cannot starve the event loop either.
let lastTurn = 0;
let pendingTurn: Promise<void> | undefined;

/** Resolves after a turn of the event loop when one is due. */
export function turnIfDue(): Promise<void> | undefined {
  if (performance.now() - lastTurn < SLICE_MILLISECONDS) return undefined;
  pendingTurn ??= new Promise((resolve) => {
    const resume = (): void => {
      lastTurn = performance.now();
      pendingTurn = undefined;
      resolve();
    };
    if (typeof setImmediate === 'function') setImmediate(resume);
    else setTimeout(resume, 0);
  });
  return pendingTurn;
}

/** For long loops that run outside an executor: a turn if one is due, and a look at the signal. */
export async function pause(signal?: AbortSignal): Promise<void> {
  await turnIfDue();
  signal?.throwIfAborted();
}

export async function inTurns<T>(steps: Steps<T>, signal?: AbortSignal): Promise<T> {
  for (;;) {
    await pause(signal);
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Items in a slice of light work, such as a pass of a sort. */
const SLICE_ITEMS = 65_536;

/** Does `work` on consecutive ranges of `count` items, with a yield after each. */
export function* inSlices(count: number, work: (first: number, end: number) => void, size = SLICE_ITEMS): Steps<void> {
  for (let first = 0; first < count; first += size) {
    work(first, Math.min(count, first + size));
    yield;
  }
}

export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
