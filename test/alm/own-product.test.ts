import { fileURLToPath } from 'node:url';
import * as kit from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { indexedAnnuity } from '../../examples/support/indexed-annuity.js';
import { expectEstimate } from '../support/assertions.js';

const [rate, volatility, death, lapse, term] = [0.03, 0.2, 0.02, 0.05, 6];
const parameters = { participation: 0.5, cap: 0.06, surrenderCharge: 0.04 };
const curve = kit.zeroCurve({ maturities: [50], rates: [rate], compounding: 'continuous' });
const market = kit.marketModel({
  rates: kit.hullWhite({ curve, meanReversion: 0.1, volatility: 0 }),
  equity: kit.blackScholes({ volatility }),
  correlation: 0,
});

function fundWith(contract) {
  const point = { age: 0, term, count: 10, state: { account: 10 }, reserve: 100, surrenderValue: 96, lapseRate: lapse };
  return kit.lifeFund({
    horizon: 8,
    customProducts: [{ name: 'indexed', contract, points: [point] }],
    mortality: kit.periodTable({ firstAge: 0, deathRates: new Array(term).fill(death) }),
    shareholderAssets: { cash: 10 },
    allocation: { equity: 0.05 },
    ladderYears: 5,
    participationRate: 0.9,
    profitReserveRelease: 0.5,
  });
}

/** Years are independent, and each one's credit is a spread of two Black-Scholes calls. `level` is the index after a shock. */
function closedForm(level = 1) {
  const { participation, cap, surrenderCharge } = parameters;
  const call = (spot, strike) => {
    const upper = (Math.log(spot / strike) + rate) / volatility + volatility / 2;
    return spot * kit.normalCdf(upper) - strike * Math.exp(-rate) * kit.normalCdf(upper - volatility);
  };
  let [account, value] = [100, 0];
  for (let year = 1; year <= term; year++) {
    const spot = year === 1 ? level : 1;
    account *= Math.exp(-rate) + participation * (call(spot, 1) - call(spot, 1 + cap / participation));
    value += account * (year < term ? death + (1 - death) * lapse * (1 - surrenderCharge) : 1);
    account *= (1 - death) * (1 - lapse);
  }
  return value;
}

test("the example's ratchet has its closed-form value, and an equity shock lowers only its first credit", async () => {
  const fund = fundWith(indexedAnnuity(parameters));
  for (const equity of [0, -0.39]) {
    const { bestEstimate, leakage } = await kit.valueFund({ market, fund, stress: { equity } }, { paths: 4096 });
    expectEstimate(bestEstimate, closedForm(1 + equity));
    expect(bestEstimate.standardError).toBeLessThan(0.05);
    expectEstimate(leakage, 0);
  }
});

test('it reaches the same solvency ratio, to the bit, as a function inline and by name on threads', async () => {
  const inputs = { market, rules: kit.eu2026Rules, symmetricAdjustment: 0 };
  const module = fileURLToPath(new URL('../../examples/support/indexed-annuity.js', import.meta.url));
  const executor = threadPool({ threads: 1, modules: [module] });
  try {
    const named = { ...inputs, fund: fundWith({ custom: 'indexedAnnuity', parameters }) };
    const onThreads = await kit.standardFormulaScr(named, { paths: 64, executor });
    const inline = { ...inputs, fund: fundWith(indexedAnnuity(parameters)) };
    expect(onThreads).toEqual(await kit.standardFormulaScr(inline, { paths: 64 }));
    expectEstimate(onThreads.losses.massLapse.net, 0.4 * Math.max(0, 96 - closedForm()));
  } finally {
    await executor.close();
  }
});
