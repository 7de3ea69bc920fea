import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { benchmarkRules, marketScr } from 'solvency-kit';
import { bullmqExecutor, startBullmqWorker } from 'solvency-kit/bullmq';
import { expect, onTestFinished, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { freePort, hasRedis, startRedis } from './processes.js';

const canRun = hasRedis && spawnSync('openssl', ['version']).status === 0;
if (!canRun) console.warn('Skipping the test of TLS: it needs redis-server and openssl');

test.skipIf(!canRun)('over TLS a run gives the same bits, and a certificate that is not trusted is named', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'solvency-kit-tls-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => join(folder, name));
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
  const port = await freePort();
  const files = ['--tls-key-file', key, '--tls-cert-file', certificate];
  const redis = await startRedis('--tls-port', String(port), '--tls-auth-clients', 'no', ...files);
  onTestFinished(redis.remove);

  const connection = `rediss://127.0.0.1:${port}`;
  const tls = { ca: readFileSync(certificate) };
  const inputs = { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 5 }), rules: benchmarkRules };
  const run = (options) => marketScr(inputs, { paths: 512, executor: options && bullmqExecutor(options) });
  const worker = await startBullmqWorker({ connection, tls, threads: 1 });
  expect(await run({ connection, tls }).finally(() => worker.close())).toEqual(await run());
  await expect(run({ connection, timeoutSeconds: 0.5 })).rejects.toThrow(/self.signed certificate/);
});

test.each([
  ['localhost', undefined, ['localhost']],
  ['localhost', { servername: 'redis.example' }, ['redis.example']],
  ['127.0.0.1', undefined, []],
])('a connection to %s with the options %j sends the server names %j', async (host, tls, expected) => {
  // It has no certificate, and only notes what each handshake asks for.
  const names = new Set();
  const server = createServer({
    SNICallback(name, done) {
      names.add(name);
      done(new Error('no certificate'));
    },
  });
  let handshakes = 0;
  server.on('tlsClientError', () => handshakes++);
  await once(server.listen(0, host), 'listening');
  onTestFinished(() => void server.close());
  const options = { connection: `rediss://${host}:${server.address().port}`, tls, timeoutSeconds: 1 };
  const inputs = { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 5 }), rules: benchmarkRules };
  for (const call of [
    () => startBullmqWorker(options),
    () => marketScr(inputs, { executor: bullmqExecutor(options) }),
  ]) {
    names.clear();
    handshakes = 0;
    await expect(call()).rejects.toThrow(/has not answered/);
    expect(handshakes).toBeGreaterThan(0);
    expect([...names]).toEqual(expected);
  }
});
