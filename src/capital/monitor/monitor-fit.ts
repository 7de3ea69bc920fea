// From figures at many transitions to a polynomial for each.

import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { dot } from '../../math/linear/dot.js';
import { factorsOf } from '../../monitoring/factors.js';
import type { MonitorOutput, SolvencyMonitor } from '../../monitoring/monitor.js';
import { compileProxy } from '../../proxy/compile.js';
import { fitProxies } from '../../proxy/fit/fit-proxy.js';
import { rejectedCandidates } from '../../proxy/fit/terms.js';
import { type EstimatedFigures, estimated, type MonitorAccounts, outputsOf, plainFigures } from './monitor-figures.js';
import { type CheckedSetup, shockNames } from './monitor-setup.js';

export {
  type EstimatedFigures,
  type MonitorAccounts,
  type MonitorAmounts,
  type MonitorFigures,
  plainFigures,
  withErrors,
} from './monitor-figures.js';

/** Outputs by name at some points, with the mean of their squared standard errors where those are known. */
export interface Sample {
  readonly points: readonly (readonly number[])[];
  readonly values: Readonly<Record<string, ArrayLike<number>>>;
  /** Absent when noise is all that the residuals can show. */
  readonly noise?: Readonly<Record<string, number>>;
}

/** All that a monitor holds before anything is fitted. */
export interface MonitorAnchor
  extends CheckedSetup,
    Pick<SolvencyMonitor, 'base' | 'marginFollowsScr' | 'referenceCharges' | 'marginPerScr'> {
  /** The full calculation's value of each output. */
  readonly levels: Readonly<Record<string, Estimate>>;
}

export function anchorOf(setup: CheckedSetup, figures: EstimatedFigures, accounts: MonitorAccounts): MonitorAnchor {
  const base = plainFigures(figures, accounts);
  const idle = shockNames().find((name) => setup.unmonitored[name] && !base.losses[name]);
  if (idle) throw new InputError('inconsistent', `unmonitored.${idle}`, 'is not a shock of the full calculation');
  const anchor = { ...setup, base, marginFollowsScr: false };
  return { ...anchor, levels: outputsOf(anchor, figures) };
}

/** A point of the zone, with each of the anchor's outputs there. */
export interface ValuedPoint {
  readonly point: readonly number[];
  readonly outputs: Readonly<Record<string, Estimate>>;
}

export function valuedPoints(
  anchor: MonitorAnchor,
  points: Sample['points'],
  figures: readonly EstimatedFigures[],
): ValuedPoint[] {
  const equityAt = factorsOf(anchor.zone).indexOf('equity');
  const zeros = Object.fromEntries(Object.keys(anchor.levels).map((name) => [name, estimated(0)]));
  return points.map((point, index) => {
    const row = outputsOf(anchor, figures[index], point[equityAt]);
    const stray = Object.keys(row).find((name) => !anchor.levels[name] && row[name].value !== 0);
    if (stray) throw new InputError('missing', `base.${stray}`, 'is missing, but arises in the zone');
    return { point, outputs: { ...zeros, ...row } };
  });
}

export function sampleOf(valued: readonly ValuedPoint[], names: readonly string[]): Sample {
  const each = <T>(of: (column: Estimate[]) => T) =>
    Object.fromEntries(names.map((name) => [name, of(valued.map(({ outputs }) => outputs[name]))]));
  return {
    points: valued.map(({ point }) => point),
    values: each((column) => column.map(({ value }) => value)),
    noise: each((column) => column.reduce((sum, { standardError }) => sum + standardError ** 2 / column.length, 0)),
  };
}

/** Fewer points than this cannot show a slope and a curvature for each factor, and leave something over. */
export function fewestTransitions(factors: number): number {
  return 4 * factors + 4;
}

/** Up to four factors, more than 64 points add nothing. From there they keep pace with the terms that a fit needs. */
export function defaultTransitions(factors: number): number {
  return Math.max(Math.min(64, 32 * factors), Math.min(96, 16 * factors), 14 * factors);
}

/** With more factors there are so many candidates that AIC takes in noise, and the residuals then understate the error. */
const MOST_FACTORS_FOR_AIC = 4;

export interface Fitted extends MonitorOutput {
  readonly sample: Sample;
  /** Scaled to a length of 1. */
  readonly residuals: Float64Array;
}

export async function fitSample(anchor: MonitorAnchor, sample: Sample, signal?: AbortSignal): Promise<Fitted[]> {
  const { points, values, noise } = sample;
  const factors = factorsOf(anchor.zone).map((name) => ({ name, range: anchor.zone[name], base: 0 }));
  const changes = Object.entries(values).map(
    ([name, column]) => [name, Float64Array.from(column, (value) => value - anchor.levels[name].value)] as const,
  );
  const moving = changes.filter(([name, column]) => {
    const scale = name.endsWith('Share') ? 1 : Math.abs(anchor.base.assets);
    return column.some((change) => Math.abs(change) > 1e-13 * scale);
  });
  const options = {
    baseValue: 0,
    // A slope is kept however faint, or the monitor would show that risk as having no effect at all.
    forcedTerms: factors.map((_, i) => factors.map((_, j) => Number(i === j))),
    maxTerms: Math.min(60, Math.max(2 * factors.length + 1, Math.floor(points.length / 3))),
    maxDegree: 6,
    // Least-squares Monte Carlo has points to spare.
    criterion: noise && factors.length > MOST_FACTORS_FOR_AIC ? ('bic' as const) : ('aic' as const),
    signal,
  };
  const proxies = await fitProxies({ inputs: points, outputs: Object.fromEntries(moving), factors }, options);
  return changes.map(([name, column]) => {
    const proxy = proxies[name];
    const output = { name, baseError: anchor.levels[name].standardError, misfit: 0, selectionFactor: 1, sample };
    if (!proxy) return { ...output, residuals: column.fill(0) };
    const { value } = compileProxy(proxy);
    const residuals = column.map((change, index) => change - value(points[index]));
    const length = Math.sqrt(residuals.reduce((sum, residual) => sum + residual ** 2, 0));
    const misfit = noise ? Math.sqrt(Math.max(0, proxy.fit.residualStandardDeviation ** 2 - noise[name])) : 0;
    // A term is left out when it is about as small as its noise, so it adds about as much error as one that is kept.
    const selectionFactor = Math.sqrt(
      1 + rejectedCandidates(proxy.terms, options.maxDegree) / (proxy.terms.length - 1),
    );
    return {
      ...output,
      proxy,
      misfit,
      selectionFactor,
      residuals: residuals.map((residual) => residual / (length || 1)),
    };
  });
}

/** The outputs of some fits, and the correlations of their residuals. */
export function joinFits(fitted: readonly Fitted[]): Pick<SolvencyMonitor, 'outputs' | 'correlations'> {
  const correlation = (a: Fitted, b: Fitted): number =>
    a === b ? 1 : a.sample === b.sample ? dot(a.residuals, b.residuals) : 0;
  return {
    outputs: fitted.map(({ sample: _, residuals: __, ...output }) => output),
    correlations: fitted.map((a) => fitted.map((b) => correlation(a, b))),
  };
}
