import { quantileIndex } from '../../math/statistics/quantile.js';
import type { MartingaleBand, MartingaleTest } from '../../models/scenarios/martingale-test.js';
import { acrossScenarios, type ScenarioData } from '../../models/scenarios/scenario-data.js';
import { formatNumber, formatPercentage } from '../wording.js';
import {
  amountTick,
  BLUE,
  type Drawing,
  GREY,
  INK,
  MIDDLE,
  PALE,
  type Panel,
  percentTick,
  RED,
  thinned,
} from './drawing.js';

const FAN_SERIES = {
  equity: 'Equity index',
  property: 'Property index',
  shortRates: 'Short rate',
  deflators: 'Deflator',
} as const;

const PROBABILITIES = [0.05, 0.25, 0.5, 0.75, 0.95];

function fanChart(data: ScenarioData, series: keyof typeof FAN_SERIES): Drawing {
  const { scenarios, times, measure } = data;
  const dates = thinned([...times.keys()], 121).map((date) => {
    const values = acrossScenarios(data[series] as Float64Array, date, scenarios);
    const sorted = values.slice().sort();
    return {
      time: times[date],
      levels: PROBABILITIES.map((probability) => sorted[quantileIndex(scenarios, probability)]),
    };
  });
  const level = (index: number) => (date: (typeof dates)[number]) => date.levels[index];
  const plot: Panel['plot'] = (Plot) => ({
    x: { label: 'Year' },
    y: { tickFormat: series === 'shortRates' ? percentTick : amountTick, grid: false },
    marks: [
      Plot.areaY(dates, { x: 'time', y1: level(0), y2: level(4), fill: PALE }),
      Plot.areaY(dates, { x: 'time', y1: level(1), y2: level(3), fill: MIDDLE }),
      Plot.gridY({ stroke: INK, strokeOpacity: 0.1 }),
      Plot.ruleY([0]),
      Plot.line(dates, { x: 'time', y: level(2), stroke: BLUE, strokeWidth: 2 }),
    ],
  });
  return {
    name: `fan-${series}`,
    title: `${FAN_SERIES[series]} in the scenarios`,
    description: `Percentiles at each date of ${formatNumber(scenarios)} ${measure === 'realWorld' ? 'real-world' : 'risk-neutral'} scenarios.`,
    legend: [
      { label: 'Median', colour: BLUE, shape: 'line' },
      { label: '25% to 75%', colour: MIDDLE, shape: 'area' },
      { label: '5% to 95%', colour: PALE, shape: 'area' },
    ],
    panels: [{ heading: FAN_SERIES[series], plot }],
  };
}

export function fanCharts(data: ScenarioData): Drawing[] {
  const names = Object.keys(FAN_SERIES) as (keyof typeof FAN_SERIES)[];
  return names.filter((series) => data[series]).map((series) => fanChart(data, series));
}

export const bandDescription = (outside: number, tested: number): string =>
  `Each mean's gap to today's price, as a share of that price. ${formatNumber(outside)} of ${formatNumber(tested)} means are outside their own band. A few may be, by chance.`;

export function bandLegend(confidence: number): Drawing['legend'] {
  return [
    { label: `${formatPercentage(confidence)} band`, colour: PALE, shape: 'area' },
    { label: 'Mean inside it', colour: INK, shape: 'dot' },
    { label: 'Mean outside it', colour: RED, shape: 'cross' },
  ];
}

export function bandPanel(heading: string, bands: readonly MartingaleBand[]): Panel {
  // As shares of the price, since the band is far too thin to see beside the price itself.
  const gaps = bands.map(({ time, expected, mean, lower, upper, inside }) => {
    const [gap, low, high] = [mean.value, lower, upper].map((value) => value / expected - 1);
    return { time, gap, low, high, inside };
  });
  return {
    heading,
    plot: (Plot) => ({
      x: { label: 'Year', zero: true },
      y: { tickFormat: percentTick },
      marks: [
        Plot.areaY(gaps, { x: 'time', y1: 'low', y2: 'high', fill: PALE }),
        gaps.length === 1
          ? Plot.ruleX(gaps, { x: 'time', y1: 'low', y2: 'high', stroke: PALE, strokeWidth: 40 })
          : null,
        Plot.ruleY([0], { stroke: GREY }),
        Plot.dot(
          gaps.filter(({ inside }) => inside),
          { x: 'time', y: 'gap', fill: INK, r: 2.2 },
        ),
        Plot.dot(
          gaps.filter(({ inside }) => !inside),
          { x: 'time', y: 'gap', stroke: RED, strokeWidth: 2, symbol: 'times', r: 4 },
        ),
      ],
    }),
  };
}

export function martingaleChart(test: MartingaleTest): Drawing {
  const { deflators, equity, property = [], further = {}, bonds = [], passed, outside, tested, confidence } = test;
  const longest = bonds.reduce((most, { maturity }) => Math.max(most, maturity), 0);
  const series: [string, readonly MartingaleBand[]][] = [
    ['Deflator', deflators],
    ['Deflated equity index', equity],
    ['Deflated property index', property],
    ...Object.entries(further).map(([name, bands]): (typeof series)[number] => [`Deflated ${name}`, bands]),
    [`Deflated ${formatNumber(longest)}-year bond, the longest`, bonds.filter(({ maturity }) => maturity === longest)],
  ];
  return {
    name: 'martingale-test',
    title: `Martingale test: ${passed ? 'passed' : 'failed'}`,
    description: bandDescription(outside, tested),
    legend: bandLegend(confidence),
    panels: series.filter(([, bands]) => bands.length > 0).map(([heading, bands]) => bandPanel(heading, bands)),
  };
}
