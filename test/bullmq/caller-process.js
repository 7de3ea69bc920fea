// A caller that never closes its executor. With `hangAt`, it stops for good at that share of the run.
import { writeSync } from 'node:fs';
import { marketScr } from 'solvency-kit';
import { bullmqExecutor } from 'solvency-kit/bullmq';

const { hangAt = 2, inputs, paths, ...options } = JSON.parse(process.argv[2]);
function onProgress(done, total) {
  if (done < hangAt * total) return;
  writeSync(1, 'ready\n');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
}
bullmqExecutor(options);
await marketScr(inputs, { paths, onProgress, executor: bullmqExecutor(options) });
console.log('ready');
