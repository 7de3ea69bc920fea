// The counterparty default module: Articles 189 to 202.
import type { CreditStep } from '../../core/asset-classes.js';
import { decimal, fields, flag, oneOf, optional, parse, type Schema, text, wholeNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { amount, anyOf, chargeOr, detailForm, listForm } from '../forms.js';
import { PLEDGED_REINSURANCE_LOSS, type RuleSet } from '../rules/rule-set.js';
import { checkRules } from '../rules/rules.js';
import {
  type CapitalResult,
  correlatedPair,
  factored,
  formula,
  given,
  inside,
  isLoss,
  type Loss,
  type Part,
  sum,
  toResult,
} from '../tree.js';
import { requireOneSpelling } from './names.js';

/** A type 1 exposure. It has a `creditStep` or a `defaultProbability`, and a `lossGivenDefault` or `reinsurance`. */
export interface CounterpartyExposure {
  /** The corporate group. Exposures of one name default together. */
  readonly name: string;
  /** The counterparty's credit quality step, which sets its probability of default. */
  readonly creditStep?: CreditStep | 'unratedBank';
  /**
   * In its place, the probability over one year, for a case that Article 199 treats apart, such as an unrated insurer.
   */
  readonly defaultProbability?: number;
  /** The amount that a default would lose. For cash at a bank, its value. */
  readonly lossGivenDefault?: number;
  /** In its place, the figures of a treaty, from which Article 192 gives that loss. */
  readonly reinsurance?: {
    /** The best estimate of what the reinsurer owes. */
    readonly recoverables: number;
    /** The underwriting charge that the treaty saves. */
    readonly riskMitigation: number;
    /** The collateral's risk-adjusted value, times the factor F of Article 192. */
    readonly collateral?: number;
    /** Whether 60% or more of the reinsurer's assets are pledged as collateral, so that a default loses more. */
    readonly mostlyPledged?: boolean;
  };
}

/** A fund's deposits and derivatives. */
export interface HeldCounterpartyExposures {
  /** Those of the lines that name their counterparty. */
  readonly exposures: readonly CounterpartyExposure[];
  /** The kinds of which some line has no counterparty. */
  readonly unnamed: readonly ('cashAtBanks' | 'derivatives')[];
}

/** The two types of exposure. One that is left out counts as zero, and the result lists it in `notCovered`. */
export interface CounterpartyRiskInputs {
  /** Reinsurance, derivatives and cash: a charge, or the exposures. */
  readonly type1?: Loss | readonly CounterpartyExposure[];
  /** Receivables and loans: a charge, or the losses given default. */
  readonly type2?:
    | Loss
    | {
        /** The amount on intermediaries' receivables that are over three months late. */
        readonly overdueReceivables: number;
        /** The amount on all other type 2 exposures. */
        readonly other: number;
      };
}

/** The counterparty default module. Its `total` is gross of what discretionary benefits absorb. */
export interface CounterpartyRisk extends CapitalResult {
  /** The amount net of what they absorb. */
  readonly netTotal: number;
}

/** `held` checks the amounts that a monitor can fit. */
export function exposureSchema<Held, Recoverable>(held: Schema<Held>, recoverables: Schema<Recoverable>) {
  return fields({
    name: text(),
    creditStep: optional(anyOf(wholeNumber(0, 6), oneOf('unrated', 'unratedBank'))),
    defaultProbability: optional(decimal(0, 0.1)),
    lossGivenDefault: optional(held),
    reinsurance: optional(
      fields({ recoverables, riskMitigation: held, collateral: optional(held), mostlyPledged: optional(flag()) }),
    ),
  });
}

export function counterpartyFields() {
  const exposure = exposureSchema(amount(), amount());
  return {
    type1: optional(chargeOr(listForm('exposures', exposure))),
    type2: optional(chargeOr(detailForm({ overdueReceivables: amount(), other: amount() }))),
  };
}

type Key = keyof CounterpartyExposure;

function requireOne(exposure: CounterpartyExposure, first: Key, second: Key, field: string): void {
  const hasFirst = exposure[first] !== undefined;
  if (hasFirst === (exposure[second] === undefined)) return;
  if (hasFirst) throw new InputError('inconsistent', `${field}.${second}`, `cannot be given beside ${first}`);
  throw new InputError('missing', `${field}.${first}`, `is missing, and so is ${second}: give one of them`);
}

function probabilityOf(
  { creditStep, defaultProbability = 0 }: CounterpartyExposure,
  { counterparty }: RuleSet,
): number {
  if (creditStep === undefined) return defaultProbability;
  return typeof creditStep === 'number' ? counterparty.defaultProbabilities[creditStep] : counterparty[creditStep];
}

function lossOf({ reinsurance, lossGivenDefault = 0 }: CounterpartyExposure, { counterparty }: RuleSet): number {
  if (!reinsurance) return lossGivenDefault;
  const { recoverables, riskMitigation, collateral = 0, mostlyPledged } = reinsurance;
  const { reinsuranceLoss, pledgedReinsuranceLoss = PLEDGED_REINSURANCE_LOSS } = counterparty;
  const share = mostlyPledged ? pledgedReinsuranceLoss : reinsuranceLoss;
  return Math.max(share * (recoverables + 0.5 * riskMitigation) - collateral, 0);
}

/** The share of a derivative that a default loses, and the factor on its collateral: Articles 192(3c) and 197(7). */
const DERIVATIVE_LOSS = 0.9;

/** The loss given default on one contract that is not cleared, with the risk-adjusted value of its collateral. */
export function derivativeLoss(value: number, riskMitigation: number, collateral = 0): number {
  return DERIVATIVE_LOSS * Math.max(value + riskMitigation - collateral, 0);
}

interface SingleName {
  lossGivenDefault: number;
  defaultProbability: number;
}

/** A name's probability is the mean of its exposures', weighted by their losses given default (Article 199(1)). */
function singleNames(
  exposures: readonly CounterpartyExposure[],
  rules: RuleSet,
  field: string,
): Map<string, SingleName> {
  requireOneSpelling(exposures, 'name', field);
  const names = new Map<string, SingleName>();
  for (const [i, exposure] of exposures.entries()) {
    requireOne(exposure, 'creditStep', 'defaultProbability', `${field}[${i}]`);
    requireOne(exposure, 'lossGivenDefault', 'reinsurance', `${field}[${i}]`);
    const [loss, probability] = [lossOf(exposure, rules), probabilityOf(exposure, rules)];
    const single = names.get(exposure.name) ?? { lossGivenDefault: 0, defaultProbability: probability };
    single.lossGivenDefault += loss;
    if (loss > 0)
      single.defaultProbability += (probability - single.defaultProbability) * (loss / single.lossGivenDefault);
    names.set(exposure.name, single);
  }
  return names;
}

/** Each name's covariance with the whole loss, by Article 201. They add up to its variance. */
function covariances(names: readonly SingleName[]): number[] {
  const classes = new Map<number, number>();
  for (const { defaultProbability: p, lossGivenDefault } of names) {
    if (p > 0) classes.set(p, (classes.get(p) ?? 0) + lossGivenDefault);
  }
  const between = new Map<number, number>();
  for (const p of classes.keys()) {
    let total = 0;
    for (const [q, loss] of classes) total += (p * (1 - p) * q * (1 - q) * loss) / (1.25 * (p + q) - p * q);
    between.set(p, total);
  }
  return names.map(
    ({ defaultProbability: p, lossGivenDefault: loss }) =>
      loss * ((between.get(p) ?? 0) + (1.5 * p * (1 - p) * loss) / (2.5 - p)),
  );
}

/** The children are each name's Euler part of the charge, since the law gives a name no charge of its own. */
function type1Part(
  own: CounterpartyRiskInputs['type1'],
  rules: RuleSet,
  field: string,
  reinsurers: readonly CounterpartyExposure[] = [],
  held: HeldCounterpartyExposures = { exposures: [], unnamed: ['cashAtBanks'] },
): Part {
  const listed = own ?? (reinsurers.length + held.exposures.length > 0 ? held.exposures : undefined);
  if (isLoss(listed)) return given('type1', '200', listed);
  const names = singleNames([...listed, ...reinsurers], rules, field);
  const shares = covariances([...names.values()]);
  const variance = shares.reduce((total, share) => total + share, 0);
  if (!Number.isFinite(variance)) throw new InputError('range', field, 'is too large: its variance overflows');
  const standardDeviation = Math.sqrt(variance);
  const lossGivenDefault = [...names.values()].reduce((total, name) => total + name.lossGivenDefault, 0);
  const band = rules.counterparty.bands.find(({ upTo }) => standardDeviation <= upTo * lossGivenDefault);
  const children = [...names].map(([name, single], i) => {
    const charge = band ? (band.multiple * shares[i]) / (standardDeviation || 1) : single.lossGivenDefault;
    return formula(name, '201', charge, { ...single, covariance: shares[i] });
  });
  if (!own) children.push(...held.unnamed.map((kind) => given(kind, '189(2)', undefined)));
  const inputs = { lossGivenDefault, standardDeviation, multiple: band?.multiple ?? 'none: all is lost' };
  return { ...sum('type1', '200', children), inputs };
}

function type2Part(input: CounterpartyRiskInputs['type2'], { counterparty }: RuleSet): Part {
  if (isLoss(input)) return given('type2', '202', input);
  return sum('type2', '202', [
    factored('overdueReceivables', '202', input.overdueReceivables, counterparty.overdueReceivables),
    factored('other', '202', input.other, counterparty.otherType2),
  ]);
}

export function counterpartyPart(
  inputs: CounterpartyRiskInputs,
  rules: RuleSet,
  field = '',
  reinsurers?: readonly CounterpartyExposure[],
  held?: HeldCounterpartyExposures,
): Part {
  const types = [
    type1Part(inputs.type1, rules, inside(field, 'type1'), reinsurers, held),
    type2Part(inputs.type2, rules),
  ];
  return correlatedPair('counterparty', '189', types, rules.correlations.counterparty);
}

function schema(): Schema<CounterpartyRiskInputs> {
  return fields(counterpartyFields());
}

/**
 * The counterparty default module, from charges or exposures.
 * @example
 * ```js
 * const type1 = [{ name: 'Bank', creditStep: 2, lossGivenDefault: 50 }];
 * const { total } = counterpartyRisk({ type1, type2: { overdueReceivables: 1, other: 8 } }, rules);
 * ```
 */
export function counterpartyRisk(inputs: CounterpartyRiskInputs, rules: RuleSet): CounterpartyRisk {
  const checked = parse(schema, inputs, '');
  const ruleSet = checkRules(rules, 'rules');
  const counterparty = counterpartyPart(checked, ruleSet);
  return toResult(counterparty, ruleSet, { netTotal: counterparty.net });
}
