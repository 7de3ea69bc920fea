// A portfolio's lines a year on, from the totals that the engine keeps.

import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import {
  adjustedFlows,
  bookReleases,
  creditGroup,
  LINES_AT_ONCE,
  onCurve,
  type PricedLine,
  presentValue,
  repriceFlows,
  scaleFlows,
} from './bond-lines.js';
import { promisedFlows } from './bond-terms.js';
import { lineCurrencyChange, type Priced } from './currency.js';
import { type BondLine, type Holdings, totalOf } from './holdings.js';
import { classChange } from './index-holdings.js';
import type { DepositLine } from './lines.js';
import type { HeldLines } from './look-through.js';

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
  readonly logIndex?: readonly number[];
  /** What that change adds over the year, as a factor. */
  readonly growth: number;
  /** Whether the cash has just been brought to a target weight, as a fund's is and the shareholders' is not. */
  readonly hasCashTarget: boolean;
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
  const widening = (creditGroup(priced.line) === 0 ? stress.spreads?.sovereign : stress.spreads?.corporate) ?? 0;
  const { logPrices, stressedLogPrices, logIndex } = bonds;
  const spreadOut = repriceFlows(adjustedFlows(priced), change, logPrices, 0).map(
    (amount, year) => amount * Math.exp(-widening * year),
  );
  const last = spreadOut.length - 1;
  // The year's expected defaults come off the nominal, so that the same spread prices what is left.
  const survival = priced.promised[last] > 0 ? Math.max(0, spreadOut[last] / priced.promised[last]) ** (1 / last) : 0;
  const currency = lineCurrencyChange(priced.line, stress);
  const { promised: stressed } = onCurve(priced, logPrices, stressedLogPrices);
  const flows = scaleFlows(spreadOut, currency, logPrices, 0).map((amount, year) =>
    priced.floating && amount !== 0 ? (amount * stressed[year]) / priced.promised[year] : amount,
  );
  const { currentCouponRate: _, callYears, callPrice, ...terms } = priced.line;
  const line: BondLine = {
    ...terms,
    nominal: terms.nominal * held * survival * (1 + currency),
    maturity: terms.maturity - 1,
    ...(callYears !== undefined && callYears > 1 && { callYears: callYears - 1, callPrice }),
    ...(terms.couponType === 'inflationLinked' && {
      indexRatio: (terms.indexRatio ?? 1) * Math.exp(logIndex?.[1] ?? 0),
    }),
  };
  const later = (values: readonly number[]): number[] => values.slice(1).map((value) => value - values[1]);
  const forwards = {
    logPrices: priced.floating ? later(stressedLogPrices) : [],
    logIndex: logIndex && later(logIndex),
  };
  const [advanced] = promisedFlows(line, forwards, {
    ...priced.redemption,
    maturity: priced.redemption.maturity - 1,
  }).promised;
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

/**
 * The banks keep their shares of the cash. A foreign deposit stays foreign, but grows by its interest at most, since
 * whatever else comes in is in the fund's own `currency`.
 */
function rollCash(
  before: HeldLines,
  cash: number,
  stress: Stress,
  growth: number,
  currency: string,
): { cash: number; deposits?: DepositLine[] } {
  const worth = (line: DepositLine): number => line.marketValue * (1 + lineCurrencyChange(line, stress));
  const deposited = totalOf(before.deposits, worth);
  const scale = cash > 0 && deposited > 0 ? cash / (deposited + Math.max(0, before.cash)) : 0;
  const deposits = before.deposits.flatMap((line) => {
    const { currency: held = currency, hedgedShare: _, ...domestic } = line;
    if (held === currency || scale <= growth) return { ...line, marketValue: scale * worth(line) };
    return [
      { ...line, marketValue: growth * worth(line) },
      { ...domestic, marketValue: (scale - growth) * worth(line) },
    ];
  });
  return {
    cash: scale > 0 && before.cash <= 0 ? 0 : cash - scale * deposited,
    ...(deposits.length > 0 && { deposits }),
  };
}

/** `lineBook` is the book value that the engine holds for the lines that are returned. */
export function* rollHoldings(
  before: HeldLines,
  totals: RolledTotals,
  bonds: RolledBonds,
  stress: Stress,
  currency: string,
): Steps<{ holdings: Holdings; lineBook: number }> {
  const rolled: ReturnType<typeof rollLine>[] = [];
  for (const [index, priced] of bonds.lines.entries()) {
    if (priced.redemption.maturity > 1)
      rolled.push(rollLine(priced, bonds.priceChanges[index] ?? 0, bonds, stress, totals.linesHeld));
    if (index % LINES_AT_ONCE === 0) yield;
  }
  const advanced = totalOf(rolled, (item) => item.advanced);
  const empty = { marketValue: 0, bookValue: 0 };
  const moved = <Line extends Priced>(line: Line, change = 0): Line => ({
    ...line,
    marketValue: line.marketValue * (1 + change) * (1 + lineCurrencyChange(line, stress)),
  });
  const equities = before.equities.map((line) => moved(line, classChange(stress.equity, line.equityClass)));
  // A target is met with what the lines have yet to pay. Taking that from the banks would empty them, for good.
  const overdraft = bonds.hasCashTarget ? advanced : 0;
  const interest = bonds.growth * Math.exp(-bonds.stressedLogPrices[1]);
  const banked = rollCash(before, totals.cash - (advanced - overdraft), stress, interest, currency);
  const holdings = {
    bonds: rolled.map(({ line }) => line),
    equities: shareOut(equities, { ...empty, equityClass: 'type1' }, totals.equityValue, totals.equityBook),
    properties: shareOut(
      before.properties.map((line) => moved(line)),
      empty,
      totals.propertyValue,
      totals.propertyBook,
    ),
    ...banked,
    cash: banked.cash - overdraft,
  };
  return { holdings, lineBook: totalOf(rolled, ({ line }) => line.bookValue) - advanced };
}
