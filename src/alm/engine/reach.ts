// How much of the market a fund needs priced along its paths.
import { CREDIT_CLASSES, type CreditClass } from '../../models/credit-model.js';
import type { Reach } from '../../models/dynamics/market-plan.js';
import type { AssetNeeds, Portfolio } from '../assets/asset.js';
import { ASSETS } from '../assets/assets.js';
import { creditClassOf } from '../assets/bond-lines.js';
import type { BondLine } from '../assets/lines.js';
import type { Liabilities } from '../products/liabilities.js';
import type { UnitPlan } from './unit-plan.js';

type Lengths = Readonly<Partial<Record<string | number, number>>>;

function longestOf<Item>(items: readonly Item[], of: (item: Item) => number | undefined): number {
  return items.reduce((longest, item) => Math.max(longest, of(item) ?? 0), 0);
}

function longestByKey(all: readonly Lengths[]): Record<string, number> {
  return Object.fromEntries(all.flatMap(Object.keys).map((key) => [key, longestOf(all, (own) => own[key])]));
}

export function reachOf(
  horizon: number,
  owners: readonly Pick<Portfolio, 'fund' | 'owner' | 'holdings' | 'field'>[],
  units: readonly UnitPlan[],
  { later }: Liabilities,
): Required<Reach> {
  const { ladderYears, singleBond } = owners[0].fund;
  const needs: AssetNeeds[] = [
    { maturities: Math.max(ladderYears, singleBond?.years ?? 0), longBonds: { [horizon]: later.length } },
    // The last year prices one maturity fewer, but still needs the units' bonds.
    ...units.map(({ bondYears, issuers }) => ({ maturities: bondYears + 1, issuers: bondYears > 0 ? [issuers] : [] })),
    ...owners.flatMap((owner) => Object.values(ASSETS).map((asset) => asset.needs?.(owner) ?? {})),
  ];
  const lines = owners.flatMap(({ holdings }) => holdings.bonds);
  const lastFlowOf = (counts: (line: BondLine) => boolean): number =>
    longestOf(lines, (line) => (counts(line) ? Math.ceil(line.maturity) : 0));
  const byClass = (of: (name: CreditClass) => number) =>
    Object.fromEntries(CREDIT_CLASSES.map((name) => [name, of(name)]));
  return {
    years: horizon,
    maturities: longestOf(needs, ({ maturities }) => maturities),
    lastFlow: lastFlowOf(() => true),
    lastFlows: byClass((name) => lastFlowOf((line) => creditClassOf(line) === name)),
    lastIndexedFlow: lastFlowOf(({ couponType }) => couponType === 'inflationLinked'),
    creditMaturities: byClass((name) =>
      longestOf(needs, ({ maturities, issuers }) => (issuers?.includes(name) ? maturities : 0)),
    ),
    longBonds: longestByKey(needs.map(({ longBonds = {} }) => longBonds)),
  };
}

export function widestReach(all: readonly Required<Reach>[]): Required<Reach> {
  const merged = (Object.keys(all[0]) as (keyof Reach)[]).map((key) => {
    const values = all.map((reach) => reach[key]);
    return [key, typeof values[0] === 'number' ? Math.max(...(values as number[])) : longestByKey(values as Lengths[])];
  });
  return Object.fromEntries(merged);
}
