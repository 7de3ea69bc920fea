// How well a proxy or a replicating portfolio follows its target.
import type { ValidationPlots } from '../../proxy/profiles.js';
import type { ProxyValidation } from '../../proxy/validate.js';
import type { ReplicationQuality } from '../../replication/quality.js';
import { formatNumber, formatPercentage } from '../wording.js';
import { AMBER, BLUE, compact, DASHES, type Drawing, GREY, intervalOf, type Panel, RED, thinned } from './drawing.js';

const MOST_DOTS = 1000;
const MOST_FACTORS = 12;

export function validationChart({ points, firstCriterion, secondCriterion }: ProxyValidation): Drawing {
  const verdict = ({ passed }: { passed: boolean }): string => (passed ? 'met' : 'not met');
  // The largest errors are what the chart is for, so they are the ones to keep.
  const shown = points.toSorted((a, b) => Math.abs(b.error) - Math.abs(a.error)).slice(0, MOST_DOTS);
  const dots = shown.map((point) => ({
    ...point,
    ...intervalOf({ value: point.error, standardError: point.standardError ?? 0 }),
    colour: point.deviation > 0.005 ? RED : BLUE,
  }));
  const diagonal = dots.flatMap(({ actual, predicted }) => [actual, predicted]).sort((a, b) => a - b);
  const x = { label: 'Actual value', domain: [diagonal[0], diagonal[diagonal.length - 1]], nice: true, ticks: 7 };
  const color = { type: 'identity' } as const;
  const cut = shown.length < points.length ? ` Only the ${formatNumber(MOST_DOTS)} largest errors are drawn.` : '';
  return {
    name: 'proxy-validation',
    title: 'Validation of the proxy',
    description: `The first criterion is ${verdict(firstCriterion)}, with ${formatPercentage(firstCriterion.shareWithin)} of ${formatNumber(points.length)} points within 0.5%. The second is ${verdict(secondCriterion)}.${cut}`,
    legend: [
      { label: 'Within 0.5% of the assets or scale', colour: BLUE, shape: 'dot' },
      { label: 'Beyond it', colour: RED, shape: 'dot' },
      { label: 'A perfect proxy', colour: GREY, shape: 'dashed' },
    ],
    panels: [
      {
        heading: 'Predicted value',
        height: 270,
        plot: (Plot) => ({
          x,
          color,
          marks: [
            Plot.line(
              x.domain.map((value) => [value, value]),
              { stroke: GREY, strokeDasharray: DASHES },
            ),
            Plot.dot(dots, { x: 'actual', y: 'predicted', fill: 'colour', fillOpacity: 0.8 }),
          ],
        }),
      },
      {
        heading: `Predicted less actual${dots.some(({ standardError }) => standardError) ? ", with the 95% interval of the actual value's noise" : ''}`,
        height: 230,
        plot: (Plot) => ({
          // Against the actual value, its noise alone would draw a slope.
          x: { ...x, label: 'Predicted value' },
          color,
          marks: [
            Plot.ruleY([0], { stroke: GREY, strokeDasharray: DASHES, strokeWidth: 1.5 }),
            Plot.ruleX(dots, { x: 'predicted', y1: 'lower', y2: 'upper', stroke: 'colour', strokeOpacity: 0.4 }),
            Plot.dot(dots, { x: 'predicted', y: 'error', fill: 'colour', fillOpacity: 0.8 }),
          ],
        }),
      },
    ],
  };
}

export function profilesChart({ factors }: ValidationPlots): Drawing {
  const panels = factors.slice(0, MOST_FACTORS).map(
    ({ name, curve, fitting, validation }): Panel => ({
      heading: `Against ${name}`,
      plot: (Plot) => ({
        marginBottom: 28,
        marks: [
          Plot.dot(thinned(fitting, 500), { x: 'x', y: 'value', fill: GREY, fillOpacity: 0.35, r: 1.6 }),
          Plot.line(curve, { x: 'x', y: 'value', stroke: BLUE, strokeWidth: 2 }),
          Plot.dot(validation, { x: 'x', y: 'value', fill: AMBER, r: 4 }),
        ],
      }),
    }),
  );
  const cut =
    factors.length > MOST_FACTORS ? ` Only the first ${MOST_FACTORS} of ${factors.length} factors are drawn.` : '';
  const validated = factors.some(({ validation }) => validation.length > 0);
  return {
    name: 'proxy-profiles',
    title: 'The proxy along each factor',
    description: `The line holds the other factors at their base. The fitting points, of which up to 500 are drawn, do not.${cut}`,
    legend: [
      { label: 'Proxy', colour: BLUE, shape: 'line' },
      { label: 'Fitting points', colour: GREY, shape: 'dot' },
      ...(validated ? [{ label: 'Validation points on the line', colour: AMBER, shape: 'dot' } as const] : []),
    ],
    panels,
  };
}

/** A quantile-quantile plot of up to two samples, by name. */
export function replicationChart(samples: Readonly<Record<string, ReplicationQuality | undefined>>): Drawing {
  const fits = Object.entries(samples).flatMap(([label, fit], i) =>
    fit ? [{ label, fit, colour: [BLUE, RED][i] }] : [],
  );
  const targets = fits.flatMap(({ fit }) => fit.quantiles.map(({ target }) => target));
  const ends = [Math.min(...targets), Math.max(...targets)];
  const x = { label: "The target's quantile", nice: true, ticks: 7 };
  const dots = (Plot: Parameters<Panel['plot']>[0], y: (pair: { target: number; replicated: number }) => number) =>
    fits.map(({ fit, colour }, i) => Plot.dot(fit.quantiles, { x: 'target', y, fill: colour, r: 4 - 1.5 * i }));
  const perfect = { stroke: GREY, strokeDasharray: DASHES, strokeWidth: 1.5 };
  const summaries = fits.map(({ label, fit: { rSquared, rootMeanSquareError } }) => {
    const explained = rSquared === undefined ? '' : `R² ${formatNumber(rSquared, 5)}, `;
    return `${label}: ${explained}root mean square error ${compact(rootMeanSquareError, 3)}.`;
  });
  return {
    name: 'replication-fit',
    title: 'Fit of the replicating portfolio',
    description: summaries.join(' '),
    legend: [
      ...fits.map(({ label, colour }) => ({ label, colour, shape: 'dot' as const })),
      { label: 'A perfect fit', colour: GREY, shape: 'dashed' },
    ],
    panels: [
      {
        heading: "The portfolio's quantile",
        height: 280,
        plot: (Plot) => ({
          x,
          marks: [
            Plot.line(
              ends.map((end) => [end, end]),
              perfect,
            ),
            dots(Plot, (pair) => pair.replicated),
          ],
        }),
      },
      {
        heading: 'Portfolio less target',
        plot: (Plot) => ({ x, marks: [Plot.ruleY([0], perfect), dots(Plot, (pair) => pair.replicated - pair.target)] }),
      },
    ],
  };
}
