// A portfolio's lines a year on, from the totals that the engine keeps.

import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import {
  adjustedFlows,
  bookReleases,
  issuerGroup,
  LINES_AT_ONCE,
  type PricedLine,
  presentValue,
  promisedFlows,
  repriceFlows,
} from './bond-lines.js';
import { type BondLine, type Holdings, totalOf } from './holdings.js';
import { classChange } from './index-holdings.js';

export interface RolledTotals {
  readonly equityValue: number;
  readonly equityBook: number;
  readonly propertyValue: number;
  readonly propertyBook: number;
  readonly cash: number;
  readonly linesHeld: number;
}

export interface RolledBonds {
  readonly lines: readonly PricedLine[];
  /** Each line's part of `stress.bondLines`. */
  readonly priceChanges: readonly number[];
  /** Before the stress, and after it but for any change in the volatility adjustment, which leaves values alone. */
  readonly logPrices: readonly number[];
  readonly stressedLogPrices: readonly number[];
  /** What that change adds over the year, as a factor. */
  readonly growth: number;
}

function shareOut<Line extends { marketValue: number; bookValue: number }>(
  lines: readonly Line[],
  blank: Line,
  value: number,
  book: number,
): Line[] {
  const held = totalOf(lines, (line) => line.marketValue);
  if (held === 0) return value > 0 ? [{ ...blank, marketValue: value, bookValue: Math.max(0, book) }] : [];
  const cost = totalOf(lines, (line) => line.bookValue);
  return lines.map((line) => ({
    ...line,
    marketValue: Math.max(0, (value * line.marketValue) / held),
    bookValue: Math.max(0, book * (cost > 0 ? line.bookValue / cost : line.marketValue / held)),
  }));
}

/** `advanced` is what the engine has already taken as cash, of the flows that are now less than a year away. */
function rollLine(
  priced: PricedLine,
  change: number,
  bonds: RolledBonds,
  stress: Stress,
  held: number,
): { line: BondLine; advanced: number } {
  const widening = (issuerGroup(priced.line) === 0 ? stress.spreads?.sovereign : stress.spreads?.corporate) ?? 0;
  const flows = repriceFlows(adjustedFlows(priced), change, bonds.logPrices, 0).map(
    (amount, year) => amount * Math.exp(-widening * year),
  );
  const last = flows.length - 1;
  // The year's expected defaults come off the nominal, so that the same spread prices what is left.
  const survival = priced.promised[last] > 0 ? Math.max(0, flows[last] / priced.promised[last]) ** (1 / last) : 0;
  const line = { ...priced.line, nominal: priced.line.nominal * held * survival, maturity: priced.line.maturity - 1 };
  const [advanced] = promisedFlows(line);
  const marketValue = advanced + Math.max(0, held * bonds.growth * presentValue(flows, bonds.stressedLogPrices, 1));
  const bookValue =
    advanced +
    Math.max(
      0,
      held *
        bookReleases(priced)
          .subarray(2)
          .reduce((sum, amount) => sum + amount, 0),
    );
  return { line: { ...line, marketValue, bookValue }, advanced };
}

/** `lineBook` is the book value that the engine holds for the lines that are returned. */
export function* rollHoldings(
  before: Holdings,
  totals: RolledTotals,
  bonds: RolledBonds,
  stress: Stress,
): Steps<{ holdings: Holdings; lineBook: number }> {
  const rolled: ReturnType<typeof rollLine>[] = [];
  for (const [index, priced] of bonds.lines.entries()) {
    if (priced.line.maturity > 1)
      rolled.push(rollLine(priced, bonds.priceChanges[index] ?? 0, bonds, stress, totals.linesHeld));
    if (index % LINES_AT_ONCE === 0) yield;
  }
  const advanced = totalOf(rolled, (item) => item.advanced);
  const empty = { marketValue: 0, bookValue: 0 };
  const equities = (before.equities ?? []).map((line) => ({
    ...line,
    marketValue: line.marketValue * (1 + classChange(stress.equity, line.equityClass)),
  }));
  const holdings = {
    bonds: rolled.map(({ line }) => line),
    equities: shareOut(equities, { ...empty, equityClass: 'type1' }, totals.equityValue, totals.equityBook),
    properties: shareOut(before.properties ?? [], empty, totals.propertyValue, totals.propertyBook),
    cash: totals.cash - advanced,
  };
  return { holdings, lineBook: totalOf(rolled, ({ line }) => line.bookValue) - advanced };
}
