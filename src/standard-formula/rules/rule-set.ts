// What a rule set holds, and the check of its shape.
import {
  decimal,
  fields,
  flag,
  kind,
  list,
  nested,
  numberIn,
  oneOf,
  parse,
  requireIncreasing,
  requireSameLength,
  type Schema,
  text,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { type CurveStress, checkCurveStress } from '../../core/curve-stress.js';
import { InputError } from '../../core/errors.js';
import { type CorrelationMatrix, checkCorrelationMatrix } from '../../math/correlation.js';

/** One of the two shocks to interest rates. */
export type InterestDirection = 'up' | 'down';

/** Article 192(2). It stands in where a rule set has no such factor, as in those saved by release 1.0.0. */
export const PLEDGED_REINSURANCE_LOSS = 0.9;

/** From just above `from[i]` years of duration, a bond loses `base[i] + slope[i] * (duration - from[i])`. */
export interface SpreadBands {
  /** The duration at which each band starts, in years, increasing from 0. */
  readonly from: readonly number[];
  /** The share of its value that a bond loses at the start of each band. */
  readonly base: readonly number[];
  /** The further share for each year of duration within the band. */
  readonly slope: readonly number[];
}

/** The parameters of a standard formula. Shares and rates are decimals, and lists by credit step run from 0 to 6. */
export interface RuleSet {
  readonly kind: 'ruleSet';
  /** What results call it, such as `'eu2026'`. */
  readonly name: string;
  /** True only when the name and every parameter are those of an EU rule set. Every call checks that. */
  readonly isLaw: boolean;
  /** The method by which its curves are extrapolated. */
  readonly extrapolation: 'smithWilson' | 'eu2027' | 'any';
  /** The upward and the downward shock to the curve. */
  readonly interest: Readonly<Record<InterestDirection, CurveStress>>;
  /** The share of its value that each class of equity loses, and the symmetric adjustment to it. */
  readonly equity: {
    /** Equity that is listed in the EEA or the OECD, before the adjustment. */
    readonly type1: number;
    /** Other equity, before the adjustment. */
    readonly type2: number;
    /** Qualifying infrastructure projects, before the adjustment. */
    readonly infrastructure: number;
    /** Qualifying infrastructure companies, before the adjustment. */
    readonly infrastructureCorporate: number;
    /** Strategic and long-term equity, which takes no adjustment. */
    readonly strategic: number;
    /** The adjustment lies within plus and minus this. 0 when the rule set has none. */
    readonly symmetricAdjustmentLimit: number;
    /** The adjustment is `slope * (current / average - 1 - trend)`. */
    readonly symmetricAdjustmentFormula: Readonly<Record<'slope' | 'trend', number>>;
    /** The share of the adjustment that these classes take. */
    readonly symmetricAdjustmentWeights: Readonly<Record<'infrastructure' | 'infrastructureCorporate', number>>;
  };
  /** The share of its value that property loses. */
  readonly property: number;
  /** The share by which a foreign currency rises or falls. */
  readonly currency: number;
  /** What bonds and loans lose when spreads widen. */
  readonly spread: {
    /** The least duration that a bond counts with, in years. */
    readonly minimumDuration: number;
    /** For rated bonds and loans, by credit step. */
    readonly corporate: readonly SpreadBands[];
    /** For those with no rating. */
    readonly unrated: SpreadBands;
    /** For covered bonds of the first credit steps. The others count as corporate, here and in concentration. */
    readonly covered: readonly SpreadBands[];
    /** For states that are not exempt, by credit step. */
    readonly otherSovereign: readonly SpreadBands[];
  };
  /** The charge on each name is a factor times its excess over a threshold. */
  readonly concentration: {
    /** By credit step, as shares of the assets. */
    readonly thresholds: readonly number[];
    /** By credit step, as shares of the excess. */
    readonly factors: readonly number[];
    /** The same for states that are not exempt. */
    readonly otherSovereignFactors: readonly number[];
    /** The threshold of the best covered bonds, as a share of the assets. */
    readonly coveredThreshold: number;
    /** A single building's `threshold`, as a share of the assets, and the `factor` on its excess. */
    readonly property: Readonly<Record<'threshold' | 'factor', number>>;
    /** The credit step that an unrated name is given. */
    readonly unratedStep: number;
  };
  /** The sizes of the life shocks, all as positive decimals. */
  readonly life: {
    /** The relative rise in death rates, for good. */
    readonly mortality: number;
    /** The relative fall in death rates, for good: 0.2 is a fall of 20%. */
    readonly longevity: number;
    /** The relative rise in the annuities that can be revised. */
    readonly revision: number;
    /** What is added to the death rates of the next twelve months. */
    readonly catastrophe: number;
    /**
     * The relative rise in disability rates in the `firstYear` and `later`, and the relative fall in `recovery` rates.
     */
    readonly disability: Readonly<Record<'firstYear' | 'later' | 'recovery', number>>;
    /** The relative rise in the expenses' `level`, and what is added to their yearly `inflation`. */
    readonly expense: Readonly<Record<'level' | 'inflation', number>>;
    /**
     * The relative changes `up` and `down` in lapse rates, the `maximumFall` of a rate, and the shares of the policies
     * that leave in a mass lapse.
     */
    readonly lapse: Readonly<Record<'up' | 'down' | 'maximumFall' | 'mass' | 'massGroupPensions', number>>;
  };
  /** The parameters of the counterparty default module. */
  readonly counterparty: {
    /** The probability of default within a year of a bank with no rating. */
    readonly unratedBank: number;
    /** The same for any other counterparty with no rating. */
    readonly unrated: number;
    /** The share of the exposure to a reinsurer that its default loses. */
    readonly reinsuranceLoss: number;
    /** The charge as a share of the intermediaries' receivables that are over three months late. */
    readonly overdueReceivables: number;
    /** The charge as a share of the other type 2 exposures. */
    readonly otherType2: number;
    /** In place of `reinsuranceLoss` where most of the reinsurer's assets are pledged: 0.9 by default. */
    readonly pledgedReinsuranceLoss?: number;
    /** Over one year, by credit step. */
    readonly defaultProbabilities: readonly number[];
    /** Type 1 costs `multiple` standard deviations while one is at most `upTo` of all that could be lost. */
    readonly bands: readonly Readonly<Record<'upTo' | 'multiple', number>>[];
  };
  /** The charge on intangible assets, as a share of their value. */
  readonly intangibles: number;
  /** The parameters of the operational charge. */
  readonly operational: {
    /** The most that premiums or provisions give, as a share of the basic SCR. */
    readonly cap: number;
    /** The yearly growth in premiums beyond which they are charged twice. */
    readonly growth: number;
    /** The charge as a share of a year's unit-linked expenses. */
    readonly unitLinkedExpenses: number;
    /** The charge as a share of a year's earned premiums. */
    readonly premiums: Readonly<Record<'life' | 'nonLife', number>>;
    /** The charge as a share of the technical provisions. */
    readonly provisions: Readonly<Record<'life' | 'nonLife', number>>;
  };
  /** The correlations by which charges are combined. */
  readonly correlations: {
    /** Interest, equity, property, spread, concentration, currency: one for each interest shock. */
    readonly market: Readonly<Record<InterestDirection, CorrelationMatrix>>;
    /** Mortality, longevity, disability, expense, revision, lapse, catastrophe. */
    readonly life: CorrelationMatrix;
    /** Market, counterparty, life, health, non-life. */
    readonly basic: CorrelationMatrix;
    /** Between type 1 equity and the rest. */
    readonly equity: number;
    /** Between exposures of types 1 and 2. */
    readonly counterparty: number;
  };
  /** The parameters of the MCR. */
  readonly minimumCapital: {
    /** The least MCR, as a share of the SCR. */
    readonly floor: number;
    /** The greatest MCR, as a share of the SCR. */
    readonly cap: number;
    /** The linear MCR's factor on each amount of `LinearMcrVolumes`. */
    readonly linear: Readonly<
      Record<'guaranteed' | 'discretionary' | 'unitLinked' | 'otherLife' | 'capitalAtRisk', number>
    >;
  };
  /** The upper limits on the tiers of own funds. */
  readonly ownFunds: {
    /** On restricted tier 1, as a share of all tier 1. */
    readonly restrictedTier1: number;
    /** On tiers 2 and 3 together, as a share of the SCR. */
    readonly tiers2And3: number;
    /** On tier 3, as a share of the SCR. */
    readonly tier3: number;
    /** On the tier 2 that covers the MCR, as a share of the MCR. */
    readonly tier2ForMcr: number;
  };
  /** The yearly `costOfCapital`, and the weight `max(decay ** t, minimumWeight)` of the SCR of year t. */
  readonly riskMargin: Readonly<Record<'costOfCapital' | 'decay' | 'minimumWeight', number>>;
}

function schema() {
  const share = decimal(0, 1);
  const shares = <Key extends string>(...keys: Key[]) =>
    Object.fromEntries(keys.map((key) => [key, share])) as Record<Key, Schema<number>>;
  const byStep = <T>(item: Schema<T>) => list(item, 7, 7);
  const bands = fields({ from: list(numberIn(0, 1000)), base: list(share), slope: list(share) });
  const curveStress = nested('a curve stress') as Schema<CurveStress>;
  const matrix = (size: number) => list(list(decimal(-1, 1), size, size), size, size);
  const lines = fields(shares('life', 'nonLife'));
  return fields({
    kind: kind('ruleSet'),
    name: text(),
    isLaw: flag(),
    extrapolation: oneOf('smithWilson', 'eu2027', 'any'),
    interest: fields({ up: curveStress, down: curveStress }),
    equity: fields({
      ...shares('type1', 'type2', 'infrastructure', 'infrastructureCorporate', 'strategic'),
      symmetricAdjustmentLimit: decimal(0, 0.5),
      symmetricAdjustmentFormula: fields(shares('slope', 'trend')),
      symmetricAdjustmentWeights: fields(shares('infrastructure', 'infrastructureCorporate')),
    }),
    ...shares('property', 'currency', 'intangibles'),
    spread: fields({
      minimumDuration: numberIn(0, 100),
      corporate: byStep(bands),
      unrated: bands,
      covered: list(bands, 0, 7),
      otherSovereign: byStep(bands),
    }),
    concentration: fields({
      thresholds: byStep(share),
      factors: byStep(share),
      otherSovereignFactors: byStep(share),
      coveredThreshold: share,
      property: fields(shares('threshold', 'factor')),
      unratedStep: wholeNumber(0, 6),
    }),
    life: fields({
      ...shares('mortality', 'longevity', 'revision', 'catastrophe'),
      disability: fields(shares('firstYear', 'later', 'recovery')),
      expense: fields({ level: share, inflation: decimal(0, 0.2) }),
      lapse: fields(shares('up', 'down', 'maximumFall', 'mass', 'massGroupPensions')),
    }),
    counterparty: fields({
      ...shares('unratedBank', 'unrated', 'reinsuranceLoss', 'overdueReceivables', 'otherType2'),
      pledgedReinsuranceLoss: withDefault(share, PLEDGED_REINSURANCE_LOSS),
      defaultProbabilities: byStep(share),
      bands: list(fields({ upTo: share, multiple: numberIn(0, 100) })),
    }),
    operational: fields({ ...shares('cap', 'growth', 'unitLinkedExpenses'), premiums: lines, provisions: lines }),
    correlations: fields({
      market: fields({ up: matrix(6), down: matrix(6) }),
      life: matrix(7),
      basic: matrix(5),
      equity: decimal(-1, 1),
      counterparty: decimal(-1, 1),
    }),
    minimumCapital: fields({
      ...shares('floor', 'cap'),
      linear: fields({
        ...shares('guaranteed', 'unitLinked', 'otherLife', 'capitalAtRisk'),
        discretionary: decimal(-1, 1),
      }),
    }),
    ownFunds: fields({ restrictedTier1: decimal(0, 0.99), ...shares('tiers2And3', 'tier3', 'tier2ForMcr') }),
    riskMargin: fields(shares('costOfCapital', 'decay', 'minimumWeight')),
  });
}

function checkBands({ from, base, slope }: SpreadBands, field: string): void {
  if (from[0] !== 0) throw new InputError('range', `${field}.from[0]`, `is ${from[0]}, expected 0`);
  requireIncreasing(from, `${field}.from`);
  requireSameLength(base, `${field}.base`, from, `${field}.from`);
  requireSameLength(slope, `${field}.slope`, from, `${field}.from`);
}

/** A checked copy, whose `isLaw` is still only a claim. */
export function parseRules(value: unknown, field: string): RuleSet {
  const rules: RuleSet = parse(schema, value, field);
  const { spread, correlations, minimumCapital } = rules;
  checkBands(spread.unrated, `${field}.spread.unrated`);
  for (const table of ['corporate', 'covered', 'otherSovereign'] as const) {
    for (const [step, bands] of spread[table].entries()) checkBands(bands, `${field}.spread.${table}[${step}]`);
  }
  for (const key of ['life', 'basic'] as const)
    checkCorrelationMatrix(correlations[key], `${field}.correlations.${key}`);
  requireIncreasing(
    rules.counterparty.bands.map((band) => band.upTo),
    `${field}.counterparty.bands`,
  );
  if (minimumCapital.floor > minimumCapital.cap) {
    const problem = `is ${minimumCapital.floor}, above the cap of ${minimumCapital.cap}`;
    throw new InputError('inconsistent', `${field}.minimumCapital.floor`, problem);
  }
  const [up, down] = (['up', 'down'] as const).map((direction) => {
    checkCorrelationMatrix(correlations.market[direction], `${field}.correlations.market.${direction}`);
    return checkCurveStress(rules.interest[direction], `${field}.interest.${direction}`);
  });
  return { ...rules, interest: { up, down } };
}
