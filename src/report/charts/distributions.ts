import type { OwnFundsDistribution } from '../../alm/valuation/distribution.js';
import type { Estimate } from '../../core/estimate.js';
import type { NestedQuantile } from '../../estimators/quantile/nested-quantile.js';
import { formatNumber, formatPercentage } from '../wording.js';
import { compact, DASHES, type Drawing, INK, MIDDLE, type Panel, percentTick, RED } from './drawing.js';

interface Bin {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

interface TailFigures {
  readonly valueAtRisk: Estimate;
  readonly expectedShortfall: Estimate;
  readonly confidence: number;
}

function histogram(bins: readonly Bin[], label: string, marked: readonly [string, Estimate][]) {
  const looks = [
    { colour: RED, shape: 'line' },
    { colour: INK, shape: 'dashed' },
  ] as const;
  const plot: Panel['plot'] = (Plot) => ({
    x: { label, nice: true, ticks: 7 },
    y: { tickFormat: percentTick },
    marks: [
      Plot.rectY(bins, { x1: 'from', x2: 'to', y1: 0, y2: 'share', fill: MIDDLE, insetLeft: 0.5, insetRight: 0.5 }),
      Plot.ruleY([0]),
      marked.map(([, { value }], i) =>
        Plot.ruleX([value], { stroke: looks[i].colour, strokeWidth: 2, strokeDasharray: i > 0 ? DASHES : undefined }),
      ),
    ],
  });
  return {
    legend: marked.map(([name, { value, standardError }], i) => ({
      label: `${name}: ${compact(value, 4)} ± ${compact(standardError, 2)}`,
      ...looks[i],
    })),
    panels: [{ heading: 'Probability of each bin', plot }],
  };
}

/** Equal bins between two losses, from the probability of a loss up to any level. */
function lossChart(
  figures: TailFigures,
  [low, high]: number[],
  count: number,
  upTo: (loss: number) => number,
  source: string,
): Drawing {
  const edge = (bin: number): number => (bin === count ? high : low + (bin * (high - low)) / count);
  const bins = Array.from({ length: count }, (_, bin) => ({
    from: edge(bin),
    to: edge(bin + 1),
    share: upTo(edge(bin + 1)) - upTo(bin === 0 ? -Infinity : edge(bin)),
  }));
  return {
    name: 'loss-distribution',
    title: 'Distribution of the loss',
    description: `${source} A gain is a negative loss.`,
    ...histogram(bins, 'Loss', [
      [`Value at risk at ${formatPercentage(figures.confidence)}`, figures.valueAtRisk],
      ['Expected shortfall', figures.expectedShortfall],
    ]),
  };
}

export function lossesChart(losses: readonly number[], figures: TailFigures): Drawing {
  const sorted = Float64Array.from(losses).sort();
  const upTo = (level: number): number => (sorted.findLastIndex((loss) => loss <= level) + 1) / sorted.length;
  const source = `The proxy's losses in ${formatNumber(sorted.length)} scenarios.`;
  return lossChart(figures, [sorted[0], sorted[sorted.length - 1]], 60, upTo, source);
}

export function percentilesChart(result: NestedQuantile): Drawing {
  const points = result.distribution;
  const [first, last] = [points[0], points[points.length - 1]];
  const upTo = (level: number): number => {
    const next = points.findIndex(({ loss }) => loss > level);
    if (next <= 0) return (next === 0 ? first : last).probability;
    const [a, b] = [points[next - 1], points[next]];
    return a.probability + ((b.probability - a.probability) * (level - a.loss)) / (b.loss - a.loss);
  };
  const range = `${formatPercentage(first.probability)} to ${formatPercentage(last.probability)}`;
  const source = `Interpolated between its percentiles from ${range}. Away from the value at risk, inner noise widens it.`;
  return lossChart(result, [first.loss, last.loss], 24, upTo, source);
}

export function ownFundsChart({ histogram: counts, mean, paths }: OwnFundsDistribution): Drawing {
  const bins = counts.map(({ from, to, count }) => ({ from, to, share: count / paths }));
  return {
    name: 'own-funds-distribution',
    title: 'Distribution of own funds over the paths',
    description: `The present value of the shareholders' cash flows on each of ${formatNumber(paths)} paths.`,
    ...histogram(bins, 'Own funds', [['Mean', mean]]),
  };
}
