// How many chunks go in a job. A job costs about a millisecond on each of the caller, Redis and the worker, and a
// chunk may take little more. Outputs stay apart, so the grouping cannot change a result.

const MOST_CHUNKS = 64;
const REPLY_BYTES = 2 ** 20;

/** The size that the last reply suggests. More threads get longer jobs, so that they do not swamp the caller. */
export function fullJobSize(threads: number, chunks: number, milliseconds: number, bytes: number): number {
  // A thread shares its time between two jobs, so each computes for half of this.
  const aim = Math.min(1000, Math.max(200, 4 * threads));
  const size = Math.floor(chunks * Math.min(aim / milliseconds, REPLY_BYTES / bytes));
  return Math.max(1, Math.min(MOST_CHUNKS, size));
}

/** A worker holds two jobs a thread. The rest let it go on while an earlier job is late. */
export function windowOf(threads: number, fullSize: number): number {
  return 4 * Math.max(2, threads) * fullSize;
}

/** Takes whole jobs from the front of `unsent`. A part of one waits for more chunks, unless a thread might run dry. */
export function takeJobs<T>(
  unsent: T[],
  threads: number,
  fullSize: number,
  underWay: { chunks: number; jobs: number },
): T[][] {
  // A short round is spread over all the threads.
  const size = Math.max(1, Math.min(fullSize, Math.ceil(underWay.chunks / (3 * threads))));
  const jobs: T[][] = [];
  let taken = 0;
  while (taken + size <= unsent.length || (taken < unsent.length && underWay.jobs + jobs.length < 2 * threads)) {
    jobs.push(unsent.slice(taken, taken + size));
    taken += size;
  }
  unsent.splice(0, taken);
  return jobs;
}
