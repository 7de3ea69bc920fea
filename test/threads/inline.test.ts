import { expect, test } from 'vitest';
import { openInline } from '../../src/core/inline-executor.js';

test("closing an inline channel aborts its task's signal, which stops a set-up under way", async () => {
  const start = (_, { signal }) =>
    new Promise((_resolve, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  const channel = openInline({ name: 'endless set-up', start }, null);
  const output = channel.run(null);
  channel.close();
  await expect(output).rejects.toThrow('The run was stopped');
});
