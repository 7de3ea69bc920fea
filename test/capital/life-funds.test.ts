// Every capital call on funds of all products, against plain valuations and sums worked out here.
import * as kit from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { bookMarket } from '../../examples/support/book.js';
import { euroSwaps } from '../../examples/support/euro-swaps.js';
import { expectEstimate, expectNear } from '../support/assertions.js';
import { gapsFromBumps } from '../support/bumps.js';
import {
  backedFund,
  bothFunds,
  fundRules,
  generalFund,
  pensionFund,
  policies,
  treaties,
} from '../support/small-insurer.js';

const market = bookMarket();
const law = { rules: kit.eu2026Rules, symmetricAdjustment: 0 };
const few = { paths: 128 };
const shocks = kit.lifeStresses(kit.eu2026Rules);
const [general, both] = [generalFund(), bothFunds({ ringFenced: true, futureTransfers: 20 })];

const value = (fund, stress) => kit.valueFund({ market, fund, stress }, few);
const capital = (fund, changes) => kit.standardFormulaScr({ market, fund, ...law, ...changes }, few);
const [ofGeneral, ofBoth] = [await capital(general), await capital(both)];

const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
const ownFunds = async (fund, stress) => (await value(fund, stress)).ownFunds.value;
const lossOf = async (fund, stress, before) => (await ownFunds(fund, before)) - (await ownFunds(fund, stress));

function netCharge({ trees }, module) {
  const [modules] = trees.scr.tree.children[0].children;
  return modules.children.find(({ name }) => name === module).netCharge;
}

function expectSame(first, second, label) {
  expectNear(first.value, second.value, 4 * Math.hypot(first.standardError, second.standardError), label);
}

test('combined funds are the sum of their funds in a valuation, a trace and a distribution', async () => {
  const inputs = { market, fund: both };
  const whole = await kit.valueFund(inputs, { paths: 512 });
  expectEstimate(whole.leakage, 0);
  const lines = whole.funds.flatMap((fund) => Object.values(fund.lines));
  for (const name of ['bestEstimate', 'recoverables', 'discretionaryBenefits'])
    expectNear(sum(lines.map((line) => line[name].value)), whole[name].value, 1e-9, name);
  // The longest fund draws the same paths alone.
  const pensions = { market, fund: pensionFund() };
  expectNear(whole.funds[1].ownFunds.value, (await kit.valueFund(pensions, { paths: 512 })).ownFunds.value, 1e-9);
  expectSame(whole.funds[0].ownFunds, (await value(general)).ownFunds);
  expectNear((await kit.traceFund(inputs)).funds[1].ownFunds, (await kit.traceFund(pensions)).ownFunds, 1e-9);
  expectNear((await kit.ownFundsDistribution(inputs, { paths: 512 })).mean.value, whole.ownFunds.value, 1e-9);
});

test('slopes and durations agree with bumps, past the horizon too', async () => {
  const inputs = { market, fund: both };
  const slopes = await kit.fundSensitivities(inputs, few);
  expect((await gapsFromBumps(inputs, slopes, [3, 20], few)).filter(({ share }) => share > 1)).toEqual([]);
  const { bestEstimate } = await kit.fundDurations(inputs, few);
  expectEstimate(bestEstimate, -slopes.bestEstimate.rates.value / ofBoth.balanceSheet.bestEstimate.value);
});

test("a savings point's contribution includes what its reserve does to costs and to the other lines' income", async () => {
  const [point, other] = policies.modelPoints;
  const scaled = (size) => {
    const own = { ...point, reserve: size * point.reserve, premium: size * point.premium, count: size * point.count };
    const costs = { onReserves: 0.01 };
    return kit.lifeFund({ ...fundRules, modelPoints: [own, other], annuities: policies.annuities, costs });
  };
  const options = { paths: 4096 };
  const bestEstimate = async (size) =>
    (await kit.valueFund({ market, fund: scaled(size) }, options)).bestEstimate.value;
  const { modelPoints } = await kit.fundSensitivities({ market, fund: scaled(1) }, options);
  expectEstimate(modelPoints[0], ((await bestEstimate(1.02)) - (await bestEstimate(0.98))) / 0.04);
});

test('market charges are the falls in own funds under plain stresses, in every call that gives them', async () => {
  const inputs = { market, fund: both, ...law };
  const charges = await kit.marketScr(inputs, few);
  const plain = [
    ['equity', 'equityType1', { equity: -0.39 }],
    ['property', 'property', { property: -0.25 }],
    ['interestDown', 'interestDown', { curve: law.rules.interest.down }],
  ];
  for (const [charge, shock, stress] of plain) {
    const loss = await lossOf(both, stress);
    expectNear(charges[charge].value, loss, 1e-8, charge);
    expectNear(ofBoth.losses[shock].net.value, loss, 1e-8, shock);
  }
  expectSame((await kit.futureScr(inputs, { year: 0, budget: 256 })).scr, charges.scr);
  const stress = { equity: -0.2 };
  const { sensitivities } = await kit.scrSensitivities(inputs, { stresses: [stress], budget: 256 });
  const stressed = await kit.marketScr({ ...inputs, stress }, few);
  expectSame(sensitivities[0].change.scr, { ...stressed.scr, value: stressed.scr.value - charges.scr.value });
});

test('the expected SCR of a later year is the same by nesting and by regression', async () => {
  const inputs = { market, fund: both, ...law };
  const nested = await kit.futureScr(inputs, { year: 3, budget: 2000 });
  expectSame((await kit.futureScr(inputs, { year: 3, budget: 4096, method: 'regression' })).scr, nested.scr);
});

test.each(['mortality', 'longevity', 'lapseUp', 'lapseDown'])(
  'the %s shock touches the points whose own shock raises the best estimate',
  async (name) => {
    const lists = ['modelPoints', 'multiSupport', 'unitLinked', 'annuities', 'protection', 'givenLiabilities'];
    const all = lists.flatMap((list) => policies[list].map((_, index) => ({ list, indices: [index] })));
    const central = (await value(general)).bestEstimate.value;
    const points = [];
    for (const point of all) {
      const { bestEstimate } = await value(general, { ...shocks[name], points: [point] });
      if (bestEstimate.value > central + 1e-6) points.push(point);
    }
    expect(ofGeneral.touchedPoints[name]).toBe(points.length);
    expectNear(ofGeneral.losses[name].net.value, await lossOf(general, { ...shocks[name], points }), 1e-8);
  },
);

test('a mass lapse surrenders each point or makes it paid-up, whichever loses more', async () => {
  const endowment = { age: 45, term: 8, deathBenefit: 200, maturityBenefit: 200, premium: 20, technicalRate: 0.02 };
  const protection = [
    { ...endowment, surrenderShare: 1 },
    { ...endowment, premium: 26, premiumLoading: 0.3, surrenderShare: 0.2 },
    { ...endowment, premium: 26, premiumLoading: 0.3, canSurrender: false },
    { age: 70, term: 10, deathBenefit: 500, premium: 1, technicalRate: 0.1 },
  ];
  const fund = backedFund({ protection });
  const worst = [];
  for (const index of protection.keys()) {
    const points = [{ list: 'protection', indices: [index] }];
    const under = (discontinuance) => lossOf(fund, { lapses: { mass: 0.4, discontinuance }, points });
    const losses = [await under('surrender'), await under('paidUp'), 0];
    worst.push({ way: losses.indexOf(Math.max(...losses)), loss: Math.max(...losses) });
  }
  expect(worst.map(({ way }) => way)).toEqual([0, 1, 1, 2]);
  const { losses, touchedPoints } = await capital(fund);
  expect(touchedPoints.massLapse).toBe(3);
  expectEstimate(losses.massLapse.net, sum(worst.map(({ loss }) => loss)));
});

test("the MCR's terms and the operational volumes follow from the policies", () => {
  const { withProfit, unitLinked, otherLife } = ofGeneral.funds[0].lines;
  const net = (line) => line.bestEstimate.value - line.recoverables.value;
  const protectionReserves = kit.statutoryReserves(backedFund({ protection: [policies.protection[1]] })).total;
  const termReserve = kit.statutoryReserves(general).lists.protection - protectionReserves;
  // The death floor, 60% of both covers less their reserves, and the given amount.
  const capitalAtRisk = 260 - 200 + 0.6 * (3000 - termReserve + 200 - protectionReserves) + 70;
  const discretionary = withProfit.discretionaryBenefits.value;
  const linear =
    0.037 * (net(withProfit) - discretionary) -
    0.052 * discretionary +
    0.007 * net(unitLinked) +
    0.021 * net(otherLife) +
    0.0007 * capitalAtRisk;
  expectNear(ofGeneral.trees.mcr.linear, linear, 1e-9);

  // Units bear their own policies' expenses, and 150 / 350 of the multi-support ones'.
  const onUnits = 0.25 * 0.5 * (2 + 150 / 350);
  const onProvisions = 0.0045 * (withProfit.bestEstimate.value + otherLife.bestEstimate.value);
  const onPremiums = 0.04 * (20 + 0.6 * 10 + 22 + 14 + 3);
  expectNear(ofGeneral.operational.value, Math.max(onProvisions, onPremiums) + onUnits, 1e-9);
});

test("a treaty's counterparty charge is on its recoverables and half of what it takes off the life module", async () => {
  const gross = await capital(generalFund({ reinsurance: undefined }));
  const ceded = await capital(generalFund({ reinsurance: [{ ...treaties[0], mostlyPledged: true, collateral: 2 }] }));
  const mitigation = netCharge(gross, 'life') - netCharge(ceded, 'life');
  const lossGivenDefault = 0.9 * (ceded.balanceSheet.recoverables.value + 0.5 * mitigation) - 2;
  // For one name, Article 201's variance is p (1 - p) times the square of the loss, and the charge is 3 deviations.
  expectNear(netCharge(ceded, 'counterparty'), 3 * Math.sqrt(0.0005 * 0.9995) * lossGivenDefault, 1e-8);
  expectNear(ceded.balanceSheet.bestEstimate.value, gross.balanceSheet.bestEstimate.value, 1e-9);
  // Of seven equal points, only the units with a maturity floor gain by leaving. The cover pays for the other six, less its expected default.
  expect(await lossOf(general, { lapses: { mass: 0.4 }, points: [{ list: 'unitLinked', indices: [1] }] })).toBeLessThan(
    0,
  );
  const paid = (5 * ((0.4 * 6) / 7 - 0.2)) / 0.2;
  expectNear(ceded.losses.massLapse.net.value - ofGeneral.losses.massLapse.net.value, paid * (1 - 0.5 * 0.0024), 1e-8);
});

test('a result says when the MCR leaves out the non-life business that the SCR holds', async () => {
  const said = async (undertaking) => (await capital(pensionFund(), { undertaking })).assumptions.join();
  expect(await said({ charges: { nonLife: 5 } })).toMatch(/MCR leaves out non-life/);
  expect(await said({ charges: { nonLife: 5 }, nonLifeMinimumCapital: 2 })).not.toMatch(/MCR leaves out/);
});

test('given losses reach their modules as they are, and calls that cannot use them say so', async () => {
  const losses = { mortality: 3, longevity: -2, massLapse: 4, expense: 1, interestUp: 5, spread: 2, health: 7 };
  const givenLiabilities = [{ bestEstimate: 100, duration: 4, losses }];
  const fund = kit.lifeFund({ ...fundRules, horizon: 4, allocation: { equity: 0, cash: 1 }, givenLiabilities });
  const result = await capital(fund);
  expectNear(result.balanceSheet.bestEstimate.value, 100, 1e-9);
  for (const name of ['mortality', 'massLapse', 'expense', 'interestUp', 'spread'])
    expectNear(result.losses[name].net.value, losses[name], 1e-9, name);
  expect(result.losses.longevity.net.value).toBe(0);
  expect(netCharge(result, 'health')).toBe(7);
  const inputs = { market, fund };
  const monitor = await kit.calibrateMonitor(
    { ...inputs, ...law, date: '2025-12-31', zone: { rateLevel: [-0.005, 0.005] } },
    { paths: 64, transitions: 8, pathsPerTransition: 64 },
  );
  const results = {
    valueFund: await value(fund, { equity: -0.1 }),
    fundDurations: await kit.fundDurations(inputs, few),
    monitor: monitor.calibration,
  };
  for (const [name, { warnings }] of Object.entries(results))
    expect(warnings.join(), name).toMatch(/Given liabilities/);
});

test("a ring-fenced fund's notional SCR is its own, and its surplus above that is restricted", async () => {
  const { ringFencing, scr, scrRatio, balanceSheet, funds } = ofBoth;
  const [fenced] = ringFencing.funds;
  expectNear(fenced.notionalScr.value, (await capital(pensionFund())).scr.value, 1e-8);
  expectSame(ringFencing.remainingScr, ofGeneral.scr);
  expectNear(scr.value, fenced.notionalScr.value + ringFencing.remainingScr.value, 1e-9);
  const { bestEstimate, riskMargin } = funds[1].lines.withProfit;
  const restriction = funds[1].assets - bestEstimate.value - riskMargin.value - 20 - fenced.notionalScr.value;
  expectNear(ringFencing.restriction.value, restriction, 1e-9);
  expectNear(scrRatio.value, (balanceSheet.ownFunds.value - restriction) / scr.value, 1e-12);
});

test('after a stress, the figures without a volatility adjustment are those on the basic curve', async () => {
  const stress = { equity: -0.2, lapses: { mass: 0.1 }, points: [{ fund: 'general', list: 'unitLinked' }] };
  const adjusted = bookMarket(kit.withVolatilityAdjustment(kit.smithWilson(euroSwaps), 0.002));
  const [result, basic] = [await capital(both, { market: adjusted, stress }), await capital(both, { stress })];
  expectNear(result.withoutVolatilityAdjustment.scrRatio.value, basic.scrRatio.value, 1e-6);
  expectNear(basic.balanceSheet.bestEstimate.value, (await value(both, stress)).bestEstimate.value, 1e-9);
  expect(result.scrRatio.value).toBeGreaterThan(basic.scrRatio.value);
});

test('the three routes to the value at risk agree, and warn that they ignore ring-fencing', async () => {
  const inputs = { market, fund: both };
  const nested = await kit.nestedScr(inputs, { budget: 20_000 });
  const lsmc = await kit.lsmcScr(inputs, { budget: 4096, outerPaths: 4096 });
  const replicated = await kit.replicatedScr(inputs, { budget: 12_000, outerPaths: 4096 });
  for (const result of [nested, lsmc, replicated]) {
    expectSame(result.valueAtRisk, nested.valueAtRisk);
    expect(result.warnings.join()).toMatch(/ring-fenc/);
  }
});

test("with one life factor on some points, the value at risk is that stress's loss at its quantile", async () => {
  const points = [{ fund: 'pensions', list: 'annuities' }];
  const margin = { kind: 'normal', mean: 0, standardDeviation: 0.08 };
  const factors = [{ name: 'pensioners', stress: { mortality: { relative: 1 }, points }, margin }];
  const { valueAtRisk } = await kit.lsmcScr({ market, fund: both }, { factors, budget: 4096, outerPaths: 4096 });
  expectEstimate(valueAtRisk, await lossOf(both, { mortality: { relative: 0.08 * kit.inverseNormal(0.005) }, points }));
});

test.each(['curveFitting', 'lsmc'])(
  'a monitor by %s follows full calculations of combined funds',
  { tags: ['slow'] },
  async (method) => {
    const setup = { market, fund: both, ...law, date: '2025-12-31', zone: { equity: [-0.25, 0.15] } };
    const size = { transitions: 8, pathsPerTransition: 64, ...(method === 'lsmc' && { lsmcPaths: 1024 }) };
    const monitor = kit.loadMonitor(JSON.stringify(await kit.calibrateMonitor(setup, { ...few, method, ...size })));
    expect(monitor.formatVersion).toBe(2);
    expectNear(kit.monitorReading(monitor, { transition: {} }).scrRatio.value, ofBoth.scrRatio.value, 1e-10);
    const reading = kit.monitorReading(monitor, { transition: { equity: -0.2 } });
    const full = await capital(both, { stress: { equity: -0.2 }, symmetricAdjustment: reading.symmetricAdjustment });
    for (const name of ['scr', 'mcr', 'scrRatio']) expectSame(reading[name], full[name], name);
  },
);

test('imported scenarios give the ratio of the market that drew them', async () => {
  const maturities = Array.from({ length: 60 }, (_, year) => year + 1);
  const scenarios = await kit.generateScenarios(market, { years: 12, paths: 256, maturities });
  const result = await capital(both, { market: kit.importedMarket({ scenarios, acceptFailedTest: true }) });
  for (const name of ['scr', 'mcr', 'scrRatio']) expectSame(result[name], ofBoth[name], name);
});

test('threads give the same bits, and single precision a far smaller change than the error', async () => {
  const inputs = { market, fund: both, ...law };
  const executor = threadPool({ threads: 2 });
  try {
    expect(await kit.standardFormulaScr(inputs, { ...few, executor })).toEqual(ofBoth);
  } finally {
    await executor.close();
  }
  const { scrRatio } = await kit.standardFormulaScr(inputs, { ...few, precision: 'single' });
  expectNear(scrRatio.value, ofBoth.scrRatio.value, 0.1 * ofBoth.scrRatio.standardError);
});
