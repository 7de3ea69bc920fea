import * as kit from 'solvency-kit';
import { formatResult, resultCharts } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookValueOf, classValues, withPurchases } from '../../src/alm/door.js';
import { FloorSearch, ratioOf } from '../../src/capital/plan/floor-search.js';
import { afterSwitch } from '../../src/capital/plan/trades.js';
import { expectInputError, expectNear } from '../support/assertions.js';

const market = benchmarkMarket();
const terms = { horizon: 8, ladderYears: 6, marginPaidAt: 'market', shareholderAssets: { cash: 0.04 } };
const inputs = { market, fund: benchmarkFund(terms), rules: kit.eu2026Rules, symmetricAdjustment: 0 };
const sampling = { paths: 128 };
const expectedReturns = { equity: 0.06, cash: 0.015, bonds: [0.018, 0.019, 0.02, 0.021, 0.022, 0.023] };
const ranges = { weights: { equity: [0, 0.2] }, ladderYears: [5, 6], expectedReturns, ...sampling };
const valued = ({ equity, ladderYears }, seed = 1) =>
  kit.standardFormulaScr(
    { ...inputs, fund: benchmarkFund({ ...terms, allocation: { equity }, ladderYears }) },
    { ...sampling, seed },
  );

test('the optimum is as good as the best point of a grid, and meets its floor on fresh paths', async () => {
  const [minimumRatio, grid] = [1.5, []];
  const visit = async (step, ladderYears) => {
    const equity = (0.2 * step) / 128;
    const { scrRatio, balanceSheet } = await valued({ equity, ladderYears });
    const expectedReturn = 0.06 * equity + (1 - equity) * expectedReturns.bonds[ladderYears - 1];
    grid.push({ scrRatio, expectedReturn, shareholderValue: balanceSheet.ownFunds });
    return scrRatio.value - 2 * scrRatio.standardError >= minimumRatio;
  };
  // Equity raises the return and lowers the ratio, so halving finds the best of 128 steps.
  for (const ladderYears of [5, 6]) {
    expect(await visit(0, ladderYears)).toBe(true);
    for (let [step, jump] = [0, 64]; jump >= 1; jump /= 2) if (await visit(step + jump, ladderYears)) step += jump;
  }
  const mostOf = (figure, errors) =>
    Math.max(
      ...grid.filter(({ scrRatio }) => scrRatio.value - errors * scrRatio.standardError >= minimumRatio).map(figure),
    );

  // An expected return is exact, so the two standard errors are those of the ratio that limits it.
  const result = await kit.optimiseAllocation(inputs, { ...ranges, minimumRatio, objective: 'expectedReturn' });
  expect(result.optimum.expectedReturn).toBeGreaterThanOrEqual(mostOf((own) => own.expectedReturn, 2));
  expect(result.optimum.scrRatio).toEqual((await valued(result.optimum.allocation, result.freshSeed)).scrRatio);
  expect(result.optimum.scrRatio.value).not.toBe(result.inSearch.scrRatio.value);
  expect([result.meetsFloor, result.optimum.scrRatio.value >= minimumRatio]).toEqual([true, true]);
  const { frontier } = result;
  expect(frontier.length).toBeGreaterThanOrEqual(5);
  for (const [at, next] of frontier.slice(1).entries()) {
    expect(next.scrRatio.value).toBeGreaterThan(frontier[at].scrRatio.value);
    expect(next.expectedReturn).toBeLessThan(frontier[at].expectedReturn);
  }
  expect(formatResult(result)).toMatch(/^Asset allocation/);
  expect((await resultCharts(result))[0].svg).not.toMatch(/undefined|NaN|Infinity/);

  const far = await kit.optimiseAllocation(inputs, { ...ranges, minimumRatio: 20, frontierPoints: 2 });
  expect(far).toMatchObject({ meetsFloor: false, shortfall: { value: 20 - far.optimum.scrRatio.value } });
  expect(far.warnings[0]).toMatch(/No allocation in these ranges meets the floor of 2000.0%. The nearest gives/);
  expect(far.frontier.at(-1)).toEqual(far.inSearch);
  const richest = far.frontier[0].shareholderValue;
  expect(richest.value + 2 * richest.standardError).toBeGreaterThanOrEqual(
    mostOf((own) => own.shareholderValue.value, 0),
  );
  const nearest = far.inSearch.scrRatio;
  expect(nearest.value + 2 * nearest.standardError).toBeGreaterThanOrEqual(
    Math.max(...grid.map((own) => own.scrRatio.value)),
  );
}, 60_000);

test('a floor that only noise puts in doubt is not said to be out of reach', async () => {
  const options = { weights: { equity: [0.1, 0.1] }, paths: 8, sampling: 'plain' };
  const search = (minimumRatio) => kit.optimiseAllocation(inputs, { ...options, minimumRatio });
  const { inSearch, optimum } = await search(0);
  const [searched, fresh] = [inSearch, optimum].map(({ scrRatio }) => scrRatio.value);
  const { meetsFloor, warnings } = await search((searched + fresh) / 2);
  expect(meetsFloor).toBe(fresh > searched);
  expect(warnings[0]).toMatch(meetsFloor ? /^No allocation is safely above/ : /misses the floor on fresh paths/);
});

test('over three weights, the search finds a known optimum in few trials', async () => {
  // The most of a.x where |x| is at most 1 is |a|.
  const search = new FloorSearch([Infinity, Infinity, Infinity], async (point) => {
    const objective = 3 * point[0] + 2 * point[1] + point[2];
    return { point, objective, eligible: 3, scr: 1 + Math.hypot(...point), standardError: 0 };
  });
  await search.start();
  expect(await search.refine(1.5, 21)).toBe(true);
  expect(ratioOf(search.best(1.5))).toBeGreaterThanOrEqual(1.5);
  expectNear(search.best(1.5).objective, Math.sqrt(14), 0.01);
});

test('listed holdings are traded today, as a stress of the allocation trades them', async () => {
  const bonds = [
    {
      nominal: 0.85,
      couponRate: 0.025,
      maturity: 5,
      marketValue: 0.85,
      bookValue: 0.85,
      issuer: 'corporate',
      creditStep: 2,
    },
  ];
  const equities = [{ marketValue: 0.2, bookValue: 0.2, equityClass: 'type1' }];
  const fund = benchmarkFund({ ...terms, allocation: { equity: 0.2 / 1.05 }, assets: { bonds, equities } });
  for (const equity of [0.1, 0.3]) {
    const { inSearch, calculations } = await kit.optimiseAllocation(
      { ...inputs, fund },
      { weights: { equity: [equity, equity] }, minimumRatio: 0, ...sampling },
    );
    const { balanceSheet, scr } = await kit.standardFormulaScr(
      { ...inputs, fund, stress: { allocation: { equity: equity - 0.2 / 1.05 } } },
      sampling,
    );
    expectNear(inSearch.shareholderValue.value, balanceSheet.ownFunds.value, 1e-9);
    expectNear(inSearch.scr.value, scr.value, 1e-9);
    expect(calculations).toBe(3);
  }
});

test('a trade moves market values as asked, and a gain that its class cannot keep is shared', () => {
  const ladder = { nominal: 0.7, bookValue: 0.75, couponRates: [0, 0, 0, 0, 0, 0] };
  const zeroRates = new Array(7).fill(0);
  for (const [bookValue, changes, reserve, cash] of [
    [0.2, {}, 0.1, 0.04],
    [0.2, { crediting: 'target' }, 0.09, 0.05],
    [0.35, {}, 0, 0.04],
  ]) {
    const assets = { ladder, properties: [{ marketValue: 0.3, bookValue }], cash: 0.05 };
    const fund = benchmarkFund({ ...terms, ...changes, assets });
    const traded = kit.savingsFund(
      afterSwitch(fund, { bonds: -0.1, equity: 0.25, property: -0.3, cash: 0.15 }, zeroRates),
    );
    const values = Object.values(classValues(traded, zeroRates));
    for (const [at, expected] of [0.6, 0.25, 0, 0.24 - cash].entries()) expectNear(values[at], expected, 1e-15);
    expectNear(bookValueOf(traded.assets), bookValueOf(assets) + reserve, 1e-15);
    expectNear(traded.profitSharingReserve ?? 0, reserve, 1e-15);
    expectNear(traded.shareholderAssets.cash, cash, 1e-15);
  }
});

// With no volatility every asset earns the same, so a trade can change only when a gain is shared, and not whose it is.
test.each([
  ['equity', { weights: { equity: [0, 0] } }],
  ['a ladder', { ladderYears: [5, 5] }],
])('selling %s does not hand its unrealised gain to the shareholders', async (name, range) => {
  const still = { ...market, rates: { ...market.rates, volatility: 0 }, equity: kit.blackScholes({ volatility: 0 }) };
  const gain = 0.1;
  const assets = {
    ladder: { nominal: 0.8, bookValue: 0.8, couponRates: new Array(6).fill(name === 'equity' ? 0.02 : 0.06) },
    equities: [{ bookValue: 0.2, marketValue: name === 'equity' ? 0.2 + gain : 0.2, equityClass: 'type1' }],
  };
  const fund = benchmarkFund({ ...terms, allocation: { equity: 0.25 }, assets });
  const undertaking = { surplusFundsShare: 0.7, charges: { health: 0.01 } };
  const { current, inSearch } = await kit.optimiseAllocation(
    { ...inputs, market: still, fund, undertaking, riskMargin: { scrs: [0] } },
    { ...range, minimumRatio: 0, paths: 2, sampling: 'plain' },
  );
  expectNear(inSearch.shareholderValue.value, current.shareholderValue.value, 0.02 * gain);
});

test('a purchase adds its price to the book value, even beside a rolled ladder whose own is below 0', () => {
  const bonds = [
    { nominal: 1, couponRate: 0, maturity: 5, marketValue: 1, bookValue: 1, issuer: 'sovereign', creditStep: 0 },
  ];
  const ladder = { nominal: 0, bookValue: -0.02, couponRates: [0, 0, 0, 0, 0, 0] };
  const fund = benchmarkFund({ ...terms, assets: { bonds, ladder } });
  const assets = withPurchases(fund, { bonds: 0.1, equity: 0.05, property: 0, cash: 0.01 }, new Array(7).fill(0));
  expectNear(bookValueOf(assets), 0.98 + 0.16, 1e-15);
});

test.each([
  [{}, 'weights'],
  [{ weights: { equity: [0.3, 0.1] } }, 'weights.equity'],
  [{ weights: { equity: [0, 0.7], cash: [0, 0.4] } }, 'weights'],
  [{ weights: { property: [0, 0.1] } }, 'market.property'],
  [{ ladderYears: [2, 5], objective: 'expectedReturn' }, 'expectedReturns'],
  [{ ladderYears: [2, 5], expectedReturns: { bonds: 0.02 } }, 'expectedReturns.equity'],
  [{ ladderYears: [2, 5], fundName: 'general' }, 'fundName'],
])('a search refuses %j', (options, field) =>
  expectInputError(() => kit.optimiseAllocation(inputs, { minimumRatio: 1.5, ...options }), field),
);
