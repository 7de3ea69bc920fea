import { benchmarkRules, marketScr } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectNear } from '../support/assertions.js';

const run = () =>
  marketScr({ market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules }, { paths: 2048 });

/** JavaScript leaves the last bit of these functions to the runtime, and Node has changed it between versions. */
async function withLastBitsMoved(work) {
  const { exp, expm1, log, log1p, pow } = Math;
  const usual = { exp, expm1, log, log1p, pow };
  for (const [name, exact] of Object.entries(usual)) Math[name] = (x, y) => exact(x, y) * (1 + Number.EPSILON);
  try {
    return await work();
  } finally {
    Object.assign(Math, usual);
  }
}

test("another runtime's rounding changes a result's bits, but not its first ten decimals", async () => {
  const stored = await run();
  const elsewhere = await withLastBitsMoved(run);
  expect(elsewhere.ownFunds.value).not.toBe(stored.ownFunds.value);
  for (const figure of ['ownFunds', 'scr']) expectNear(elsewhere[figure].value, stored[figure].value, 1e-11);
});
