import { InputError } from '../../core/errors.js';
import type { MonitorFactor } from '../../monitoring/factors.js';
import type { DailyMonitorReading } from '../../monitoring/history.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import type { MonitorReading } from '../../monitoring/reading.js';
import { type RatioSplit, splitRatioChange } from '../../monitoring/studies.js';
import { formatNumber, formatPercentage, labelOf } from '../wording.js';
import {
  AMBER,
  BLUE,
  DASHES,
  type Drawing,
  heightOfRows,
  INK,
  type LegendItem,
  PALE,
  PALETTE,
  type Panel,
  percentTick,
  RED,
  rowsOf,
  thinned,
} from './drawing.js';

/** A Shapley split values every subset of the factors, so many factors get fewer dates. */
const SPLIT_BUDGET = 16_384;
const DAY = 86_400_000;

const dateOf = ({ date }: DailyMonitorReading): Date => new Date(`${date}T00:00:00Z`);
const factorsOf = ({ transition }: MonitorReading) => Object.keys(transition) as MonitorFactor[];
const pointsText = (change: number): string => `${change > 0 ? '+' : ''}${formatNumber(100 * change, 3)}`;
const CROSS = { stroke: RED, strokeWidth: 1.8, symbol: 'times', r: 4 } as const;

function dateAxis(readings: readonly DailyMonitorReading[]) {
  const [first, last] = [dateOf(readings[0]).getTime(), dateOf(readings[readings.length - 1]).getTime()];
  const stride = DAY * Math.max(1, Math.ceil((last - first) / DAY / 6));
  return {
    type: 'utc' as const,
    domain: [new Date(first - DAY), new Date(last + DAY)],
    ticks: Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, i) => new Date(first + i * stride)),
    tickFormat: (date: Date): string => date.toISOString().slice(0, 10),
  };
}

function ratioChart(readings: readonly DailyMonitorReading[], monitor?: SolvencyMonitor): Drawing {
  const days = readings.map((reading) => ({ ...reading.scrRatio, date: dateOf(reading), reading }));
  const limits = monitor ? [monitor.limits.scrRatio] : [];
  const plot: Panel['plot'] = (Plot) => ({
    x: dateAxis(readings),
    y: { tickFormat: percentTick },
    marginBottom: 28,
    marks: [
      Plot.areaY(days, { x: 'date', y1: 'lower', y2: 'upper', fill: PALE }),
      Plot.ruleY(limits, { stroke: INK, strokeDasharray: DASHES, strokeWidth: 1.5 }),
      Plot.line(days, { x: 'date', y: (day) => day.reading.averageScrRatio, stroke: AMBER, strokeWidth: 2 }),
      Plot.line(days, { x: 'date', y: 'value', stroke: BLUE, strokeWidth: 2 }),
      Plot.dot(days.slice(-1), { x: 'date', y: 'value', fill: BLUE }),
      Plot.dot(
        days.filter(({ reading }) => !reading.trusted),
        { x: 'date', y: 'value', ...CROSS },
      ),
    ],
  });
  const last = readings[readings.length - 1];
  const untrusted = readings.filter(({ trusted }) => !trusted).length;
  return {
    name: 'daily-ratio',
    title: 'The solvency ratio, day by day',
    description: `On ${last.date} it is ${formatPercentage(last.scrRatio.value)}. Readings not to be trusted: ${untrusted} of ${readings.length}.`,
    legend: [
      { label: 'Ratio', colour: BLUE, shape: 'line' },
      { label: 'Interval', colour: PALE, shape: 'area' },
      { label: 'Moving average', colour: AMBER, shape: 'line' },
      { label: 'Not trusted', colour: RED, shape: 'cross' },
      ...limits.map(
        (limit): LegendItem => ({ label: `Monitor's limit, ${formatPercentage(limit)}`, colour: INK, shape: 'dashed' }),
      ),
    ],
    panels: [{ heading: 'Eligible own funds over the SCR', plot }],
  };
}

function zoneChart(readings: readonly DailyMonitorReading[], monitor?: SolvencyMonitor): Drawing {
  const panels = factorsOf(readings[0]).map((factor): Panel => {
    const days = readings.map((reading) => ({
      date: dateOf(reading),
      move: reading.transition[factor],
      isOutside: reading.flags.outsideZone.includes(factor),
    }));
    const zone = monitor?.zone[factor];
    // Room on both sides, or the zone would fill the panel and show no edge.
    const moves = [0, ...days.map(({ move = 0 }) => move), ...(zone ?? [])];
    const domain = [Math.min(...moves), Math.max(...moves)];
    const room = 0.15 * (domain[1] - domain[0]) || 0.01;
    return {
      heading: labelOf([factor]),
      height: 150,
      plot: (Plot) => ({
        x: dateAxis(readings),
        y: { tickFormat: percentTick, ticks: 5, nice: false, domain: [domain[0] - room, domain[1] + room] },
        marginBottom: 28,
        marks: [
          zone ? Plot.rect([zone], { y1: (ends) => ends[0], y2: (ends) => ends[1], fill: PALE }) : null,
          Plot.ruleY([0], { strokeOpacity: 0.4 }),
          Plot.line(days, { x: 'date', y: 'move', stroke: BLUE, strokeWidth: 2 }),
          Plot.dot(days.slice(-1), { x: 'date', y: 'move', fill: BLUE }),
          Plot.dot(
            days.filter(({ isOutside }) => isOutside),
            { x: 'date', y: 'move', ...CROSS },
          ),
        ],
      }),
    };
  });
  return {
    name: 'zone',
    title: 'Each factor against its zone',
    description: 'Moves since the calibration. Outside the zone, the monitor extrapolates.',
    legend: [
      { label: 'Move', colour: BLUE, shape: 'line' },
      ...(monitor ? [{ label: 'Zone', colour: PALE, shape: 'area' } as const] : []),
      { label: 'Outside the zone', colour: RED, shape: 'cross' },
    ],
    panels,
  };
}

function dailySplitChart(readings: readonly DailyMonitorReading[], monitor: SolvencyMonitor): Drawing {
  const factors = factorsOf(readings[0]);
  const shown = thinned(readings, Math.min(130, SPLIT_BUDGET >> factors.length));
  const days = shown.map((reading) => {
    const { to, change, shapley } = splitRatioChange(monitor, { to: { transition: reading.transition } });
    if (Math.abs(to.scrRatio.value - reading.scrRatio.value) > 1e-9 * Math.abs(to.scrRatio.value)) {
      throw new InputError('inconsistent', 'inputs.monitor', `is not the one that gave the reading of ${reading.date}`);
    }
    return { date: dateOf(reading), change, shapley };
  });
  const effects = days.flatMap(({ date, shapley }) =>
    factors.map((factor, i) => ({ date, effect: shapley[factor], colour: PALETTE[i] })),
  );
  const span = (days[days.length - 1].date.getTime() - days[0].date.getTime()) / DAY + 2;
  const half = 0.42 * DAY * (shown.length < readings.length ? span / shown.length : 1);
  const plot: Panel['plot'] = (Plot) => ({
    x: dateAxis(readings),
    y: { tickFormat: (value) => formatNumber(100 * value) },
    color: { type: 'identity' },
    marginBottom: 28,
    marks: [
      Plot.rectY(
        effects,
        Plot.stackY({
          x: 'date',
          x1: ({ date }) => new Date(date.getTime() - half),
          x2: ({ date }) => new Date(date.getTime() + half),
          y: 'effect',
          fill: 'colour',
          fillOpacity: 0.85,
        }),
      ),
      Plot.ruleY([0]),
      Plot.line(days, { x: 'date', y: 'change', stroke: INK }),
    ],
  });
  const cut = shown.length < readings.length ? ` ${shown.length} of the ${readings.length} days are drawn.` : '';
  return {
    name: 'daily-split',
    title: 'The change in the ratio, split by risk',
    description: `Since the calibration, by Shapley values, which add up to the change.${cut}`,
    legend: [
      ...factors.map((factor, i): LegendItem => ({ label: labelOf([factor]), colour: PALETTE[i], shape: 'area' })),
      { label: 'Whole change', colour: INK, shape: 'line' },
    ],
    panels: [{ heading: 'Percentage points', plot }],
  };
}

/** The zone's ends, the limit and the split need the monitor, which readings do not hold. */
export function historyCharts(readings: readonly DailyMonitorReading[], monitor?: SolvencyMonitor): Drawing[] {
  const charts = [ratioChart(readings, monitor), zoneChart(readings, monitor)];
  return monitor ? [...charts, dailySplitChart(readings, monitor)] : charts;
}

export function splitChart({ from, to, change, inOrder, shapley }: RatioSplit): Drawing {
  const factors = Object.keys(inOrder) as MonitorFactor[];
  const methods = [
    { label: 'Shapley value', colour: BLUE, effects: shapley, dy: -8 },
    { label: 'In order', colour: AMBER, effects: inOrder, dy: 8 },
  ];
  const plot: Panel['plot'] = (Plot) => ({
    ...rowsOf(factors.map((factor) => labelOf([factor]))),
    marginRight: 70,
    x: {
      label: 'Percentage points',
      grid: true,
      nice: true,
      ticks: 7,
      tickFormat: (value) => formatNumber(100 * value),
    },
    marks: [
      methods.map(({ colour, effects, dy }) => {
        const bars = factors.map((factor, y) => ({ y, x: effects[factor] ?? 0 }));
        return [
          Plot.ruleY(bars, { y: 'y', x1: 0, x2: 'x', stroke: colour, strokeWidth: 14, dy }),
          Plot.text(bars, {
            y: 'y',
            x: ({ x }) => Math.max(x, 0),
            text: ({ x }) => pointsText(x),
            textAnchor: 'start',
            dx: 6,
            dy,
          }),
        ];
      }),
      Plot.ruleX([0]),
    ],
  });
  return {
    name: 'ratio-split',
    title: 'The change in the ratio, split by risk',
    description: `From ${formatPercentage(from.scrRatio.value)} to ${formatPercentage(to.scrRatio.value)}: ${pointsText(change)} points. Each split adds up to that.`,
    legend: methods.map(({ label, colour }) => ({ label, colour, shape: 'area' })),
    panels: [{ height: heightOfRows(factors.length, 46), plot }],
  };
}
