import {
  decimal,
  either,
  fields,
  flag,
  kind,
  list,
  nested,
  numberIn,
  oneOf,
  optional,
  parse,
  wholeNumber,
  withDefault,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isSealed, seal } from '../core/specification.js';
import { checkMortality, deathRate, type MortalityTable, OLDEST_AGE } from './mortality.js';

export interface ModelPoint {
  /** The mathematical reserve today. */
  readonly reserve: number;
  readonly guaranteedRate: number;
  /** Structural lapses a year, among those who do not die. None when absent. */
  readonly lapseRate?: number;
  /** Required when the fund has a mortality table. */
  readonly age?: number;
}

/** Lapses on top of the structural ones, driven by the credited rate less the competitor rate. */
export interface DynamicLapse {
  /** They start when the gap falls below this. */
  readonly trigger: number;
  /** They reach `maximum` when the gap falls to this. */
  readonly saturation: number;
  readonly maximum: number;
}

export interface SingleBond {
  /** The bond's maturity, kept constant. Half of `ladderYears` has about the ladder's sensitivity. */
  readonly years: number;
  /** Resizes the holding after a curve shock to what a ladder would be worth. For comparing the two, not for capital. */
  readonly matchLadderShock?: boolean;
}

export interface SavingsFundInput {
  /** Whole years, at most 100. Whoever is left is then paid out. */
  readonly horizon: number;
  readonly modelPoints: readonly ModelPoint[];
  readonly mortality?: MortalityTable;
  readonly dynamicLapse?: DynamicLapse;
  /** The competitor rate is the short rate or, with this, at least a share of the fund's last credited rate. */
  readonly competitorRate?: { readonly lastCreditedShare: number };
  /** Target weights by market value: a number, or one a year from year 0 with the last repeating. Bonds take the rest. */
  readonly allocation: { readonly equity: number | readonly number[] };
  /** Bonds are held in equal nominals of 1 to this many years, at most 50. */
  readonly ladderYears: number;
  /** Holds one bond instead of the ladder, so that no redemption meets the exits. */
  readonly singleBond?: SingleBond;
  /** The policyholders' least share of the year's distributable income. */
  readonly participationRate: number;
  /** The share of the profit-sharing reserve and of equity gains that is released in an ordinary year. */
  readonly profitReserveRelease: number;
  /** The shareholders' margin is a slice of the portfolio. Counted at `'book'`, it leaks. `'market'` by default. */
  readonly marginPaidAt?: 'market' | 'book';
}

export interface SavingsFund extends SavingsFundInput {
  readonly kind: 'savingsFund';
  readonly marginPaidAt: 'market' | 'book';
}

const LONGEST_HORIZON = 100;
const LONGEST_LADDER = 50;

function schema() {
  const weight = decimal(0, 1);
  const modelPoint = fields({
    reserve: numberIn(0, 1e18),
    guaranteedRate: decimal(-0.1, 0.2),
    lapseRate: optional(decimal(0, 1)),
    age: optional(wholeNumber(0, OLDEST_AGE)),
  });
  return fields({
    kind: kind('savingsFund'),
    horizon: wholeNumber(1, LONGEST_HORIZON),
    modelPoints: list(modelPoint),
    mortality: optional(nested('a mortality table')),
    dynamicLapse: optional(fields({ trigger: decimal(-0.5, 0.5), saturation: decimal(-0.5, 0.5), maximum: weight })),
    competitorRate: optional(fields({ lastCreditedShare: weight })),
    allocation: fields({ equity: either(weight, list(weight, 1, LONGEST_HORIZON + 1)) }),
    ladderYears: wholeNumber(1, LONGEST_LADDER),
    singleBond: optional(fields({ years: wholeNumber(1, LONGEST_LADDER), matchLadderShock: optional(flag()) })),
    participationRate: weight,
    profitReserveRelease: decimal(0.01, 1),
    marginPaidAt: withDefault(oneOf('market', 'book'), 'market'),
  });
}

function checkAges({ modelPoints, mortality, horizon }: SavingsFund, field: string): void {
  for (const [index, { age }] of modelPoints.entries()) {
    const name = `${field}.modelPoints[${index}].age`;
    if (!mortality) {
      if (age !== undefined) throw new InputError('missing', `${field}.mortality`, `is missing, but ${name} is given`);
    } else if (age === undefined) {
      throw new InputError('missing', name, 'is missing, but the fund has a mortality table');
    } else if (deathRate(mortality, age) === undefined || deathRate(mortality, age + horizon - 1) === undefined) {
      const covered = `${mortality.firstAge} to ${mortality.firstAge + mortality.deathRates.length - 1}`;
      const problem = `is ${age}, which needs death rates up to age ${age + horizon - 1}, but the table covers ${covered}`;
      throw new InputError('inconsistent', name, problem);
    }
  }
}

export function checkFund(value: unknown, field: string): SavingsFund {
  if (isSealed<SavingsFund>(value, 'savingsFund')) return value;
  const { mortality, ...rest } = parse(schema, value, field);
  const fund: SavingsFund = mortality ? { ...rest, mortality: checkMortality(mortality, `${field}.mortality`) } : rest;
  const { dynamicLapse } = fund;
  if (dynamicLapse && dynamicLapse.saturation >= dynamicLapse.trigger) {
    const problem = `is ${dynamicLapse.saturation}, expected less than the trigger, ${dynamicLapse.trigger}`;
    throw new InputError('inconsistent', `${field}.dynamicLapse.saturation`, problem);
  }
  checkAges(fund, field);
  return seal(fund);
}

/** A with-profit savings fund in run-off, under French accounting. */
export function savingsFund(input: SavingsFundInput): SavingsFund {
  return checkFund(input, 'fund');
}
