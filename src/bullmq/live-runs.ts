// The runs that a worker has met. A run lives as long as its input is in Redis, which its caller deletes at the end.
import type { Redis } from 'ioredis';
import { endRun, type SharedRun, shareRun } from '../worker/requests.js';
import type { ChunkJob, Keys } from './protocol.js';

const WATCH_MILLISECONDS = 200;

/** Fetches each run's input once, and ends the run on this worker's threads when the input goes. */
export function liveRuns(redis: Redis, keys: Keys): (job: ChunkJob) => Promise<SharedRun | undefined> {
  const runs = new Map<string, Promise<SharedRun | undefined>>();
  const fetchRun = async ({ run: id, task }: ChunkJob): Promise<SharedRun | undefined> => {
    const bytes = await redis.getBuffer(keys.input(id));
    return bytes ? shareRun(task, bytes) : undefined;
  };
  const watch = (id: string, run: SharedRun): void => {
    const look = async (): Promise<void> => {
      // A refusal, as while Redis loads its log, says nothing of the run.
      const alive = await redis.exists(keys.input(id)).catch(() => redis.status !== 'end');
      if (alive) return watch(id, run);
      runs.delete(id);
      endRun(run);
    };
    setTimeout(look, WATCH_MILLISECONDS).unref();
  };
  const meet = async (job: ChunkJob): Promise<SharedRun | undefined> => {
    let run: SharedRun | undefined;
    try {
      run = await fetchRun(job);
      return run;
    } finally {
      // The caller stores its input again if Redis loses it, so an absence is not remembered.
      if (run) watch(job.run, run);
      else runs.delete(job.run);
    }
  };
  return (job) => {
    if (!runs.has(job.run)) runs.set(job.run, meet(job));
    return runs.get(job.run) as Promise<SharedRun | undefined>;
  };
}
