import { eu2026Rules, standardFormulaScr, valueFund } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund } from '../../examples/support/benchmark.js';
import { bookMarket, bookUndertaking, exampleBook } from '../../examples/support/book.js';
import { expectNear } from '../support/assertions.js';
import { compareLifeCharges, LIFE_SHOCKS, lifeBooks } from '../support/life-shocks.js';
import { flatCurve, stillMarket } from '../support/markets.js';

const rules = { rules: eu2026Rules, symmetricAdjustment: 0 };

test.each(Object.entries(lifeBooks(12, 25)))(
  'life charges are those of revaluing every point alone, on %s',
  async (_, inputs) => {
    for (const { name, loss, expected } of await compareLifeCharges(inputs, 128, [
      'mortality',
      'lapseUp',
      'lapseDown',
      'massLapse',
    ])) {
      expect(loss.value, name).toBeGreaterThanOrEqual(Math.max(0, 0.98 * expected - 2 * loss.standardError));
    }
  },
);

test('the cohorts that a lapse shock splits are split in the run that it is measured from', async () => {
  const [{ loss, expected }] = await compareLifeCharges(lifeBooks(60)['the example'], 64, ['lapseDown']);
  expect(expected).toBeGreaterThan(0);
  expectNear(loss.value, expected, 0.02 * expected);
});

test("the example's mass lapse costs 260 million, its ratio is near 291%, and no shock gains", async () => {
  const inputs = { market: bookMarket(), fund: exampleBook(), undertaking: bookUndertaking };
  const { losses, scrRatio, warnings } = await standardFormulaScr({ ...inputs, ...rules });
  expectNear(scrRatio.value, 2.91, 0.05);
  expectNear(losses.massLapse.net.value, 260e6, 2e6);
  expectNear(losses.lapseUp.net.value, 147e6, 2e6);
  for (const name of LIFE_SHOCKS) expect(losses[name].net.value).toBeGreaterThanOrEqual(0);
  expect(warnings).toEqual([]);
});

test('a mass lapse is never charged less than on every point, nor below 0', async () => {
  const market = stillMarket(flatCurve(0.02));
  const sweep = [0.005, 0.01, 0.015, 0.02, 0.025].map(async (guaranteedRate) => {
    const modelPoints = [0, guaranteedRate, 2 * guaranteedRate].map((rate) => ({
      reserve: 30,
      guaranteedRate: rate,
      lapseRate: 0.03,
    }));
    const fund = benchmarkFund({ modelPoints, marginPaidAt: 'market', profitSharingReserve: 5 });
    const [central, shocked] = await Promise.all(
      [{}, { lapses: { mass: 0.4 } }].map((stress) => valueFund({ market, fund, stress }, { paths: 2 })),
    );
    const { losses } = await standardFormulaScr({ market, fund, ...rules }, { paths: 512 });
    expect(losses.massLapse.net.value).toBeGreaterThanOrEqual(
      Math.max(0, central.ownFunds.value - shocked.ownFunds.value) - 1e-10,
    );
  });
  await Promise.all(sweep);
});

test('70% of group pensions leave in the mass lapse, 40% of other policies, and none that cannot surrender', async () => {
  // With no sharing, a policy that is credited nothing is worth its interest to the shareholders until it is paid.
  const point = { reserve: 100, guaranteedRate: 0 };
  const lossOf = async (changes) => {
    const fund = benchmarkFund({
      horizon: 10,
      modelPoints: [point, { ...point, ...changes }],
      dynamicLapse: undefined,
      participationRate: 0,
      marginPaidAt: 'market',
    });
    const result = await standardFormulaScr({ market: stillMarket(flatCurve(0.02)), fund, ...rules }, { paths: 2 });
    return [result.losses.massLapse.net.value / (100 * (1 - 1.02 ** -10)), result.touchedPoints.massLapse];
  };
  for (const [changes, share, points] of [
    [{}, 0.8, 2],
    [{ isGroupPension: true }, 1.1, 2],
    [{ canSurrender: false }, 0.4, 1],
  ]) {
    const [found, touched] = await lossOf(changes);
    expectNear(found, share, 1e-10);
    expect(touched).toBe(points);
  }
});
