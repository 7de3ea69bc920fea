// Investment funds dissolved into their lines. Everything that reads a portfolio reads it from here.
import { derivativeBook } from './derivatives/derivative-line.js';
import { type FundHoldings, type Holdings, type InvestmentFund, totalOf } from './holdings.js';

/** A portfolio with no `funds`, and with every list. */
export type HeldLines = Required<Omit<Holdings, 'funds'>> & Pick<FundHoldings, 'ladder'>;

const LISTS = ['bonds', 'equities', 'properties', 'deposits', 'derivatives', 'customAssets'] as const;

export function cashOf({ cash, deposits }: HeldLines): number {
  return cash + totalOf(deposits, ({ marketValue }) => marketValue);
}

/** A derivative with no market value counts as 0. */
export function listedValueOf(lines: HeldLines): number {
  return (
    lines.cash +
    totalOf(LISTS, (list) => totalOf<{ marketValue?: number }>(lines[list], ({ marketValue = 0 }) => marketValue))
  );
}

function bookOfLines({ bonds, equities, properties, derivatives, customAssets }: HeldLines): number {
  const others = totalOf([...bonds, ...equities, ...properties, ...customAssets], ({ bookValue }) => bookValue);
  return others + totalOf(derivatives, derivativeBook);
}

/** Cash is at par in the accounts, so the fund's other lines share the rest of its book value, in proportion to their market values. */
function linesOf({ name, marketValue, bookValue, holdings }: InvestmentFund): HeldLines {
  if (!holdings) {
    const line = {
      name,
      marketValue,
      bookValue: bookValue ?? marketValue,
      equityClass: 'type2',
      issuerGroup: name,
      heldThrough: name,
    } as const;
    return lookThrough({ equities: [line] });
  }
  const lines = lookThrough(holdings);
  const share = marketValue / listedValueOf(lines);
  const cash = share * cashOf(lines);
  const bookShare =
    bookValue === undefined ? undefined : marketValue > cash ? Math.max(0, bookValue - cash) / (marketValue - cash) : 1;
  const scaled = (line: Record<string, unknown>): object => {
    const own: Record<string, unknown> = { ...line, heldThrough: name };
    for (const key of ['marketValue', 'bookValue', 'nominal', 'collateral'])
      if (key in line) own[key] = share * (line[key] as number);
    if (bookShare !== undefined && !('counterparty' in line && !line.instrument))
      own.bookValue = bookShare * (own.marketValue as number);
    const instrument = line.instrument as { notional: number } | undefined;
    return instrument ? { ...own, instrument: { ...instrument, notional: share * instrument.notional } } : own;
  };
  return {
    ...Object.fromEntries(LISTS.map((list) => [list, (lines[list] as never[]).map(scaled)])),
    cash: share * lines.cash,
  } as HeldLines;
}

const NOTHING: FundHoldings = {};
const known = /* @__PURE__ */ new WeakMap<FundHoldings, HeldLines>();

/** For checked holdings. In each list the portfolio's own lines come first, and then those of each fund in turn. */
export function lookThrough(holdings = NOTHING): HeldLines {
  let lines = known.get(holdings);
  if (!lines) {
    const inner = (holdings.funds ?? []).map(linesOf);
    const lists = LISTS.map((list) => [
      list,
      ((holdings[list] ?? []) as unknown[]).concat(...inner.map((own) => own[list])),
    ]);
    lines = {
      ...Object.fromEntries(lists),
      cash: (holdings.cash ?? 0) + totalOf(inner, ({ cash }) => cash),
      ladder: holdings.ladder,
    } as HeldLines;
    known.set(holdings, lines);
  }
  return lines;
}

/** The fund's own, and its shareholders'. */
export function linesHeldBy({
  assets,
  shareholderAssets,
}: {
  readonly assets?: FundHoldings;
  readonly shareholderAssets?: Holdings;
}): HeldLines[] {
  return [lookThrough(assets), lookThrough(shareholderAssets)];
}

export function bookValueOf(holdings: FundHoldings): number {
  const lines = lookThrough(holdings);
  return bookOfLines(lines) + cashOf(lines) + (lines.ladder?.bookValue ?? 0);
}
