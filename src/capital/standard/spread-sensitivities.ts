// The two terms of the credit spread sensitivity ratio, from shared paths.
import {
  basisOf,
  joinRecords,
  ladderValueOf,
  NO_STRESS,
  outputIndex,
  type PrecisionRecord,
  type ProjectionPlan,
  planProjection,
  type Simulated,
  type Transition,
  totalOf,
  transitionPreparer,
  type ValuationBasis,
  valueShocks,
} from '../../alm/door.js';
import type { RunOptions } from '../../core/run.js';
import type { Stress } from '../../core/stress.js';
import { inTurns, type Steps } from '../../core/turns.js';
import { basicCurve, withVolatilityAdjustment } from '../../curves/curve.js';
import { BASIS_POINT, type SensitivityRatioTerms } from '../../curves/eu2027-adjustment.js';
import { logPricesOf } from '../../curves/log-prices.js';
import type { SamplingPlan } from '../../math/sampling.js';
import type { Moments } from '../../math/statistics/moments.js';
import { curveOf } from '../../models/market.js';

/** A fund with the stress, if any, that takes its market to the basic curve. */
type OnBasicCurve = Simulated & { readonly stress: Stress };

const [BASIC, ADJUSTED, WIDENED] = [0, 1, 2];

/** The curve stress that moves prices as a transition does. */
function curveMoveOf({ logRatios }: Transition): Stress {
  if (!logRatios) return NO_STRESS;
  const values = logRatios.slice(1).map((ratio, at) => -ratio / (at + 1));
  const absolute = { maturities: values.map((_, at) => at + 1), values };
  return { kind: 'stress', curve: { compounding: 'continuous', absolute } };
}

/**
 * Only a transition can change the adjustment, and a projection has one. So each of the three is prepared as a transition
 * and run as a shock, which gives the covariance of the two best estimates.
 */
function* planOf(
  inputs: OnBasicCurve,
  basis: ValuationBasis,
  notional: number,
): Steps<{ plan: ProjectionPlan; transitions: readonly Transition[] }> {
  const { market } = yield* planProjection(inputs, [NO_STRESS]);
  const prepare = transitionPreparer(basis, market.logPrices.length - 1);
  const { stress } = inputs;

  // A stress moves the curve in proportion to its size, so it is sized to land on the curve with the notional adjustment.
  const curve = basicCurve(curveOf(inputs.market));
  const wanted = logPricesOf(withVolatilityAdjustment(curve, notional))(1) - logPricesOf(curve)(1);
  const { adjustmentMoves = [] } = yield* prepare({ kind: 'stress', volatilityAdjustment: notional });
  const volatilityAdjustment = (stress.volatilityAdjustment ?? 0) + (notional * wanted) / adjustmentMoves[1];

  const rise = Math.log1p(notional);
  const basic = yield* prepare(stress);
  const sized = yield* prepare({ ...stress, volatilityAdjustment });
  // Derivatives build the adjusted curve itself, so they take the notional adjustment as it is.
  const exact = yield* prepare({ ...stress, volatilityAdjustment: (stress.volatilityAdjustment ?? 0) + notional });
  const funds = sized.funds.map((own, fund) => ({
    ...own,
    effects: basis.funds[fund].plan.assets.map(
      ({ kind }, at) => (kind === 'derivatives' ? exact.funds[fund] : own).effects[at],
    ),
  }));
  const adjusted = { ...sized, funds };
  const widened = yield* prepare({ ...stress, spreads: { sovereign: rise, corporate: rise } });
  // Policyholders bear the spreads of the bonds in their units.
  const ownAssetsWidened = widened.funds.map((own, fund) => ({ ...own, units: basic.funds[fund].units }));
  const effects = [basic.funds, adjusted.funds, ownAssetsWidened];
  const plan = yield* planProjection(inputs, [basic, adjusted, widened].map(curveMoveOf));
  const shocks = plan.shocks.map((shock, at) => ({ ...shock, funds: effects[at] }));
  return { plan: { ...plan, shocks }, transitions: [basic, adjusted] };
}

/** A ladder has no spread for a stress to move. It stands for bonds all the same, so it is discounted at `rise` more. */
function ladderFall({ funds }: ValuationBasis, rise: number): number {
  const portfolios = funds.flatMap((fund) => fund.portfolios);
  return totalOf(portfolios, (portfolio) => ladderValueOf(portfolio) - ladderValueOf(portfolio, rise));
}

function driftWarnings(drift: number): string[] {
  const size = `The notional adjustment moves the assets by ${drift.toPrecision(3)}, though it should leave them alone`;
  return [
    `${size}, so the sensitivity ratio may be off. Check the duration of each custom asset that reads the curve.`,
  ];
}

export interface MeasuredSensitivities {
  readonly moments: Moments;
  readonly record: PrecisionRecord;
  /** At the moments' means, or at others near them. */
  sensitivitiesAt(means: readonly number[]): SensitivityRatioTerms;
}

/** Under a notional adjustment that is not 0. */
export async function measureSensitivities(
  inputs: OnBasicCurve,
  notional: number,
  sampling: SamplingPlan,
  options: RunOptions,
): Promise<MeasuredSensitivities> {
  const basis = await inTurns(basisOf(inputs.market, inputs.fund), options.signal);
  const { plan, transitions } = await inTurns(planOf(inputs, basis, notional), options.signal);
  const { assets, bestEstimate } = outputIndex(plan);
  const points = notional / BASIS_POINT;
  const fallAt = (means: readonly number[]): number => means[bestEstimate(BASIC)] - means[bestEstimate(ADJUSTED)];
  const { moments, record } = await valueShocks(plan, sampling, options, { figures: [(means) => [fallAt(means)]] });
  const spreadFall = moments.means[assets(BASIC)] - moments.means[assets(WIDENED)];
  const fixedIncome = (spreadFall + ladderFall(basis, Math.log1p(notional))) / points;
  const { means } = moments;
  const drift = (): number => means[assets(ADJUSTED)] - means[assets(BASIC)];
  const hasDrifted = (share: number): boolean => Math.abs(drift()) > share * Math.abs(means[assets(BASIC)]);
  // Floating coupons leave the adjustment out under a transition alone. So the values then come from two of those, on the
  // same paths, and only their errors from the run above.
  if (hasDrifted(1e-12)) {
    for (const [at, transition] of transitions.entries()) {
      const planned = planProjection(inputs, [NO_STRESS], { transition: transition.stress });
      const own = { ...(await inTurns(planned, options.signal)), transition };
      const valued = await valueShocks(own, sampling, { ...options, onProgress: undefined }, { checked: false });
      means[assets(at)] = valued.moments.means[outputIndex(own).assets(0)];
      means[bestEstimate(at)] = valued.moments.means[outputIndex(own).bestEstimate(0)];
    }
  }
  const warnings = hasDrifted(1e-5) ? driftWarnings(drift()) : [];
  return {
    moments,
    record: joinRecords(plan.precision, [record, { warnings }]),
    sensitivitiesAt: (means) => ({ fixedIncome, bestEstimate: fallAt(means) / points }),
  };
}
