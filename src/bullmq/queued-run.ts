// The caller's side of one run. It has connections of its own, so an executor between runs holds nothing open.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { unpackError } from '../core/errors.js';
import type { Channel } from '../core/executor.js';
import { version } from '../core/version.generated.js';
import type { ChunkReply } from '../worker/requests.js';
import type { Checkpoint } from './checkpoint.js';
import { answered, type RedisLink, type RedisServer } from './connection.js';
import { fullJobSize, takeJobs, windowOf } from './job-size.js';
import {
  type ChunkJob,
  decode,
  encode,
  type JobReply,
  type Keys,
  keysOf,
  liveWorkers,
  PREFIX,
  type Presence,
  RUN_SECONDS,
  requireOneShard,
  sweep,
} from './protocol.js';

/** Waits are counted in ticks, so that the time for which the caller blocks its own event loop is not held against Redis. */
const TICKS_A_SECOND = 4;
const JOB_OPTIONS = { attempts: 3, removeOnComplete: true, removeOnFail: true };
const MOST_LOSSES = 5;
const CLEANING_SECONDS = 2;

/** What the runs of one executor share. */
export interface Cluster {
  readonly server: RedisServer;
  readonly queue: string;
  /** The workers' threads at the last count. */
  threads: number;
  /** Whether the latest run to end was stopped by a fault of Redis or of the workers. */
  interrupted: boolean;
}

interface Pending {
  readonly chunk: unknown;
  readonly resolve: (output: unknown) => void;
  readonly reject: (error: unknown) => void;
}

interface OpenJob {
  readonly index: number;
  readonly entries: readonly Pending[];
  sent: number;
}

export class QueuedRun implements Channel<unknown, unknown> {
  private readonly id = randomUUID();
  private readonly keys: Keys;
  private readonly link: RedisLink;
  private readonly listener: RedisLink;
  private readonly queue: Queue<ChunkJob>;
  private readonly timer: NodeJS.Timeout;
  private readonly pending = new Set<Pending>();
  /** Chunks not yet looked for in the checkpoint, and then those that wait for a job. */
  private fresh: Pending[] = [];
  private readonly unsent: Pending[] = [];
  private readonly jobs = new Map<number, OpenJob>();
  /** Jobs that may still be in Redis. */
  private readonly queued = new Set<number>();
  private jobCount = 0;
  private jobSize = 1;
  private sendPlanned = false;
  private workers: Presence[] = [];
  private modules: string | undefined;
  private readonly ticksWithout = { redis: 0, worker: 0, reply: 0 };
  private steps: Promise<unknown> = Promise.resolve();
  private tending = false;
  private ended: Error | undefined;
  private interrupted = false;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly task: string,
    private readonly input: Buffer,
    private readonly checkpoint: Checkpoint | undefined,
  ) {
    this.keys = keysOf(cluster.queue);
    this.link = cluster.server.connect();
    this.listener = cluster.server.connect();
    this.link.refused.catch((error) => this.interrupt(error));
    this.queue = new Queue(cluster.queue, { connection: this.link.redis, prefix: PREFIX, skipMetasUpdate: true });
    // The link reports the same errors.
    this.queue.on('error', () => {});
    this.timer = setInterval(() => this.tick(), 1000 / TICKS_A_SECOND);
    this.step(() => requireOneShard(this.link.redis, this.keys));
    this.step(() => this.tend());
    this.listen().catch((error) => this.interrupt(error));
  }

  get window(): number {
    return windowOf(this.cluster.threads, this.jobSize);
  }

  run(chunk: unknown): Promise<unknown> {
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      const entry = { chunk, resolve, reject };
      this.pending.add(entry);
      this.fresh.push(entry);
      this.planSend();
    });
  }

  close(): Promise<void> {
    this.closing ??= (async () => {
      this.end(new Error('The executor is closed'));
      this.cluster.interrupted = this.interrupted;
      // What cannot be deleted now expires, or is dropped by the next worker. The run's result stands either way.
      if (this.link.redis.status === 'ready' || !this.interrupted) {
        await answered(this.link, CLEANING_SECONDS + 1, this.clean()).catch(() => {});
      }
      this.link.redis.disconnect();
      await this.queue.close().catch(() => {});
    })();
    return this.closing;
  }

  private jobId(index: number): string {
    return `${this.id}-${index}`;
  }

  /** Steps go one at a time, so the search for lost jobs and the cleaning never overtake a sending. */
  private step(work: () => Promise<unknown>): void {
    this.steps = this.steps.then(() => (this.ended ? undefined : work())).catch((error) => this.interrupt(error));
  }

  private planSend(): void {
    if (!this.sendPlanned) setImmediate(() => this.step(() => this.send()));
    this.sendPlanned = true;
  }

  private end(error: Error): void {
    this.ended ??= error;
    clearInterval(this.timer);
    this.listener.redis.disconnect();
    for (const { reject } of this.pending) reject(this.ended);
    this.pending.clear();
    this.jobs.clear();
  }

  private interrupt(error: Error): void {
    if (this.ended) return;
    this.interrupted = true;
    this.end(this.link.explain(error));
  }

  private tick(): void {
    const { server, queue } = this.cluster;
    const limit = server.timeoutSeconds * TICKS_A_SECOND;
    const without = this.ticksWithout;
    without.reply++;
    without.worker = this.workers.length > 0 || this.pending.size === 0 ? 0 : without.worker + 1;
    if (++without.redis > limit) {
      this.interrupt(this.link.silence());
    } else if (without.worker > limit && without.redis <= 2) {
      const problem = `No worker has served queue '${queue}' of ${server.name} for ${server.timeoutSeconds} s`;
      this.interrupt(new Error(`${problem}. Start one with the same connection and queue`));
    } else if (!this.tending) {
      this.tending = true;
      this.step(() => this.tend());
    }
  }

  /** Keeps the input in Redis, counts the workers, and makes good whatever a restart has lost. */
  private async tend(): Promise<void> {
    const { redis } = this.link;
    const key = this.keys.input(this.id);
    const [stored, workers] = await Promise.all([redis.expire(key, RUN_SECONDS), liveWorkers(redis, this.keys)]);
    this.ticksWithout.redis = 0;
    this.workers = workers;
    this.cluster.threads = workers.reduce((sum, { threads }) => sum + threads, 0);
    if (!stored) await redis.set(key, this.input, 'EX', RUN_SECONDS);
    // Outputs merge in order, so one lost job soon stops all replies.
    if (this.ticksWithout.reply >= TICKS_A_SECOND) await this.resendLost();
    await this.send();
    this.tending = false;
  }

  private async resendLost(): Promise<void> {
    this.ticksWithout.reply = 0;
    const sent = [...this.jobs.values()];
    const found = await Promise.all(sent.map(({ index }) => this.link.redis.exists(this.keys.key(this.jobId(index)))));
    const lost = sent.filter(({ index }, at) => !found[at] && this.jobs.has(index));
    if (lost.some((job) => job.sent >= MOST_LOSSES)) {
      throw new Error(`A job has left ${this.cluster.server.name} ${MOST_LOSSES} times without a reply`);
    }
    await this.add(lost);
  }

  private async send(): Promise<void> {
    this.sendPlanned = false;
    // Nothing is queued until there is a worker. Saved outputs count only if they came from the modules that it has.
    if (this.workers.length === 0) return;
    const entries = this.fresh;
    this.fresh = [];
    let saved: (Buffer | null)[] = [];
    if (this.checkpoint && entries.length > 0) {
      this.modules ??= this.workers[this.workers.length - 1].modules;
      const chunks = entries.map(({ chunk }) => chunk);
      saved = await this.checkpoint.load(this.link.redis, this.modules, chunks);
    }
    for (const [at, entry] of entries.entries()) {
      const bytes = saved[at];
      if (bytes) this.settle([entry], { output: [decode(bytes)] });
      else this.unsent.push(entry);
    }
    const underWay = { chunks: this.pending.size, jobs: this.jobs.size };
    const groups = takeJobs(this.unsent, this.cluster.threads, this.jobSize, underWay);
    await this.add(groups.map((group) => ({ index: this.jobCount++, entries: group, sent: 0 })));
  }

  private async add(jobs: readonly OpenJob[]): Promise<void> {
    if (jobs.length === 0 || this.ended) return;
    const toBullmq = (job: OpenJob) => {
      const { index } = job;
      job.sent++;
      this.jobs.set(index, job);
      this.queued.add(index);
      const chunks = encode(job.entries.map(({ chunk }) => chunk)).toString('base64');
      const data = { version, run: this.id, index, task: this.task, chunks };
      return { name: 'chunks', data, opts: { ...JOB_OPTIONS, jobId: this.jobId(index) } };
    };
    await this.queue.addBulk(jobs.map(toBullmq));
  }

  private async listen(): Promise<void> {
    const { redis } = this.listener;
    const key = this.keys.replies(this.id);
    while (!this.ended) {
      const [first, others] = await Promise.all([redis.blpopBuffer(key, 5), redis.lpopBuffer(key, 1000)]);
      if (first) this.receive(first[1]);
      for (const bytes of others ?? []) this.receive(bytes);
    }
  }

  private receive(bytes: Buffer): void {
    Object.assign(this.ticksWithout, { redis: 0, worker: 0, reply: 0 });
    const reply = decode(bytes) as JobReply;
    const job = this.jobs.get(reply.index);
    // A job that ran twice counts once.
    if (!job) return;
    this.jobs.delete(job.index);
    if (job.sent === 1) this.queued.delete(job.index);
    if ('output' in reply) {
      this.modules ??= reply.modules;
      if (reply.modules !== this.modules) {
        throw new Error(`Worker ${reply.worker} has other modules than another worker of '${this.cluster.queue}'`);
      }
      const chunks = job.entries.map(({ chunk }) => chunk);
      this.jobSize = fullJobSize(this.cluster.threads, chunks.length, reply.milliseconds, bytes.length);
      const saving = this.checkpoint?.save(this.link.redis, reply.modules, chunks, reply.output as unknown[]);
      saving?.catch((error) => this.interrupt(error));
    } else if (!reply.error.input) {
      this.interrupted = true;
    }
    this.settle(job.entries, reply);
    this.planSend();
  }

  private settle(entries: readonly Pending[], reply: ChunkReply): void {
    for (const [at, entry] of entries.entries()) {
      this.pending.delete(entry);
      if ('error' in reply) entry.reject(unpackError(reply.error));
      else entry.resolve((reply.output as unknown[])[at]);
    }
  }

  private async clean(): Promise<void> {
    await this.steps;
    await this.link.redis.unlink(this.keys.input(this.id), this.keys.replies(this.id));
    // A job cannot be removed while a worker holds it. If it outlasts this wait, that worker removes it.
    const deadline = performance.now() + 1000 * CLEANING_SECONDS;
    for (let left = [...this.queued]; left.length > 0 && performance.now() < deadline; ) {
      const removed = await Promise.all(left.map((index) => this.queue.remove(this.jobId(index))));
      left = left.filter((_, at) => !removed[at]);
      if (left.length > 0) await sleep(20);
    }
    await sweep(this.link.redis, this.keys);
  }
}
