import { bullmqExecutor, startBullmqWorker } from 'solvency-kit/bullmq';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src/bullmq/protocol.js';
import { expectInputError } from '../support/assertions.js';

// An executor connects only when it runs, and none here does.
const connection = 'redis://127.0.0.1';

test('a connection has no default', async () => {
  await expectInputError(() => bullmqExecutor(), 'connection', /missing/);
  await expectInputError(() => startBullmqWorker({}), 'connection', /missing/);
});

test.each([
  '',
  '127.0.0.1:6379',
  'redis://',
  'redis://127.0.0.1:0',
  'http://:secret@127.0.0.1',
  'redis://:secret@127.0.0.1/first',
  'redis://:secret@127.0.0.1?db=2',
  'redis://:secret%@127.0.0.1',
])('the connection "%s" is refused, and not shown', async (url) => {
  const { message } = await expectInputError(() => bullmqExecutor({ connection: url }), 'connection');
  expect(message).not.toContain('secret');
});

test('other bad options name their field', async () => {
  for (const bad of [{ queue: 'a:b' }, { checkpoint: '' }, { timeoutSeconds: 0 }, { tls: {} }, { threads: 2 }]) {
    await expectInputError(() => bullmqExecutor({ connection, ...bad }), Object.keys(bad)[0]);
  }
  await expectInputError(() => startBullmqWorker({ connection: '', threads: 0 }), 'threads');
  await expectInputError(() => startBullmqWorker({ connection: '', modules: ['absent.js'] }), 'modules[0]');
});

test('a reply keeps every bit, and its arrays own their buffers', () => {
  const reply = { text: 'é', values: Float64Array.of(Number.NaN, -0, 5e-324), limit: -Infinity, gap: Number.NaN };
  const copy = decode(encode(reply));
  expect(copy).toEqual(reply);
  expect(copy.values.buffer.byteLength).toBe(24);
});
