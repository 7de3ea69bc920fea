import type { LsmcScr } from '../../capital/one-year/lsmc-scr.js';
import type { MultilevelExpectation } from '../../estimators/multilevel/multilevel-expectation.js';
import type { NestedQuantile } from '../../estimators/quantile/nested-quantile.js';
import type { ProxyForecast } from '../../proxy/forecast/forecast.js';

import { type ValidationPlots, validationPlots } from '../../proxy/profiles.js';
import type { ProxyValidation } from '../../proxy/validate.js';
import type { ReplicationValidation } from '../../replication/validate.js';
import type { ValueReplication } from '../../replication/values/replicate-values.js';
import { lossesChart, percentilesChart } from '../charts/distributions.js';
import { profilesChart, replicationChart, validationChart } from '../charts/fits.js';
import { levelsChart } from '../charts/series.js';
import type { Fields } from '../data.js';
import { METHODS } from '../methods.js';

import { has, holding, listOf, named, type Recognised } from './shapes.js';

const TAIL = { valueAtRisk: holding('value'), expectedShortfall: holding('value'), confidence: true } as const;
const FORECAST = { ...TAIL, losses: Array.isArray, capitalRegion: true } as const;
const VALIDATION = {
  firstCriterion: true,
  secondCriterion: true,
  points: listOf('actual', 'predicted', 'error'),
} as const;

export function estimatorResult(result: unknown): Recognised | undefined {
  if (has<NestedQuantile>(result, { ...TAIL, distribution: listOf('probability', 'loss') })) {
    const oneYear = 'solvencyRatio' in result;
    return {
      title: oneYear ? 'One-year value at risk, by nested simulation' : 'Value at risk, by nested simulation',
      method: [...(oneYear ? [METHODS.oneYear] : []), METHODS.nested, METHODS.quantile],
      main: /^$/,
      charts: () => [percentilesChart(result)],
    };
  }
  if (
    has<MultilevelExpectation>(result, { estimates: listOf('value'), levels: listOf('innerPaths', 'mean', 'variance') })
  ) {
    return {
      title: 'Multilevel expectation',
      method: [METHODS.multilevel],
      charts: () => result.estimates.map((_, output) => levelsChart(result.levels, output, `output ${output}`)),
    };
  }
  if (has(result, { estimates: listOf('value'), innerPaths: true }))
    return { title: 'Nested expectation', method: [METHODS.nested] };
}

export function proxyResult(result: unknown): Recognised | undefined {
  const parts = {
    forecast: (part: unknown) => has(part, FORECAST),
    validation: (part: unknown) => has(part, VALIDATION),
  };
  if (has<LsmcScr>(result, { ...TAIL, ...parts, proxy: true, data: true })) {
    return {
      title: 'One-year value at risk, by least-squares Monte Carlo',
      method: [METHODS.oneYear, METHODS.lsmc, METHODS.quantile, METHODS.validation],
      main: /^(crossValidation|validation|forecast\.standAlone)$/,
      charts: () => [
        lossesChart(result.forecast.losses, result),
        validationChart(result.validation),
        profilesChart(validationPlots(result.proxy, result.data)),
      ],
    };
  }
  if (has<ProxyForecast>(result, FORECAST)) {
    const charts = () => [lossesChart(result.losses, result)];
    const method = [METHODS.forecast, METHODS.quantile];
    return { title: 'Capital from a proxy', method, main: /^(standAlone|outside)$/, charts };
  }
  if (has<ProxyValidation>(result, VALIDATION)) {
    const failed = (['first', 'second'] as const).filter((which) => !result[`${which}Criterion`].passed);
    return {
      title: 'Validation of a proxy',
      method: [METHODS.validation],
      warnings: failed.map((which) => `The ${which} criterion is not met.`),
      charts: () => [validationChart(result)],
    };
  }
  if (has<ValidationPlots>(result, { histogram: true, factors: listOf('name', 'curve', 'fitting', 'validation') })) {
    return {
      title: 'Profiles of a proxy',
      method: [METHODS.proxy],
      main: /^histogram$/,
      charts: () => [profilesChart(result)],
    };
  }
  if (has(result, { kind: named(/^(polynomial|cube|network)Proxy$/) })) {
    const { fit } = result as Fields;
    const overlooked = has(fit, { overlookedTerms: (terms) => Array.isArray(terms) && terms.length > 0 });
    const warnings = overlooked
      ? ['The selection overlooked terms that clearly matter. Fit again with lookAhead.']
      : [];
    return { title: 'Proxy', method: [METHODS.proxy], main: /^(factors|fit)$/, warnings };
  }
}

export function replicationResult(result: unknown): Recognised | undefined {
  const isQuality = (value: unknown): boolean => has(value, { quantiles: listOf('target', 'replicated') });
  const isFit = (fit: unknown): boolean => has(fit, { inSample: isQuality, warnings: Array.isArray });
  if (has<ValueReplication>(result, { portfolio: true, fit: isFit })) {
    const { inSample, crossValidated, warnings } = result.fit;
    return {
      title: result.valueAtRisk ? 'Value at risk, by a replicating portfolio' : 'Replicating portfolio',
      method: [METHODS.replication, ...(result.valueAtRisk ? [METHODS.quantile] : [])],
      main: /^(portfolio\.positions|fit)$/,
      warnings: warnings.map(({ message }) => message),
      charts: () => [replicationChart({ 'In sample': inSample, 'Cross-validated': crossValidated })],
    };
  }
  if (has<ReplicationValidation>(result, { stresses: Array.isArray, outOfSample: isQuality })) {
    return {
      title: 'Validation of a replicating portfolio',
      method: [METHODS.replication],
      main: /^stresses$/,
      charts: () => [replicationChart({ 'Out of sample': result.outOfSample })],
    };
  }
}
