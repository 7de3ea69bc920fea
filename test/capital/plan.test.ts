import * as kit from 'solvency-kit';
import { formatResult, resultCharts } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { bothFunds, policies } from '../support/small-insurer.js';

const quotes = {
  quotes: 'swap',
  maturities: [1, 5, 10, 15, 20, 30, 50],
  rates: [0.021, 0.025, 0.029, 0.03, 0.031, 0.028, 0.025],
  ufr: 0.033,
};
const curve = kit.smithWilson({ ...quotes, lastLiquidPoint: 20 });
const marketOn = (own, volatility = 1) =>
  kit.marketModel({
    rates: kit.hullWhite({ curve: own, meanReversion: 0.1, volatility: 0.008 * volatility }),
    equity: kit.blackScholes({ volatility: 0.15 * volatility }),
    correlation: 0,
    property: kit.blackScholes({ volatility: 0.1 * volatility }),
    propertyCorrelations: { equity: 0.5, rates: 0 },
  });
const saver = { guaranteedRate: 0.01, lapseRate: 0.06, reserveLoading: 0.006 };
const fund = kit.savingsFund({
  horizon: 8,
  modelPoints: [{ ...saver, reserve: 1000 }],
  shareholderAssets: { cash: 50 },
  allocation: { equity: 0.1 },
  ladderYears: 6,
  participationRate: 0.9,
  profitReserveRelease: 0.5,
});
const inputs = { market: marketOn(curve), fund, rules: kit.eu2026Rules, symmetricAdjustment: 0 };
const still = { ...inputs, market: marketOn(curve, 0), riskMargin: { scrs: [0] } };
const few = { paths: 2, sampling: 'plain' };
const yearsOf = async (own, options) => (await kit.projectPlan(own, { ...few, ...options })).scenarios[0].years;
const numberOf = (figure) => figure.value ?? figure;

/** Each year starts from the last one's own funds, and its movements lead to its own. */
function expectReconciled({ today, scenarios: [{ years }] }) {
  for (const [at, { movement, balanceSheet, accounts }] of years.entries()) {
    const [before, { closing, ...items }] = [years[at - 1] ?? today, movement];
    expect([items.opening, closing]).toEqual([before.balanceSheet.ownFunds, balanceSheet.ownFunds]);
    expect(accounts.dividendPaid).toBe(before.declaredDividend);
    expectNear(
      Object.values(items).reduce((sum, item) => sum + numberOf(item), 0),
      closing.value,
      1e-8,
    );
  }
}

test.each([
  [false, inputs.market],
  [true, marketOn(kit.withVolatilityAdjustment(curve, 0.002))],
])(
  'with no new business, tax or dividends, a plan is projectFund, with keepExtrapolation %s',
  async (keepExtrapolation, market) => {
    const stresses = [{ equity: -0.2, curve: { compounding: 'annual', absolute: -0.005 } }, { lapses: { mass: 0.1 } }];
    const years = await yearsOf(
      { ...inputs, market },
      { years: 2, scenarios: [{ name: 'bad', stresses }], keepExtrapolation },
    );
    const rolled = await kit.projectFund({ market, fund }, { stresses, keepExtrapolation });
    const { balanceSheet, scr, scrRatio } = await kit.standardFormulaScr({ ...inputs, ...rolled }, few);
    expect(years[1]).toMatchObject({ balanceSheet, scr, scrRatio });
    expect(years.map(({ fundAccounts }) => fundAccounts)).toEqual(rolled.projectedYears);
  },
);

test("a whole insurer's own funds reconcile with the year before, as the rules change and the transitional runs down", async () => {
  const undertaking = {
    otherLiabilities: 30,
    tiers: { tier2: 20 },
    deferredTax: { rate: 0.25 },
    surplusFundsShare: 0.7,
    foreseeableDividends: 4,
    transitional: { initial: 32, year: 2026 },
  };
  const { multiSupport, unitLinked, annuities, protection } = policies;
  const whole = {
    ...inputs,
    fund: bothFunds(),
    undertaking,
  };
  const plan = await kit.projectPlan(whole, {
    ...few,
    years: 1,
    valuationDate: '2026-12-31',
    scenarios: [{ name: 'fall', stresses: [{ equity: -0.2, mortality: { relative: 0.1 } }] }],
    newBusiness: [
      { fund: 'general', multiSupport, unitLinked, annuities, protection, volumes: 0.1, acquisitionCosts: 20 },
    ],
    dividends: { payoutRatio: 0.5 },
    debt: [{ amount: 20, interestRate: 0.05, tier: 'tier2', repaymentYear: 1 }],
  });
  expectReconciled(plan);
  const cutOff = plan.warnings.filter((warning) => /horizon.* of modelPoints/.test(warning));
  expect(cutOff).toEqual([expect.stringMatching(/^fund\.funds\[0\]\.fund\.horizon.*\(today; fall in year 1\)$/)]);
  expect(plan.scenarios[0].years[0]).toMatchObject({
    date: '2027-12-31',
    rules: { name: 'eu2027', isLaw: true },
    accounts: { dividendPaid: 4, interest: 1, debtIssued: -20, newBusinessResult: -2 },
    movement: { transitional: -2 },
    balanceSheet: { otherLiabilities: { value: 10 } },
  });
});

test('with no volatility, own funds earn the forward rate, less what is paid out', async () => {
  const debt = [{ amount: 10, interestRate: 0.06, issueYear: 1 }];
  const plan = await kit.projectPlan(still, { ...few, years: 3, taxRate: 0.3, dividends: { amounts: [2, 3] }, debt });
  expectReconciled(plan);
  let [held, owed] = [plan.today.balanceSheet.ownFunds.value, 0];
  for (const { year, accounts, balanceSheet } of plan.scenarios[0].years) {
    const growth = kit.discountFactor(curve, year - 1) / kit.discountFactor(curve, year);
    expectNear(accounts.tax, 0.3 * (accounts.profitInForce - 0.06 * owed), 1e-12);
    held = held * growth - accounts.tax - [0, 2, 3][year - 1] - 0.06 * owed + (10 - owed);
    owed = 10;
    expectNear(balanceSheet.ownFunds.value, held - owed, 1e-6, `year ${year}`);
  }
  const [{ accounts, fundAccounts }] = plan.scenarios[0].years;
  const interest = 50 * (1 / kit.discountFactor(curve, 1) - 1);
  expectNear(accounts.profitInForce, fundAccounts.profit + fundAccounts.capitalisationReserve + interest, 1e-9);
});

test('new business brings its premiums, and its strain is a tax loss that is used later', async () => {
  const newBusiness = [
    { modelPoints: [{ ...saver, reserve: 100 }], volumes: [2, 0], singlePremiums: 102, acquisitionCosts: 7 },
  ];
  const [plain] = await yearsOf(still, { years: 1 });
  const [first, second] = await yearsOf(still, { years: 2, newBusiness, taxRate: 0.25 });
  expectNear(first.balanceSheet.assets.value - plain.balanceSheet.assets.value, 2 * (102 - 7), 1e-9);
  expectNear(first.operational.value, Math.min(0.04 * 204 * 2, 0.3 * first.basicScr.value), 1e-9);
  const loss = 10 - plain.accounts.profitInForce;
  expect(first.accounts).toMatchObject({ singlePremiums: 204, newBusinessResult: -10, tax: 0 });
  expectNear(first.accounts.lossesCarriedForward, loss, 1e-9);
  expectNear(second.accounts.tax, 0.25 * (second.accounts.profitInForce - loss), 1e-9);
  expectNear(
    second.fundAccounts.loadings / first.fundAccounts.loadings,
    (plain.fundAccounts.mathematicalReserve + 200) / 1000,
    1e-9,
  );
});

test("new money earns today's par rates, whatever the coupons of the ladder that is held", async () => {
  const ladder = { nominal: 1000, bookValue: 1000, couponRates: new Array(6).fill(0.01) };
  const own = { ...still, fund: kit.savingsFund({ ...fund, allocation: { equity: 0 }, assets: { ladder } }) };
  const [point, how] = [{ ...saver, reserve: 500 }, { keepExtrapolation: false }];
  const [year] = await yearsOf(own, { ...how, years: 1, newBusiness: [{ modelPoints: [point] }] });

  const { market, fund: later } = await kit.projectFund({ market: own.market, fund: own.fund }, { stresses: [{}] });
  const held = later.assets.ladder;
  const prices = [1, 2, 3, 4, 5, 6].map((years) => kit.discountFactor(market.rates.curve, years));
  const couponRates = prices.map((price, at) => {
    const par = (1 - price) / prices.slice(0, at + 1).reduce((sum, one) => sum + one);
    return (held.nominal * held.couponRates[at] + 500 * par) / (held.nominal + 500);
  });
  const assets = {
    ...later.assets,
    ladder: { nominal: held.nominal + 500, bookValue: held.bookValue + 500, couponRates },
  };
  const grown = kit.savingsFund({ ...later, modelPoints: [...later.modelPoints, point], assets });
  expectNear(
    year.balanceSheet.ownFunds.value,
    (await kit.valueFund({ market, fund: grown }, few)).ownFunds.value,
    1e-9,
  );
});

test('a fund keeps its deposits when a bond pays more than them within the year', async () => {
  const bond = { nominal: 300, bookValue: 300, marketValue: 300, couponRate: 0.02, issuer: 'sovereign', creditStep: 0 };
  const assets = {
    bonds: [{ ...bond, maturity: 1.5 }],
    deposits: [{ marketValue: 700, counterparty: 'A', creditStep: 1 }],
  };
  const own = kit.savingsFund({ ...fund, allocation: { equity: 0, cash: 0.05 }, assets });
  const { market } = still;
  // A year on, half of the bond's nominal counts as cash, against a target of about 50.
  for (const stresses of [[{}], [{}, {}]]) {
    const later = await kit.projectFund({ market, fund: own }, { stresses });
    const valued = await kit.valueFund(later, few);
    const invested = valued.assets - later.fund.shareholderAssets.cash;
    expectNear(later.fund.assets.deposits[0].marketValue, 0.05 * invested, 1e-9);
    expectNear(valued.leakage.value, 0, 1e-9);
  }

  // A sale adds to the deposits, and does not pay the overdraft from them.
  const basicScrWith = async (newBusiness) => {
    const plan = await kit.projectPlan({ ...still, fund: own }, { ...few, years: 1, newBusiness });
    return plan.scenarios[0].years[0].basicScr.value;
  };
  const sale = [{ modelPoints: [{ ...saver, reserve: 1e-6 }] }];
  expectNear(await basicScrWith(sale), await basicScrWith([]), 1e-6);
});

test('a dividend is cut as far as keeps the ratio at its minimum', async () => {
  const [none] = await yearsOf(still, { years: 1 });
  const minimumRatio = none.scrRatio.value - 0.5;
  const [cut] = await yearsOf(still, { years: 1, dividends: { amounts: 1000, minimumRatio } });
  expectNear(cut.scrRatio.value, minimumRatio, 1e-12);
  expectNear(cut.declaredDividend, 0.5 * none.scr.value, 1e-9);
});

test("a given deferred tax liability keeps today's distance from the default", async () => {
  const plan = (deferredTax) => kit.projectPlan({ ...still, undertaking: { deferredTax } }, { ...few, years: 1 });
  const usual = await plan({ rate: 0.25 });
  const given = await plan({ rate: 0.25, netLiability: usual.today.balanceSheet.deferredTax.value + 3 });
  const [first, second] = [usual, given].map(({ scenarios }) => scenarios[0].years[0].balanceSheet);
  expectNear(second.deferredTax.value - first.deferredTax.value, 3, 1e-12);
  expectNear(second.ownFunds.value - first.ownFunds.value, -3, 1e-12);
});

test('a rolled curve keeps its liquid forwards and its method, and ends at the same ultimate rate', async () => {
  const stresses = [{ curve: { compounding: 'continuous', absolute: -0.01 } }];
  const of2027 = kit.eu2027Curve({
    ...quotes,
    firstSmoothingPoint: 20,
    llfrWeights: { maturities: [20, 30], values: [0.5, 0.5] },
  });
  for (const own of [curve, of2027]) {
    const { market } = await kit.projectFund({ market: marketOn(own), fund }, { stresses, keepExtrapolation: true });
    const price = (years) => kit.discountFactor(market.rates.curve, years);
    expect(market.rates.curve.kind).toBe(own.kind);
    for (const years of [1, 10, 15])
      expectNear(
        price(years),
        (Math.exp(0.01 * years) * kit.discountFactor(own, years + 1)) / kit.discountFactor(own, 1),
        1e-10,
      );
    expectNear(price(149) / price(150) - 1, 0.033, 1e-6);
  }
});

test('a reverse stress test gives a multiple that breaches, just above one that does not', async () => {
  const times = (multiple) => ({
    name: `times ${multiple}`,
    stresses: [{}, { equity: -0.1 * multiple, lapses: { mass: 0.05 * multiple } }],
  });
  const lowest = ({ years }) => Math.min(...years.map(({ scrRatio }) => scrRatio.value));
  const plan = (options) => kit.projectPlan(still, { ...few, years: 2, ...options });
  const limit = lowest((await plan({ scenarios: [times(2.4)] })).scenarios[0]);
  const result = await plan({ scenarios: [times(1)], reverseStress: { scenario: 'times 1', limit } });
  const { multiple, isBreached, year, trials } = result.reverseStress;
  expect([isBreached, year]).toEqual([true, 2]);
  expectNear(multiple.value, 2.405, 0.005);
  expect(lowest(result.reverseStress)).toBeLessThan(limit);
  // The first year has no stress, so all multiples share it.
  expect(result.calculations).toBe(2 + trials.length);
  expect(formatResult(result)).toMatch(/^Business plan\n/);
  expect((await resultCharts(result)).map(({ name }) => name)).toEqual(['plan', 'reverse-stress']);

  const wipeOut = [{ name: 'crash', stresses: [{ equity: -0.8 }] }];
  const { reverseStress } = await plan({
    years: 1,
    scenarios: wipeOut,
    reverseStress: { scenario: 'crash', limit: 0 },
  });
  // Equity is gone at 1.25.
  expect(reverseStress.isBreached).toBe(false);
  expectNear(reverseStress.multiple.value, 1.25, 0.011);

  // At 2 every policy has left, and there is no ratio.
  const run = [{ name: 'run', stresses: [{ lapses: { mass: 0.5 } }] }];
  const emptied = await plan({ years: 1, scenarios: run, reverseStress: { scenario: 'run', limit: 0 } });
  expect(emptied.reverseStress).toMatchObject({ isBreached: false, multiple: { value: 1.99 } });
});

test.each([
  [{ years: 8 }, 'years'],
  [{ valuationDate: '2027-12-31' }, 'rules'],
  [{ dividends: {} }, 'dividends'],
  [{ debt: [{ amount: 5, interestRate: 0.04 }] }, 'undertaking.otherLiabilities'],
  [{ scenarios: [{ name: 'long', stresses: [{}, {}, {}] }] }, 'scenarios[0].stresses'],
  [{ scenarios: [{ name: 'odd', symmetricAdjustment: 0.2 }] }, 'scenarios[0].symmetricAdjustment'],
  [
    { newBusiness: [{ modelPoints: [{ reserve: 1, guaranteedRate: 1.5 }] }] },
    'newBusiness[0].modelPoints[0].guaranteedRate',
  ],
  [{ newBusiness: [{ annuities: [{ age: 60, amount: 1 }] }] }, 'newBusiness[0].annuities'],
  [{ reverseStress: { scenario: 'other' } }, 'reverseStress.scenario'],
])('a plan refuses %j', (options, field) =>
  expectInputError(() => kit.projectPlan(inputs, { years: 2, ...options }), field),
);
