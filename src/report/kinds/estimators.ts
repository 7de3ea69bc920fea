import type { LsmcScr } from '../../capital/one-year/lsmc-scr.js';
import type { MultilevelExpectation } from '../../estimators/multilevel/multilevel-expectation.js';
import type { NestedQuantile } from '../../estimators/quantile/nested-quantile.js';
import type { ProxyForecast } from '../../proxy/forecast/forecast.js';

import { type ValidationPlots, validationPlots } from '../../proxy/profiles.js';
import type { ProxyValidation } from '../../proxy/validate.js';
import type { ReplicationValidation } from '../../replication/validate.js';
import type { ValueReplication } from '../../replication/values/replicate-values.js';
import { amountHeadline, formatLimit } from '../brief.js';
import { lossesChart, percentilesChart } from '../charts/distributions.js';
import { profilesChart, replicationChart, validationChart } from '../charts/fits.js';
import { levelsChart } from '../charts/series.js';
import type { Fields, Figure } from '../data.js';
import { METHODS } from '../methods.js';

import { has, type Presentation } from './shapes.js';

interface Tail {
  readonly valueAtRisk: Figure & { readonly value: number };
  readonly expectedShortfall?: Figure;
  readonly confidence?: number;
}

/** A fund's value at risk is an amount. That of a user's own problem need not be, so it is never scaled. */
function capitalOf({
  valueAtRisk,
  expectedShortfall,
  confidence,
}: Tail): Pick<Presentation, 'size' | 'amounts' | 'brief'> {
  const level = confidence === undefined ? [] : [`At ${formatLimit(confidence)}, over one year`];
  return {
    size: valueAtRisk.value,
    amounts: /^figures\.(valueToday|meanLoss|\w+Correction.*)$/,
    brief: (basis) => ({
      headlines: [
        amountHeadline('Value at risk', valueAtRisk, basis, ...level),
        ...(expectedShortfall ? [amountHeadline('Expected shortfall', expectedShortfall, basis)] : []),
      ],
    }),
  };
}

export function nestedQuantile(result: NestedQuantile): Presentation {
  const oneYear = 'solvencyRatio' in result;
  return {
    title: oneYear ? 'One-year value at risk, by nested simulation' : 'Value at risk, by nested simulation',
    method: [...(oneYear ? [METHODS.oneYear] : []), METHODS.nested, METHODS.quantile],
    ...(oneYear && capitalOf(result)),
    main: /^$/,
    charts: () => [percentilesChart(result)],
  };
}

export function multilevelExpectation({ estimates, levels }: MultilevelExpectation): Presentation {
  return {
    title: 'Multilevel expectation',
    method: [METHODS.multilevel],
    charts: () => estimates.map((_, output) => levelsChart(levels, output, `output ${output}`)),
  };
}

export function nestedExpectation(): Presentation {
  return { title: 'Nested expectation', method: [METHODS.nested] };
}

export function lsmcScr(result: LsmcScr): Presentation {
  return {
    title: 'One-year value at risk, by least-squares Monte Carlo',
    method: [METHODS.oneYear, METHODS.lsmc, METHODS.quantile, METHODS.validation],
    ...capitalOf(result),
    amounts: /^figures\.(valueToday|meanLoss|\w+Correction.*)$|Error$/,
    main: /^(crossValidation|validation|forecast\.standAlone)$/,
    charts: () => [
      lossesChart(result.forecast.losses, result),
      validationChart(result.validation),
      profilesChart(validationPlots(result.proxy, result.data)),
    ],
  };
}

export function proxyForecast(result: ProxyForecast): Presentation {
  return {
    title: 'Capital from a proxy',
    method: [METHODS.forecast, METHODS.quantile],
    main: /^(standAlone|outside)$/,
    charts: () => [lossesChart(result.losses, result)],
  };
}

export function proxyValidation(result: ProxyValidation): Presentation {
  const failed = (['first', 'second'] as const).filter((which) => !result[`${which}Criterion`].passed);
  return {
    title: 'Validation of a proxy',
    method: [METHODS.validation],
    warnings: failed.map((which) => `The ${which} criterion is not met.`),
    charts: () => [validationChart(result)],
  };
}

export function proxyProfiles(result: ValidationPlots): Presentation {
  return {
    title: 'Profiles of a proxy',
    method: [METHODS.proxy],
    main: /^histogram$/,
    charts: () => [profilesChart(result)],
  };
}

export function proxy({ fit }: Fields): Presentation {
  const overlooked = has(fit, { overlookedTerms: (terms) => Array.isArray(terms) && terms.length > 0 });
  const warnings = overlooked ? ['The selection overlooked terms that clearly matter. Fit again with lookAhead.'] : [];
  return { title: 'Proxy', method: [METHODS.proxy], main: /^(factors|fit)$/, warnings, showsKind: true };
}

export function replication({ valueAtRisk, fit }: ValueReplication): Presentation {
  return {
    title: valueAtRisk ? 'Value at risk, by a replicating portfolio' : 'Replicating portfolio',
    method: [METHODS.replication, ...(valueAtRisk ? [METHODS.quantile] : [])],
    main: /^(portfolio\.positions|fit)$/,
    warnings: fit.warnings.map(({ message }) => message),
    charts: () => [replicationChart({ 'In sample': fit.inSample, 'Cross-validated': fit.crossValidated })],
  };
}

export function replicationValidation({ outOfSample }: ReplicationValidation): Presentation {
  return {
    title: 'Validation of a replicating portfolio',
    method: [METHODS.replication],
    main: /^stresses$/,
    charts: () => [replicationChart({ 'Out of sample': outOfSample })],
  };
}
