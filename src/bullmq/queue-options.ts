// Apart from the connection, so that the public types need no optional package.
import { leaf, nested, numberIn, optional, type Schema, text, withDefault } from '../core/checks.js';

/** What an executor and its workers must agree on. */
export interface BullmqQueueOptions {
  /** `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. There is no default. */
  readonly connection: string;
  /** Certificates for a `rediss://` connection, as for Node's `tls.connect`. */
  readonly tls?: object;
  /** Keeps apart groups of workers that share one Redis. The default is 'default'. */
  readonly queue?: string;
  /** How long to wait for Redis or for a worker before failing. The default is 10. */
  readonly timeoutSeconds?: number;
}

/** A name that becomes part of a key. */
export function keyName(): Schema<string> {
  const isName = (value: unknown): boolean => typeof value === 'string' && /^[\w.-]{1,100}$/.test(value);
  return leaf(isName, { text: "1 to 100 letters, digits, '.', '_' or '-'", type: 'string' });
}

export function queueFields() {
  return {
    connection: text(),
    tls: optional(nested('the options of tls.connect') as Schema<object>),
    queue: withDefault(keyName(), 'default'),
    timeoutSeconds: withDefault(numberIn(0.5, 86_400), 10),
  };
}
