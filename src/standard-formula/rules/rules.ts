// Choosing and deriving a rule set, and deciding whether one is the law.

import { checkArgument, leaf } from '../../core/checks.js';
import { dateSchema } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { isRecord, sameData } from '../../core/guards.js';
import { isSealed, seal } from '../../core/specification.js';
import { parseRules, type RuleSet } from './rule-set.js';
import { eu2026Rules, eu2027Rules } from './rule-sets.js';

/** Which rules a result was computed under. */
export interface RulesRecord {
  /** The rule set's name, such as `'eu2026'`. */
  readonly name: string;
  /** True only when the rule set is an EU one, unchanged, and the calculation kept to it. */
  readonly isLaw: boolean;
}

/** An object whose fields, at any depth, may be left out. A list is given whole. */
export type DeepPartial<T> = T extends readonly unknown[]
  ? T
  : T extends object
    ? { readonly [K in keyof T]?: DeepPartial<T[K]> }
    : T;

/** Any part of a rule set. Objects are merged, and lists are replaced whole. */
export type RuleChanges = DeepPartial<Omit<RuleSet, 'kind' | 'isLaw'>>;

type Data = Readonly<Record<string, unknown>>;

/** A copy keeps the law's name and flag only if it has the law's every parameter, whatever it says of itself. */
export function checkRules(value: unknown, field: string): RuleSet {
  if (isSealed<RuleSet>(value, 'ruleSet')) return value;
  const rules = parseRules(value, field);
  const law = [eu2026Rules, eu2027Rules].find(({ name }) => name === rules.name);
  if (law && sameData(rules, law)) return law;
  return seal({ ...rules, name: law ? derivedName(law.name) : rules.name, isLaw: false });
}

function derivedName(name: string): string {
  return name.endsWith(' (derived)') ? name : `${name} (derived)`;
}

export function rulesRecord({ name, isLaw }: RuleSet): RulesRecord {
  return { name, isLaw };
}

function merge(base: unknown, changes: unknown): unknown {
  if (!isRecord(base) || !isRecord(changes)) return changes;
  const changed = Object.entries(changes).map(([key, value]) => [key, merge(base[key], value)]);
  return { ...base, ...Object.fromEntries(changed) };
}

/**
 * A rule set with some parameters changed. Results under it say that it is not the law.
 * @example
 * ```js
 * const slowerDecay = deriveRules(eu2027Rules, { riskMargin: { decay: 0.975 } });
 * ```
 */
export function deriveRules(rules: RuleSet, changes: RuleChanges): RuleSet {
  const base = checkRules(rules, 'rules');
  checkArgument(leaf(isRecord, { text: 'an object of changes' }), changes, 'changes');
  if ((changes as Data).isLaw) {
    throw new InputError('inconsistent', 'changes.isLaw', 'cannot be set: a derived rule set is never the law');
  }
  return checkRules(merge({ ...base, name: derivedName(base.name), isLaw: false }, changes), 'changes');
}

/** By name alone, so that a daily reading need not ship the parameters of both rule sets. */
export function lawOn(date: string): 'eu2026' | 'eu2027' {
  return date < '2027-01-30' ? 'eu2026' : 'eu2027';
}

/**
 * The rules for a valuation date, written `'2027-01-30'`. A `Date` is refused, as its day depends on a time zone.
 * @example
 * ```js
 * const { name } = rulesInForce('2027-03-31'); // 'eu2027'
 * ```
 */
export function rulesInForce(date: string): RuleSet {
  checkArgument(dateSchema(), date, 'date');
  if (date < '2016-01-01') throw new InputError('range', 'date', `is ${date}, before Solvency II began on 2016-01-01`);
  return lawOn(date) === 'eu2026' ? eu2026Rules : eu2027Rules;
}
