import { createHash, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { availableParallelism, hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import { callback, fields, numberIn, optional, parse, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { moduleUrl } from '../worker/modules.js';
import { startThreads, threadFields } from '../worker/thread-server.js';
import { answered, redisServer } from './connection.js';
import { jobServer } from './job-server.js';
import {
  announce,
  type ChunkJob,
  deliver,
  encode,
  type JobReply,
  keysOf,
  PREFIX,
  requireOneShard,
  sweep,
  withdraw,
} from './protocol.js';
import { type BullmqQueueOptions, queueFields } from './queue-options.js';

/** The options of {@link startBullmqWorker}. */
export interface StartBullmqWorkerOptions extends BullmqQueueOptions {
  /** How many threads compute chunks. One for each core by default. */
  readonly threads?: number;
  /** Paths or file URLs of modules, whose exports `{ custom: name }` references may name. */
  readonly modules?: readonly (string | URL)[];
  /** How many seconds this worker may be silent before its chunks go to another. The default is 10. */
  readonly leaseSeconds?: number;
  /** Told of faults that the worker outlives, such as a lost connection or a failed chunk. */
  onError?(error: Error): void;
}

/** A running worker, from {@link startBullmqWorker}. */
export interface BullmqWorker {
  /** How many threads compute its chunks. */
  readonly threads: number;
  /** Finishes the chunks in hand, waiting up to `timeoutSeconds` for them, and lets Node exit. */
  close(): Promise<void>;
}

function optionsSchema() {
  return fields({
    ...queueFields(),
    ...threadFields(),
    leaseSeconds: withDefault(numberIn(0.5, 3600), 10),
    onError: optional(callback<(error: Error) => void>()),
  });
}

/** Lets a caller see that two workers would not compute the same thing. Paths, order and line ends do not count. */
function digestOfModules(modules: readonly (string | URL)[]): string {
  const sources = modules.map((module, index) => {
    try {
      return readFileSync(new URL(moduleUrl(module)), 'utf8').replaceAll('\r\n', '\n');
    } catch (error) {
      throw new InputError('format', `modules[${index}]`, `cannot be read: ${(error as Error).message}`);
    }
  });
  return createHash('sha256').update(JSON.stringify(sources.sort())).digest('base64').slice(0, 22);
}

/**
 * Serves a queue until it is closed. It resolves once Redis has answered, and from then on outlasts any outage.
 *
 * @example
 * ```js
 * async function serve(connection) {
 *   const worker = await startBullmqWorker({ connection, queue: 'capital', onError: console.error });
 *   process.once('SIGTERM', () => worker.close());
 * }
 * ```
 */
export async function startBullmqWorker(options: StartBullmqWorkerOptions): Promise<BullmqWorker> {
  const settings = parse(optionsSchema, options ?? {}, '');
  const { queue, timeoutSeconds, modules, threads = availableParallelism() } = settings;
  const lease = Math.round(1000 * settings.leaseSeconds);
  const keys = keysOf(queue);
  const name = `${hostname()}:${process.pid}`;
  const presence = { id: randomUUID(), threads, modules: digestOfModules(modules) };
  const link = redisServer(settings.connection, settings.tls, timeoutSeconds).connect();
  const { redis } = link;
  const beat = (): Promise<unknown> => announce(redis, keys, presence, lease);
  try {
    // The ping comes first so that nothing is written to a database other than the one asked for.
    await answered(link, timeoutSeconds, redis.ping());
    await answered(link, timeoutSeconds, requireOneShard(redis, keys));
    await answered(link, timeoutSeconds, beat());
  } catch (error) {
    redis.disconnect();
    throw error;
  }

  let closed: Promise<void> | undefined;
  let lastFault = '';
  const report = ({ message }: Error): void => {
    // An outage gives the same error several times a second.
    if (!closed && message !== lastFault) settings.onError?.(new Error(message));
    lastFault = message;
  };
  const pool = startThreads(threads, modules);
  const serve = jobServer(redis, keys, name, (request) => pool.run(request));
  const replies = new WeakMap<Job, Buffer>();
  let inHand = 0;
  const processJob = async (job: Job<ChunkJob>): Promise<void> => {
    const start = performance.now();
    inHand++;
    const reply = await serve(job).finally(() => inHand--);
    if (!reply) return;
    if ('error' in reply) report(new Error(reply.error.message));
    const about = {
      index: job.data.index,
      milliseconds: performance.now() - start,
      worker: name,
      modules: presence.modules,
    };
    replies.set(job, encode({ ...reply, ...about } satisfies JobReply));
  };
  const worker = new Worker(queue, processJob, {
    connection: redis,
    prefix: PREFIX,
    concurrency: 2 * threads,
    lockDuration: lease,
    stalledInterval: Math.ceil(lease / 4),
    // The job server gives up instead, because it can tell the caller why.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    runRetryDelay: 250,
  });
  worker.on('error', report);
  worker.on('failed', (_, error) => report(error));
  // A reply follows its job's removal, so a caller that has every reply finds no job left. It sends again for one lost between the two.
  worker.on('completed', (job) => {
    const reply = replies.get(job);
    if (reply) deliver(redis, keys, job.data.run, reply).catch(report);
  });
  const heart = setInterval(() => redis.status === 'ready' && beat().catch(report), Math.min(1000, lease / 4));
  redis.on('ready', () => {
    lastFault = '';
    if (!closed) beat().catch(report);
  });

  const leave = async (): Promise<void> => {
    // BullMQ's own ways to wait cannot be given up, and keep Node alive if Redis goes away meanwhile.
    await worker.pause(true);
    // After the last chunk, one round trip ends its job and another delivers its reply.
    for (let calm = 0; calm < 2; calm = inHand > 0 ? 0 : calm + 1) {
      await redis.ping();
      await sleep(10);
    }
    clearInterval(heart);
    await withdraw(redis, keys, presence);
    await sweep(redis, keys);
  };
  const close = async (): Promise<void> => {
    // Chunks that are left unfinished go to another worker when their lease ends.
    if (redis.status === 'ready') await answered(link, timeoutSeconds, leave()).catch(() => {});
    clearInterval(heart);
    await worker.close(true);
    redis.disconnect();
    await pool.destroy();
  };
  return Object.freeze({
    threads,
    close() {
      closed ??= close();
      return closed;
    },
  });
}
