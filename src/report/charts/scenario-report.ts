import type { CalibrationSummary, QuoteResidual } from '../../models/calibration/fit-summary.js';
import type { RealisedCorrelation } from '../../models/scenarios/realised-correlations.js';
import type { ScenarioReport, TestedPrice } from '../../models/scenarios/scenario-report.js';
import { capitalised, formatNumber, inWords } from '../wording.js';
import { AMBER, BLUE, type Drawing, GREY, heightOfRows, INK, intervalOf, type Panel, rowsOf } from './drawing.js';
import { bandDescription, bandLegend, bandPanel } from './scenarios.js';

const PANEL_HEIGHT = 170;

function fitChart(fit: CalibrationSummary, quotes: readonly QuoteResidual[]): Drawing {
  const { part, quotedAs } = fit;
  const [scale, unit] = quotedAs === 'lognormal volatility' ? [100, 'points'] : [1e4, 'basis points'];
  // An index's smile is the point of its model. Rates have none, so their quotes go by date.
  const isSmile = quotedAs === 'lognormal volatility' && new Set(quotes.map(({ strike }) => strike)).size > 1;
  const points = quotes
    .map(({ instrument, expiry, tenor, maturity, strike = 0, market, model, error }) => ({
      x: isSmile ? 100 * strike : (expiry ?? maturity),
      line: String(isSmile ? expiry : (tenor ?? (instrument && strike))),
      market: scale * market,
      model: scale * model,
      // An exact fit's rounding would otherwise fill its panel.
      error: Math.abs(error) < 1e-12 ? 0 : scale * error,
    }))
    .sort((a, b) => Number(a.x) - Number(b.x));
  const x = { label: isSmile ? 'Strike, in percent of the spot' : quotes[0].expiry ? 'Years to expiry' : 'Maturity' };
  const r = points.length > 100 ? 1.5 : 2.5;
  const levels: Panel = {
    heading: `${capitalised(quotedAs)}, in ${unit === 'points' ? 'percent' : unit}`,
    plot: (Plot) => ({
      x,
      marks: [
        Plot.line(points, { x: 'x', y: 'model', z: 'line', stroke: BLUE, strokeWidth: 1, marker: 'tick' }),
        Plot.dot(points, { x: 'x', y: 'market', fill: INK, r }),
      ],
    }),
  };
  const errors: Panel = {
    heading: `Model less market, in ${unit}`,
    height: PANEL_HEIGHT,
    plot: (Plot) => ({
      x,
      marks: [Plot.ruleY([0], { stroke: GREY }), Plot.dot(points, { x: 'x', y: 'error', fill: INK, r })],
    }),
  };
  const lines = isSmile
    ? ' A line joins the options of one expiry.'
    : quotes[0].tenor
      ? ' A line joins one tenor.'
      : '';
  const error = formatNumber(Number((scale * fit.rootMeanSquareError).toFixed(6)), 3);
  return {
    name: `fit-${part}`,
    title: `The fit to the quotes: ${part}`,
    description: `${formatNumber(quotes.length)} quotes, with a root mean square error of ${error} ${unit}.${lines}`,
    legend: [
      { label: 'Market', colour: INK, shape: 'dot' },
      { label: 'Model', colour: BLUE, shape: 'line' },
    ],
    panels: [levels, errors],
  };
}

function testChart(report: ScenarioReport, verdict: ScenarioReport['verdicts'][number]): Drawing {
  const { test, passed, outside, tested, confidence } = verdict;
  const panels = Object.entries(report[test]).flatMap(([series, prices]) => {
    const instruments = [...new Set(prices.map(({ instrument }) => instrument))];
    return (series === 'bonds' ? instruments.slice(-1) : instruments).map((name) => {
      const isDrawn = ({ instrument, expected }: TestedPrice): boolean => instrument === name && expected > 0;
      return { ...bandPanel(`${capitalised(series)}: ${name}`, prices.filter(isDrawn)), height: PANEL_HEIGHT };
    });
  });
  const bonds = Object.hasOwn(report[test], 'bonds') ? ' Only the longest bond is drawn.' : '';
  return {
    name: `${test}-test`,
    title: `${capitalised(test)} test: ${passed ? 'passed' : 'failed'}`,
    description: bandDescription(outside, tested) + bonds,
    legend: bandLegend(confidence),
    panels,
  };
}

function correlationChart(correlations: readonly RealisedCorrelation[]): Drawing {
  const pairs = correlations.map(({ market, overStep, realised }, row) => ({
    ...{ row, market, overStep },
    ...intervalOf(realised),
  }));
  const labels = correlations.map(({ first, second }) =>
    `${inWords(first)}, ${inWords(second)}`.replaceAll('rate factor', 'factor'),
  );
  const plot: Panel['plot'] = (Plot) => ({
    ...rowsOf(labels),
    x: { label: 'Correlation', domain: [-1, 1], grid: true },
    marks: [
      Plot.ruleX([0], { stroke: GREY }),
      Plot.dot(pairs, { x: 'market', y: 'row', fill: AMBER, r: 5.5 }),
      Plot.dot(
        pairs.filter(({ overStep }) => overStep !== undefined),
        { x: 'overStep', y: 'row', stroke: BLUE, symbol: 'times', r: 5 },
      ),
      Plot.ruleY(pairs, { y: 'row', x1: 'lower', x2: 'upper', stroke: INK }),
      Plot.dot(pairs, { x: 'value', y: 'row', fill: INK, r: 2.5 }),
    ],
  });
  return {
    name: 'correlations',
    title: "Realised correlations beside the market's",
    description:
      "The market's correlations hold at an instant. Mean reversion and a moving variance change them over a whole step.",
    legend: [
      { label: 'Market', colour: AMBER, shape: 'dot' },
      { label: 'Over a step, if Gaussian', colour: BLUE, shape: 'cross' },
      { label: 'Realised, with its 95% interval', colour: INK, shape: 'dot' },
    ],
    panels: [{ height: heightOfRows(pairs.length), plot }],
  };
}

export function scenarioReportCharts(report: ScenarioReport): Drawing[] {
  return [
    ...report.fits.map((fit) => fitChart(fit, report.quotes[fit.part])),
    ...report.verdicts.map((verdict) => testChart(report, verdict)),
    ...(report.correlations.length > 0 ? [correlationChart(report.correlations)] : []),
  ];
}
