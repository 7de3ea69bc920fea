import { fields, oneOf, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { type Stress, stress } from '../../core/stress.js';
import { atOnce, inTurns } from '../../core/turns.js';
import { decayIntegral } from '../../math/decay.js';
import {
  type SamplingOptions,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { covarianceOfMeans } from '../../math/statistics/moments.js';
import { propagate } from '../../math/statistics/propagate.js';
import type { Market } from '../../models/market.js';
import { shortRateWeights } from '../../models/market-shocks.js';
import { givenLossWarnings } from '../engine/plan-warnings.js';
import { planProjection } from '../engine/projection-plan.js';
import { hasPolicyAccounts } from '../products/sections.js';
import { type PrecisionOptions, type PrecisionRecord, precisionFields } from './precision.js';
import { type AnyValuationInputs, parseValuationInputs, planPaths } from './valuation-inputs.js';
import { outputIndex, valueShocks } from './valuation-task.js';

/** How `fundDurations` moves rates, and how it simulates. */
export interface FundDurationsOptions extends SamplingOptions, PrecisionOptions {
  /** Moves every continuous zero rate alike (`'parallel'`, the default), or as a move in today's short rate would. */
  readonly shift?: 'parallel' | 'shortRate';
}

/** Each is the relative fall in value for a unit rise in rates, in years. */
export interface FundDurations extends SamplingRecord, Partial<PrecisionRecord> {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'fundDurations';
  /** The duration of all the assets, of which only the bonds move. */
  readonly assets: number;
  /** The duration of the best estimate. Lapses and crediting react to the shift. */
  readonly bestEstimate: Estimate;
  /** How the rates were moved. */
  readonly shift: 'parallel' | 'shortRate';
}

const STEP = 1e-4;
const MATURITIES = 200;

function optionsSchema() {
  return fields({
    shift: withDefault(oneOf('parallel', 'shortRate'), 'parallel'),
    ...samplingOptionFields(),
    ...precisionFields(),
  });
}

function curveMove(size: number, loading: (years: number) => number): Stress {
  const maturities = Array.from({ length: MATURITIES }, (_, i) => i + 1);
  const values = maturities.map((years) => (size * loading(years)) / years);
  return stress({ curve: { compounding: 'continuous', absolute: { maturities, values } } });
}

/** The fall in the logarithm of a bond's price for a unit rise in the short rate. Two factors move as is likeliest. */
function shortRateLoading(market: Market): (years: number) => number {
  if (market.kind === 'importedMarket' || market.rates.kind === 'customRates') {
    throw new InputError('inconsistent', 'shift', "is 'shortRate', which needs a model's mean reversion");
  }
  const { rates } = market;
  if (rates.kind !== 'g2PlusPlus') return (years) => decayIntegral(rates.meanReversion, years);
  const [first, second] = shortRateWeights(rates);
  const share = first * (first + rates.correlation * second);
  const [one, other] = rates.meanReversions;
  return (years) => share * decayIntegral(one, years) + (1 - share) * decayIntegral(other, years);
}

/**
 * Effective durations, from a basis point up and down on shared paths.
 * @example
 * ```js
 * const { assets, bestEstimate } = await fundDurations({ market, fund }, { paths: 512 });
 * const gapInYears = bestEstimate.value - assets;
 * ```
 */
export async function fundDurations(
  inputs: AnyValuationInputs,
  options: FundDurationsOptions = {},
): Promise<FundDurations & PrecisionRecord> {
  const { market, fund, stress: transition } = parseValuationInputs(inputs);
  const checked = parse(optionsSchema, options, '');
  const sampling = planPaths(market, checked);
  const loading = checked.shift === 'parallel' ? (years: number) => years : shortRateLoading(market);
  const moves = [curveMove(-STEP, loading), curveMove(STEP, loading)];
  const plan = await inTurns(
    planProjection({ market, fund, precision: checked.precision }, moves, {
      transition,
      guaranteed: hasPolicyAccounts(fund),
    }),
    checked.signal,
  );
  const index = outputIndex(plan);
  const duration = (means: ArrayLike<number>, at: (scenario: number) => number): number => {
    const sum = means[at(0)] + means[at(1)];
    return sum === 0 ? 0 : (means[at(0)] - means[at(1)]) / (STEP * sum);
  };
  // The division by a basis point magnifies rounding, so it is the duration's own that is judged.
  const figures = (means: readonly number[]): number[] => [duration(means, index.bestEstimate)];
  const { moments, record } = await valueShocks(plan, sampling, checked, { figures: [figures] });
  const [bestEstimate] = atOnce(propagate(moments.means, covarianceOfMeans(moments), figures));
  const assets = duration(moments.means, index.assets);
  const warnings = [...new Set([...record.warnings, ...givenLossWarnings(plan)])];
  return deepFreeze({
    kind: 'fundDurations',
    assets,
    bestEstimate,
    shift: checked.shift,
    ...samplingRecord(sampling),
    ...record,
    warnings,
  });
}
