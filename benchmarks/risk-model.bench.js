// A risk model fitted to the euro's history, beside the standard formula, and its back-test on the example book.
import { backtestRiskModel, eu2026Rules, eu2027Rules, fitRiskModel, shockCurve, zeroRate } from 'solvency-kit';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { simulatedHistory } from '../test/support/histories.js';
import { history, maturities, series } from './euro-history.js';
import { coverage } from './measure.js';
import { percent, shown, table } from './tables.js';

const options = {
  rates: { series, maturities, compounding: 'continuous' },
  factors: [{ name: 'equity', series: 'stoxx' }],
};
const book = { market: bookMarket(), fund: exampleBook({ points: 300, bonds: 100 }) };
const riskModel = await fitRiskModel(history, options);

const { curve } = book.market.rates;
const rate = (of, years) => zeroRate(of, years, 'annual');
const shock = (rules, side, years) =>
  rate(shockCurve(curve, side, rules, { acceptOtherExtrapolation: true }), years) - rate(curve, years);
const points = (move) => Math.round(1e4 * move);
const rows = riskModel.rateMoves.flatMap((moves) =>
  ['down', 'up'].map((side) => [
    `${moves.maturity}-year rate ${side}, in basis points`,
    `${points(moves[side].value)} ± ${points(moves[side].standardError)}`,
    points(side === 'down' ? moves.lowestSeen : moves.highestSeen),
    ...[eu2026Rules, eu2027Rules].map((rules) => points(shock(rules, side, moves.maturity))),
  ]),
);
const { down, lowestSeen } = riskModel.moves.at(-1);
const equity = [eu2026Rules, eu2027Rules].map((rules) => percent(-rules.equity.type1));
table(
  ['One-year move', 'Model, at 99.5%', 'Worst in history', 'Rules of 2026', 'Rules of 2027'],
  [...rows, ['Equity down', `${percent(down.value)} ± ${percent(down.standardError)}`, percent(lowestSeen), ...equity]],
);

const millions = ({ value, standardError }) => `${shown(value / 1e6)}m ± ${(standardError / 1e6).toFixed(1)}m`;
const tests = [];
for (const model of [riskModel, await fitRiskModel(history, { ...options, to: '2021-12-31' })]) {
  const { valueAtRisk, years, pValue } = await backtestRiskModel({ ...book, riskModel: model, history });
  const worst = years.toSorted((a, b) => b.loss.value - a.loss.value).slice(0, 2);
  const yearOf = ({ to }) => to.slice(0, 4);
  tests.push([
    `${model.period.from} to ${model.period.to}`,
    millions(valueAtRisk),
    worst
      .map((year) => `${yearOf(year)}: ${millions(year.loss)}, at ${(100 * year.percentile.value).toFixed(2)}%`)
      .join('; '),
    `${
      years
        .filter(({ breach }) => breach)
        .map(yearOf)
        .join(', ') || 'None'
    }, of ${years.length} years`,
    pValue,
  ]);
}
table(['Fitted to', 'Value at risk', 'Worst years, with their percentiles', 'Breaches', 'p-value'], tests);

// Monthly random walks of two indices, whose returns are normal.
const [volatility, correlation] = [0.2, 0.5];
const step = (random) => {
  const [first, second] = [0, 1].map(() => (volatility * random.normal()) / Math.sqrt(12));
  return { equity: first, property: correlation * first + Math.sqrt(1 - correlation ** 2) * second };
};
const factors = ['equity', 'property'].map((name) => ({ name, series: name }));
const honesty = [];
for (const years of [10, 20, 50]) {
  const fits = [];
  for (let seed = 0; seed < 200; seed++)
    fits.push(
      await fitRiskModel(simulatedHistory({ years, seed, starts: { equity: 1, property: 1 }, step }), { factors }),
    );
  const within = (read, truth) => percent(coverage(fits.map(read), truth));
  const share = (test) => percent(fits.filter(test).length / fits.length);
  honesty.push([
    years,
    within(({ margins }) => margins[0].standardDeviation, volatility),
    within(({ moves }) => moves[0].down, Math.expm1(-2.5758 * volatility)),
    within(({ fittedCorrelations }) => fittedCorrelations[0].correlation, correlation),
    share(({ margins }) => margins[0].family !== 'normal'),
    share(({ copula }) => copula.family !== 'gaussian'),
  ]);
}
table(
  [
    'Years simulated',
    'Volatility within two errors',
    '99.5% fall within two',
    'Correlation within two',
    'Wrong margin',
    'Wrong copula',
  ],
  honesty,
);
