// Each shock's assets and liabilities before and after it, as the templates S.26 ask for them.
import { outputIndex } from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import { covarianceOfMeans } from '../../math/statistics/moments.js';
import type { EconomicBalanceSheet } from '../../standard-formula/economic-position.js';
import type { ShockName } from '../../standard-formula/named-losses.js';
import type { ShockedValuation } from './shocked-valuation.js';

/** The amounts before and after one shock. Assets less liabilities fall by its loss. */
export interface ShockBalance {
  /** With no shock. */
  readonly before: {
    /** At market value, without recoverables. */
    readonly assets: Estimate;
    /** The best estimate, net of recoverables. */
    readonly liabilities: Estimate;
  };
  /** Just after the shock. */
  readonly after: {
    /** At market value, without recoverables. */
    readonly assets: Estimate;
    /** The best estimate, net of recoverables, once the discretionary benefits have absorbed what they can. */
    readonly liabilities: Estimate;
    /** Had the discretionary benefits stayed as they were. */
    readonly grossLiabilities: Estimate;
  };
}

type Loss = Readonly<Record<'gross' | 'net', Estimate>>;

/** A mean's place, and what multiplies it in a sum. */
type Term = readonly [output: number, sign: number];

/**
 * Liabilities after a shock are those that give its loss, which is simulated from the shareholders' side. The shock's own
 * best estimate would differ from that by the change in leakage.
 */
export function shockResults(
  { moments, plan, runs, marketNames }: ShockedValuation,
  sheet: EconomicBalanceSheet<Estimate>,
  losses: Partial<Record<ShockName, Loss>>,
): Partial<Record<ShockName, ShockBalance>> {
  const index = outputIndex(plan);
  const covariance = covarianceOfMeans(moments);
  const estimate = (value: number, terms: readonly Term[] = []): Estimate => {
    let variance = 0;
    // Recoverables have no covariances where there is no treaty.
    for (const [i, first] of terms)
      for (const [j, second] of terms) variance += first * second * (covariance[i]?.[j] ?? 0);
    return { value, standardError: Math.sqrt(Math.max(0, variance)) };
  };
  const recoverables = sheet.recoverables?.value ?? 0;
  const owed: Term[] = [
    [index.bestEstimate(0), 1],
    [index.recoverables, -1],
  ];
  // Surplus funds that take all the discretionary benefits take their error too.
  if (sheet.surplusFunds.value > 0 && sheet.discretionaryBenefits.value === 0) owed.push([index.discretionary(0), -1]);
  const before = {
    assets: estimate(sheet.assets.value - recoverables),
    liabilities: estimate(sheet.bestEstimate.value - recoverables, owed),
  };
  const places = new Map<string, readonly number[]>(runs);
  for (const [at, name] of marketNames.entries()) places.set(name, [0, 1 + at]);
  const balances = Object.entries(losses as Record<string, Loss>).map(([name, { gross, net }]) => {
    const isMarket = marketNames.includes(name as ShockName);
    // A life shock that gains counts as none.
    const [from, to] = ((isMarket || net.value > 0) && places.get(name)) || [0, 0];
    const fall = (place: (shock: number) => number): Term[] => [
      [place(from), 1],
      [place(to), -1],
    ];
    const change = isMarket ? moments.means[index.assets(to)] - moments.means[index.assets(from)] : 0;
    const [unhurt, terms] = [before.liabilities.value + change, [...owed, ...fall(index.ownFunds)]];
    const after = {
      assets: estimate(before.assets.value + change),
      liabilities: estimate(unhurt + net.value, terms),
      grossLiabilities: estimate(unhurt + gross.value, [...terms, ...fall(index.discretionary)]),
    };
    return [name, { before, after }];
  });
  return Object.fromEntries(balances);
}
