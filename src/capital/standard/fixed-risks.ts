// The life losses that a fund's annuities, protection and given liabilities will have in each later year.
import { type Fund, fixedRunOff, GIVEN_CHARGES, totalOf } from '../../alm/door.js';
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Stress } from '../../core/stress.js';
import type { Curve } from '../../curves/curve.js';
import { discountFactor } from '../../curves/rates.js';
import { traitsOf } from '../../curves/traits.js';
import { logForwardIndex } from '../../models/inflation-model.js';
import type { Market } from '../../models/market.js';
import { lifeStresses } from '../../standard-formula/modules/life.js';
import { LIFE_SHOCKS, type LifeShockName } from '../../standard-formula/named-losses.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { policySample } from './policy-sample.js';
import type { YearlyFlows } from './run-off.js';

export const FIXED_LISTS = ['annuities', 'protection', 'givenLiabilities'] as const;

/** Of one line. Each list has an amount for the start of every year, in that date's money, but for the deflated `flows`. */
export interface FixedRisks {
  readonly flows: { readonly [Name in keyof YearlyFlows]: number[] };
  /** Net of quota shares, and before any fall in bonuses. */
  readonly losses: Readonly<Record<LifeShockName, number[]>>;
  /** For each treaty: what it owes, and its part of each loss. */
  readonly treaties: readonly { readonly recoverables: number[]; readonly ceded: FixedRisks['losses'] }[];
  /** Those of given liabilities. */
  readonly charges: Readonly<Record<(typeof GIVEN_CHARGES)[number], number[]>>;
  readonly earnedOutside: number[];
  readonly spentOutside: number[];
}

const LONGEST = 122;
/** After this many durations, a thousandth of a given best estimate is left. */
const DURATIONS = 7;

function lists<Name extends string>(names: readonly Name[]): Record<Name, number[]> {
  return Object.fromEntries(names.map((name) => [name, []])) as never;
}

export function noFixedRisks({ reinsurance = [] }: Fund): FixedRisks {
  return {
    flows: lists(['benefits', 'expenses', 'premiums', 'held']),
    losses: lists(LIFE_SHOCKS),
    treaties: reinsurance.map(() => ({ recoverables: [], ceded: lists(LIFE_SHOCKS) })),
    charges: lists(GIVEN_CHARGES),
    earnedOutside: [],
    spentOutside: [],
  };
}

/** The ways to apply each shock that can raise the value of a list's points. */
function stressesOn(fund: Fund, list: (typeof FIXED_LISTS)[number], rules: RuleSet): [LifeShockName, Stress[]][] {
  const all = lifeStresses(rules);
  const moves = (name: LifeShockName): boolean => {
    if (list === 'annuities') return name === 'longevity' || name === 'expense';
    const isGiven = (point: object | undefined): boolean => name in (point ?? {});
    return (
      list === 'protection' || Boolean(fund[list]?.some((own) => isGiven(own.losses) || isGiven(own.shockedCashFlows)))
    );
  };
  return LIFE_SHOCKS.filter(moves).map((name) => {
    const stress: Stress = { kind: 'stress', ...all[name] };
    const paidUp: Stress = { ...stress, lapses: { ...stress.lapses, discontinuance: 'paidUp' } };
    return [name, name === 'massLapse' && list === 'protection' ? [stress, paidUp] : [stress]];
  });
}

/** The rise in the value and in each treaty's recoverables, with each point taken the way that loses most, if any does. */
function worstRises(central: readonly Float64Array[], ways: readonly Float64Array[][]): number[] {
  const rises = central.map(() => 0);
  for (let point = 0; point < central[0].length; point++) {
    let [most, worst] = [0, central];
    for (const way of ways) {
      let net = way[0][point] - central[0][point];
      for (let set = 1; set < way.length; set++) net -= way[set][point] - central[set][point];
      if (net > most) [most, worst] = [net, way];
    }
    for (let set = 0; set < rises.length; set++) rises[set] += worst[set][point] - central[set][point];
  }
  return rises;
}

function sampled(fund: Fund, list: (typeof FIXED_LISTS)[number]): Fund {
  if (list !== 'givenLiabilities')
    return { ...fund, horizon: 1, [list]: policySample<never>((fund[list] as never) ?? []) };
  const longest = Math.max(0, ...(fund[list] ?? []).map(({ duration = 0 }) => duration));
  return { ...fund, horizon: Math.max(1, Math.min(LONGEST - 1, Math.ceil(DURATIONS * longest))) };
}

export function fixedRisksOf(
  fund: Fund,
  market: Market,
  curve: Curve,
  rules: RuleSet,
): Partial<Record<LineOfBusiness, FixedRisks>> {
  const years = Array.from(
    { length: 1 + Math.floor(Math.min(LONGEST, traitsOf(curve).lastMaturity)) },
    (_, year) => year,
  );
  const logIndex = market.kind !== 'importedMarket' && market.inflation ? logForwardIndex(market.inflation) : () => 0;
  const prices = years.map((year) => discountFactor(curve, year));
  const forwards = { prices, inflation: years.map((year) => Math.exp(logIndex(year))) };
  const lines: Partial<Record<LineOfBusiness, FixedRisks>> = {};
  for (const list of FIXED_LISTS.filter((name) => fund[name])) {
    const stresses = stressesOn(fund, list, rules);
    for (const { line, year, flows, given, valuesUnder } of fixedRunOff(sampled(fund, list), list, forwards)) {
      lines[line] ??= noFixedRisks(fund);
      const own = lines[line];
      const add = (into: number[], amount: number): void => {
        into[year] = (into[year] ?? 0) + amount;
      };
      for (const [name, into] of Object.entries(own.flows)) add(into, prices[year] * flows[name as 'held']);
      add(own.earnedOutside, flows.earnedOutside);
      add(
        own.spentOutside,
        totalOf(given, ({ expenses = 0 }) => expenses),
      );
      for (const name of GIVEN_CHARGES)
        add(
          own.charges[name],
          totalOf(given, ({ losses }) => losses?.[name] ?? 0),
        );
      const central = valuesUnder();
      for (const [at, { recoverables }] of own.treaties.entries())
        add(
          recoverables,
          central[1 + at].reduce((sum, value) => sum + value, 0),
        );
      for (const [name, ways] of stresses) {
        const [gross, ...ceded] = worstRises(central, ways.map(valuesUnder));
        add(own.losses[name], gross - totalOf(ceded, Number));
        for (const [at, amount] of ceded.entries()) add(own.treaties[at].ceded[name], amount);
      }
    }
  }
  return lines;
}
