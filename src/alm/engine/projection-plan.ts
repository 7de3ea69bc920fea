import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import { resolveCurveStress } from '../../curves/curve.js';
import { type MarketPlan, planMarket } from '../../models/dynamics/market-plan.js';
import { curveOf, type Market } from '../../models/market.js';
import type { Shock } from '../assets/asset.js';
import type { AnyFund } from '../fund/specification.js';
import type { Liabilities } from '../products/liabilities.js';
import type { FundPlan } from './fund-plan.js';
import {
  type FundStress,
  type PreparedStress,
  prepareShock,
  type Transition,
  transitionPreparer,
} from './prepared-stress.js';
import { basisOf } from './valuation-basis.js';

/** `'single'` is nearly twice as fast, and keeps about seven digits along each path. */
export type Precision = 'double' | 'single';

/** A checked market and fund, and the arithmetic to simulate them in. */
export interface Simulated {
  readonly market: Market;
  readonly fund: AnyFund;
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
  /** Takes the place of each fund's own, for transitions by path whose cohorts are cut more finely. */
  readonly liabilities?: readonly Liabilities[];
}

/** Everything that a worker needs to project a fund under some shocks. */
export interface ProjectionPlan extends Pick<ProjectionOptions, 'guaranteed' | 'byPath'> {
  readonly market: MarketPlan;
  readonly funds: readonly FundPlan[];
  /** Whether each is ring-fenced. */
  readonly ringFenced: readonly boolean[];
  readonly precision: Precision;
  /** Today's stress, and each fund's cohorts after it. */
  readonly transition: Transition;
  readonly liabilities: readonly Liabilities[];
  /** The date of the shocks, from 0 to the year before the horizon. */
  readonly year: number;
  /** They share the paths. A central valuation is a shock that changes nothing. */
  readonly shocks: readonly PreparedStress[];
}

/** The part of a plan that concerns one of its funds. */
export interface FundRun extends Pick<ProjectionPlan, 'year' | 'byPath'> {
  readonly fund: FundPlan;
  /** Whether what is held apart counts at its price. Otherwise its flows are simulated, even for shareholders, and no position includes it. */
  readonly isPriced: boolean;
  readonly transition: FundStress;
  readonly liabilities: Liabilities;
  readonly shocks: readonly FundStress[];
}

export function fundRun(
  { funds, transition, liabilities, shocks, year, byPath }: ProjectionPlan,
  index: number,
  isDifferentiated: boolean,
): FundRun {
  const own = { fund: funds[index], transition: transition.funds[index], liabilities: liabilities[index] };
  return {
    ...own,
    shocks: shocks.map((shock) => shock.funds[index]),
    year,
    byPath,
    isPriced: year === 0 && !byPath && !isDifferentiated,
  };
}

/** For checked stresses. */
export function* planProjection(
  { market, fund, precision = 'double' }: Simulated,
  stresses: readonly Shock[],
  options: ProjectionOptions = {},
): Steps<ProjectionPlan> {
  const { year = 0, guaranteed, byPath } = options;
  const basis = yield* basisOf(market, fund);
  const resolved = stresses.map(({ kind, curve }) => ({
    kind,
    curve: curve && resolveCurveStress(curve, curveOf(market)),
  }));
  const marketPlan = planMarket(market, basis.reach, resolved, year);
  const transition = yield* transitionPreparer(basis, marketPlan.logPrices.length - 1)(options.transition ?? NO_STRESS);
  const shocks: PreparedStress[] = [];
  for (const stress of stresses) shocks.push(yield* prepareShock(basis, stress, transition, year));
  const liabilities =
    options.liabilities ?? basis.funds.map((own, index) => transition.funds[index].liabilities ?? own.liabilities);
  const funds = basis.funds.map(({ plan }) => plan);
  const ringFenced = fund.kind === 'combinedFunds' ? fund.funds.map((named) => named.ringFenced === true) : [false];
  return {
    market: marketPlan,
    funds,
    ringFenced,
    precision,
    transition,
    liabilities,
    year,
    shocks,
    guaranteed,
    byPath,
  };
}
