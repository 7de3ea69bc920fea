// A risk model beside the history that it was fitted to, and its back-test.
import type { RiskModelBacktest } from '../../capital/risk-model/backtest.js';
import type { RiskModel } from '../../capital/risk-model/risk-model.js';
import { quantileFunction } from '../../proxy/forecast/margins.js';
import { capitalised, formatPercentage, inWords } from '../wording.js';
import {
  AMBER,
  BLUE,
  DASHES,
  type Drawing,
  GREY,
  heightOfRows,
  INK,
  intervalOf,
  PALETTE,
  type Panel,
  percentTick,
  RED,
  rowsOf,
  thinned,
  wholeTick,
} from './drawing.js';

const BASIS_POINTS = 1e4;
const MOST_POINTS = 400;

const headingOf = (factor: string): string => capitalised(inWords(factor));

/** A date as a year with a fraction, for an axis. */
const yearOf = (date: string): number => Number(date.slice(0, 4)) + Number(date.slice(5, 7)) / 12;
const yearTick = (year: number): string => (Number.isInteger(year) ? String(year) : '');

function historyChart({ observations, moves }: RiskModel): Drawing {
  const panels = moves.map(({ factor, down, up }): Panel => {
    const points = observations.map(({ date, byFactor }) => ({ year: yearOf(date), value: byFactor[factor] }));
    return {
      heading: headingOf(factor),
      height: 170,
      plot: (Plot) => ({
        x: { tickFormat: yearTick },
        marks: [
          Plot.ruleY([0], { stroke: GREY }),
          Plot.ruleY([down.value, up.value], { stroke: RED, strokeDasharray: DASHES }),
          Plot.line(points, { x: 'year', y: 'value', stroke: BLUE }),
        ],
      }),
    };
  });
  return {
    name: 'factor-history',
    title: "Each factor's change over one year",
    description: "By the year's last date. The curve's components are in standard deviations.",
    legend: [
      { label: 'History', colour: BLUE, shape: 'line' },
      { label: "The model's 99.5% moves", colour: RED, shape: 'dashed' },
    ],
    panels,
  };
}

function quantileChart({ observations, margins, factors }: RiskModel): Drawing {
  const panels = margins.map(({ factor, family }, at): Panel => {
    const quantile = quantileFunction(factors[at].margin, `result.factors[${at}].margin`);
    const sorted = observations.map(({ byFactor }) => byFactor[factor]).sort((a, b) => a - b);
    const points = thinned([...sorted.keys()], MOST_POINTS).map((rank) => ({
      model: quantile((rank + 0.5) / sorted.length),
      seen: sorted[rank],
    }));
    return {
      heading: `${headingOf(factor)}: ${inWords(family).replace('student', 'Student')}`,
      height: 220,
      plot: (Plot) => ({
        x: { label: "The model's quantile" },
        marks: [
          Plot.line(points, { x: 'model', y: 'model', stroke: BLUE }),
          Plot.dot(points, { x: 'model', y: 'seen', fill: INK, r: 1.8 }),
        ],
      }),
    };
  });
  return {
    name: 'margin-quantiles',
    title: "History's quantiles against the margins'",
    description:
      'A good margin keeps the dots near the line. Years overlap, so one crisis makes a run of dots. A trend that the model leaves out shifts them all.',
    legend: [
      { label: 'History', colour: INK, shape: 'dot' },
      { label: 'A perfect fit', colour: BLUE, shape: 'line' },
    ],
    panels,
  };
}

function curveCharts({ components, rateMoves }: RiskModel): Drawing[] {
  if (rateMoves.length === 0) return [];
  const x = { label: 'Maturity' };
  const kept = components.filter((component) => component.kept).slice(0, PALETTE.length);
  const loadings: Panel['plot'] = (Plot) => ({
    x,
    marks: [
      Plot.ruleY([0], { stroke: GREY }),
      ...kept.map((component, rank) =>
        Plot.line(
          rateMoves.map(({ maturity }, at) => [maturity, BASIS_POINTS * component.loadings[at]]),
          { stroke: PALETTE[rank], marker: 'dot' },
        ),
      ),
    ],
  });
  const sides = rateMoves.flatMap(({ maturity, down, up, lowestSeen, highestSeen }) =>
    [down, up].map(({ value, standardError }, side) => ({
      ...{ maturity, side, seen: BASIS_POINTS * (side ? highestSeen : lowestSeen) },
      ...intervalOf({ value: BASIS_POINTS * value, standardError: BASIS_POINTS * standardError }),
    })),
  );
  const moves: Panel['plot'] = (Plot) => ({
    x,
    marks: [
      Plot.ruleY([0], { stroke: GREY }),
      Plot.ruleX(sides, { x: 'maturity', y1: 'lower', y2: 'upper', stroke: BLUE }),
      Plot.line(sides, { x: 'maturity', y: 'value', z: 'side', stroke: BLUE, marker: 'dot' }),
      Plot.dot(sides, { x: 'maturity', y: 'seen', stroke: RED, symbol: 'times', r: 5 }),
    ],
  });
  return [
    {
      name: 'rate-moves',
      title: "The rates' 99.5% moves over one year",
      description: 'In basis points.',
      legend: [
        { label: 'Model, with its 95% interval', colour: BLUE, shape: 'line' },
        { label: "History's extremes", colour: RED, shape: 'cross' },
      ],
      panels: [{ plot: moves }],
    },
    {
      name: 'curve-components',
      title: "The curve's principal components",
      description:
        "The move of one standard deviation, in basis points. The legend gives each one's share of the variance.",
      legend: kept.map(({ name, share }, rank) => ({
        label: `${headingOf(name)}, ${formatPercentage(share)}`,
        colour: PALETTE[rank],
        shape: 'line',
      })),
      panels: [{ plot: loadings }],
    },
  ];
}

function correlationCharts({ factors, correlation, fittedCorrelations, repair }: RiskModel): Drawing[] {
  const pairs = factors
    .flatMap(({ name: second }, j) =>
      factors.slice(0, j).map(({ name: first }, i) => {
        const isPair = (pair: { first: string; second: string }): boolean =>
          pair.first === first && pair.second === second;
        const fitted = fittedCorrelations.find(isPair)?.correlation;
        const before = repair?.changes.find(isPair)?.before;
        const label = `${inWords(first)}, ${inWords(second)}`;
        return { label, used: correlation[i][j], before, ...(fitted && intervalOf(fitted)) };
      }),
    )
    .filter(({ used, value }) => used !== 0 || value !== undefined)
    .map((pair, row) => ({ ...pair, row }));
  if (pairs.length === 0) return [];
  const fitted = pairs.filter(({ value }) => value !== undefined);
  const repaired = pairs.filter(({ before }) => before !== undefined);
  const plot: Panel['plot'] = (Plot) => ({
    ...rowsOf(pairs.map(({ label }) => label)),
    x: { label: 'Correlation', domain: [-1, 1], grid: true, clamp: true },
    marks: [
      Plot.ruleX([0], { stroke: GREY }),
      Plot.dot(pairs, { x: 'used', y: 'row', fill: AMBER, r: 5.5 }),
      Plot.ruleY(fitted, { y: 'row', x1: 'lower', x2: 'upper', stroke: INK }),
      Plot.dot(fitted, { x: 'value', y: 'row', fill: INK, r: 2.5 }),
      Plot.dot(repaired, { x: 'before', y: 'row', stroke: RED, symbol: 'times', r: 5 }),
    ],
  });
  return [
    {
      name: 'copula-correlations',
      title: "The copula's correlations",
      description: 'Pairs with no history and a correlation of 0 are not drawn.',
      legend: [
        { label: 'Model', colour: AMBER, shape: 'dot' },
        { label: 'History, with its 95% interval', colour: INK, shape: 'dot' },
        ...(repair ? [{ label: 'Before the repair', colour: RED, shape: 'cross' } as const] : []),
      ],
      panels: [{ height: heightOfRows(pairs.length, 20), plot }],
    },
  ];
}

export function riskModelCharts(model: RiskModel): Drawing[] {
  return [...curveCharts(model), historyChart(model), quantileChart(model), ...correlationCharts(model)];
}

export function backtestCharts({ years, valueAtRisk, confidence, breaches }: RiskModelBacktest): Drawing[] {
  const bars = years.map(({ to, loss, breach }) => ({ year: Number(to.slice(0, 4)), loss: loss.value, breach }));
  const losses: Panel['plot'] = (Plot) => ({
    x: { tickFormat: yearTick },
    marks: [
      ...[false, true].map((isBreach) =>
        Plot.rect(
          bars.filter(({ breach }) => breach === isBreach),
          {
            ...{ x1: ({ year }) => year - 0.4, x2: ({ year }) => year + 0.4 },
            ...{ y1: 0, y2: 'loss', fill: isBreach ? RED : BLUE },
          },
        ),
      ),
      Plot.ruleY([0], { stroke: GREY }),
      Plot.ruleY([valueAtRisk.value], { stroke: INK, strokeDasharray: DASHES }),
    ],
  });
  const ranked = years
    .map(({ percentile }) => percentile.value)
    .sort((a, b) => a - b)
    .map((percentile, rank) => ({ rank: rank + 1, percentile, even: (rank + 1) / (years.length + 1) }));
  const percentiles: Panel['plot'] = (Plot) => ({
    x: { label: 'Years, from the best to the worst', tickFormat: wholeTick },
    y: { domain: [0, 1], tickFormat: percentTick },
    marks: [
      Plot.line(ranked, { x: 'rank', y: 'even', stroke: BLUE }),
      Plot.dot(ranked, { x: 'rank', y: 'percentile', fill: INK }),
    ],
  });
  return [
    {
      name: 'replayed-losses',
      title: "Each year's moves on today's fund",
      description: `The loss of own funds, by direct valuation. Above the value at risk: ${breaches} of ${years.length} years.`,
      legend: [
        { label: 'Loss', colour: BLUE, shape: 'area' },
        { label: 'Breach', colour: RED, shape: 'area' },
        { label: `Value at risk, at ${formatPercentage(confidence)}`, colour: INK, shape: 'dashed' },
      ],
      panels: [{ plot: losses }],
    },
    {
      name: 'replayed-percentiles',
      title: "The years' percentiles in the model",
      description: 'A right model spreads them evenly. Dots above the line on the right show a model that is too mild.',
      legend: [
        { label: 'Year', colour: INK, shape: 'dot' },
        { label: 'Expected', colour: BLUE, shape: 'line' },
      ],
      panels: [{ plot: percentiles }],
    },
  ];
}
