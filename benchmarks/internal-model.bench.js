// internalModelScr with 14 factors on a book of 300 points, against valuations of its scenarios one by one.
import { forecastProxy, internalModelScr, inverseNormal, normalCdf, stress, valueFund } from 'solvency-kit';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { exampleRiskModel as riskModel } from '../examples/support/risk-model.js';
import { mean, overSeeds, rootMeanSquareError } from './measure.js';
import { ACCURACY, accuracy, figures, goal, percent, table } from './tables.js';

const book = { market: bookMarket(), fund: exampleBook({ points: 300, bonds: 50 }) };
const names = riskModel.factors.map(({ name }) => name);

async function ownFunds(point, options) {
  const moved = Object.fromEntries(names.map((name, factor) => [name, point[factor] ?? 0]));
  const written = stress({
    curve: { compounding: 'annual', absolute: { maturities: [1, 10], values: [moved.shortRate, moved.longRate] } },
    volatilities: { rates: moved.rateVolatility, equity: moved.equityVolatility },
    equity: moved.equity,
    property: moved.property,
    spreads: { sovereign: moved.sovereignSpread, corporate: moved.corporateSpread },
    lapses: { relative: moved.lapse, mass: moved.massLapse },
    mortality: { relative: moved.mortality, firstYear: moved.mortalityCatastrophe },
    expenses: { relative: moved.expense, inflation: moved.expenseInflation },
  });
  return (await valueFund({ ...book, stress: written }, options)).ownFunds.value;
}

/** A proxy only picks the scenarios that could be near the quantile. Every twelfth is revalued, and they are ranked anew. */
async function directValueAtRisk(proxy) {
  const [count, regionSize, step] = [2 ** 20, 6000, 12];
  const margins = Object.fromEntries(riskModel.factors.map(({ name, margin }) => [name, margin]));
  const options = { count, regionSize, standAlone: false, seed: 'reference' };
  const { capitalRegion } = await forecastProxy(proxy, { margins, correlation: riskModel.correlation }, options);
  const today = await ownFunds([], { paths: 65_536, seed: 'today' });
  const losses = [];
  for (let rank = step / 2; rank < regionSize; rank += step)
    losses.push(today - (await ownFunds(capitalRegion[rank].point, { paths: 512, seed: `scenario ${rank}` })));
  const middle = losses.length / 2;
  return mean(losses.sort((a, b) => a - b).slice(middle - 5, middle + 5));
}

function linear(knots, values, at) {
  const next = Math.max(1, knots.findLastIndex((knot, index) => knot <= at && index < knots.length - 1) + 1);
  return (
    values[next - 1] + ((values[next] - values[next - 1]) * (at - knots[next - 1])) / (knots[next] - knots[next - 1])
  );
}

function valueAtScore(margin, score) {
  if (margin.kind === 'normal') return margin.mean + margin.standardDeviation * score;
  if (margin.kind === 'lognormal') return margin.shift + Math.exp(margin.logMean + margin.logStandardDeviation * score);
  return linear(margin.probabilities, margin.values, normalCdf(score));
}

/** From five direct valuations along each factor, so that a loss on both sides counts. */
async function directStandAlone() {
  const options = { paths: 8192, seed: 'alone' };
  const today = await ownFunds([], options);
  const scores = [0.0002, 0.005, 0.5, 0.995, 0.9998].map((probability) => inverseNormal(probability));
  const grid = Array.from({ length: 100_000 }, (_, index) => inverseNormal((index + 0.5) / 100_000));
  const capitals = [];
  for (const [factor, { margin }] of riskModel.factors.entries()) {
    const losses = [];
    for (const score of scores) {
      const point = names.map((_, other) => (other === factor ? valueAtScore(margin, score) : 0));
      losses.push(today - (await ownFunds(point, options)));
    }
    capitals.push(Float64Array.from(grid, (score) => linear(scores, losses, score)).sort()[99_499]);
  }
  return capitals;
}

const runs = await overSeeds(10, async (seed) => {
  const inputs = { ...book, riskModel, undertaking: bookUndertaking };
  const options = { budget: 200_000, standardFormulaPaths: 256, seed };
  const { valueAtRisk, standAlone, contributions, proxy } = await internalModelScr(inputs, options);
  return { valueAtRisk, standAlone, contributions, proxy };
});
const truth = await directValueAtRisk(runs[0].proxy);
const capitals = await directStandAlone();

const valuesAtRisk = runs.map(({ valueAtRisk }) => valueAtRisk);
table(
  ['Figure', 'Direct, in millions', ...ACCURACY],
  [['Value at risk', truth / 1e6, ...accuracy(valuesAtRisk, truth, 0.01)]],
);
table(
  ['Stand-alone capital, in millions', 'Direct', 'Error', 'Mean standard error', 'Worst miss over its allowance'],
  names.map((name, factor) => {
    const estimates = runs.map(({ standAlone }) => standAlone[name]);
    const misses = estimates.map(
      ({ value, standardError }) => Math.abs(value - capitals[factor]) / Math.max(3 * standardError, 0.01 * truth),
    );
    return [
      `\`${name}\``,
      capitals[factor] / 1e6,
      rootMeanSquareError(estimates, capitals[factor]) / 1e6,
      mean(estimates.map(({ standardError }) => standardError)) / 1e6,
      goal(Math.max(...misses), { atMost: 1 }),
    ];
  }),
);
figures({
  'Largest remainder of the contributions, as a share of the value at risk': percent(
    Math.max(...runs.map(({ contributions }) => Math.abs(contributions.remainder.value))) / truth,
  ),
});
