// What callers and workers keep in Redis. A job's `version`, `run` and `index`, the keys of a run and the form of an
// error reply must stay as they are, so that a worker of any version can tell any caller why it refuses.
import { Deserializer, Serializer } from 'node:v8';
import type { Redis } from 'ioredis';
import type { ChunkReply } from '../worker/requests.js';

export const PREFIX = 'solvency-kit';

/** A run's keys outlive its caller's last sign of life by this long. */
export const RUN_SECONDS = 60;

export interface ChunkJob {
  readonly version: string;
  readonly run: string;
  readonly index: number;
  readonly task: string;
  /** A list, from {@link encode}, in base 64. */
  readonly chunks: string;
}

/** Its output is a list, with one item for each chunk. */
export type JobReply = ChunkReply & {
  readonly index: number;
  readonly milliseconds: number;
  /** The worker's host and process. */
  readonly worker: string;
  /** A digest of the worker's modules. */
  readonly modules: string;
};

export interface Presence {
  readonly id: string;
  readonly threads: number;
  readonly modules: string;
}

export function keysOf(queue: string) {
  const key = (name: string): string => `${PREFIX}:${queue}:${name}`;
  return {
    /** BullMQ's own keys, and its jobs by their ids. */
    key,
    workers: key('workers'),
    input: (run: string): string => key(`run:${run}:input`),
    replies: (run: string): string => key(`run:${run}:replies`),
    checkpoint: (name: string): string => key(`checkpoint:${name}`),
  };
}

export type Keys = ReturnType<typeof keysOf>;

/** As between threads: NaN and -0 survive, and a typed array gets its own buffer, which `v8.deserialize` denies it. */
export function encode(value: unknown): Buffer {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  return serializer.releaseBuffer();
}

export function decode(bytes: Buffer): unknown {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}

/**
 * Touches two slots at once, as the queue's scripts do. That fails wherever keys are split between shards, even behind
 * a proxy that does not own up to being a cluster.
 */
export function requireOneShard(redis: Redis, { key }: Keys): Promise<unknown> {
  return redis.eval('return 1', 2, key('{a}'), key('{b}'));
}

/** Hands a reply to its run. One that comes after the run's end must not bring a key back. */
export function deliver(redis: Redis, keys: Keys, run: string, reply: Buffer): Promise<unknown> {
  const script = `
    if redis.call('EXISTS', KEYS[1]) == 0 then return end
    redis.call('RPUSH', KEYS[2], ARGV[1])
    redis.call('EXPIRE', KEYS[2], ${RUN_SECONDS})`;
  return redis.eval(script, 2, keys.input(run), keys.replies(run), reply);
}

// Redis's clock is the only one that all machines share.
const DROP_SILENT_WORKERS = `
  local time = redis.call('TIME')
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  redis.call('ZREMRANGEBYSCORE', KEYS[1], 0, now)`;

/** Lists a worker as alive for this long. */
export function announce(redis: Redis, keys: Keys, presence: Presence, milliseconds: number): Promise<unknown> {
  const script = `${DROP_SILENT_WORKERS}
    redis.call('ZADD', KEYS[1], now + ARGV[2], ARGV[1])
    if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[2]) then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end`;
  return redis.eval(script, 1, keys.workers, JSON.stringify(presence), milliseconds);
}

export function withdraw(redis: Redis, keys: Keys, presence: Presence): Promise<unknown> {
  return redis.zrem(keys.workers, JSON.stringify(presence));
}

/** The one whose listing lasts longest is the last. */
export async function liveWorkers(redis: Redis, keys: Keys): Promise<Presence[]> {
  const script = `${DROP_SILENT_WORKERS} return redis.call('ZRANGE', KEYS[1], 0, -1)`;
  return ((await redis.eval(script, 1, keys.workers)) as string[]).map((member) => JSON.parse(member));
}

/** Deletes BullMQ's counter and event log when no job is left, unless someone has paused the queue. */
export function sweep(redis: Redis, { key }: Keys): Promise<unknown> {
  const script = `
    if redis.call('EXISTS', KEYS[1], KEYS[2]) == 0 and redis.call('HEXISTS', KEYS[3], 'paused') == 0 then
      redis.call('UNLINK', unpack(KEYS, 3))
    end`;
  const names = ['wait', 'active', 'meta', 'id', 'events', 'marker', 'stalled', 'stalled-check'];
  return redis.eval(script, names.length, ...names.map(key));
}
