// What `fitRiskModel` is asked for.
import {
  checkArgument,
  either,
  fields,
  flag,
  list,
  nested,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  requireIncreasing,
  requireSameLength,
  text,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { type Compounding, compoundingSchema } from '../../core/curve-stress.js';
import { dateSchema } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { runOptionFields, type Seed } from '../../core/run.js';
import { checkStress, type StressInput } from '../../core/stress.js';
import { factorFields, MAXIMUM_FACTORS } from '../../proxy/factors.js';
import { quantileFunction } from '../../proxy/forecast/margins.js';
import type { StandardStressName, StressFactor } from '../problems/stress-factors.js';

export const MARGIN_FAMILIES = ['normal', 'student', 'skewedNormal', 'skewedStudent'] as const;
/** The families that a factor's one-year change can be fitted in. */
export type MarginFamily = (typeof MARGIN_FAMILIES)[number];

/** The series of a curve, whose principal components become risk factors. */
export interface CurveSeries {
  /** The names of the series of zero rates, one for each maturity. Changes are linear between them, and flat outside. */
  readonly series: readonly string[];
  /** In years, increasing: one for each series. */
  readonly maturities: readonly number[];
  /** How the series' rates are compounded. */
  readonly compounding: Compounding;
  /** How many principal components become factors. By default the fewest that explain 99% of the variance. */
  readonly components?: number;
  /** Past the first smoothing point, rates follow their 2027 extrapolation and not their own history. */
  readonly reextrapolate?: boolean;
}

/** A risk factor that follows one series. */
export interface SeriesFactor {
  /** Any name beside `stress`, and otherwise that of a standard one. */
  readonly name: StressFactor['name'];
  /** The name of its series in the history. */
  readonly series: string;
  /** Whether the factor is the series' return or its difference. A standard factor has its own. */
  readonly change?: 'relative' | 'absolute';
  /** What a value of 1 does. */
  readonly stress?: StressInput;
}

/** What you add to a risk model where there is no history, or where you overrule it. */
export interface RiskJudgement {
  /** Factors with no history, as `lsmcScr` takes them. */
  readonly factors?: readonly StressFactor[];
  /** By two factors' names, such as `{ lapse: { equity: -0.25 } }`. They replace fitted ones. The rest are 0. */
  readonly correlations?: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

/** The options of `fitRiskModel`. */
export interface FitRiskModelOptions {
  /** The series of the curve. */
  readonly rates?: CurveSeries;
  /** The factors that each follow one series. */
  readonly factors?: readonly SeriesFactor[];
  /** Further factors and correlations, which are given and not fitted. */
  readonly judgement?: RiskJudgement;
  /** The first date to use. By default the history is all that the series share. */
  readonly from?: string;
  /** The last date to use. */
  readonly to?: string;
  /** The months between the starts of two one-year changes: 1 by default. At 12 they do not overlap. */
  readonly stepMonths?: 1 | 3 | 6 | 12;
  /** By default a change, or a return's logarithm, has a mean of 0. `'historical'` keeps the history's trend. */
  readonly drift?: 'none' | 'historical';
  /** A skew, heavy tails or a Student copula is kept when its test's p-value is below this: 0.05 by default. */
  readonly significance?: number;
  /** By a factor's name, the family to fit whatever the tests say. */
  readonly margins?: Readonly<Record<string, MarginFamily>>;
  /** The copula, whatever the test says. A number is Student's with those degrees of freedom. */
  readonly copula?: 'gaussian' | 'student' | number;
  /** Of the simulation behind the rates' 99.5% moves. The model itself does not depend on it. */
  readonly seed?: Seed;
  /** Aborts the work when it fires. */
  readonly signal?: AbortSignal;
}

/** Null for an event, which is no change in a level. */
const STANDARD_CHANGES: Record<StandardStressName, SeriesFactor['change'] | null> = {
  rates: 'absolute',
  shortRate: 'absolute',
  longRate: 'absolute',
  rateVolatility: 'relative',
  equityVolatility: 'relative',
  volatilityAdjustment: 'absolute',
  creditDefault: null,
  corporateSpread: 'absolute',
  sovereignSpread: 'absolute',
  equity: 'relative',
  property: 'relative',
  lapse: 'relative',
  massLapse: null,
  mortality: 'relative',
  mortalityTrend: 'absolute',
  mortalityCatastrophe: null,
  expense: 'relative',
  expenseInflation: 'absolute',
};

function optionsSchema() {
  const { name, range } = factorFields();
  const { seed, signal } = runOptionFields();
  const stress = optional(nested('a stress'));
  const rates = fields({
    series: list(text(), 1, 60),
    maturities: list(positive(200), 1, 60),
    compounding: compoundingSchema(),
    components: optional(wholeNumber(1, 60)),
    reextrapolate: optional(flag()),
  });
  const fitted = fields({ name, series: text(), change: optional(oneOf('relative', 'absolute')), stress });
  const judged = fields({ name, stress, margin: nested('a margin'), range: optional(range) });
  return fields({
    rates: optional(rates),
    factors: optional(list(fitted, 0, MAXIMUM_FACTORS)),
    judgement: optional(
      fields({
        factors: optional(list(judged, 0, MAXIMUM_FACTORS)),
        correlations: optional(nested("correlations by two factors' names")),
      }),
    ),
    from: optional(dateSchema()),
    to: optional(dateSchema()),
    stepMonths: withDefault(oneOf(1, 3, 6, 12), 1),
    drift: withDefault(oneOf('none', 'historical'), 'none'),
    significance: withDefault(numberIn(0.0001, 0.5), 0.05),
    margins: optional(nested("families by a factor's name")),
    copula: optional(either(oneOf('gaussian', 'student'), numberIn(3, 1000))),
    seed,
    signal,
  });
}

/** Checks what a factor does. Returns how a standard one changes. */
function checkAction({ name, stress }: { name: string; stress?: unknown }, field: string) {
  if (stress) return void checkStress(stress, `${field}.stress`);
  const names = Object.keys(STANDARD_CHANGES) as StandardStressName[];
  return STANDARD_CHANGES[checkArgument(oneOf(...names), name, `${field}.name`)];
}

function checkSeriesFactor(factor: SeriesFactor, index: number): SeriesFactor {
  const field = `factors[${index}]`;
  const standard = checkAction(factor, field);
  if (standard === null) {
    const problem = `is '${factor.name}', an event that no series' change measures. Give it in judgement.factors`;
    throw new InputError('inconsistent', `${field}.name`, problem);
  }
  const allowed = standard ? oneOf(standard) : oneOf('relative', 'absolute');
  return { ...factor, change: checkArgument(allowed, factor.change ?? standard, `${field}.change`) };
}

export function checkFitOptions(options: unknown) {
  const { rates, factors = [], judgement = {}, margins = {}, ...rest } = parse(optionsSchema, options, '');
  if (!rates && factors.length === 0) throw new InputError('missing', 'factors', 'is missing, and so is rates');
  if (rates) {
    requireIncreasing(rates.maturities, 'rates.maturities');
    requireSameLength(rates.series, 'rates.series', rates.maturities, 'rates.maturities');
    if (new Set(rates.series).size < rates.series.length)
      throw new InputError('inconsistent', 'rates.series', 'names a series twice');
    if (rates.components) checkArgument(wholeNumber(1, rates.series.length), rates.components, 'rates.components');
  }
  for (const [index, factor] of judgement.factors?.entries() ?? []) {
    checkAction(factor, `judgement.factors[${index}]`);
    quantileFunction(factor.margin, `judgement.factors[${index}].margin`);
  }
  const families = Object.entries(margins as object).map(
    ([name, family]) => [name, checkArgument(oneOf(...MARGIN_FAMILIES), family, `margins.${name}`)] as const,
  );
  return {
    ...rest,
    indicators: { ...(rates && { rates }), factors: (factors as SeriesFactor[]).map(checkSeriesFactor) },
    judgement: judgement as RiskJudgement,
    families: new Map(families),
  };
}

export type FitSettings = ReturnType<typeof checkFitOptions>;
