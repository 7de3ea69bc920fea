import { fields, optional, parse } from '../core/checks.js';
import { type Channel, createExecutor, type Executor, type OpenChannel } from '../core/executor.js';
import { encodeInput } from '../worker/requests.js';
import { checkpointOf } from './checkpoint.js';
import { answered, type RedisServer, redisServer } from './connection.js';
import { keysOf } from './protocol.js';
import { type BullmqQueueOptions, keyName, queueFields } from './queue-options.js';
import { type Cluster, QueuedRun } from './queued-run.js';

/** The options of {@link bullmqExecutor}. */
export interface BullmqExecutorOptions extends BullmqQueueOptions {
  /**
   * A name under which Redis keeps every finished chunk until the executor is closed. If the caller dies, the same
   * calls on an executor with the same name compute only the rest.
   */
  readonly checkpoint?: string;
}

function optionsSchema() {
  return fields({ ...queueFields(), checkpoint: optional(keyName()) });
}

async function deleteKey(server: RedisServer, key: string): Promise<void> {
  const link = server.connect();
  await answered(link, server.timeoutSeconds, link.redis.unlink(key)).finally(() => link.redis.disconnect());
}

/**
 * Runs simulations on the workers of a BullMQ queue. It is connected only during a run, so while idle it lets Node
 * exit.
 *
 * @example
 * ```js
 * const executor = bullmqExecutor({ connection: 'redis://localhost:6379', queue: 'capital' });
 * // Give it to any simulation as the option `executor`. Then:
 * await executor.close();
 * ```
 */
export function bullmqExecutor(options: BullmqExecutorOptions): Executor {
  const { connection, tls, queue, timeoutSeconds, checkpoint } = parse(optionsSchema, options ?? {}, '');
  const server = redisServer(connection, tls, timeoutSeconds);
  const cluster: Cluster = { server, queue, threads: 0, interrupted: false };
  const checkpointKey = checkpoint && keysOf(queue).checkpoint(checkpoint);
  const runs = new Set<QueuedRun>();
  let closed: Promise<void> | undefined;

  const open: OpenChannel = ({ name }, input) => {
    if (closed) throw new Error('The executor is closed');
    const bytes = Buffer.from(encodeInput(input));
    const run = new QueuedRun(
      cluster,
      name,
      bytes,
      checkpointKey ? checkpointOf(checkpointKey, name, input) : undefined,
    );
    runs.add(run);
    return {
      get window() {
        return run.window;
      },
      run: (chunk) => run.run(chunk),
      close: () => run.close().finally(() => runs.delete(run)),
    } as Channel<unknown, never>;
  };

  const close = async (): Promise<void> => {
    await Promise.all([...runs].map((run) => run.close()));
    // A `finally` that closes the executor must not throw away the work of a run that an outage has stopped.
    if (checkpointKey && !cluster.interrupted) await deleteKey(server, checkpointKey);
  };
  return createExecutor(open, () => {
    closed ??= close();
    return closed;
  });
}
