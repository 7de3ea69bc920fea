// Where the queue is, and how both sides reach it.
import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { Redis } from 'ioredis';
import { InputError } from '../core/errors.js';

const CLUSTER_REPLY = /^(CROSSSLOT|MOVED|ASK|CLUSTERDOWN) |not allowed in cluster mode/;

/** No message shows the URL, which may hold a password. */
function addressOf(connection: string, tls: ConnectionOptions | undefined) {
  const unreadable = (): InputError =>
    new InputError(
      'format',
      'connection',
      'is not a URL of the form redis[s]://[user:password@]host[:port][/database]',
    );
  if (!URL.canParse(connection)) throw unreadable();
  const url = new URL(connection);
  const isPlain = /^(\/\d*)?$/.test(url.pathname) && !url.search && !url.hash;
  if (!/^rediss?:$/.test(url.protocol) || !url.hostname || url.port === '0' || !isPlain) throw unreadable();
  const secure = url.protocol === 'rediss:';
  if (tls && !secure) throw new InputError('inconsistent', 'tls', 'is given, but connection is not a rediss:// URL');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  // Hosted servers choose their certificate by this name, which Node does not send unasked. TLS allows no address there.
  const servername = tls?.servername ?? (isIP(host) ? undefined : host.replace(/\.$/, ''));
  try {
    return {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password),
      tls: secure ? { ...tls, servername } : undefined,
    };
  } catch {
    throw unreadable();
  }
}

export interface RedisLink {
  /** Its commands wait while Redis is away, for as long as that takes. */
  readonly redis: Redis;
  /** Rejects when Redis turns the connection down, as for a wrong password or database. */
  readonly refused: Promise<never>;
  /** The error for a wait that has run out. */
  silence(): Error;
  /** An error reply holds its command's arguments, which may be a password. This keeps its message alone. */
  explain(error: Error): Error;
}

export interface RedisServer {
  /** Its host and port, for messages. */
  readonly name: string;
  readonly timeoutSeconds: number;
  connect(): RedisLink;
}

export function redisServer(connection: string, tls: object | undefined, timeoutSeconds: number): RedisServer {
  const address = addressOf(connection, tls);
  const name = `Redis at ${address.host}:${address.port}`;
  const explain = (error: Error): Error => {
    if (error.name !== 'ReplyError') return error;
    if (!CLUSTER_REPLY.test(error.message)) return new Error(`${name} refused: ${error.message}`);
    const problem = `names ${name}, which is in cluster mode. Use one server that holds every key, with cluster mode off`;
    return new InputError('inconsistent', 'connection', problem);
  };
  const connect = (): RedisLink => {
    const redis = new Redis({
      ...address,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => Math.min(50 * attempt, 250),
      // Otherwise a socket that is already dead keeps Node alive for two seconds after a disconnection.
      disconnectTimeout: 50,
    });
    let cause = '';
    redis.on('ready', () => {
      cause = '';
    });
    const refused = new Promise<never>((_, reject) => {
      redis.on('error', (error) => {
        cause = ` (${error.message || (error as NodeJS.ErrnoException).code})`;
        if (error.name === 'ReplyError') reject(explain(error));
      });
    });
    refused.catch(() => {});
    return {
      redis,
      refused,
      explain,
      silence: () => new Error(`${name} has not answered for ${timeoutSeconds} s${cause}`),
    };
  };
  return { name, timeoutSeconds, connect };
}

/** The result of `work`, unless Redis refuses the link or the time runs out first. */
export async function answered<T>(link: RedisLink, seconds: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(link.silence()), 1000 * seconds);
  });
  try {
    return await Promise.race([link.refused, work, late]);
  } catch (error) {
    throw link.explain(error as Error);
  } finally {
    clearTimeout(timer);
  }
}
