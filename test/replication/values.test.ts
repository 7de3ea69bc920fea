import {
  adverseScenarios,
  indexHolding,
  inverseNormal,
  portfolioScenarioValues,
  portfolioValue,
  randomStream,
  replicateValues,
  scenarioRiskFactors,
  summarise,
  validateReplication,
  zeroCouponBond,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { bondPrice, market, simulate } from './support.js';

const TAIL = inverseNormal(0.005);
const discount = bondPrice(0.02, 1);

function world(count, names, options) {
  const { paths, scenarios } = simulate(count, 1, options);
  const shocks = paths.map((path) => path[1].shocks);
  const riskFactors = Object.fromEntries(names.map((name) => [name, shocks.map((shock) => shock[name])]));
  const { indices } = adverseScenarios({ riskFactors });
  /** What a user would bring: the target in the adverse scenarios, and its value today. */
  const inputFor = (target, noise = () => 0) => ({
    market,
    scenarios,
    riskFactors,
    indices,
    values: indices.map((index) => target(shocks[index], index) + noise()),
    valueToday: { value: shocks.reduce((sum, shock, s) => sum + (target(shock, s) * paths[s][1].deflator) / count, 0) },
  });
  /** The capital that valuing every scenario would give. */
  const exactly = (target, today) => today - discount * Float64Array.from(shocks, target).sort()[count * 0.005];
  return { paths, scenarios, shocks, riskFactors, indices, inputFor, exactly };
}

const large = world(20_000, ['rates', 'equity']);
const small = world(2000, ['rates', 'equity']);

// Own funds rise with one standard normal mix of the factors, ever more slowly, so their quantile is that of the mix.
const profile = (mix) => 20 + 2 * mix - 3 * Math.log1p(Math.exp(-2 * (mix + 1))) - 0.05 * Math.exp(mix / 2);
const ownFunds = ({ rates = 0, equity = 0 }) => profile(0.6 * rates + 0.8 * equity);
const standAloneValues = [{ rates: TAIL }, { equity: TAIL }].map((riskFactors) => ({
  riskFactors,
  value: ownFunds(riskFactors),
}));

test('the method finds the known capital of own funds with a guarantee, from 150 values', () => {
  const input = { ...large.inputFor(ownFunds), standAloneValues };
  const result = replicateValues(input);
  const today = input.valueToday.value;
  expectEstimate(result.valueAtRisk, today - discount * profile(TAIL));
  expectNear(result.valueAtRisk.value / large.exactly(ownFunds, today), 1, 0.01);
  expectNear(result.parametricForm.valueAtRisk.value / large.exactly(ownFunds, today), 1, 0.1);
  expect(result.expectedShortfall.value).toBeGreaterThan(result.valueAtRisk.value);
  expectNear(portfolioValue(result.portfolio, market) / today, 1, 0.01 + 1e-12);
  for (const { error, target } of result.parametricForm.constraints) {
    expect(Math.abs(discount * error)).toBeLessThanOrEqual(0.01 * (today - discount * target) + 1e-12);
  }
  expect(result.subPortfolios).toHaveLength(7);
  for (const { rSquared } of result.subPortfolios) expect(rSquared).toBeGreaterThan(0.95);
  expect(result.fit.crossValidated.rSquared).toBeLessThan(result.fit.inSample.rSquared);
  const fresh = world(2000, ['rates'], { seed: 2 });
  const { outOfSample } = validateReplication(result.portfolio, {
    market,
    scenarios: fresh.scenarios,
    values: fresh.shocks.map(ownFunds),
  });
  expect(outOfSample.rSquared).toBeGreaterThan(0.95);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test('a polynomial target gives back its coefficients, and each sub-portfolio follows its term', () => {
  const terms = [{ equity: 1 }, { rates: 2 }, { equity: 3 }, { rates: 1, equity: 1 }];
  const target = ({ rates, equity }) => 9 + 2 * equity - 0.3 * rates ** 2 + 0.1 * equity ** 3 + 0.4 * rates * equity;
  const input = small.inputFor(target);
  const { parametricForm, subPortfolios } = replicateValues(input, { terms, crossTerms: false, longestMaturity: 8 });
  for (const [i, expected] of [9, 2, -0.3, 0.1, 0.4].entries())
    expectNear(parametricForm.terms[i].coefficient, expected, 1e-12);
  expectNear(parametricForm.valueAtRisk.value, small.exactly(target, input.valueToday.value), 1e-12);
  expect(subPortfolios.map(({ powers }) => powers)).toEqual(terms.slice(0, 3));
  const { positions } = subPortfolios[1];
  const values = small.shocks.map(({ rates }) => rates ** 2);
  expect(
    validateReplication({ positions }, { market, scenarios: small.scenarios, values }).outOfSample.rSquared,
  ).toBeGreaterThan(0.995);
  for (const { instrument } of positions) expect(instrument.maturity).toBeLessThanOrEqual(8);
});

test('the search finds the maturity of a bond that is itself the risk factor', () => {
  const rates = small.paths.map((path) => bondPrice(path[1].rate, 6));
  const input = { ...small.inputFor((_, s) => rates[s]), riskFactors: { rates } };
  expect(
    replicateValues(input, { degree: 1 }).portfolio.positions.map(({ instrument }) => instrument.maturity),
  ).toEqual([1, 7]);
});

const plain = [zeroCouponBond({ maturity: 1 }), zeroCouponBond({ maturity: 10 }), indexHolding({ index: 'equity' })];
const plainValue = (_, s) => -50 + 60 * bondPrice(small.paths[s][1].rate, 9) + 10 * small.paths[s][1].equity;

test('given instruments are fitted without a search, and liabilities give the capital of their own funds', () => {
  const valueToday = { value: -50 * discount + 60 * bondPrice(0.02, 10) + 10, relativeTolerance: 0 };
  const options = { instruments: plain, offsetPenalty: 0 };
  const direct = replicateValues({ ...small.inputFor(plainValue), valueToday }, options);
  for (const [i, weight] of [-50, 60, 10].entries()) expectNear(direct.portfolio.positions[i].weight, weight, 1e-8);
  expectNear(direct.valueAtRisk.value, small.exactly(plainValue, valueToday.value), 1e-9);
  const assets = { valueToday: 100, values: small.paths.map((path) => 100 * path[1].equity) };
  const liabilities = small.inputFor((_, s) => assets.values[s] - plainValue(_, s));
  const indirect = replicateValues({ ...liabilities, assets, valueToday: { value: 100 - valueToday.value } }, options);
  expectNear(indirect.valueAtRisk.value, direct.valueAtRisk.value, 1e-8);
});

test('the standard error holds the spread that noisy values and a noisy value today cause', () => {
  const fit = (input) => replicateValues(input, { instruments: plain, degree: 1 }).valueAtRisk;
  const sampling = fit(small.inputFor(plainValue)).standardError;
  const { normal } = randomStream(3);
  const results = Array.from({ length: 60 }, () => {
    const input = small.inputFor(plainValue, () => 2 * normal());
    return fit({
      ...input,
      valueToday: { value: input.valueToday.value + 0.3 * normal(), standardError: 0.3, relativeTolerance: 'free' },
    });
  });
  const spread = Math.sqrt(summarise(results.map(({ value }) => value)).variance);
  const reported = Math.sqrt(
    summarise(results.map(({ standardError }) => standardError ** 2 - sampling ** 2)).mean.value,
  );
  // A spread from 60 draws has a relative error of 1 / sqrt(120).
  expectNear(reported / spread, 1, 3 / Math.sqrt(120));
});

test('the standard error owns up to a form that cannot follow the values near the quantile', () => {
  const input = large.inputFor(ownFunds);
  const { value, standardError } = replicateValues(input, { instruments: plain, degree: 1 }).parametricForm.valueAtRisk;
  const error = Math.abs(value - large.exactly(ownFunds, input.valueToday.value));
  expect(error).toBeGreaterThan(0.1 * value);
  expectNear(Math.log(standardError / error), 0, Math.log(1.5));
});

test('property gets its own instruments, and a factor that nothing follows is counted and reported', () => {
  const { normal } = randomStream(4);
  const wide = world(4000, ['rates', 'equity', 'property'], { property: true });
  const lapses = wide.shocks.map(normal);
  const target = ({ rates, equity, property }, s) =>
    20 + rates + equity + 2 * property - 0.2 * property ** 2 - 2 * lapses[s];
  const riskFactors = { ...wide.riskFactors, lapses };
  const { indices } = adverseScenarios({ riskFactors });
  const input = {
    ...wide.inputFor(target),
    riskFactors,
    indices,
    values: indices.map((s) => target(wide.shocks[s], s)),
  };
  const result = replicateValues(input, { degree: 2 });
  expectNear(result.valueAtRisk.value / wide.exactly(target, input.valueToday.value), 1, 0.01);
  expect(result.portfolio.positions.some(({ instrument }) => instrument.index === 'property')).toBe(true);
  expectNear(result.untradedTerms[0].coefficient, -2, 0.02);
  expect(result.fit.warnings.at(-1)).toMatchObject({
    code: 'untradedFactor',
    message: expect.stringContaining('lapses'),
  });
});

test('a later year takes its own states and discount', () => {
  const { scenarios } = simulate(400, 3);
  const positions = [{ instrument: zeroCouponBond({ maturity: 12 }), weight: 10 }];
  const all = portfolioScenarioValues({ positions }, { market, scenarios }, { year: 3 });
  const { indices } = adverseScenarios({ market, scenarios }, { year: 3, count: 60 });
  const valueToday = { value: 10 * bondPrice(0.02, 12) };
  const { valueAtRisk } = replicateValues(
    { market, scenarios, indices, values: indices.map((s) => all[s]), valueToday },
    { year: 3 },
  );
  expectNear(valueAtRisk.value / (valueToday.value - bondPrice(0.02, 3) * Float64Array.from(all).sort()[2]), 1, 0.01);
});

function standardise(values) {
  const { mean, variance } = summarise(values);
  return values.map((value) => (value - mean.value) / Math.sqrt(variance));
}

test('risk factors are extracted as standardised returns', () => {
  const { rates, equity, ...others } = scenarioRiskFactors({ market, scenarios: small.scenarios });
  expect(others).toEqual({});
  for (const [s, value] of standardise(small.riskFactors.rates).entries()) expectNear(rates[s], value, 1e-10);
  for (const [s, value] of standardise(small.paths.map((path) => Math.log(path[1].equity))).entries())
    expectNear(equity[s], value, 1e-10);
});

test("in two dimensions the norm is the paper's, over the root of one less the squared correlation", () => {
  const x = standardise(small.riskFactors.equity);
  const y = standardise(small.shocks.map(({ rates, equity }) => rates + 2 * equity));
  const rho = x.reduce((sum, value, s) => sum + value * y[s], 0) / (x.length - 1);
  const papers = x.map((value, s) => Math.sqrt(value ** 2 + y[s] ** 2 - 2 * rho * value * y[s]));
  const ranked = papers.map((_, s) => s).sort((a, b) => papers[b] - papers[a]);
  // Neither units nor a factor that the others determine may change a norm.
  const riskFactors = { x: x.map((value) => 5 + 100 * value), y, sum: x.map((value, s) => value + y[s]) };
  const { indices, norms } = adverseScenarios({ riskFactors }, { count: 20, normShare: 0 });
  expect(indices).toEqual(ranked.slice(0, 20));
  for (const [i, s] of indices.entries()) expectNear(norms[i], papers[s] / Math.sqrt(1 - rho * rho), 1e-10);
  expect(adverseScenarios({ riskFactors }, { count: 20 }).indices).toEqual(
    ranked.slice(0, 100).filter((_, rank) => rank % 5 === 0),
  );
});

const valid = small.inputFor(ownFunds);

test.each([
  ['values', { values: valid.values.slice(1) }, {}],
  ['values', { indices: [1, 2, 3], values: [1, 2, 3] }, {}],
  ['indices[0]', { indices: valid.indices.with(0, 2000) }, {}],
  ['riskFactors.equity', { riskFactors: { equity: [1, 2] } }, {}],
  ['riskFactors.equity', { riskFactors: { equity: small.shocks.map(() => 0.1) } }, {}],
  ['scenarios.property', { riskFactors: { property: small.riskFactors.rates } }, {}],
  ['standAloneValues[0].riskFactors.stock', { standAloneValues: [{ riskFactors: { stock: -2 }, value: 1 }] }, {}],
  ['constraints', { standAloneValues: [1, 9].map((value) => ({ riskFactors: { equity: -2 }, value })) }, {}],
  ['terms', { riskFactors: { equity: small.shocks.map(({ equity }) => Math.sign(equity)) } }, {}],
  [
    'terms[1]',
    {},
    {
      terms: [
        { rates: 1, equity: 1 },
        { equity: 1, rates: 1 },
      ],
    },
  ],
  ['degree', {}, { terms: [{ rates: 1 }], degree: 2 }],
  ['scenarios', {}, { confidence: 0.9999 }],
  ['longestMaturity', {}, { instruments: plain, longestMaturity: 10 }],
  ['year', {}, { year: 2 }],
])('a fault in %s is named', async (field, input, options) => {
  await expectInputError(() => replicateValues({ ...valid, ...input }, options), field);
});

test('more adverse scenarios than there are scenarios is an error', async () => {
  await expectInputError(() => adverseScenarios({ riskFactors: { equity: [1, 2, 3] } }), 'count', /only 3/);
});

test("a loss can be discounted by each scenario's own deflator", () => {
  const input = small.inputFor(plainValue);
  const options = { instruments: plain, offsetPenalty: 0, discounting: 'deflator' };
  const losses = small.paths.map((path, s) => input.valueToday.value - path[1].deflator * plainValue(path, s));
  expectNear(replicateValues(input, options).valueAtRisk.value, Float64Array.from(losses).sort()[1989], 1e-9);
});

test('the search finds a strike that lies between those of its grid', () => {
  // The grid's one-year strikes are a quarter of a standard deviation apart, and a deep put's kink is sharp.
  const strikes = [0.83, 0.84, 0.85];
  const found = strikes.map((strike) => {
    const equity = small.paths.map((path) => Math.max(strike - path[1].equity, 0));
    const input = {
      ...small.inputFor((_, s) => equity[s]),
      riskFactors: { equity },
      indices: undefined,
      values: equity,
    };
    return replicateValues(input, { degree: 1, longestMaturity: 2 }).subPortfolios[0];
  });
  for (const [i, { positions }] of found.entries()) {
    const largest = positions.reduce((most, position) =>
      Math.abs(position.weight) > Math.abs(most.weight) ? position : most,
    );
    expect(largest.instrument).toMatchObject({ expiry: 1, strike: strikes[i] });
  }
});
