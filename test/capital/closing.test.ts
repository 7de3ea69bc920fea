import * as kit from 'solvency-kit';
import { resultCharts, resultTables } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { marketOn, quotes, smallClosing } from '../support/closings.js';

// With no volatility adjustment, a position costs one valuation and not two.
const opening = { ...smallClosing, market: marketOn(kit.smithWilson(quotes)) };
const mortality = kit.periodTable({ firstAge: 90, deathRates: [0.2, 0.3, 0.4, 0.6, 1] });
const few = { paths: 4 };
const FIGURES = ['ownFunds', 'eligibleOwnFunds', 'scr', 'scrRatio'];
const adjusted = (curve, spread) => marketOn(kit.withVolatilityAdjustment(curve, spread));
const full = (changes) => kit.standardFormulaScr({ ...opening, ...changes }, few);

function expectPosition(figures, { balanceSheet, scr, scrRatio }, tolerance = 1e-9) {
  expectNear(figures.ownFunds.value, balanceSheet.ownFunds.value, tolerance, 'own funds');
  expectNear(figures.scr.value, scr.value, tolerance, 'SCR');
  expectNear(figures.scrRatio.value, scrRatio.value, tolerance, 'ratio');
}

function expectSum({ steps, change }) {
  for (const key of FIGURES) {
    const sum = steps.reduce((total, step) => total + step.change[key].value, 0);
    expectNear(sum, change[key].value, 1e-12, key);
  }
}

const moved = ({ steps }) =>
  steps.filter(({ change }) => FIGURES.some((key) => Math.abs(change[key].value) > 1e-9)).map(({ name }) => name);

test('each customary sensitivity is the full calculation on inputs that were changed by hand', async () => {
  const result = await kit.ratioSensitivities(smallClosing, few);
  const after = Object.fromEntries(result.sensitivities.map(({ name, after }) => [name, after]));
  expect(Object.keys(after)).toHaveLength(12);
  const base = await full(smallClosing);
  expectPosition(result.base, base);
  expectPosition(after.noVolatilityAdjustment, base.withoutVolatilityAdjustment);
  // The index stands at 1.12 of its average and falls to 0.84, where half of 0.84 - 1.08 is past the limit.
  expectPosition(
    after.equityDown,
    await full({ ...smallClosing, stress: { equity: -0.25 }, symmetricAdjustment: -0.1 }),
  );

  expect(resultTables(result).bySensitivity.rows).toHaveLength(12);
});

test.each([
  ['smithWilson', kit.smithWilson, {}, kit.eu2026Rules],
  ['eu2027Curve', kit.eu2027Curve, { firstSmoothingPoint: 4 }, kit.eu2027Rules],
])(
  'on a %s, a long liability follows the extrapolation, and a long bond the market alone',
  async (_, build, terms, rules) => {
    const priceOn = (changes) => kit.discountFactor(build({ ...quotes, ...terms, ...changes }), 10);
    const price = priceOn({});
    const bond = { nominal: 100, couponRate: 0, maturity: 10, issuer: 'sovereign', creditStep: 0 };
    const fund = kit.lifeFund({
      ...opening.fund,
      kind: 'lifeFund',
      horizon: 10,
      modelPoints: [],
      givenLiabilities: [{ cashFlows: [...new Array(9).fill(0), 100] }],
      allocation: { equity: 0 },
      assets: { bonds: [{ ...bond, marketValue: 100 * price, bookValue: 100 }] },
    });
    const moving = marketOn(build({ ...quotes, ...terms }));
    const market = { ...moving, rates: { ...moving.rates, volatility: 0 } };
    const { sensitivities } = await kit.ratioSensitivities(
      {
        market,
        fund,
        rules,
        symmetricAdjustment: 0,
        undertaking: { charges: { health: 1 } },
        riskMargin: { scrs: [0] },
      },
      { paths: 2, sampling: 'plain', sensitivities: ['ufrDown', 'ratesUp'] },
    );
    const [ufrDown, ratesUp] = sensitivities.map(({ change }) => change.ownFunds.value);
    expectNear(ufrDown, 100 * (price - priceOn({ ufr: 0.0315 })), 1e-9);
    const shifted = (price ** -0.1 + 0.005) ** -10;
    const owed = priceOn({ rates: quotes.rates.map((rate) => rate + 0.005) });
    // The bond's spread is over the curve before the shift, which is compounded yearly.
    expectNear(ratesUp, 100 * (shifted - owed), 0.01);
    // Were the bond to follow the extrapolation too, it would match the liability.
    expect(100 * (owed - shifted)).toBeGreaterThan(10 * 0.01);
  },
);

const published = (own) => {
  const basic = kit.smithWilson(own);
  const ratesOf = (curve) => Array.from({ length: 150 }, (_, at) => kit.zeroRate(curve, at + 1, 'annual'));
  // A published curve's alpha is searched for again whenever it moves.
  const [ufr, lastLiquidPoint, convergencePoint, alpha] = [own.ufr, 4, 60, 0.1];
  return {
    ...{ kind: 'publishedCurve', identifier: 'made up', creditRiskAdjustment: 0, volatilityAdjustment: 0.003 },
    ...{ ufr, lastLiquidPoint, convergencePoint, alpha, basic: { alpha, rates: ratesOf(basic) } },
    rates: ratesOf(kit.withVolatilityAdjustment(basic, 0.003)),
  };
};

test.each([
  ['Smith-Wilson', kit.eu2026Rules, (own) => kit.withVolatilityAdjustment(kit.smithWilson(own), 0.003)],
  ['published', kit.eu2026Rules, published],
  ['published basic', kit.eu2026Rules, (own) => kit.withVolatilityAdjustment(kit.basicCurve(published(own)), 0.003)],
  [
    '2027',
    kit.eu2027Rules,
    (own) => kit.withVolatilityAdjustment(kit.eu2027Curve({ ...own, firstSmoothingPoint: 4 }), 0.003),
  ],
])('a move of a %s curve extrapolates its volatility adjustment again', async (_, rules, build) => {
  const fund = kit.savingsFund({ ...opening.fund, horizon: 12, assets: { cash: 1000 } });
  const on = (changes) => ({ ...opening, fund, rules, market: marketOn(build({ ...quotes, ...changes })) });
  const options = { paths: 2, sampling: 'plain' };
  const { sensitivities } = await kit.ratioSensitivities(on({}), {
    ...options,
    sensitivities: ['ufrDown', 'ratesDown'],
  });
  for (const [at, changes] of [{ ufr: 0.0315 }, { rates: quotes.rates.map((rate) => rate - 0.005) }].entries()) {
    const { balanceSheet, scr } = await kit.standardFormulaScr(on(changes), options);
    expectNear(sensitivities[at].after.ownFunds.value, balanceSheet.ownFunds.value, 1e-3);
    expectNear(sensitivities[at].after.scr.value, scr.value, 1e-3);
  }
});

// A change in lapses would not do: it can switch the lapse shock that binds, and such a jump has no normal spread.
test('the error of a change is its spread over seeds', async () => {
  const options = { sampling: 'plain', paths: 24, sensitivities: [{ name: 'fall', stress: { equity: -0.05 } }] };
  const runs = [];
  for (let seed = 1; seed <= 16; seed++) runs.push(await kit.ratioSensitivities(opening, { ...options, seed }));
  const changes = runs.map(({ sensitivities }) => sensitivities[0].change.ownFunds);
  const stated = Math.hypot(...changes.map(({ standardError }) => standardError)) / Math.sqrt(runs.length);
  const spread = Math.sqrt(kit.summarise(changes.map(({ value }) => value)).variance);
  // Three standard errors of the logarithm of a spread.
  expectNear(Math.log(stated / spread), 0, 3 / Math.sqrt(2 * (runs.length - 1)));
  expect(stated).toBeLessThan(runs[0].base.ownFunds.standardError / 3);
});

test('batches give the error of own funds that the paths themselves give', async () => {
  const inputs = { ...opening, undertaking: {}, riskMargin: { scrs: [1] } };
  const { base } = await kit.ratioSensitivities(inputs, { paths: 4096, sensitivities: [] });
  const { balanceSheet } = await kit.standardFormulaScr(inputs, { paths: 4096 });
  expectNear(base.ownFunds.standardError, balanceSheet.ownFunds.standardError, 1e-9);

  // Here several paths share each of 64 batches, whose spread has its own noise.
  const plain = { sampling: 'plain', paths: 200 };
  const dealt = await kit.ratioSensitivities(inputs, { ...plain, sensitivities: [] });
  // Own funds are the assets less the best estimate, so they have its error.
  const { bestEstimate } = await kit.valueFund({ market: opening.market, fund: opening.fund }, plain);
  expectNear(Math.log(dealt.base.ownFunds.standardError / bestEstimate.standardError), 0, 3 / Math.sqrt(126));
});

test('every call with a stress that sells equity warns of whose gains they are', async () => {
  const stress = { allocation: { equity: -0.05 } };
  const { market, fund, rules, symmetricAdjustment } = opening;
  const results = [
    await kit.valueFund({ market, fund, stress }, few),
    await kit.standardFormulaScr({ ...opening, stress }, few),
    await kit.scrSensitivities({ market, fund, rules, symmetricAdjustment }, { stresses: [stress], budget: 256 }),
    await kit.ratioSensitivities(opening, { ...few, sensitivities: [{ name: 'sale', stress }] }),
    await kit.projectPlan(opening, { ...few, years: 1, scenarios: [{ name: 'sale', stresses: [stress] }] }),
  ];
  for (const { warnings } of results)
    expect(warnings.join()).toMatch(/A stress of allocation moves the unrealised gains/);
});

test('a given deferred tax liability takes its share of a loss', async () => {
  const lossWith = async (undertaking) => {
    const options = { ...few, sensitivities: ['equityDown'] };
    return (await kit.ratioSensitivities({ ...opening, undertaking }, options)).sensitivities[0].change.ownFunds.value;
  };
  expectNear(await lossWith({ deferredTax: { rate: 0.25, netLiability: 30 } }), 0.75 * (await lossWith({})), 1e-9);
});

test('the steps to the rules of 2027 end at the full calculation under them', async () => {
  const options = { ...few, sensitivities: [] };
  const result = await kit.ratioSensitivities(
    { ...smallClosing, comparison: { volatilityAdjustment: 0.003 } },
    options,
  );
  const { comparison } = result;
  const market = adjusted(kit.eu2027Curve({ ...quotes, firstSmoothingPoint: 4 }), 0.003);
  expectPosition(comparison.after, await full({ market, rules: kit.eu2027Rules }));
  expectSum(comparison);
  expect(moved(comparison)).toEqual(['curve', 'shocks', 'riskMargin', 'adjustment']);
  expect(comparison.rules).toEqual({ name: 'eu2027', isLaw: true });

  const rules = kit.deriveRules(kit.eu2026Rules, { riskMargin: { costOfCapital: 0.03 } });
  const halved = await kit.ratioSensitivities({ ...opening, comparison: { rules } }, options);
  expect(moved(halved.comparison)).toEqual(['riskMargin']);
  expectNear(halved.comparison.after.riskMargin.value, halved.base.riskMargin.value / 2, 1e-12);
});

const yearLater = async (start) => ({
  ...start,
  ...(await kit.projectFund({ market: start.market, fund: start.fund }, { stresses: [{}] })),
});
const projected = await yearLater(opening);
const { fund, undertaking } = projected;
const [point] = fund.modelPoints;
const cashIn = (key, amount) => ({ [key]: { ...fund[key], cash: (fund[key].cash ?? 0) + amount } });
const withFund = (changes) => ({ fund: { ...fund, ...changes } });
const newPoint = { reserve: 200, guaranteedRate: 0, lapseRate: 0.05 };
const written = withFund({
  modelPoints: [newPoint, point],
  ...cashIn('assets', 200),
  ...cashIn('shareholderAssets', -3),
});
const newBusiness = [{ list: 'modelPoints', indices: [0] }];

test('when the second closing is the first one projected, all of the change is in the expected year', async () => {
  const result = await kit.analysisOfChange({ opening, closing: projected }, few);
  expect(moved(result)).toEqual(['expected']);
  expect(result.steps[0].change).toEqual(result.change);
  expect(result.warnings.join()).not.toMatch(/counterpart/);
});

test('with keepExtrapolation, the drift of the extrapolated rates is expected, and is no market move', async () => {
  const how = { keepExtrapolation: true };
  const later = await kit.projectFund({ market: opening.market, fund: opening.fund }, { stresses: [{}], ...how });
  const inputs = { opening, closing: { ...opening, ...later } };
  expect(moved(await kit.analysisOfChange(inputs, { ...few, ...how }))).toEqual(['expected']);
  expect(moved(await kit.analysisOfChange(inputs, few))).toEqual(['expected', 'marketMoves']);
});

test("a warning on a fund that was built alone names the fund's place, once", async () => {
  const modelPoints = [{ ...opening.fund.modelPoints[0], reserveLoading: 0.005 }];
  const own = kit.lifeFund({ ...opening.fund, modelPoints });
  const start = { ...opening, fund: kit.combinedFunds({ funds: [{ name: 'life', fund: own }] }) };
  const { warnings } = await kit.analysisOfChange({ opening: start, closing: await yearLater(start) }, few);
  expect(warnings.filter((warning) => warning.includes('horizon'))).toEqual([
    expect.stringContaining('Opening: fund.funds[0].fund.horizon, 6,'),
  ]);
});

const fallen = fund.assets.equities.map((line) => ({ ...line, marketValue: 0.8 * line.marketValue }));
const borrowed = { ...undertaking, tiers: { tier2: 9 }, otherLiabilities: 9 };

test.each([
  ['the curve', 'marketMoves', { market: adjusted(kit.smithWilson({ ...quotes, ufr: 0.02 }), 0.001) }],
  ['share prices', 'marketMoves', withFund({ assets: { ...fund.assets, equities: fallen } })],
  ['the rules', 'rules', { rules: kit.deriveRules(kit.eu2026Rules, { equity: { type1: 0.3 } }) }],
  ['a lapse rate', 'assumptions', withFund({ modelPoints: [{ ...point, lapseRate: 0.2 }] })],
  ['profit sharing', 'assumptions', withFund({ participationRate: 0.95 })],
  ['the policies', 'newBusiness', written, { newBusiness, acquisitionCosts: 3 }],
  ['a dividend', 'capitalMovements', withFund(cashIn('shareholderAssets', -7)), { dividendPaid: 7 }],
  [
    'debt',
    'capitalMovements',
    { ...withFund(cashIn('shareholderAssets', 4)), undertaking: borrowed },
    { debtIssued: 4 },
  ],
  ['a reserve', 'rest', withFund({ modelPoints: [{ ...point, reserve: point.reserve + 5 }] })],
])('changing %s alone moves the step %s alone', async (_, step, changes, movements = {}) => {
  const result = await kit.analysisOfChange({ opening, closing: { ...projected, ...changes }, ...movements }, few);
  expect(moved(result)).toEqual(['expected', step]);
});

test('with many changes at once, the steps add up to the difference of two full calculations', async () => {
  const closing = { ...projected, fund: { ...written.fund, participationRate: 0.95 }, market: opening.market };
  const result = await kit.analysisOfChange({ opening, closing, newBusiness, dividendPaid: 2, taxPaid: 1 }, few);
  expectSum(result);
  expectPosition(result.opening, await full());
  expectPosition(result.closing, await kit.standardFormulaScr(closing, few));
  expect(result.steps[4].change.ownFunds).toEqual({ value: expect.closeTo(-2, 9), standardError: 0 });
  expect((await resultCharts(result)).map(({ name }) => name)).toEqual([
    'change-ratio',
    'change-own-funds',
    'change-scr',
  ]);
});

test('in combined funds, units follow the market and named points find each other in any order', async () => {
  const unitLinked = [70, 50].map((account) => ({
    name: `of ${account}`,
    count: 2,
    account,
    fee: 0.01,
    lapseRate: 0.05,
  }));
  const combined = (own) => kit.combinedFunds({ funds: [{ name: 'life', fund: own }] });
  const start = { ...opening, fund: combined({ ...opening.fund, kind: 'lifeFund', horizon: 3, unitLinked }) };
  const later = await yearLater(start);
  const own = later.fund.funds[0].fund;
  const risen = own.unitLinked.map((one, at) => ({ ...one, account: (1.1 + at / 10) * one.account })).reverse();
  const closing = { ...later, fund: combined({ ...own, unitLinked: risen }) };
  expect(moved(await kit.analysisOfChange({ opening: start, closing }, few))).toEqual(['expected', 'marketMoves']);
});

test("a new mortality factor that leaves an annuity's statutory reserve alone is all in the assumptions", async () => {
  const annuity = { count: 10, age: 90, amount: 550, technicalRate: 0.01, profitSharing: true };
  const life = { ...opening.fund, kind: 'lifeFund', horizon: 3, mortality, modelPoints: [], annuities: [annuity] };
  const start = { ...opening, fund: kit.lifeFund(life) };
  const annuities = [{ ...annuity, mortalityFactor: 0.8, reserveMortalityFactor: 1 }];
  const closing = { ...start, fund: kit.lifeFund({ ...life, annuities }) };
  expect(moved(await kit.analysisOfChange({ opening: start, closing, years: 0 }, few))).toEqual(['assumptions']);
});

test('policies that were not declared as new are in the rest, with a warning', async () => {
  const result = await kit.analysisOfChange({ opening, closing: { ...projected, ...written } }, few);
  expect(moved(result)).toEqual(['expected', 'rest']);
  expect(result.warnings[0]).toMatch(/In modelPoints, 1 expected points and 2 of the closing's/);
});

test('bad input is refused under its own name', async () => {
  const sensitivity = (one, inputs) => () => kit.ratioSensitivities({ ...opening, ...inputs }, { sensitivities: one });
  await expectInputError(sensitivity([{ name: 'fall', stress: { equity: -25 } }]), 'sensitivities[0].stress.equity');
  await expectInputError(sensitivity([{ name: 'flat', curve: { kind: 'flat' } }]), 'sensitivities[0].curve.kind');
  await expectInputError(sensitivity(['ratesUp', 'ratesUp']), 'sensitivities[1]');
  await expectInputError(sensitivity([], { stress: {} }), 'stress');
  await expectInputError(sensitivity(['noVolatilityAdjustment']), 'sensitivities[0]');
  await expectInputError(sensitivity([], { comparison: { curve: kit.smithWilson(quotes) } }), 'comparison.curve');
  const analysis = (inputs) => () => kit.analysisOfChange({ opening, closing: projected, ...inputs });
  await expectInputError(analysis({ newBusiness: [{ list: 'modelPoints', indices: [1] }] }), 'newBusiness[0].indices');
  await expectInputError(
    analysis({ closing: { ...projected, symmetricAdjustment: 3 } }),
    'closing.symmetricAdjustment',
  );
  await expectInputError(analysis({ years: 6 }), 'years');
  await expectInputError(analysis({ debtIssued: -6 }), 'debtIssued');
});
