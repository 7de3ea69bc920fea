// What `internalModelScr` is asked for, and the risks that follow from it.
import { type AnyFundInputs, checkFundInputs, fundInputFields } from '../../alm/door.js';
import {
  checkArgument,
  fields,
  finite,
  list,
  nested,
  optional,
  parse,
  type Schema,
  wholeNumber,
} from '../../core/checks.js';
import { InputError, renamed } from '../../core/errors.js';
import { isRecord } from '../../core/guards.js';
import type { CorrelationMatrix } from '../../math/correlation.js';
import { MAXIMUM_PATHS } from '../../math/sampling.js';
import { quantileIndex } from '../../math/statistics/quantile.js';
import { scenariosNeeded } from '../../math/statistics/risk-measures.js';
import { MAXIMUM_FACTORS } from '../../proxy/factors.js';
import type { FactorScenarios } from '../../proxy/forecast/forecast.js';
import { freedomSchema } from '../../proxy/forecast/margins.js';
import { columnsOf, longList } from '../../proxy/points.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { eu2026Rules } from '../../standard-formula/rules/rule-sets.js';
import { checkRules } from '../../standard-formula/rules/rules.js';
import { type ExtrapolationOptions, extrapolationOptionFields } from '../../standard-formula/rules/shocks.js';
import { type Undertaking, undertakingSchema } from '../../standard-formula/undertaking.js';
import type { LsmcProxies } from '../one-year/lsmc-fit.js';
import {
  type CheckedLsmcOptions,
  checkLsmcOptions,
  type LsmcScrOptions,
  type RiskSpace,
  stressFactorFields,
  stressSpace,
} from '../one-year/lsmc-options.js';
import type { StressFactor } from '../problems/stress-factors.js';
import { checkRiskModel } from '../risk-model/risk-model.js';
import { type RiskMarginBasis, riskMarginBasisSchema } from '../standard/fund-risk-margin.js';

/** Margins and a copula, as `lsmcScr` takes them and `fitRiskModel` gives them. */
export interface CopulaRisks {
  /** Each with its one-year distribution. */
  readonly factors: readonly StressFactor[];
  /** In the factors' order. Required beside two factors or more. */
  readonly correlation?: CorrelationMatrix;
  /** Makes the copula Student's. */
  readonly degreesOfFreedom?: number;
}

/** Equally likely real-world scenarios, each with a value for every factor. A `range` is by default that of the scenarios. */
export interface ScenarioRisks extends FactorScenarios {
  /** In the order of a scenario's values. */
  readonly factors: readonly Omit<StressFactor, 'margin'>[];
}

/** The inputs of `internalModelScr`. */
export interface InternalModelScrInputs extends AnyFundInputs {
  /** The real world over one year: a result of `fitRiskModel`, your own margins and copula, or your own scenarios. */
  readonly riskModel: CopulaRisks | ScenarioRisks;
  /** What lies outside the fund: other assets, given charges, tax and tiers. */
  readonly undertaking?: Undertaking;
  /** How the risk margin is worked out, as for `standardFormulaScr`. */
  readonly riskMargin?: RiskMarginBasis;
  /** For all that is outside the model. By default `eu2026Rules`, and then the symmetric adjustment is 0 by default. */
  readonly rules?: RuleSet;
  /** The symmetric adjustment of the equity shock, as a decimal. */
  readonly symmetricAdjustment?: number;
}

const NOT_OPTIONS = ['target', 'factors', 'correlation', 'degreesOfFreedom', 'firstYearProfit', 'confidence'] as const;

/** The options of `internalModelScr`, most of which are those of `lsmcScr`. */
export interface InternalModelScrOptions
  extends Omit<LsmcScrOptions<keyof LsmcProxies>, (typeof NOT_OPTIONS)[number]>,
    ExtrapolationOptions {
  /** The scenarios to draw from a copula: 262,144 by default. */
  readonly outerPaths?: number;
  /** On top of the budget. 4,096 by default. */
  readonly standardFormulaPaths?: number;
}

/** The line of `contributions` that is no factor's. */
export const REMAINDER = 'remainder';

function inputsSchema() {
  return fields({
    ...fundInputFields(),
    riskModel: nested('a risk model, or factors with their scenarios'),
    undertaking: optional(undertakingSchema()),
    riskMargin: optional(riskMarginBasisSchema()),
    rules: optional(nested('a rule set')),
    symmetricAdjustment: optional(finite()),
  });
}

function copulaSchema() {
  return fields({
    factors: list(fields(stressFactorFields()), 1, MAXIMUM_FACTORS),
    correlation: optional(nested('a correlation matrix')),
    degreesOfFreedom: optional(freedomSchema()),
  });
}

function scenariosSchema() {
  const { margin: _, ...factor } = stressFactorFields();
  return fields({
    factors: list(fields(factor), 1, MAXIMUM_FACTORS),
    scenarios: longList() as Schema<ScenarioRisks['scenarios']>,
    groupSize: optional(wholeNumber(1, 2 ** 23)),
  });
}

function ownOptionsSchema() {
  return fields({ ...extrapolationOptionFields(), standardFormulaPaths: optional(wholeNumber(64, MAXIMUM_PATHS)) });
}

function checkOptions(options: unknown, hasScenarios: boolean) {
  const given = checkArgument(nested('an object'), options, 'options') as InternalModelScrOptions;
  const { acceptOtherExtrapolation, standardFormulaPaths, ...rest } = given;
  const stray = NOT_OPTIONS.find((key) => key in rest);
  if (stray) throw new InputError('unknownKey', stray, 'is not an option of internalModelScr');
  if (hasScenarios && rest.outerPaths !== undefined)
    throw new InputError('inconsistent', 'outerPaths', 'is for a copula: given scenarios are all used');
  return {
    ...parse(ownOptionsSchema, { acceptOtherExtrapolation, standardFormulaPaths }, ''),
    lsmc: checkLsmcOptions({ ...rest, outerPaths: rest.outerPaths ?? 2 ** 18 }),
  };
}

const LEVELS = [0, 0.005, 0.5, 0.995, 1];

/** Each factor with the margin that its scenarios give it, which places the validation points. */
function withMargins({ factors, scenarios, groupSize = 1 }: ScenarioRisks, confidence: number): StressFactor[] {
  const needed = scenariosNeeded(confidence);
  if (scenarios.length < needed)
    throw new InputError('range', 'scenarios', `has ${scenarios.length} items, but a 99.5% quantile needs ${needed}`);
  if (scenarios.length % groupSize !== 0 || scenarios.length === groupSize)
    throw new InputError(
      'inconsistent',
      'groupSize',
      `is ${groupSize}, expected to cut the scenarios into equal groups`,
    );
  return columnsOf(scenarios, factors.length, 'scenarios').map((column, index) => {
    column.sort();
    const values = LEVELS.map((level) => column[quantileIndex(column.length, level)]);
    const [low, high] = [values[0], values[LEVELS.length - 1]];
    const { name, range = [Math.min(0, low), Math.max(0, high)] } = factors[index];
    if (low === high)
      throw new InputError('inconsistent', `factors[${index}]`, `is ${name}, which is ${low} in every scenario`);
    return { ...factors[index], range, margin: { kind: 'quantiles', probabilities: LEVELS, values } };
  });
}

function risksOf(given: AnyFundInputs, model: Readonly<Record<string, unknown>>, options: CheckedLsmcOptions) {
  const own = 'scenarios' in model ? (parse(scenariosSchema, model, '') as ScenarioRisks) : undefined;
  const copula = own ? undefined : (parse(copulaSchema, model, '') as CopulaRisks);
  const factors = copula?.factors ?? withMargins(own as ScenarioRisks, options.confidence);
  const taken = factors.findIndex(({ name }) => name === REMAINDER);
  if (taken >= 0)
    throw new InputError(
      'inconsistent',
      `factors[${taken}].name`,
      `is '${REMAINDER}', which names a line of the result`,
    );
  const scenarios = own && { scenarios: own.scenarios, groupSize: own.groupSize };
  return { factors, space: stressSpace(given, factors, { ...options, ...copula }, scenarios) };
}

/** Names a fault of the factors or their scenarios as the caller wrote them. */
export function underRiskModel(error: unknown): unknown {
  const isOwn = /^(?:factors|correlation|degreesOfFreedom|scenarios|groupSize)\b/;
  return renamed(error, (field) => (isOwn.test(field) ? `riskModel.${field}` : field));
}

export function checkInternalModel(inputs: unknown, options: unknown) {
  const {
    riskModel,
    undertaking = {},
    riskMargin,
    rules,
    symmetricAdjustment,
    ...rest
  } = parse(inputsSchema, inputs, '');
  const given = checkFundInputs(rest);
  if (!isRecord(riskModel)) throw new InputError('type', 'riskModel', 'must be an object with the factors');
  const fitted = riskModel.kind === 'riskModel' ? checkRiskModel(riskModel, 'riskModel') : undefined;
  const model = fitted
    ? { factors: fitted.factors, correlation: fitted.correlation, degreesOfFreedom: fitted.degreesOfFreedom }
    : riskModel;
  const checked = checkOptions(options, 'scenarios' in model);
  let risks: { factors: readonly StressFactor[]; space: RiskSpace };
  try {
    risks = risksOf(given, model, checked.lsmc);
  } catch (error) {
    throw renamed(error, (field) => `riskModel.${field}`);
  }
  const ruled = rules
    ? { rules: checkRules(rules, 'rules'), symmetricAdjustment }
    : { rules: eu2026Rules, symmetricAdjustment: symmetricAdjustment ?? 0 };
  const defaults = `The standard formula is that of eu2026Rules${symmetricAdjustment === undefined ? ', with no symmetric adjustment' : ''}`;
  return {
    ...checked,
    ...risks,
    standardInputs: { market: given.market, fund: given.fund, undertaking, riskMargin, ...ruled },
    assumptions: [...(rules ? [] : [defaults]), ...(fitted?.assumptions ?? [])],
    warnings: (fitted?.warnings ?? []).map((warning) => `Of the risk model: ${warning}`),
  };
}
