// The sensitivity ratio's terms for every kind of asset, against plain valuations under the same stresses.
import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectNear } from '../support/assertions.js';
import { fundRules, policies } from '../support/small-insurer.js';
import { bondWorth, marketWithInflation, ownBond } from '../support/varied-assets.js';

const market = marketWithInflation();
const adjusted = marketWithInflation(kit.withVolatilityAdjustment(market.rates.curve, 0.0085));
const few = { paths: 64 };
const fundWith = (assets, changes) =>
  kit.lifeFund({
    ...fundRules,
    horizon: 6,
    modelPoints: policies.modelPoints.map((point) => ({ ...point, term: 6 })),
    assets: { cash: 50, ...assets },
    ...changes,
  });
const own = (fund) =>
  kit.ownVolatilityAdjustment({ market, fund, riskCorrectedSpread: 0.01 }, { ...few, acceptOtherExtrapolation: true });
const swap = kit.interestRateSwap({ type: 'receiver', fixedRate: 0.03, maturity: 5, notional: 200 });

test.each([
  ['floaters', { bonds: [bondWorth(500, { couponType: 'floating', couponRate: 0.01 })] }],
  ['linkers', { bonds: [bondWorth(500, { couponType: 'inflationLinked', couponRate: 0.01 })] }],
  ['a fund', { funds: [{ name: 'credit', marketValue: 500, holdings: { bonds: [bondWorth(100)] } }] }],
  ['reinvestment', { bonds: [bondWorth(500)] }, { reinvestment: 'current' }],
  ['a swap and a custom bond', { cash: 470, derivatives: [{ instrument: swap }], customAssets: [ownBond] }],
])('%s', async (_, assets, changes) => {
  const fund = fundWith(assets, changes);
  const value = (inputs) => kit.valueFund({ market, fund, ...inputs }, few);
  const rise = Math.log(1.0085);
  const [basic, raised] = [await value(), await value({ market: adjusted })];
  const widened = await value({ stress: { spreads: { sovereign: rise, corporate: rise } } });
  const { sensitivities, warnings } = await own(fund);
  expectNear(85 * sensitivities.fixedIncome, basic.assets - widened.assets, 1e-9);
  expectNear(raised.assets, basic.assets, 1e-9);
  // A stress lands on the adjusted curve only to first order.
  const fall = basic.bestEstimate.value - raised.bestEstimate.value;
  expectNear(85 * sensitivities.bestEstimate.value, fall, 2e-4 * Math.abs(fall));
  expect(warnings).toEqual([]);
});

test('a custom asset whose duration belies its rules gets a warning', async () => {
  const { warnings } = await own(fundWith({ cash: 520, customAssets: [{ ...ownBond, duration: 1 }] }));
  // 30 over the three years left out, at 0.85% over one plus the rate.
  expect(warnings).toEqual([expect.stringMatching(/moves the assets by -0\.73/)]);
});

test('a ladder counts once, whatever the fund buys next', async () => {
  const start = { market, fund: fundWith({}, { assets: undefined }) };
  const { kind: _, ...ladder } = (await kit.projectFund(start, { stresses: [{}] })).fund;
  const reinvestment = [{ issuer: 'corporate', creditStep: 2, maturity: 5, share: 1, spread: 0.01 }];
  const [alone, buying] = [await own(kit.lifeFund(ladder)), await own(kit.lifeFund({ ...ladder, reinvestment }))];
  expect(alone.sensitivities.fixedIncome).toBeGreaterThan(0.1);
  expectNear(buying.sensitivities.fixedIncome, alone.sensitivities.fixedIncome, 1e-12);
});
