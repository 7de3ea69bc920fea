// What `lsmcScr` is asked for, and how it divides its budget.
import {
  type AnyFundInputs,
  checkFundInputs,
  fundInputFields,
  holdsProperty,
  type PrecisionOptions,
  precisionFields,
  singleFunds,
} from '../../alm/door.js';
import {
  fields,
  flag,
  list,
  nested,
  oneOf,
  optional,
  parse,
  requireSameLength,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { type RunOptions, runOptionFields } from '../../core/run.js';
import { powerOfTwoBelow, requireBudget } from '../../estimators/options.js';
import { type CorrelationMatrix, checkCorrelationMatrix } from '../../math/correlation.js';
import { MAXIMUM_PATHS } from '../../math/sampling.js';
import { confidenceSchema } from '../../math/statistics/risk-measures.js';
import { normalsOf } from '../../models/dynamics/model-dynamics.js';
import { checkFactors, factorFields, MAXIMUM_FACTORS, type ProxyFactor } from '../../proxy/factors.js';
import type { FactorCopula } from '../../proxy/forecast/copula.js';
import type { FactorScenarios } from '../../proxy/forecast/forecast.js';
import { type FactorMargin, freedomSchema, quantileFunction } from '../../proxy/forecast/margins.js';
import type { FactorModel, LsmcTarget } from '../problems/factor-problem.js';
import { risksMoved, type StressFactor, stressAt, unitStresses } from '../problems/stress-factors.js';
import { risksBeyondMarket } from '../standard/market-shocks.js';
import { checkProxyChoice, type LsmcFitOptions, type LsmcProxies, proxyChoiceFields } from './lsmc-fit.js';
import { oneYearRisks } from './one-year-capital.js';
import { checkOneYearInputs } from './one-year-loss-problem.js';

/** The options of `lsmcScr`. */
export interface LsmcScrOptions<Kind extends keyof LsmcProxies = 'polynomial'>
  extends RunOptions,
    PrecisionOptions,
    LsmcFitOptions<Kind> {
  /** A ceiling on the paths, for fitting, validation and today's value together. 200,000 by default. */
  readonly budget?: number;
  /** `'ownFunds'` by default, whose fall is a loss. For the other two a rise is. */
  readonly target?: LsmcTarget;
  /** Instantaneous stresses, in place of the market's first year. */
  readonly factors?: readonly StressFactor[];
  /** Of the factors' copula, in their order. Required beside two factors or more. */
  readonly correlation?: CorrelationMatrix;
  /** Makes the factors' copula Student's. */
  readonly degreesOfFreedom?: number;
  /** Without `factors`: whether the first year's cash flows count. True by default. */
  readonly firstYearProfit?: boolean;
  /** They share half the budget. By default each gets 32 paths. A few dozen points make it curve fitting. */
  readonly fittingPoints?: number;
  /** 0.995 by default. */
  readonly confidence?: number;
  /** The most real-world scenarios that the proxy is evaluated in: 131,072 by default. */
  readonly outerPaths?: number;
}

export function stressFactorFields() {
  const { name, range } = factorFields();
  return { name, range: optional(range), stress: optional(nested('a stress')), margin: nested('a margin') };
}

function optionsSchema() {
  const factor = fields(stressFactorFields());
  return fields({
    budget: withDefault(wholeNumber(1, MAXIMUM_PATHS), 200_000),
    target: withDefault(oneOf('ownFunds', 'bestEstimate', 'guaranteedBenefits'), 'ownFunds'),
    factors: optional(list(factor, 1, MAXIMUM_FACTORS)),
    correlation: optional(nested('a correlation matrix')),
    degreesOfFreedom: optional(freedomSchema()),
    firstYearProfit: optional(flag()),
    fittingPoints: optional(wholeNumber(4, 2 ** 20)),
    ...proxyChoiceFields(),
    confidence: confidenceSchema(),
    outerPaths: withDefault(wholeNumber(4096, 2 ** 22), 2 ** 17),
    ...runOptionFields(),
    ...precisionFields(),
  });
}

export function checkLsmcOptions(options: unknown) {
  const checked = parse(optionsSchema, options, '');
  const choice = checkProxyChoice(checked);
  const misplaced = checked.factors ? (['firstYearProfit'] as const) : (['correlation', 'degreesOfFreedom'] as const);
  const key = misplaced.find((name) => checked[name] !== undefined);
  if (key) {
    const reason = checked.factors ? 'factors are instantaneous' : 'there are no factors, so the market model applies';
    throw new InputError('inconsistent', key, `is given, but ${reason}`);
  }
  // Fewer leave the capital region too wide for its mean error to be that at the quantile.
  const needed = 2 ** Math.ceil(Math.log2(16 / (1 - checked.confidence)));
  if (checked.outerPaths < needed) {
    throw new InputError('range', 'outerPaths', `is ${checked.outerPaths}, but this confidence needs ${needed}`);
  }
  return { ...checked, ...choice };
}

export type CheckedLsmcOptions = ReturnType<typeof checkLsmcOptions>;

/** The risks that a proxy is to be fitted over. */
export interface RiskSpace {
  readonly model: FactorModel;
  readonly factors: readonly ProxyFactor[];
  readonly copula: FactorCopula;
  /** In place of the copula's draws. */
  readonly scenarios?: FactorScenarios;
  readonly risks: { readonly risksSimulated: readonly string[]; readonly notCovered: readonly string[] };
}

const CUBE_TAIL = 1e-4;

function rangeOf(margin: unknown, field: string): number[] {
  const quantile = quantileFunction(margin, field);
  return [Math.min(0, quantile(CUBE_TAIL)), Math.max(0, quantile(1 - CUBE_TAIL))];
}

function firstYearSpace(inputs: unknown, { target, precision, firstYearProfit = true }: CheckedLsmcOptions): RiskSpace {
  const given = checkOneYearInputs(inputs);
  const names = normalsOf(given.market);
  const margin: FactorMargin = { kind: 'normal', mean: 0, standardDeviation: 1 };
  return {
    model: { ...given, target, precision, firstYearProfit },
    factors: names.map((name) => ({ name, range: rangeOf(margin, 'margin'), base: 0 })),
    copula: { margins: Object.fromEntries(names.map((name) => [name, margin])) },
    risks: oneYearRisks(given),
  };
}

function stressRisks(moved: Record<string, boolean>, { fund }: AnyFundInputs): RiskSpace['risks'] {
  const risksSimulated = Object.keys(moved).filter((risk) => moved[risk]);
  const anyLife = risksSimulated.some((risk) => risk.startsWith('life'));
  const still = Object.keys(moved).filter(
    (risk) =>
      !moved[risk] &&
      (risk !== 'market.property' || singleFunds(fund).some(holdsProperty)) &&
      (anyLife || !risk.startsWith('life')),
  );
  const beyond = risksBeyondMarket().flatMap((risk) =>
    anyLife && risk === 'life' ? ['life.disability', 'life.revision'] : risk,
  );
  return { risksSimulated, notCovered: [...still, ...beyond.filter((risk) => !moved[risk])] };
}

function inputsSchema() {
  return fields(fundInputFields());
}

export function riskSpaceOf(inputs: unknown, options: CheckedLsmcOptions): RiskSpace {
  if (!options.factors) return firstYearSpace(inputs, options);
  const given = checkFundInputs(parse(inputsSchema, inputs, ''));
  return stressSpace(given, options.factors as readonly StressFactor[], options);
}

/** The factors move together by `correlation`, or as in the user's own `scenarios`. */
export function stressSpace(
  given: AnyFundInputs,
  listed: readonly StressFactor[],
  options: Pick<CheckedLsmcOptions, 'target' | 'precision' | 'correlation' | 'degreesOfFreedom'>,
  scenarios?: FactorScenarios,
): RiskSpace {
  const factors = listed.map(({ name, margin, range }, index) => {
    const usual = rangeOf(margin, `factors[${index}].margin`);
    if (range && (range[0] > 0 || range[1] < 0)) {
      throw new InputError(
        'range',
        `factors[${index}].range`,
        `is ${range.join(' to ')}, expected to hold 0, which is today`,
      );
    }
    return { name, range: range ?? usual, base: 0 };
  });
  checkFactors(factors, 'factors');
  const units = unitStresses(listed, given.fund);
  for (const [index, { range }] of factors.entries()) {
    for (const end of range)
      stressAt(
        units,
        units.map((_, factor) => (factor === index ? end : 0)),
      );
  }
  const margins = Object.fromEntries(listed.map(({ name, margin }) => [name, margin]));
  const model = { ...given, target: options.target, precision: options.precision, units };
  const space = { model, factors, risks: stressRisks(risksMoved(units), given) };
  if (scenarios) return { ...space, copula: { margins }, scenarios };
  if (!options.correlation && factors.length > 1) {
    throw new InputError('missing', 'correlation', 'is missing. For independent factors, give the identity matrix');
  }
  const correlation = checkCorrelationMatrix(options.correlation ?? [[1]], 'correlation');
  requireSameLength(correlation, 'correlation', factors, 'factors');
  return { ...space, copula: { margins, correlation, degreesOfFreedom: options.degreesOfFreedom } };
}

/** Scenarios, and the paths of each. */
export interface Stage {
  readonly points: number;
  readonly innerPaths: number;
}

const USUAL_INNER_PATHS = 32;
const MOST_USUAL_POINTS = 32_768;
/** The spread between this many independent parts of a validation point's paths gives its noise. */
export const BATCHES = 8;

/** Sobol paths come in powers of two, so the number of points takes up the slack: from `fewest` to twice that. */
function stageOf(paths: number, fewest: number, leastInnerPaths = BATCHES): Stage {
  const innerPaths = Math.max(leastInnerPaths, powerOfTwoBelow(paths / fewest));
  return { points: Math.floor(paths / innerPaths), innerPaths };
}

/** `regions` is the number of values at risk that are to be corrected: the whole's, and those of any parts. */
export function splitBudget(
  { budget, fittingPoints }: CheckedLsmcOptions,
  factors: number,
  interpolated: boolean,
  regions = 1,
) {
  requireBudget(budget, Math.max(4096, 512 * factors, 2048 * regions), 'a fit and its validation');
  if (fittingPoints) requireBudget(budget, 2 * fittingPoints, `a fit on ${fittingPoints} points`);
  const half = budget / 2;
  const usual = Math.min(MOST_USUAL_POINTS, Math.max(256, 32 * factors, half / USUAL_INNER_PATHS));
  const fitting = fittingPoints
    ? { points: fittingPoints, innerPaths: Math.floor(half / fittingPoints) }
    : stageOf(half, usual, 1);
  const today = stageOf(budget / 16, 32);
  // Valued twice, on exact and on interpolated run-offs.
  const gap = { points: interpolated ? 16 : 0, innerPaths: BATCHES };
  const cube = stageOf(budget / 16, 2 * factors + 16);
  const tail = stageOf(budget / 8, 48);
  // Stand-alone capitals: both tails of each factor roughly, then what makes each capital, each on several sets of paths.
  const bothTails = stageOf(budget / 80, 8 * (2 * factors + 1), 1);
  const alone = stageOf(budget / 20, 16 * (factors + 1), 1);
  const others = [fitting, today, gap, gap, cube, tail, bothTails, alone].reduce(
    (sum, stage) => sum + stage.points * stage.innerPaths,
    0,
  );
  const region = stageOf((budget - others) / regions, 96);
  const paths = others + regions * region.points * region.innerPaths;
  return { fitting, today, gap, cube, tail, bothTails, alone, region, paths };
}
