import { expect, test, vi } from 'vitest';
import { inTurns } from '../../src/core/turns.js';
import { encodeInput, endRun, shareRun } from '../../src/worker/requests.js';
import { chunkServer } from '../../src/worker/serve.js';

const start = vi.hoisted(() => vi.fn());
vi.mock('../../src/worker/tasks.js', () => ({ TASKS: [{ name: 'task', start }] }));
const serve = chunkServer(async () => ({ resolve() {} }));

test('a set-up stops when its run ends, and the chunks that follow do not begin another', async () => {
  const run = shareRun('task', encodeInput(null));
  function* endless() {
    endRun(run);
    for (;;) yield;
  }
  start.mockImplementation((_, { signal }) => inTurns(endless(), signal));
  expect(await serve({ run, chunk: 0 })).toHaveProperty('error');
  expect((await serve({ run, chunk: 1 })).error.message).toMatch(/stopped/);
  expect(start).toHaveBeenCalledTimes(1);
});
