// Section 6 of Devineau and Chauvigny on the benchmark fund: each method's one-year capital, error and cost.
// The argument is each method's budget of paths. Try 2000000: at the default, noise hides the smaller differences.
import {
  formatPortfolio,
  generateScenarios,
  nestedScr,
  portfolioScenarioValues,
  replicateCashFlows,
  replicatedScr,
  riskMeasures,
  scenarioArrays,
  scenarioSet,
  traceFund,
  valueFund,
} from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { printTable } from './support/print.js';

const budget = Number(process.argv[2] ?? 30_000);
const outerPaths = Math.min(262_144, Math.max(8192, Math.floor(budget / 8)));
const market = benchmarkMarket();
const inputs = { market, fund: benchmarkFund() };
// From an independent implementation, within 0.0001.
const CAPITAL = 0.01395;

const percent = (share) => `${(100 * share).toFixed(2)}%`;
const rows = [];
const add = (method, { valueAtRisk }, paths) =>
  rows.push({ method, capital: valueAtRisk, error: percent(valueAtRisk.value / CAPITAL - 1), paths });

const nested = await nestedScr(inputs, { budget });
add('nested simulation', nested, nested.paths);

// Section 6.2.1.
const own = await replicatedScr(inputs, { budget, outerPaths });
add('parametric form', own.parametricForm, own.paths);
add('portfolio for own funds', own, own.paths);

// Section 6.2.2, with the same instruments, and then with no options among them.
const instruments = own.portfolio.positions.map(({ instrument }) => instrument);
const liabilitiesWith = (some) => replicatedScr(inputs, { budget, outerPaths, target: 'liabilities', instruments: some });
const owed = await liabilitiesWith(instruments);
add('portfolio for liabilities', owed, owed.paths);
const linear = await liabilitiesWith(instruments.filter((instrument) => !('strike' in instrument)));
add('the same, without options', linear, linear.paths);

// Section 6.2.3: the present values of the profits on risk-neutral paths, with and without eight shocked values.
const traces = [];
while (traces.length < Math.min(1000, budget / 200)) traces.push(await traceFund(inputs, { path: traces.length }));
const series = (name, today) => traces.map(({ years }) => [today, ...years.map((year) => year[name])]);
const target = {
  market,
  instruments,
  scenarios: scenarioSet({
    curve: market.rates.curve,
    deflators: series('deflator', 1),
    equity: series('equityIndex', 1),
    shortRates: series('shortRate', 0.02),
  }),
  presentValues: traces.map(({ ownFunds }) => ownFunds),
  valueToday: { value: own.ownFunds.value, tolerance: 0.01 },
};
const shift = (absolute) => ({ curve: { compounding: 'continuous', absolute } });
const stresses = [...[-0.25, -0.1, 0.1, 0.25].map((equity) => ({ equity })), ...[-0.006, -0.003, 0.003, 0.006].map(shift)];
const stressedValues = [];
let shockedPaths = 0;
for (const stress of stresses) {
  const { ownFunds, paths } = await valueFund({ ...inputs, stress }, { paths: Math.floor(budget / 16) });
  stressedValues.push({ stress, value: ownFunds.value, absoluteTolerance: 0.01 * own.ownFunds.value });
  shockedPaths += paths;
}
const scenarios = await generateScenarios(market, { years: 1, paths: outerPaths, measure: 'realWorld' });
const { deflators } = scenarioArrays(scenarios);
for (const [method, shocked, paths] of [
  ['present values', [], traces.length],
  ['present values and shocks', stressedValues, traces.length + shockedPaths],
]) {
  const { portfolio } = replicateCashFlows({ ...target, stressedValues: shocked }, { match: 'presentValue', offsetPenalty: 1e-4 });
  const values = portfolioScenarioValues(portfolio, { market, scenarios });
  add(method, riskMeasures(values.map((value, index) => own.ownFunds.value - deflators[index][1] * value)), paths);
}

printTable(`The one-year capital at 99.5%, against ${CAPITAL}`, rows);
console.log("  For present values, ± is the quantile's sampling error alone, without that of the fit.");

const liabilities = owed.fit.constraints[0].target;
printTable(
  `The liabilities are ${(liabilities / CAPITAL).toFixed(0)} times the capital, and so multiply their error`,
  Object.entries({ 'with options': owed, 'without options': linear }).map(([portfolio, { valueAtRisk, fit }]) => ({
    portfolio,
    'R squared': fit.crossValidated.rSquared.toFixed(4),
    'error in the liabilities': percent((valueAtRisk.value - CAPITAL) / liabilities),
    'error in the capital': percent(valueAtRisk.value / CAPITAL - 1),
  })),
);
console.log(`\nThe portfolio for own funds\n${formatPortfolio(own.portfolio, market)}`);
