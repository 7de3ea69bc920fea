import { fields, parse, wholeNumber, withDefault } from '../../core/checks.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { inSlices, inTurns, type Steps } from '../../core/turns.js';
import { shareOf } from '../../formula/arithmetic.formula.js';
import {
  MAXIMUM_PATHS,
  type SamplingOptions,
  type SamplingPlan,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { deflatorWarnings } from '../engine/heavy-deflators.js';
import { givenLossWarnings, inputWarnings } from '../engine/plan-warnings.js';
import type { Projection } from '../engine/projection.js';
import { NO_STRESS, planProjection } from '../engine/projection-plan.js';
import { basisOf, type ValuationBasis } from '../engine/valuation-basis.js';
import { netGuarantee } from '../products/savings/model-point.js';
import { owedToday } from '../products/sections.js';
import { type PrecisionOptions, type PrecisionRecord, precisionFields } from '../valuation/precision.js';
import { type AnyValuationInputs, parseValuationInputs, planPaths } from '../valuation/valuation-inputs.js';
import { type Direction, Directions, slopeAlong } from './directions.js';
import { inputLayout, pointParts } from './point-effects.js';
import { inputOffset, type SlopeBatch, slopeBatches } from './slope-task.js';

/** How `fundSensitivities` simulates. */
export interface FundSensitivitiesOptions extends SamplingOptions, PrecisionOptions {
  /** How many paths to simulate: 16,384 by default, and at least 4. */
  readonly paths?: number;
}

/** The change in a value for each unit of the matching field of a `Stress`. A 1% fall in equity adds -0.01 times `equity`. */
export interface FundSlopes {
  /** Every continuous zero rate together. A basis point is 0.0001 of it. */
  readonly rates: Estimate;
  /** The continuous zero rate of each whole year from 1 alone. They add up to `rates`. */
  readonly zeroRates: readonly Estimate[];
  /** For a relative change in equity prices. */
  readonly equity: Estimate;
  /** For a relative change in property prices. */
  readonly property: Estimate;
  /** For a continuous rate added to the spreads of the bonds held. */
  readonly spreads: {
    /** Those of government bonds. */
    readonly sovereign: Estimate;
    /** Those of corporate and covered bonds. */
    readonly corporate: Estimate;
  };
  /** For a relative change in each volatility. They are 0 for imported scenarios, which have their own. */
  readonly volatilities: {
    /** That of interest rates. */
    readonly rates: Estimate;
    /** That of equity. */
    readonly equity: Estimate;
    /** That of property. */
    readonly property: Estimate;
  };
  /** For a lasting relative change in lapse rates. */
  readonly lapses: Estimate;
  /** For a lasting relative change in death rates. */
  readonly mortality: Estimate;
  /** For a lasting relative change in expenses. */
  readonly expenses: Estimate;
  /** For the share of the policies that leave at once. */
  readonly massLapse: Estimate;
  /** For a rate added to the expenses' yearly inflation. */
  readonly expenseInflation: Estimate;
}

/** How a fund's values move with each input, to first order. */
export interface FundSensitivities extends SamplingRecord, PrecisionRecord {
  readonly kind: 'fundSensitivities';
  /** The slopes of the present value of the shareholders' cash flows. */
  readonly ownFunds: FundSlopes;
  /** The slopes of the best estimate. */
  readonly bestEstimate: FundSlopes;
  /**
   * Each model point's marginal contribution to the whole fund's best estimate: the slope in a factor on its reserve,
   * premium and count. Assets that the fund lists stay as they are, so these need not add up to the best estimate.
   * They are for the savings in `modelPoints`. Those of combined funds follow each other.
   */
  readonly modelPoints: readonly Estimate[];
}

const OUTPUTS = ['ownFunds', 'bestEstimate'] as const;

/** Errors come from the spread between batches. There are fewer only where their slopes would not fit in this many numbers. */
const BATCHES = { usual: 32, fewest: 8, numbers: 33_554_432 };

function optionsSchema() {
  return fields({
    ...samplingOptionFields(),
    paths: withDefault(wholeNumber(4, MAXIMUM_PATHS), 16_384),
    ...precisionFields(),
  });
}

function batchSizeOf({ paths, groupSize }: SamplingPlan, layout: Projection): number {
  const fitting = BATCHES.numbers / (OUTPUTS.length * inputOffset(layout.program));
  const batches = Math.max(BATCHES.fewest, Math.min(BATCHES.usual, fitting));
  let size = Math.max(2, groupSize);
  while (2 * size * batches <= paths) size *= 2;
  return size;
}

/** The mean over all paths, from each batch's sum. */
function estimateOver(batches: readonly SlopeBatch[], sumIn: (batch: number) => number): Estimate {
  let [total, paths, squares] = [0, 0, 0];
  for (let batch = 0; batch < batches.length; batch++) {
    total += sumIn(batch);
    paths += batches[batch].count;
  }
  const value = total / paths;
  for (let batch = 0; batch < batches.length; batch++) squares += (sumIn(batch) - value * batches[batch].count) ** 2;
  return Object.freeze({ value, standardError: Math.sqrt((squares * batches.length) / (batches.length - 1)) / paths });
}

function* slopesOf(directions: Directions, estimate: (direction: Direction) => Estimate[]): Steps<FundSlopes[]> {
  const zeroRates: Estimate[][] = [];
  for (let year = 1; year <= directions.years; year++) zeroRates.push(estimate(yield* directions.rates(year)));
  const found = {
    rates: estimate(yield* directions.rates()),
    equity: estimate(yield* directions.market((equity) => ({ equity }))),
    property: estimate(yield* directions.market((property) => ({ property }))),
    sovereign: estimate(yield* directions.market((sovereign) => ({ spreads: { sovereign } }))),
    corporate: estimate(yield* directions.market((corporate) => ({ spreads: { corporate } }))),
    rateVolatility: estimate(yield* directions.volatility('rates')),
    equityVolatility: estimate(yield* directions.volatility('equity')),
    propertyVolatility: estimate(yield* directions.volatility('property')),
    lapses: estimate(yield* directions.life((relative) => ({ lapses: { relative } }))),
    mortality: estimate(yield* directions.life((relative) => ({ mortality: { relative } }))),
    expenses: estimate(yield* directions.life((relative) => ({ expenses: { relative } }))),
    massLapse: estimate(yield* directions.life((mass) => ({ lapses: { mass } }))),
    expenseInflation: estimate(yield* directions.life((inflation) => ({ expenses: { inflation } }))),
  };
  return OUTPUTS.map((_, output) => ({
    rates: found.rates[output],
    zeroRates: zeroRates.map((both) => both[output]),
    equity: found.equity[output],
    property: found.property[output],
    spreads: { sovereign: found.sovereign[output], corporate: found.corporate[output] },
    volatilities: {
      rates: found.rateVolatility[output],
      equity: found.equityVolatility[output],
      property: found.propertyVolatility[output],
    },
    lapses: found.lapses[output],
    mortality: found.mortality[output],
    expenses: found.expenses[output],
    massLapse: found.massLapse[output],
    expenseInflation: found.expenseInflation[output],
  }));
}

function* contributionsOf(
  basis: ValuationBasis,
  layout: Projection,
  directions: Directions,
  batches: readonly SlopeBatch[],
): Steps<Estimate[]> {
  const slopes = batches.map((batch) => batch.slopes[OUTPUTS.indexOf('bestEstimate')]);
  const contributions: Estimate[] = [];
  for (const { fund: at, figures: parts } of yield* (yield* pointParts(basis.fund, layout, slopes, 'modelPoints'))()) {
    const { fund, plan } = basis.funds[at];
    const [purchases, guarantee, reserve] = [
      yield* directions.purchases(at),
      yield* directions.averageGuarantee(at),
      yield* directions.sharedReserve(at),
    ].map((direction) => slopes.map((own) => slopeAlong(direction, own)));
    const owed = owedToday(fund);
    const { creditedRate, mathematicalReserve } = plan.accounts;
    const addSome = (first: number, end: number): void => {
      for (let index = first; index < end; index++) {
        const point = fund.modelPoints[index];
        const [share, weight] = [shareOf(point.reserve, owed), shareOf(point.reserve, mathematicalReserve)];
        const pull = weight * (netGuarantee(point, 1) + (point.reserveLoading ?? 0) - creditedRate);
        const sumIn = (batch: number): number =>
          parts[batch][index] + share * purchases[batch] + pull * guarantee[batch] + weight * reserve[batch];
        contributions.push(estimateOver(batches, sumIn));
      }
    };
    yield* inSlices(fund.modelPoints.length, addSome, 4096);
  }
  return Object.freeze(contributions) as Estimate[];
}

/**
 * The slopes of own funds and of the best estimate in every input, from one backward pass along each path. Any `stress`
 * comes first, and the slopes are those of a further one.
 * @example
 * ```js
 * const { ownFunds } = await fundSensitivities({ market, fund }, { paths: 256 });
 * const perBasisPoint = 0.0001 * ownFunds.rates.value;
 * ```
 */
export async function fundSensitivities(
  inputs: AnyValuationInputs,
  options: FundSensitivitiesOptions = {},
): Promise<FundSensitivities> {
  const { market, fund, stress } = parseValuationInputs(inputs);
  const checked = parse(optionsSchema, options, '');
  const { signal } = checked;
  const sampling = planPaths(market, checked);
  const basis = await inTurns(basisOf(market, fund), signal);
  const plan = await inTurns(planProjection(basis, [NO_STRESS], { transition: stress }), signal);
  const layout = await inTurns(inputLayout(plan).link(), signal);
  const batches = await slopeBatches(
    { plan, sampling, outputs: OUTPUTS, batchSize: batchSizeOf(sampling, layout) },
    checked,
  );

  const directions = new Directions(basis, layout);
  const estimate = (direction: Direction): Estimate[] =>
    OUTPUTS.map((_, output) => {
      const sums = batches.map(({ slopes }) => slopeAlong(direction, slopes[output]));
      return estimateOver(batches, (batch) => sums[batch]);
    });
  const [ownFunds, bestEstimate] = await inTurns(slopesOf(directions, estimate), signal);
  const warnings = [
    ...deflatorWarnings(plan),
    plan.market.imported &&
      'Imported scenarios keep their own volatilities, so those slopes are not measured and show as 0',
    ...givenLossWarnings(plan),
    ...inputWarnings(plan),
    basis.funds.some(({ fund: own }) => own.management || own.customProducts) &&
      'Your own rules are differentiated along each path, which misses any jump in them. Check a slope with a stress',
    checked.precision === 'single' && 'Slopes are always worked out in double precision',
  ].filter((warning) => typeof warning === 'string');
  return deepFreeze({
    kind: 'fundSensitivities',
    ownFunds,
    bestEstimate,
    modelPoints: await inTurns(contributionsOf(basis, layout, directions, batches), signal),
    ...samplingRecord(sampling),
    precision: 'double',
    warnings,
  });
}
