import { eu2026Rules, eu2027Rules, standardFormulaScr, withVolatilityAdjustment } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund } from '../../examples/support/benchmark.js';
import { expectNear } from '../support/assertions.js';
import { flatCurve, stillMarket } from '../support/markets.js';

const curve = flatCurve(0.03);
const market = stillMarket(curve);
const position = (inputs) =>
  standardFormulaScr({ market, rules: eu2026Rules, symmetricAdjustment: 0, ...inputs }, { paths: 2 });
const bond = (creditStep, marketValue) => ({
  nominal: 100,
  couponRate: 0.04,
  maturity: 8,
  marketValue,
  bookValue: 100,
  issuer: 'corporate',
  creditStep,
});
const holding = (...bonds) => benchmarkFund({ horizon: 10, shareholderAssets: { bonds } });

test.each([eu2026Rules, eu2027Rules])(
  'under $name, a stress to the volatility adjustment gives the charges of a curve that has it',
  async (rules) => {
    const fund = holding(bond(3, 95));
    // The curve's response to the adjustment is exact at 10 bp.
    const stressed = await position({ fund, rules, stress: { volatilityAdjustment: 0.001 } });
    const direct = await position({ fund, rules, market: stillMarket(withVolatilityAdjustment(curve, 0.001)) });
    expectNear(stressed.balanceSheet.bestEstimate.value, direct.balanceSheet.bestEstimate.value, 1e-9);
    for (const name of ['interestUp', 'interestDown', 'spread']) {
      expectNear(stressed.losses[name].net.value / direct.losses[name].net.value, 1, 1e-6, name);
    }
  },
);

test('the spread shock meets each line as a stress has left it', async () => {
  const spreadLoss = async (inputs) => (await position(inputs)).losses.spread.net.value;
  const fund = holding(bond(0, 100), bond(5, 100));
  expectNear(
    await spreadLoss({ fund, stress: { bondLines: [0, -0.9] } }),
    await spreadLoss({ fund: holding(bond(0, 100), bond(5, 10)) }),
    1e-9,
  );
  expectNear(
    await spreadLoss({ fund, stress: { bondLines: [0, -1] } }),
    await spreadLoss({ fund: holding(bond(0, 100)) }),
    1e-9,
  );
});

test('a net deferred tax asset can be given, and counts as far as it is recoverable', async () => {
  const tax = async (recoverableAssets) => {
    const undertaking = { deferredTax: { rate: 0.25, netLiability: -2, recoverableAssets } };
    return (await position({ fund: holding(bond(0, 100)), undertaking })).balanceSheet.deferredTax.value;
  };
  expect([await tax(5), await tax(0.5)]).toEqual([-2, -0.5]);
});
