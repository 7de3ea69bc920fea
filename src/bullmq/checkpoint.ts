// Finished chunks, kept for a later caller. Each is filed under all that its output depends on.
import { createHash } from 'node:crypto';
import { serialize } from 'node:v8';
import type { Redis } from 'ioredis';
import { version } from '../core/version.generated.js';
import { encode } from './protocol.js';

const KEPT_SECONDS = 7 * 86_400;

/** V8's own bytes would not do: they change with how it happens to hold a number or an array. */
function digestOf(data: unknown): string {
  function canonical(this: Record<string, unknown>, key: string): unknown {
    const value = this[key];
    if (typeof value !== 'object') return Object.is(value, -0) ? '-0' : `${typeof value} ${value}`;
    if (value === null || Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) return value;
    return `bytes ${serialize(value).toString('base64')}`;
  }
  return createHash('sha256').update(JSON.stringify(data, canonical)).digest('base64');
}

export interface Checkpoint {
  load(redis: Redis, modules: string, chunks: readonly unknown[]): Promise<(Buffer | null)[]>;
  save(redis: Redis, modules: string, chunks: readonly unknown[], outputs: readonly unknown[]): Promise<unknown>;
}

export function checkpointOf(key: string, task: string, input: unknown): Checkpoint {
  const run = digestOf([version, task, input]);
  const fieldOf = (modules: string, chunk: unknown): string => digestOf([run, modules, chunk]);
  const script = `redis.call('HSET', KEYS[1], unpack(ARGV)) redis.call('EXPIRE', KEYS[1], ${KEPT_SECONDS})`;
  return {
    // ioredis takes a list, which may be too long to spread.
    load: (redis, modules, chunks) => redis.hmgetBuffer(key, chunks.map((chunk) => fieldOf(modules, chunk)) as never),
    save: (redis, modules, chunks, outputs) =>
      redis.eval(script, 1, key, ...chunks.flatMap((chunk, at) => [fieldOf(modules, chunk), encode(outputs[at])])),
  };
}
