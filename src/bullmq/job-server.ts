// A worker's answer to one job.
import type { Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { packError } from '../core/errors.js';
import { version } from '../core/version.generated.js';
import { type ChunkReply, type ChunkRequest, hasEnded } from '../worker/requests.js';
import { liveRuns } from './live-runs.js';
import { type ChunkJob, decode, type Keys } from './protocol.js';

/** A chunk that has been with this many workers when they died may be what kills them. */
const MOST_STALLS = 5;

/** The server gives a reply, or nothing when the run has ended. It throws to have BullMQ try the job again. */
export function jobServer(
  redis: Redis,
  keys: Keys,
  name: string,
  runChunk: (request: ChunkRequest) => Promise<ChunkReply>,
): (job: Job<ChunkJob>) => Promise<ChunkReply | undefined> {
  const runOf = liveRuns(redis, keys);
  const attempt = async (job: ChunkJob): Promise<ChunkReply | undefined> => {
    const run = await runOf(job);
    if (!run) return undefined;
    const outputs: unknown[] = [];
    for (const chunk of decode(Buffer.from(job.chunks, 'base64')) as unknown[]) {
      const reply = await runChunk({ run, chunk });
      if (hasEnded(run)) return undefined;
      if ('error' in reply) return reply;
      outputs.push(reply.output);
    }
    return { output: outputs };
  };
  return async (job) => {
    if (job.data.version !== version) {
      const problem = `Worker ${name} has solvency-kit ${version} and refuses a job from version ${job.data.version}`;
      return { error: { message: `${problem}. Install the same version everywhere, or give each its own queue` } };
    }
    if (job.stalledCounter >= MOST_STALLS) {
      return { error: { message: `${MOST_STALLS} workers in turn have died or gone silent while they held a chunk` } };
    }
    const reply = await attempt(job.data).catch((error): ChunkReply => ({ error: packError(error) }));
    if (!reply || !('error' in reply) || reply.error.input) return reply;
    const attempts = job.attemptsMade + 1;
    if (attempts < (job.opts.attempts ?? 1)) throw new Error(reply.error.message);
    const message = `A chunk failed ${attempts} times, last on worker ${name}: ${reply.error.message}`;
    return { error: { message, stack: reply.error.stack && `Error: ${message}\nCaused by ${reply.error.stack}` } };
  };
}
