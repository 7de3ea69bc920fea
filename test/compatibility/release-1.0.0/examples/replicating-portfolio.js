// Two replicating portfolios from plain figures, as another projection system would supply them.
import {
  adverseScenarios,
  discountFactor,
  formatPortfolio,
  generateScenarios,
  indexOption,
  randomStream,
  replicateCashFlows,
  replicateValues,
  riskMeasures,
  scenarioArrays,
  scenarioRiskFactors,
  validateReplication,
  zeroCouponBond,
} from 'solvency-kit';
import { benchmarkMarket } from './support/benchmark.js';
import { printTable } from './support/print.js';

const market = benchmarkMarket();

// A bond pays, after five years, 60% of the rise in the index's average over the last two. Its cash flows are matched.
function equityLinked(scenarios) {
  return scenarioArrays(scenarios).equity.map((index) => [
    0,
    0,
    0,
    0,
    100 + 60 * Math.max((index[4] + index[5]) / 2 - 1, 0),
  ]);
}

const [fitting, fresh] = await Promise.all(
  [1, 2].map((seed) => generateScenarios(market, { years: 5, paths: 1024, seed })),
);
const calls = [4, 5].flatMap((expiry) =>
  [0.9, 1, 1.1].map((strike) => indexOption({ index: 'equity', type: 'call', expiry, strike })),
);
const matching = { match: 'presentValue' };
const usual = replicateCashFlows(
  {
    market,
    scenarios: fitting,
    instruments: [zeroCouponBond({ maturity: 5 }), ...calls],
    cashFlows: equityLinked(fitting),
  },
  { ...matching, bounds: { minimum: 0 } },
);
const { outOfSample } = validateReplication(
  usual.portfolio,
  { market, scenarios: fresh, cashFlows: equityLinked(fresh) },
  matching,
);
console.log(formatPortfolio(usual.portfolio, market));
console.log(
  `R-squared: ${usual.fit.inSample.rSquared.toFixed(4)} in sample, ${outOfSample.rSquared.toFixed(4)} out of it\n`,
);

// Own funds in a year fall with equity, and with a large move of rates either way. Only 150 noisy values are used.
const scenarios = await generateScenarios(market, { years: 1, paths: 16_384, measure: 'realWorld' });
const { rates, equity } = scenarioRiskFactors({ market, scenarios });
const guarantee = (depth) => Math.log1p(Math.exp(2 * depth)) / 2;
const ownFunds = rates.map(
  (rate, s) =>
    25 + 1.6 * equity[s] - 1.2 * guarantee(-equity[s] - 1) - 2 * guarantee(rate - 0.5) - guarantee(-rate - 0.5),
);
const discount = discountFactor(market.rates.curve, 1);
const today = (discount * ownFunds.reduce((sum, value) => sum + value)) / ownFunds.length;

const { indices } = adverseScenarios({ market, scenarios });
const noise = randomStream('valuations');
const values = indices.map((scenario) => ownFunds[scenario] + 0.1 * noise.normal());
const result = replicateValues({ market, scenarios, indices, values, valueToday: { value: today } });
console.log(formatPortfolio(result.portfolio, market));
printTable('Value at risk', [
  { from: 'the parametric form', capital: result.parametricForm.valueAtRisk },
  { from: 'the portfolio', capital: result.valueAtRisk },
  {
    from: 'every scenario',
    capital: riskMeasures(ownFunds.map((value) => today - discount * value)).valueAtRisk.value.toFixed(5),
  },
]);
for (const { message } of [...usual.fit.warnings, ...result.fit.warnings]) console.log(message);
