// The accuracy of replicateValues over seeds, on own funds whose quantile is known, from 150 noisy values.
import {
  adverseScenarios,
  discountFactor,
  generateScenarios,
  inverseNormal,
  randomStream,
  replicateValues,
  scenarioRiskFactors,
} from 'solvency-kit';
import { benchmarkMarket } from '../examples/support/benchmark.js';
import { mean, overSeeds } from './measure.js';
import { ACCURACY, accuracy, table } from './tables.js';

const market = benchmarkMarket();
const discount = discountFactor(market.rates.curve, 1);
const paths = 65_536;
const TAIL = inverseNormal(0.005);
const NOISE = 0.1;

// Own funds rise with one standard normal mix of the factors, so their quantile is that of the mix.
const profile = (mix) => 20 + 2 * mix - 3 * Math.log1p(Math.exp(-2 * (mix + 1)));
const grid = Array.from({ length: 100_000 }, (_, i) => inverseNormal((i + 0.5) / 100_000));
const today = discount * mean(grid.map(profile));
const truth = today - discount * profile(TAIL);

const variants = {
  'The defaults': {},
  'The very top norms': { normShare: 0 },
  'No cross terms': { crossTerms: false },
};
const runs = await overSeeds(20, async (seed) => {
  const scenarios = await generateScenarios(market, { years: 1, paths, seed });
  const { rates, equity } = scenarioRiskFactors({ market, scenarios });
  const correlation = mean(rates.map((rate, s) => rate * equity[s]));
  const ownFunds = ({ rates = 0, equity = 0 }) =>
    profile((0.6 * rates + 0.8 * equity) / Math.sqrt(1 + 0.96 * correlation));
  const standAloneValues = [{ rates: TAIL }, { equity: TAIL }].map((riskFactors) => ({
    riskFactors,
    value: ownFunds(riskFactors),
  }));
  return Object.values(variants).map(({ normShare, crossTerms }) => {
    const { indices } = adverseScenarios({ market, scenarios }, { normShare });
    const { normal } = randomStream('noise', seed);
    const values = indices.map((s) => ownFunds({ rates: rates[s], equity: equity[s] }) + NOISE * normal());
    return replicateValues(
      { market, scenarios, indices, values, valueToday: { value: today }, standAloneValues },
      { crossTerms },
    );
  });
});

const rows = Object.keys(variants).map((name, variant) => {
  const portfolio = runs.map((run) => run[variant].valueAtRisk);
  const [error, , covered] = accuracy(
    runs.map((run) => run[variant].parametricForm.valueAtRisk),
    truth,
  );
  return [name, ...accuracy(portfolio, truth, variant === 0 && 0.02), error, covered];
});
table(['Value at risk with', ...ACCURACY, "The parametric form's error", 'Within two'], rows);
