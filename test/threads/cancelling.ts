import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchmarkRules, marketScr, nestedExpectation } from 'solvency-kit';
import { expect, onTestFinished } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';

export const endlessModules = [new URL('./endless.js', import.meta.url)];

/** For an executor with one thread, which would never serve again if a cancelled chunk went on. */
export async function expectCancellingToFree(executor) {
  const folder = mkdtempSync(join(tmpdir(), 'solvency-kit-cancel-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const parameters = { started: join(folder, 'started'), freed: join(folder, 'freed') };
  const controller = new AbortController();
  const options = { outerPaths: 4096, innerPaths: 64, executor, signal: controller.signal };
  const run = nestedExpectation({ custom: 'endless', parameters }, options);
  await expect.poll(() => existsSync(parameters.started), { timeout: 30_000 }).toBe(true);
  expect(existsSync(parameters.freed)).toBe(false);
  controller.abort(new Error('enough'));
  await expect(run).rejects.toThrow('enough');
  await expect.poll(() => existsSync(parameters.freed), { timeout: 30_000 }).toBe(true);

  const inputs = { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 5 }), rules: benchmarkRules };
  expect(await marketScr(inputs, { paths: 256, executor })).toEqual(await marketScr(inputs, { paths: 256 }));
}
