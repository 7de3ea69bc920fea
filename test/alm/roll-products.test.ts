import { projectFund, traceFund } from 'solvency-kit';
import { test } from 'vitest';
import { expectNear } from '../support/assertions.js';
import {
  ALL_PRODUCTS,
  backedFund,
  stillLifeMarket as market,
  OPTIONS,
  PRODUCTS,
  TREATIES,
} from '../support/life-funds.js';

async function expectSameOwnFunds(fund, stress) {
  const { projectedYears, ...later } = await projectFund({ market, fund }, { stresses: [stress, {}] });
  const deflator = projectedYears.reduce((product, year) => product * year.deflator, 1);
  expectNear(deflator * (await traceFund(later)).ownFunds, (await traceFund({ market, fund, stress })).ownFunds, 1e-10);
}

const stress = {
  curve: { compounding: 'annual', absolute: 0.01 },
  equity: -0.3,
  lapses: { mass: 0.3, relative: 0.2 },
  mortality: { relative: -0.2, firstYear: 0.0015 },
  expenses: { relative: 0.1, inflation: 0.01 },
};

test.each(Object.keys(PRODUCTS))('a rolled fund of %s goes on as it would have', (name) =>
  expectSameOwnFunds(backedFund(PRODUCTS[name]), stress),
);

test('so does a fund of all products with every option, whose reinsurers cannot default', async () => {
  const reinsurance = TREATIES.map((treaty) => ({ ...treaty, defaultProbability: 0 }));
  const fund = backedFund(ALL_PRODUCTS, Object.assign({}, ...Object.values(OPTIONS), { reinsurance }));
  await expectSameOwnFunds(fund, {});
  await expectSameOwnFunds(fund, stress);
});
