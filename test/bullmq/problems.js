// A module for workers to load.
import { appendFileSync, readFileSync } from 'node:fs';
import { square } from '../estimators/problems.js';

export { failing } from '../estimators/problems.js';

/** Its value is the number of awkward parameters that arrived whole. */
export function awkward({ gap, values }) {
  const whole = [Number.isNaN(gap), values instanceof Float64Array, Object.is(values[0], -0), Number.isNaN(values[1])];
  return { ...square(), measure: () => whole.filter(Boolean).length };
}

/** Ends the thread or the process that sets it up, the first few times. */
export function crashing({ file, times, wholeProcess }) {
  appendFileSync(file, '.');
  if (readFileSync(file).length > times) return square();
  if (wholeProcess) process.kill(process.pid, 'SIGKILL');
  process.exit(1);
}
