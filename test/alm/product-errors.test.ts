import { combinedFunds, lifeFund, periodTable, valueFund } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { backedFund, COSTS, stillLifeMarket as market, PRODUCTS, TREATIES } from '../support/life-funds.js';

const tableOf = (last) => periodTable({ firstAge: 60, deathRates: [...Array(30).fill(0.05), last] });
const rules = { allocation: { equity: 0 }, ladderYears: 5, participationRate: 0.9, profitReserveRelease: 0.5 };
const fundWith = (changes) => lifeFund({ horizon: 10, mortality: tableOf(1), ...rules, ...changes });
const annuity = (changes) => ({ annuities: [{ age: 65, amount: 1, ...changes }] });
const units = (changes) => ({ unitLinked: [{ age: 65, account: 1, ...changes }] });
const cover = (changes) => ({ protection: [{ age: 65, deathBenefit: 1, ...changes }] });
const given = (changes) => ({ givenLiabilities: [{ bestEstimate: 1, duration: 2, ...changes }] });
const spouse = { secondAge: 62, reversion: 0.6 };
const bySex = { female: tableOf(1), male: tableOf(1) };

test.each([
  ['annuities[0].age', /for life/, { ...annuity(), mortality: tableOf(0.5) }],
  ['mortality', /annuities\[0\].age/, { ...annuity(spouse), mortality: undefined }],
  ['annuities[0].secondAge', /none at 50/, annuity({ ...spouse, secondAge: 50 })],
  ['annuities[0].secondSex', /each sex/, { ...annuity({ ...spouse, sex: 'male' }), mortality: bySex }],
  ['annuities[0].secondAge', /reversion/, annuity({ reversion: 0.6 })],
  ['annuities[0].reversion', /second life/, annuity({ secondAge: 62 })],
  ['annuities[0].mortalityTable', /mortalityTables/, annuity({ mortalityTable: 'pensioners' })],
  ['annuities[0].lastPaymentYear', /before the first/, annuity({ firstPaymentYear: 5, lastPaymentYear: 4 })],
  ['annuities[0].pastBonuses', /no profit/, annuity({ pastBonuses: 0.1 })],
  ['unitLinked[0].term', /cut off its maturity floor/, units({ term: 11, maturityFloor: 1 })],
  ['unitLinked[0].term', /maturity floor/, units({ maturityFloor: 1 })],
  ['unitLinked[0].mix.gold', /not among/, units({ mix: { gold: 1 } })],
  ['unitLinked[0].mix', /adds up to 0.9/, units({ mix: { equity: 0.9 } })],
  ['mortalityTables.annuity', /Call it annuities/, { ...annuity(), mortalityTables: { annuity: tableOf(1) } }],
  [
    'givenLiabilities[0].shockedCashFlows.longevity',
    /ends in year 1/,
    { givenLiabilities: [{ cashFlows: [1, 1], shockedCashFlows: { longevity: [1.1] } }] },
  ],
  ['givenLiabilities[0].expenses', /operational/, given({ lineOfBusiness: 'unitLinked' })],
  ['givenLiabilities[0].expenses', /only in/, given({ expenses: 1 })],
  [
    'customProducts[0].name',
    /field of a fund/,
    { customProducts: [{ ...PRODUCTS['a custom product'].customProducts[0], name: 'annuities' }] },
  ],
  ['protection[0].term', /loan/, cover({ loanRate: 0.02 })],
  ['protection[0].surrenderShare', /boundary/, cover({ boundary: 1 })],
  ['protection[0].surrenderShare', /boundary/, cover({ term: 9, maturityBenefit: 1, boundary: 1 })],
  ['protection[0].count', /each policy/, cover({ expensePerPolicy: 1 })],
  ['reinsurance[0].covers', /annuities/, { ...cover(), reinsurance: [TREATIES[0]] }],
  ['reinsurance[0].share', /at most 1/, { ...cover(), ...annuity(), reinsurance: Array(4).fill(TREATIES[0]) }],
])('a bad %s is refused: %s', (field, message, changes) =>
  expectInputError(() => fundWith(changes), `fund.${field}`, message),
);

test.each([
  ['fund.unitFunds[0].index', { ...units({ deathFloor: 1 }), unitFunds: [{ name: 'gold', equity: 1, index: 'gold' }] }],
  ['market.property', { ...units({ deathFloor: 1 }), unitFunds: [{ name: 'offices', property: 1 }] }],
  ['market.inflation', annuity({ indexation: 'inflation' })],
])('what the market does not model is refused, on %s', (field, changes) =>
  expectInputError(() => valueFund({ market: benchmarkMarket(), fund: fundWith(changes) }, { paths: 2 }), field),
);

const value = (fund, stress) => valueFund({ market, fund, stress }, { paths: 2 });

test('payments past the horizon keep their value, and their costs', async () => {
  const { onPremiums, onClaims } = COSTS;
  const lists = { ...PRODUCTS.annuities, ...PRODUCTS.protection, costs: { onPremiums, onClaims } };
  const [short, long] = [
    await value(backedFund(lists, { horizon: 3 })),
    await value(backedFund(lists, { horizon: 70 })),
  ];
  expectNear(short.bestEstimate.value, long.bestEstimate.value, 1e-12);
  expect(short.warnings).toEqual([]);
});

test.each([
  // 0.95 to the power of 10, times the ratio of annuities of 15 and 25 years.
  [/horizon, 10, cuts off the bonuses of annuities while 44% /, annuity({ profitSharing: true })],
  // 0.95 to the power of 10.
  [/horizon, 10, cuts off the death floors and fees of unitLinked while 60% /, units({ deathFloor: 1 })],
  [/cuts off the fees and expenses of unitLinked while 60% /, units({ fee: 0.01 })],
  [
    /fees and expenses of multiSupport while 60% /,
    { multiSupport: [{ age: 65, reserve: 1, guaranteedRate: 0, account: 1 }] },
  ],
  [/expenses of modelPoints while 60% /, { modelPoints: [{ age: 65, reserve: 1, guaranteedRate: 0.04 }] }],
  // The sum of 0.95^t from 11 to 25, over that from 1 to 25.
  [/cuts off costs.fixed while 44% /, { ...annuity(), costs: { fixed: 0.1 } }],
  [
    /cuts off costs.onReserves and costs.investment while 44% /,
    { ...annuity(), costs: { onReserves: 0.01, investment: 0.01 } },
  ],
])('a horizon that cuts off something of value says so: %s', async (message, lists) => {
  expect((await value(fundWith(lists))).warnings).toEqual([expect.stringMatching(message)]);
  expect((await value(fundWith({ ...lists, horizon: 26 }))).warnings).toEqual([]);
});

test('policies and costs that end at the horizon lose nothing there', async () => {
  const fund = fundWith({
    ...units({ term: 10, fee: 0.01 }),
    ...annuity(),
    costs: { fixed: [...Array(10).fill(1), 0] },
  });
  expect((await value(fund)).warnings).toEqual([]);
});

test('a mass-lapse cover pays nothing for policies that are made paid-up', async () => {
  const fund = backedFund(PRODUCTS.savings, { reinsurance: [TREATIES[1]] });
  const { recoverables } = await value(fund, { lapses: { mass: 0.5, discontinuance: 'paidUp' } });
  expectNear(recoverables.value, (await value(fund)).recoverables.value, 1e-15);
});

test("a mass-lapse cover pays by the rate at which its own fund's policies leave", async () => {
  const reinsurance = [{ ...TREATIES[1], defaultProbability: 0, premium: 0, attachment: 0, detachment: 1, limit: 1 }];
  const lapses = { mass: 0.4, groupPensionMass: 0.7 };
  const covered = (lists) => fundWith({ ...lists, reinsurance });
  const paid = async (fund, points) => (await value(fund, { lapses, points })).recoverables.value;
  expectNear(await paid(covered(cover())), 0.4, 1e-12);
  expectNear(await paid(covered(cover({ isGroupPension: true }))), 0.7, 1e-12);
  expectNear(await paid(covered(cover({ canSurrender: false }))), 0, 1e-12);
  expectNear(await paid(covered(annuity())), 0, 1e-12);
  const both = combinedFunds({
    funds: [
      { name: 'covered', fund: covered(cover()) },
      { name: 'other', fund: fundWith(cover()) },
    ],
  });
  expectNear(await paid(both, [{ fund: 'covered', list: 'protection' }]), 0.4, 1e-12);
  expectNear(await paid(both, [{ fund: 'other', list: 'protection' }]), 0, 1e-12);
});
