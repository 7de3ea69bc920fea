// A worker's answer to one job.
import type { Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { packError } from '../core/errors.js';
import { version } from '../core/version.generated.js';
import type { ChunkReply, ChunkRequest } from '../worker/serve.js';
import { shared } from '../worker/thread-server.js';
import { type ChunkJob, decode, type Keys } from './protocol.js';

const INPUTS_KEPT = 16;
/** A chunk that has been with this many workers when they died may be what kills them. */
const MOST_STALLS = 5;

/** Fetches each run's input once. A run that has ended has none. */
function inputCache(redis: Redis, keys: Keys): (run: string) => Promise<Uint8Array | undefined> {
  const inputs = new Map<string, Promise<Uint8Array | undefined>>();
  return async (run) => {
    const input =
      inputs.get(run) ?? redis.getBuffer(keys.input(run)).then((bytes) => (bytes ? shared(bytes) : undefined));
    inputs.delete(run);
    inputs.set(run, input);
    if (inputs.size > INPUTS_KEPT) inputs.delete(inputs.keys().next().value as string);
    // The caller stores its input again if Redis loses it.
    if (!(await input.catch(() => undefined))) inputs.delete(run);
    return input;
  };
}

/** The server gives a reply, or nothing when the run has ended. It throws to have BullMQ try the job again. */
export function jobServer(
  redis: Redis,
  keys: Keys,
  name: string,
  runChunk: (request: ChunkRequest) => Promise<ChunkReply>,
): (job: Job<ChunkJob>) => Promise<ChunkReply | undefined> {
  const inputOf = inputCache(redis, keys);
  const attempt = async ({ run, task, chunks }: ChunkJob): Promise<ChunkReply | undefined> => {
    const input = await inputOf(run);
    if (!input) return undefined;
    const outputs: unknown[] = [];
    for (const chunk of decode(Buffer.from(chunks, 'base64')) as unknown[]) {
      const reply = await runChunk({ runId: run, task, input, chunk });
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
