// What a stress today does to mass-lapse cover, and to the warning on given market losses.
import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { bookMarket } from '../../examples/support/book.js';
import { expectNear } from '../support/assertions.js';
import { fundRules, generalFund, pensionFund } from '../support/small-insurer.js';

const market = bookMarket();
const few = { paths: 64 };

test('a mass-lapse cover compounds successive lapses, and pays nothing for paid-up policies', async () => {
  const fund = generalFund();
  const value = (lapses) => kit.valueFund({ market, fund, stress: { lapses } }, few);
  const { ownFunds } = await kit.fundSensitivities({ market, fund, stress: { lapses: { mass: 0.3 } } }, few);
  const [up, down] = [await value({ mass: 0.3 + 0.7 * 0.01 }), await value({ mass: 0.3 - 0.7 * 0.01 })];
  const bump = (up.ownFunds.value - down.ownFunds.value) / 0.02;
  expectNear(ownFunds.massLapse.value, bump, 0.02 * Math.abs(bump));

  const covered = generalFund({ reinsurance: fund.reinsurance.slice(1) });
  const stress = { lapses: { mass: 0.4, discontinuance: 'paidUp' } };
  expect((await kit.valueFund({ market, fund: covered, stress }, few)).recoverables.value).toBe(0);
});

test('after a mass lapse of 30%, the standard one takes a cover and a given liability to 58%', async () => {
  const cover = { kind: 'massLapseCover', reinsurer: 'Re', creditStep: 2, attachment: 0.5, detachment: 0.7, limit: 10 };
  const givenLiabilities = [{ bestEstimate: 10, duration: 1, losses: { massLapse: 20 } }];
  const inputs = { market, rules: kit.eu2026Rules, symmetricAdjustment: 0, stress: { lapses: { mass: 0.3 } } };
  const lossWith = async (reinsurance) => {
    const fund = kit.lifeFund({ ...fundRules, horizon: 2, givenLiabilities, assets: { cash: 100 }, reinsurance });
    return (await kit.standardFormulaScr({ ...inputs, fund }, few)).losses.massLapse.net.value;
  };
  const bare = await lossWith([]);
  expectNear(bare, (20 * 0.28) / 0.4, 1e-9);
  // It is paid at once, less half of the 0.05% chance that the reinsurer defaults.
  const recovered = (10 * 0.08) / 0.2;
  expectNear(bare - (await lossWith([cover])), recovered * (1 - 0.5 * 0.0005), 1e-9);
});

const given = pensionFund({
  horizon: 4,
  givenLiabilities: [{ bestEstimate: 10, duration: 3, losses: { equityType1: 2 } }],
});
const warns = ({ warnings }) => warnings.some((warning) => /Given liabilities have market losses/.test(warning));

test('a trace and a distribution warn of given losses where the market moves', async () => {
  for (const stress of [{}, { equity: -0.2 }]) {
    const inputs = { market, fund: given, stress };
    expect(warns(await kit.traceFund(inputs))).toBe('equity' in stress);
    expect(warns(await kit.ownFundsDistribution(inputs, few))).toBe('equity' in stress);
  }
});

test('given losses are no reason to miss a tolerance, and need no warning today', async () => {
  const inputs = { market, fund: given, rules: kit.eu2026Rules, symmetricAdjustment: 0 };
  for (const year of [0, 1]) {
    const result = await kit.futureScr(inputs, { year, tolerance: 20, budget: 20_000 });
    expect([result.toleranceReached, warns(result)]).toEqual([true, year > 0]);
  }
  for (const problem of [kit.futureScrProblem(inputs, { year: 1 }), kit.oneYearLossProblem({ market, fund: given })]) {
    const result = await kit.multilevelExpectation(problem, { tolerance: 20, budget: 20_000 });
    expect([result.toleranceReached, warns(result)]).toEqual([true, true]);
  }
  expect((await kit.futureScr(inputs, { year: 0, tolerance: 1e-9, budget: 256 })).toleranceReached).toBe(false);
});

test('cover that has no surrender value lapses in the mass lapse, whatever the rounding, and the treaty pays', async () => {
  const protection = Array.from({ length: 12 }, (_, at) => ({
    count: 10 + at,
    age: 35 + at,
    term: 6,
    deathBenefit: 1000,
    premium: 30 + at,
    lapseRate: 0.05,
    technicalRate: 0.01,
  }));
  const cover = { kind: 'massLapseCover', reinsurer: 'Re', creditStep: 2, attachment: 0.2, detachment: 0.4, limit: 10 };
  const { mortality } = generalFund();
  const fund = kit.lifeFund({
    ...fundRules,
    horizon: 6,
    mortality,
    protection,
    assets: { cash: 100 },
    reinsurance: [cover],
  });
  const { losses } = await kit.standardFormulaScr(
    { market, fund, rules: kit.eu2026Rules, symmetricAdjustment: 0 },
    { paths: 64 },
  );
  const ownFunds = async (stress) => (await kit.valueFund({ market, fund, stress }, few)).ownFunds.value;
  expectNear(losses.massLapse.net.value, (await ownFunds({})) - (await ownFunds({ lapses: { mass: 0.4 } })), 1e-9);
});
