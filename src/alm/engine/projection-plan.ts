import { checkStress, type Stress } from '../../core/stress.js';
import { resolveCurveStress } from '../../curves/curve.js';
import { type MarketPlan, planMarket } from '../../models/dynamics/market-plan.js';
import type { MarketModel } from '../../models/market-model.js';
import { type ImportedPaths, importedPaths, scenariosBehind } from '../../models/scenarios/imported-market.js';
import type { SavingsFund } from '../fund/fund.js';
import type { Liabilities } from '../products/savings/cohorts.js';
import type { FundPlan } from './fund-plan.js';
import { type PreparedStress, prepareShock, type Transition, transitionPreparer } from './prepared-stress.js';
import { basisOf } from './valuation-basis.js';

/** Everything that a worker needs to project a fund under some stresses. */
export interface ProjectionPlan {
  readonly market: MarketPlan;
  readonly fund: FundPlan;
  /** Where the paths come from, when they are not drawn. */
  readonly imported: ImportedPaths | undefined;
  /** Today's stress, and the run-offs after it. */
  readonly transition: Transition;
  readonly liabilities: Liabilities;
  /** The date of the scenarios' own stresses, from 0 to the year before the horizon. */
  readonly year: number;
  /** One for each scenario. They share the paths. */
  readonly stresses: readonly PreparedStress[];
  readonly detailed: boolean;
}

export interface ProjectionOptions {
  /** Any stress, applied today before everything else. */
  readonly transition?: Stress;
  /** The date of the scenarios' own stresses. 0 by default. */
  readonly year?: number;
  /** Follows guaranteed benefits, expenses and premiums even for a fund that could do without. */
  readonly detailed?: boolean;
}

/** For a checked market, fund and stresses. */
export function planProjection(
  market: MarketModel,
  fund: SavingsFund,
  stresses: readonly Stress[],
  options: ProjectionOptions = {},
): ProjectionPlan {
  const { year = 0, detailed = false } = options;
  const basis = basisOf(market, fund);
  const { maturities, lastFlow, plan } = basis;
  const resolved = stresses.map(({ kind, curve }) => ({
    kind,
    curve: curve && resolveCurveStress(curve, market.rates.curve),
  }));
  const marketPlan = planMarket(market, { years: fund.horizon, maturities, lastFlow }, resolved, year);
  const prepare = transitionPreparer(basis, { reach: marketPlan.logPrices.length - 1 });
  const transition = prepare(options.transition ?? checkStress({}, 'stress'));
  const scenarios = scenariosBehind(market);
  return {
    market: marketPlan,
    imported: scenarios && importedPaths(scenarios, marketPlan),
    fund: plan,
    transition,
    liabilities: transition.liabilities ?? basis.liabilities,
    year,
    stresses: stresses.map((stress) => prepareShock(basis, stress, transition, year)),
    detailed: detailed || plan.hasTechnicalIncome || plan.vintageYears > 0 || Boolean(plan.legalMinimum),
  };
}
