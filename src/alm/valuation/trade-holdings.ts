// Trades at today's prices, made in a fund's list of holdings. Each class keeps the mix of its lines.

import { type FundHoldings, type Holdings, totalOf } from '../assets/holdings.js';
import { ladderAtPar } from '../assets/ladder.js';
import { cashOf, type HeldLines, lookThrough } from '../assets/look-through.js';
import type { Fund } from '../fund/specification.js';
import { ladderValueOf } from './asset-classes.js';

export type ClassAmounts = Readonly<Record<'bonds' | 'equity' | 'property' | 'cash', number>>;

const PRICED = ['bonds', 'equity', 'property'] as const;
const LISTS = { bonds: 'bonds', equity: 'equities', property: 'properties' } as const;

type Priced = (typeof PRICED)[number];
type Line = { readonly marketValue: number; readonly bookValue: number; readonly nominal?: number };

/** Adds cash, or takes it out. Banks keep their shares, and an overdraft beside them grows by what they cannot pay. */
export function withCash<Own extends Holdings>(holdings: Own, amount: number): Own {
  const { cash = 0, deposits = [] } = holdings;
  const deposited = totalOf(deposits, ({ marketValue }) => marketValue);
  if (amount === 0) return holdings;
  if (deposited === 0) return { ...holdings, cash: cash + amount };
  const total = Math.max(0, cash) + deposited + amount;
  const scale = Math.max(0, total) / (deposited + Math.max(0, cash));
  return {
    ...holdings,
    cash: Math.min(0, cash) + (total < 0 ? total : scale * Math.max(0, cash)),
    deposits: deposits.map((line) => ({ ...line, marketValue: scale * line.marketValue })),
  };
}

function totalsOf(fund: Fund, name: Priced, logPrices: readonly number[]): { value: number; book: number } {
  const holdings = lookThrough(fund.assets);
  const lines: Line[] = [...holdings[LISTS[name]], ...holdings.customAssets.filter((own) => own.assetClass === name)];
  const ladder = name === 'bonds' ? holdings.ladder : undefined;
  return {
    value: totalOf(lines, (line) => line.marketValue) + (ladder ? ladderValueOf({ fund, holdings, logPrices }) : 0),
    book: totalOf(lines, (line) => line.bookValue) + (ladder?.bookValue ?? 0),
  };
}

/** The market value of each class of the fund's own assets. Derivatives are in none. */
export function classValues(fund: Fund, logPrices: readonly number[]): ClassAmounts {
  const [bonds, equity, property] = PRICED.map((name) => totalsOf(fund, name, logPrices).value);
  return { bonds, equity, property, cash: cashOf(lookThrough(fund.assets)) };
}

/** The fund's assets once each class's market and book values have moved by `amounts`. An empty class gets one plain line. */
export function withPurchases(fund: Fund, amounts: ClassAmounts, logPrices: readonly number[]): FundHoldings {
  const held: { -readonly [List in keyof HeldLines]: HeldLines[List] } = { ...lookThrough(fund.assets) };
  for (const name of PRICED) {
    const [{ value, book }, amount] = [totalsOf(fund, name, logPrices), amounts[name]];
    if (amount === 0) continue;
    if (value > 0) {
      const scale = Math.max(0, 1 + amount / value);
      const bookOf = (own: number, worth: number): number => own + amount * (amount < 0 ? own / book : worth / value);
      const scaled = <Own extends Line>(line: Own): Own => ({
        ...line,
        marketValue: scale * line.marketValue,
        bookValue: Math.max(0, bookOf(line.bookValue, line.marketValue)),
        ...(line.nominal !== undefined && { nominal: scale * line.nominal }),
      });
      const isLeft = ({ marketValue, bookValue }: Line): boolean => marketValue > 0 || bookValue > 0;
      held[LISTS[name]] = (held[LISTS[name]] as readonly Line[]).map(scaled).filter(isLeft) as never;
      held.customAssets = held.customAssets.map((own) => (own.assetClass === name ? scaled(own) : own)).filter(isLeft);
      if (name === 'bonds' && held.ladder) {
        // A rolled ladder holds what is left of the bonds' book value, which may be below 0.
        const bookValue = bookOf(held.ladder.bookValue, ladderValueOf({ fund, holdings: held, logPrices }));
        held.ladder = { ...held.ladder, nominal: scale * held.ladder.nominal, bookValue };
      }
      continue;
    }
    const line = { marketValue: amount, bookValue: amount, isDiversified: true };
    if (name === 'bonds') held.ladder = { ...ladderAtPar(fund, amount, logPrices), bookValue: book + amount };
    else if (name === 'equity') held.equities = [...held.equities, { ...line, equityClass: 'type1' }];
    else held.properties = [...held.properties, line];
  }
  return withCash<FundHoldings>(held, amounts.cash);
}

/** The fund's assets once any ladder is exchanged for one at par of `ladderYears`, with the same market and book values. */
export function withLadder(fund: Fund, ladderYears: number, logPrices: readonly number[]): FundHoldings | undefined {
  const holdings = lookThrough(fund.assets);
  if (!holdings.ladder || ladderYears === fund.ladderYears) return fund.assets;
  const atPar = ladderAtPar({ ...fund, ladderYears }, ladderValueOf({ fund, holdings, logPrices }), logPrices);
  return { ...fund.assets, ladder: { ...atPar, bookValue: holdings.ladder.bookValue } };
}
