import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Processor time, for work that is too long to repeat until a quiet spell comes. */
export async function cpuSeconds(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/**
 * Runs contenders in turn for several rounds, so that a slow spell of the machine falls on them all.
 * Each returns its own time, and the least is kept: other load can only add to it.
 */
export async function bestOf(rounds, contenders) {
  const best = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) best[name] = Math.min(best[name] ?? Infinity, await run());
  }
  return best;
}

/** What a script prints, as JSON, in a fresh process: there it does not pay to collect other work's heap. */
export function inOwnProcess(url, ...parameters) {
  return JSON.parse(execFileSync(process.execPath, [fileURLToPath(url), ...parameters.map(String)]));
}

/** The peak resident memory, in MB, of a fresh process that runs a script with these arguments. */
export function peakMegabytes(script, ...parameters) {
  const onExit = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS / 1024))";
  const output = execFileSync(process.execPath, ['--import', onExit, script, ...parameters.map(String)]);
  return Number(String(output).trim().split('\n').at(-1));
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function rootMeanSquareError(estimates, truth) {
  return Math.sqrt(mean(estimates.map(({ value }) => (value - truth) ** 2)));
}

/** The share of estimates that have the truth within two of their standard errors. */
export function coverage(estimates, truth) {
  return mean(estimates.map(({ value, standardError }) => Number(Math.abs(value - truth) <= 2 * standardError)));
}

/** The results of `run(seed)` for seeds 1 to `count`. */
export async function overSeeds(count, run) {
  const results = [];
  for (let seed = 1; seed <= count; seed++) results.push(await run(seed));
  return results;
}
