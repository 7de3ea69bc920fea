// Section 6 of Devineau and Chauvigny on the benchmark fund: each method's one-year capital, error and cost.
// The argument is each method's budget of paths. Try 2000000: at the default, noise hides the smaller differences.
import {
  formatPortfolio,
  generateScenarios,
  lsmcScr,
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

const budget = Number(process.argv[2] ?? 20_000);
const outerPaths = Math.min(262_144, Math.max(4096, Math.floor(budget / 8)));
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
const regression = await lsmcScr(inputs, { budget, outerPaths });
add('least-squares Monte Carlo', regression, regression.paths);

// Section 6.2.1.
const own = await replicatedScr(inputs, { budget, outerPaths });
add('parametric form', own.parametricForm, own.paths);
add('portfolio for own funds', own, own.paths);

// Section 6.2.2, with the same instruments.
const instruments = own.portfolio.positions.map(({ instrument }) => instrument);
const owed = await replicatedScr(inputs, { budget, outerPaths, target: 'liabilities', instruments });
add('portfolio for liabilities', owed, owed.paths);

// Section 6.2.3: present values on risk-neutral paths, with and without eight shocked values.
const traces = [];
while (traces.length < Math.min(1000, budget / 200)) traces.push(await traceFund(inputs, { path: traces.length }));
const series = (name, today) => traces.map(({ years }) => [today, ...years.map((year) => year[name])]);
const riskNeutral = scenarioSet({
  curve: market.rates.curve,
  deflators: series('deflator', 1),
  equity: series('equityIndex', 1),
  shortRates: series('shortRate', 0.02),
});
// A move in the short rate fades along the curve, as it does in the model.
const maturities = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50];
const rateShock = (move) => {
  const values = maturities.map((years) => (move * -Math.expm1(-0.2 * years)) / (0.2 * years));
  return { curve: { compounding: 'continuous', absolute: { maturities, values } } };
};
const stresses = [
  ...[-0.25, -0.1, 0.1, 0.25].map((equity) => ({ equity })),
  ...[-0.024, -0.012, 0.012, 0.024].map(rateShock),
];
const shocked = [];
for (const stress of stresses) shocked.push(await valueFund({ ...inputs, stress }, { paths: Math.floor(budget / 16) }));

const scenarios = await generateScenarios(market, { years: 1, paths: outerPaths, measure: 'realWorld' });
const { deflators } = scenarioArrays(scenarios);
const later = (portfolio) => portfolioScenarioValues(portfolio, { market, scenarios });
const capitalOf = (ownFunds) => riskMeasures(ownFunds.map((value, i) => own.ownFunds.value - deflators[i][1] * value));

function matchPresentValues(figure, today, shocks) {
  const absoluteTolerance = 0.02 * own.ownFunds.value;
  const { portfolio } = replicateCashFlows(
    {
      market,
      instruments,
      scenarios: riskNeutral,
      presentValues: traces.map((trace) => trace[figure]),
      valueToday: { value: today, absoluteTolerance },
      stressedValues: shocks.map((sheet, i) => ({
        stress: stresses[i],
        value: sheet[figure].value,
        absoluteTolerance,
      })),
    },
    { match: 'presentValue', offsetPenalty: 1e-3 },
  );
  return later(portfolio);
}
const withShocks = shocked.reduce((sum, { paths }) => sum + paths, traces.length);
add("profits' present values", capitalOf(matchPresentValues('ownFunds', own.ownFunds.value, [])), traces.length);
add('the same, with shocks', capitalOf(matchPresentValues('ownFunds', own.ownFunds.value, shocked)), withShocks);

// The usual practice: replicate the liabilities' present values, and take them from the assets.
const liabilities = owed.fit.constraints[0].target;
const assets = later({ positions: [...own.portfolio.positions, ...owed.portfolio.positions] });
const usual = capitalOf(matchPresentValues('bestEstimate', liabilities, []).map((value, i) => assets[i] - value));
add("liabilities' present values", usual, traces.length);

printTable(`The one-year capital at 99.5%, against ${CAPITAL}`, rows);
console.log("  For present values, ± is the quantile's sampling error alone, without that of the fit.");

printTable(
  `The liabilities are ${(liabilities / CAPITAL).toFixed(0)} times the capital, and so multiply their error`,
  Object.entries({ 'values in one year': owed, 'present values': usual }).map(([fit, { valueAtRisk }]) => ({
    'liabilities fitted to': fit,
    'error in the liabilities': percent((valueAtRisk.value - CAPITAL) / liabilities),
    'error in the capital': percent(valueAtRisk.value / CAPITAL - 1),
  })),
);
console.log(`\nThe portfolio for own funds\n${formatPortfolio(own.portfolio, market)}`);
