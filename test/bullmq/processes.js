// A real Redis and real worker processes, for the tests and the benchmark.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});

/** Resolves to the process once it has printed `sign`. */
function launch(program, parameters, sign) {
  const child = spawn(program, parameters, { stdio: ['pipe', 'pipe', 'inherit'] });
  children.add(child);
  return new Promise((resolve, reject) => {
    child.output = '';
    child.stdout.on('data', (text) => {
      child.output += text;
      if (child.output.includes(sign)) resolve(child);
    });
    child.on('close', () => {
      children.delete(child);
      reject(new Error(`${program} ended early: ${child.output}`));
    });
  });
}

export async function stop(child, signal = 'SIGKILL') {
  if (!children.has(child)) return;
  child.kill(signal);
  await once(child, 'close');
}

export function stopAll() {
  return Promise.all([...children].map((child) => stop(child)));
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startRedis(...settings) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'solvency-kit-redis-'));
  const parameters = ['--bind', '127.0.0.1', '--port', String(port), '--dir', folder, '--save', '', ...settings];
  const start = () => launch('redis-server', parameters, 'Ready to accept connections');
  let child = await start();
  const client = new Redis(port, '127.0.0.1', {
    lazyConnect: true,
    retryStrategy: () => 20,
    maxRetriesPerRequest: null,
  });
  client.on('error', () => {});
  return {
    connection: `redis://127.0.0.1:${port}`,
    folder,
    client,
    /** A number from the server's INFO, such as 'used_cpu_user' or 'cmdstat_lpush'. */
    async statistic(name) {
      return Number(
        (await client.info('everything')).match(new RegExp(`^${name}:(?:calls=)?([\\d.]+)`, 'm'))?.[1] ?? 0,
      );
    },
    kill: () => stop(child),
    async restart() {
      await stop(child);
      child = await start();
    },
    async remove() {
      client.disconnect();
      await stop(child);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Runs one of this folder's scripts, which prints 'ready'. */
export function startScript(name, options) {
  return launch(process.execPath, [fileURLToPath(new URL(name, import.meta.url)), JSON.stringify(options)], 'ready');
}

export function startWorkerProcess(options) {
  return startScript('worker-process.js', { threads: 1, ...options });
}
