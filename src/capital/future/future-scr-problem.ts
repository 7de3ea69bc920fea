import {
  type AnyFund,
  checkFundInputs,
  type FundInputs,
  firstHorizon,
  NO_STRESS,
  type PrecisionOptions,
  type ProjectionPlan,
  planProjection,
  precisionFields,
  type SavingsFund,
  valuationInputFields,
} from '../../alm/door.js';
import { fields, oneOf, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import { checkStress, type Stress, type StressInput } from '../../core/stress.js';
import { atOnce, type Steps } from '../../core/turns.js';
import type { NestedProblem } from '../../estimators/problem.js';
import { LANES } from '../../kernels/lanes.js';
import { driftsOf } from '../../models/dynamics/model-dynamics.js';
import type { AnyMarketModel, MarketModel } from '../../models/market-model.js';
import type { MarketAggregation } from '../../standard-formula/modules/market.js';
import type { MarketShockName } from '../../standard-formula/named-losses.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import {
  checkExtrapolation,
  type ExtrapolationOptions,
  extrapolationOptionFields,
} from '../../standard-formula/rules/shocks.js';
import { type FundOuterState, type FundStages, fundProblem, stagedProblem } from '../problems/fund-problem.js';
import {
  checkRuleInputs,
  marketFigures,
  marketShocks,
  type RuleInputs,
  ruleInputFields,
} from '../standard/market-shocks.js';

/** Today's market and fund, and the rules of the later SCR. */
export interface FutureScrInputs<Model extends AnyMarketModel = MarketModel, Fund extends AnyFund = SavingsFund>
  extends FundInputs<Model, Fund>,
    RuleInputs {
  /** Applied today, before the years up to the SCR's date. */
  readonly stress?: StressInput;
}

export type CheckedScrInputs = FundInputs<AnyMarketModel, AnyFund> & Required<RuleInputs> & { readonly stress: Stress };

/** What defines the SCR of a later year, whichever estimator is used. */
export interface FutureScrSettings extends ExtrapolationOptions, PrecisionOptions {
  /** How the two interest shocks enter the market SCR. `'standard'` by default. `'continuous'` is not the law. */
  readonly aggregation?: MarketAggregation;
  /** `'drift'`, the default, simulates the real world. `'likelihoodRatio'` weights risk-neutral scenarios, with more noise. */
  readonly riskPremiaBy?: 'drift' | 'likelihoodRatio';
}

/** The date and the settings of `futureScrProblem`. */
export interface FutureScrProblemOptions extends FutureScrSettings {
  /** The SCR's date in whole years, from 0 to the year before the horizon. */
  readonly year: number;
}

/** The outputs of the problem's measure, in order. */
export const SCR_FIGURES = ['equity', 'interestUp', 'interestDown', 'interest', 'scr', 'property', 'spread'] as const;

export const FUTURE_SCR_PROBLEM = 'solvency-kit/futureScrProblem';

interface FutureScrStages extends FundStages {
  /** For each plan, the names of its shocks after the first, which changes nothing. */
  readonly shocks: readonly (readonly MarketShockName[])[];
  readonly rules: RuleSet;
  readonly aggregation?: MarketAggregation;
}

/** The figures of the first plan, then for each further plan its own and their changes from the first's. */
function measureOf({ shocks, rules, aggregation }: FutureScrStages, means: readonly number[]): number[] {
  const figures: number[] = [];
  let at = 0;
  for (const names of shocks) {
    const charges = marketFigures(names, means.slice(at, at + names.length), rules, aggregation);
    for (const name of SCR_FIGURES) figures.push(charges[name]);
    if (at > 0) figures.push(...SCR_FIGURES.map((name, i) => charges[name] - figures[i]));
    at += names.length;
  }
  return figures;
}

export function makeFutureScrProblem(stages: FutureScrStages, context: TaskContext): NestedProblem<FundOuterState> {
  const problem = fundProblem(stages, context, stages.shocks.flat().length, (projections, _, table) => {
    let at = 0;
    for (const projection of projections) {
      const central = projection.output(0, 'ownFunds');
      for (let shock = 1; shock < projection.plan.shocks.length; shock++) {
        const shocked = projection.output(shock, 'ownFunds');
        for (let lane = 0; lane < LANES; lane++) table[at++] = central[lane] - shocked[lane];
      }
    }
  });
  return { ...problem, measure: (means) => measureOf(stages, means) };
}

export function futureScrSettingFields() {
  return {
    aggregation: withDefault(oneOf('standard', 'continuous'), 'standard'),
    riskPremiaBy: withDefault(oneOf('drift', 'likelihoodRatio'), 'drift'),
    ...extrapolationOptionFields(),
    ...precisionFields(),
  };
}

function inputsSchema() {
  return fields({ ...valuationInputFields(), ...ruleInputFields() });
}

export function checkFutureScrInputs(inputs: unknown): CheckedScrInputs {
  const given = parse(inputsSchema, inputs, '');
  return { ...checkFundInputs(given), ...checkRuleInputs(given), stress: checkStress(given.stress ?? {}, 'stress') };
}

export function requireBeforeHorizon(year: number, { fund }: FundInputs<AnyMarketModel, AnyFund>, field: string): void {
  if (year < firstHorizon(fund)) return;
  throw new InputError(
    'inconsistent',
    field,
    `is ${year}, expected a year before the fund's horizon of ${firstHorizon(fund)}`,
  );
}

/** For checked inputs. Each of `others` takes the place of the inputs' stress, on the same paths. */
export function* scrProblemAt(
  inputs: CheckedScrInputs,
  year: number,
  settings: FutureScrSettings,
  others: readonly Stress[] = [],
): Steps<NestedProblem<FundOuterState>> {
  const { market, rules } = inputs;
  const [plans, shocks]: [ProjectionPlan[], MarketShockName[][]] = [[], []];
  for (const transition of [inputs.stress, ...others]) {
    const named = yield* marketShocks(inputs, { year, transition });
    plans.push(
      yield* planProjection(
        { ...inputs, precision: settings.precision },
        [NO_STRESS, ...named.map(({ stress }) => stress)],
        { transition, year },
      ),
    );
    shocks.push(named.map(({ name }) => name));
  }
  const stages: FutureScrStages = {
    plans,
    drifts: driftsOf(market),
    weighted: settings.riskPremiaBy === 'likelihoodRatio',
    shocks,
    rules,
    aggregation: settings.aggregation,
  };
  return stagedProblem(FUTURE_SCR_PROBLEM, makeFutureScrProblem, stages, SCR_FIGURES.length);
}

function optionsSchema() {
  return fields({ year: wholeNumber(0, 99), ...futureScrSettingFields() });
}

/**
 * The market SCR at a later year, for any estimator and executor. Its `inner` gives each shock's fall in own funds, and
 * its `measure` gives the equity, upward, downward and interest charges, the SCR, and the property and spread charges.
 * @example
 * ```js
 * const problem = futureScrProblem({ market, fund, rules, symmetricAdjustment: 0 }, { year: 5 });
 * const { estimates } = await multilevelExpectation(problem, { budget: 8192 });
 * ```
 */
export function futureScrProblem(
  inputs: FutureScrInputs<AnyMarketModel, AnyFund>,
  options: FutureScrProblemOptions,
): NestedProblem<FundOuterState> {
  const given = checkFutureScrInputs(inputs);
  const checked = parse(optionsSchema, options ?? {}, '');
  requireBeforeHorizon(checked.year, given, 'year');
  checkExtrapolation(given.market.rates.curve, given.rules, checked, 'market.rates.curve');
  return atOnce(scrProblemAt(given, checked.year, checked));
}
