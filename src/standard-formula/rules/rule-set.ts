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

export type InterestDirection = 'up' | 'down';

/** Article 192(2). It stands in where a rule set has no such factor, as in those saved by release 1.0.0. */
export const PLEDGED_REINSURANCE_LOSS = 0.9;

type Numbers<Key extends string> = Readonly<Record<Key, number>>;

/** From just above `from[i]` years of duration, a bond loses `base[i] + slope[i] * (duration - from[i])`. */
export interface SpreadBands {
  readonly from: readonly number[];
  readonly base: readonly number[];
  readonly slope: readonly number[];
}

/** The parameters of a standard formula. Lists by credit step run from 0 to 6. */
export interface RuleSet {
  readonly kind: 'ruleSet';
  readonly name: string;
  /** True only when the name and every parameter are those of an EU rule set. Every call checks that. */
  readonly isLaw: boolean;
  /** The method by which its curves are extrapolated. */
  readonly extrapolation: 'smithWilson' | 'eu2027' | 'any';
  readonly interest: Readonly<Record<InterestDirection, CurveStress>>;
  /** The falls of each class before the symmetric adjustment, which strategic equity does not take. */
  readonly equity: Numbers<'type1' | 'type2' | 'infrastructure' | 'infrastructureCorporate' | 'strategic'> & {
    /** The adjustment lies within plus and minus this. 0 when the rule set has none. */
    readonly symmetricAdjustmentLimit: number;
    /** The adjustment is `slope * (current / average - 1 - trend)`. */
    readonly symmetricAdjustmentFormula: Numbers<'slope' | 'trend'>;
    /** The share of the adjustment that these classes take. */
    readonly symmetricAdjustmentWeights: Numbers<'infrastructure' | 'infrastructureCorporate'>;
  };
  readonly property: number;
  readonly currency: number;
  readonly spread: {
    readonly minimumDuration: number;
    readonly corporate: readonly SpreadBands[];
    readonly unrated: SpreadBands;
    /** For the first credit steps. The others count as corporate, here and in concentration. */
    readonly covered: readonly SpreadBands[];
    readonly otherSovereign: readonly SpreadBands[];
  };
  readonly concentration: {
    readonly thresholds: readonly number[];
    readonly factors: readonly number[];
    readonly otherSovereignFactors: readonly number[];
    readonly coveredThreshold: number;
    readonly property: Numbers<'threshold' | 'factor'>;
    /** The credit step that an unrated name is given. */
    readonly unratedStep: number;
  };
  /** The sizes of the shocks: `longevity: 0.2` is a fall of 20% in death rates. */
  readonly life: Numbers<'mortality' | 'longevity' | 'revision' | 'catastrophe'> & {
    readonly disability: Numbers<'firstYear' | 'later' | 'recovery'>;
    readonly expense: Numbers<'level' | 'inflation'>;
    readonly lapse: Numbers<'up' | 'down' | 'maximumFall' | 'mass' | 'massGroupPensions'>;
  };
  readonly counterparty: Numbers<
    'unratedBank' | 'unrated' | 'reinsuranceLoss' | 'overdueReceivables' | 'otherType2'
  > & {
    /** In place of `reinsuranceLoss` where most of the reinsurer's assets are pledged: 0.9 by default. */
    readonly pledgedReinsuranceLoss?: number;
    readonly defaultProbabilities: readonly number[];
    /** Type 1 costs `multiple` standard deviations while one is at most `upTo` of all that could be lost. */
    readonly bands: readonly Numbers<'upTo' | 'multiple'>[];
  };
  readonly intangibles: number;
  readonly operational: Numbers<'cap' | 'growth' | 'unitLinkedExpenses'> & {
    readonly premiums: Numbers<'life' | 'nonLife'>;
    readonly provisions: Numbers<'life' | 'nonLife'>;
  };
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
  readonly minimumCapital: Numbers<'floor' | 'cap'> & {
    readonly linear: Numbers<'guaranteed' | 'discretionary' | 'unitLinked' | 'otherLife' | 'capitalAtRisk'>;
  };
  /** Upper limits: a share of all tier 1, two shares of the SCR, and a share of the MCR. */
  readonly ownFunds: Numbers<'restrictedTier1' | 'tiers2And3' | 'tier3' | 'tier2ForMcr'>;
  /** The SCR of year t is weighted by `max(decay ** t, minimumWeight)`. */
  readonly riskMargin: Numbers<'costOfCapital' | 'decay' | 'minimumWeight'>;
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
