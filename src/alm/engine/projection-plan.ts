import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import { resolveCurveStress } from '../../curves/curve.js';
import { type MarketPlan, planMarket } from '../../models/dynamics/market-plan.js';
import { curveOf, type Market } from '../../models/market.js';
import type { SavingsFund } from '../fund/specification.js';
import type { Liabilities } from '../products/liabilities.js';
import type { FundPlan } from './fund-plan.js';
import { type PreparedStress, prepareShock, type Transition, transitionPreparer } from './prepared-stress.js';
import { basisOf } from './valuation-basis.js';

/** `'single'` is nearly twice as fast, and keeps about seven digits along each path. */
export type Precision = 'double' | 'single';

/** A checked market and fund, and the arithmetic to simulate them in. */
export interface Simulated {
  readonly market: Market;
  readonly fund: SavingsFund;
  /** `'double'` by default. */
  readonly precision?: Precision;
}

export const NO_STRESS: Stress = { kind: 'stress' };

export interface ProjectionOptions {
  /** Any stress, applied today before everything else. */
  readonly transition?: Stress;
  /** The date of the shocks. 0 by default. */
  readonly year?: number;
  /** Also follows the guaranteed part of the best estimate. */
  readonly guaranteed?: boolean;
  /** Set when each path will be given its own transition. It says whether those may change the cohorts or the weights. */
  readonly byPath?: { readonly life: boolean; readonly allocation: boolean };
  /** Takes the place of the fund's own, for transitions by path whose cohorts are cut more finely. */
  readonly liabilities?: Liabilities;
}

/** Everything that a worker needs to project a fund under some shocks. */
export interface ProjectionPlan extends Pick<ProjectionOptions, 'guaranteed' | 'byPath'> {
  readonly market: MarketPlan;
  readonly fund: FundPlan;
  readonly precision: Precision;
  /** Today's stress, and the cohorts after it. */
  readonly transition: Transition;
  readonly liabilities: Liabilities;
  /** The date of the shocks, from 0 to the year before the horizon. */
  readonly year: number;
  /** They share the paths. A central valuation is a shock that changes nothing. */
  readonly shocks: readonly PreparedStress[];
}

/** For checked stresses. */
export function* planProjection(
  { market, fund, precision = 'double' }: Simulated,
  stresses: readonly Stress[],
  options: ProjectionOptions = {},
): Steps<ProjectionPlan> {
  const { year = 0, guaranteed, byPath } = options;
  const basis = yield* basisOf(market, fund);
  const { maturities, lastFlow, lastFlows } = basis;
  const resolved = stresses.map(({ kind, curve }) => ({
    kind,
    curve: curve && resolveCurveStress(curve, curveOf(market)),
  }));
  const marketPlan = planMarket(market, { years: fund.horizon, maturities, lastFlow, lastFlows }, resolved, year);
  const transition = yield* transitionPreparer(basis, marketPlan.logPrices.length - 1)(options.transition ?? NO_STRESS);
  const shocks: PreparedStress[] = [];
  for (const stress of stresses) shocks.push(yield* prepareShock(basis, stress, transition, year));
  const liabilities = options.liabilities ?? transition.liabilities ?? basis.liabilities;
  return { market: marketPlan, fund: basis.plan, precision, transition, liabilities, year, shocks, guaranteed, byPath };
}
