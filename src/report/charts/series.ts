// Simulated figures against time or level.

import type { FundValuation } from '../../alm/valuation/value-fund.js';
import type { FutureScrProfile } from '../../capital/future/future-scr.js';
import type { Estimate } from '../../core/estimate.js';
import type { MultilevelRow } from '../../estimators/multilevel/multilevel-expectation.js';
import type { CapitalNode } from '../../standard-formula/tree.js';
import { capitalised, formatNumber, labelOf } from '../wording.js';
import {
  BLUE,
  compact,
  type Drawing,
  heightOfRows,
  intervalOf,
  PALETTE,
  type Panel,
  rowsOf,
  tickIn,
  wholeTick,
} from './drawing.js';

/** A line for each key that is not always zero, in a band of its 95% interval. */
function yearly<Key extends string>(
  rows: readonly ({ readonly year: number } & Readonly<Record<Key, Estimate>>)[],
  keys: readonly Key[],
  heading: string,
): Pick<Drawing, 'legend' | 'panels' | 'hasAmounts'> {
  const lines = keys
    .map((key, i) => ({
      key,
      colour: PALETTE[i],
      points: rows.map((row) => ({ year: row.year, ...intervalOf(row[key]) })),
    }))
    .filter(({ points }, i) => i === 0 || points.some(({ value }) => value !== 0));
  const plot: Panel['plot'] = (Plot, money) => ({
    y: { tickFormat: tickIn(money) },
    x: { label: 'Year', tickFormat: wholeTick, tickSize: 0, tickPadding: 8 },
    marks: [
      Plot.ruleY([0]),
      lines.map(({ colour, points }) => [
        Plot.areaY(points, { x: 'year', y1: 'lower', y2: 'upper', fill: colour, fillOpacity: 0.18 }),
        Plot.line(points, { x: 'year', y: 'value', stroke: colour, strokeWidth: 2 }),
        points.length <= 20 ? Plot.dot(points, { x: 'year', y: 'value', fill: colour }) : null,
      ]),
    ],
  });
  const legend = lines.map(({ key, colour }) => ({ label: labelOf([key]), colour, shape: 'line' as const }));
  return { hasAmounts: true, legend: legend.length > 1 ? legend : [], panels: [{ heading, plot }] };
}

export function scrOverTime({ profile }: FutureScrProfile): Drawing {
  return {
    name: 'scr-over-time',
    title: 'Expected market SCR over time',
    description: 'The SCR and the charges that it aggregates. Each band is a 95% interval.',
    ...yearly(profile, ['scr', 'equity', 'interest', 'property', 'spread'], 'Expected charge'),
  };
}

export function riskMarginRunOff(tree: CapitalNode): Drawing[] {
  const rows = tree.children.map(({ inputs }, year) => ({
    year,
    scr: { value: Number(inputs.scr), standardError: 0 },
  }));
  if (rows.length === 0 || rows.some(({ scr }) => Number.isNaN(scr.value))) return [];
  const description = "The reference undertaking's SCR, on which the cost of capital is charged.";
  return [
    { name: 'risk-margin', title: 'SCR over time, for the risk margin', description, ...yearly(rows, ['scr'], 'SCR') },
  ];
}

export function cashFlowChart({ cashFlows }: FundValuation): Drawing {
  const closing = cashFlows[cashFlows.length - 1];
  // The closing pays out all that is left, and would flatten every other year.
  const years = cashFlows.length > 1 ? cashFlows.slice(0, -1) : cashFlows;
  const leftOut = ` The closing in year ${closing.year}, with benefits of ${compact(closing.benefits.value, 4)}, is not drawn.`;
  return {
    name: 'cash-flows',
    title: 'Cash flows by year',
    description: `Deflated along each path, with 95% intervals.${years === cashFlows ? '' : leftOut}`,
    ...yearly(years, ['benefits', 'guaranteedBenefits', 'profit', 'expenses', 'premiums'], 'Present value'),
  };
}

/** Giles's diagnostic plots, for one output of the estimator. */
export function levelsChart(levels: readonly MultilevelRow[], output: number, subject: string): Drawing {
  const panel = (heading: string, read: (level: MultilevelRow) => number): Panel => {
    const points = levels.map((level, x) => ({ x, y: read(level) })).filter(({ y }) => y > 0);
    const powers = points.length > 0 ? points.map(({ y }) => Math.log10(y)) : [0];
    const low = Math.floor(Math.min(...powers));
    const high = Math.max(Math.ceil(Math.max(...powers)), low + 1);
    const stride = Math.ceil((high - low) / 5);
    const ticks = Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, i) =>
      Number(`1e${low + i * stride}`),
    );
    const tickFormat = (value: number): string => (low < -3 || high > 12 ? value.toExponential(0) : compact(value));
    return {
      heading,
      plot: (Plot) => ({
        x: {
          type: 'point',
          domain: [...levels.keys()],
          label: 'Inner paths of the level',
          tickFormat: (level) => formatNumber(levels[level].innerPaths),
        },
        y: { type: 'log', domain: [10 ** low, 10 ** high], nice: false, ticks, tickFormat },
        marks: [
          Plot.line(points, { x: 'x', y: 'y', stroke: BLUE }),
          Plot.dot(points, { x: 'x', y: 'y', fill: BLUE, r: 4 }),
        ],
      }),
    };
  };
  return {
    name: 'levels',
    title: `Multilevel levels of ${subject}`,
    description:
      'The first level estimates the figure, and each later one corrects it. Corrections and their variances should fall. The scales are logarithmic, so a zero is not drawn.',
    panels: [
      panel('Size of the mean', ({ mean }) => Math.abs(mean[output])),
      panel('Variance of one outer scenario', ({ variance }) => variance[output]),
      panel('Outer scenarios', ({ outerPaths }) => outerPaths),
    ],
  };
}

export function sensitivityChart(byStress: readonly { stress: string; change: Estimate }[], year: number): Drawing {
  const rows = byStress.map(({ stress, change }) => ({ label: capitalised(stress), change }));
  return changeBars(rows, `Sensitivities of the expected market SCR at year ${year}`, 'Change in the SCR');
}

export function changeBars(rows: readonly { label: string; change: Estimate }[], title: string, axis: string): Drawing {
  const bars = rows.map(({ change }, row) => ({ row, ...intervalOf(change) }));
  const labels = rows.map(({ label }) => label);
  const plot: Panel['plot'] = (Plot) => ({
    ...rowsOf(labels),
    x: { label: axis, grid: true, nice: true, ticks: 6 },
    marks: [
      Plot.barX(bars, { x: 'value', y: 'row', fill: BLUE, fillOpacity: 0.6 }),
      Plot.ruleY(bars, { x1: 'lower', x2: 'upper', y: 'row', strokeWidth: 1.5 }),
      Plot.ruleX([0]),
    ],
  });
  return {
    name: 'sensitivities',
    title,
    description: 'Stressed less base, with its 95% interval. ',
    panels: [{ height: heightOfRows(bars.length, 34), plot }],
  };
}

/** Each year's row has the change in both values for a basis point on that year's zero rate. */
export function keyRateChart(
  keyRates: readonly { year: number; ownFunds: Estimate; bestEstimate: Estimate }[],
): Drawing {
  const panelOf = (key: 'ownFunds' | 'bestEstimate'): Panel => {
    const bars = keyRates.map((row) => ({ year: row.year, ...intervalOf(row[key]) }));
    return {
      heading: labelOf([key]),
      plot: (Plot) => ({
        x: { label: 'Maturity in years', tickFormat: wholeTick, tickSize: 0, tickPadding: 8 },
        marks: [
          Plot.rectY(bars, {
            x1: ({ year }) => year - 0.4,
            x2: ({ year }) => year + 0.4,
            y: 'value',
            fill: BLUE,
            fillOpacity: 0.6,
          }),
          Plot.ruleX(bars, { x: 'year', y1: 'lower', y2: 'upper' }),
          Plot.ruleY([0]),
        ],
      }),
    };
  };
  return {
    name: 'key-rates',
    title: 'Key-rate profile',
    description:
      'The change in value when the zero rate of one maturity rises by a basis point, with its 95% interval.',
    panels: [panelOf('ownFunds'), panelOf('bestEstimate')],
  };
}
