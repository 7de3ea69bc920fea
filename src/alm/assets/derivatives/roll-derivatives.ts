// A portfolio's derivatives after a year along the forward curve.
import type { Stress } from '../../../core/stress.js';
import { shareOf } from '../../../formula/arithmetic.formula.js';
import { logForwardIndex } from '../../../models/inflation-model.js';
import type { AnyMarketModel } from '../../../models/market-model.js';
import type { AnyInstrument } from '../../../models/pricing/instruments.js';
import { priceToday } from '../../../models/pricing/pricer.js';
import type { PricingBasis } from '../../../models/pricing/pricing-basis.js';
import { rollMarket } from '../../../models/roll-market.js';
import type { Portfolio } from '../asset.js';
import { type FundHoldings, totalOf } from '../holdings.js';
import { lookThrough } from '../look-through.js';
import { bookAYearOn, derivativeReleases } from './book-values.js';
import { type DerivativeLine, derivativeBook } from './derivative-line.js';
import { basisUnder, derivativePrices, termOf } from './derivative-prices.js';

/**
 * The holdings to roll on `still`, which is `market` with no volatility. A quote keeps its distance from the model's price.
 * Left as it is, an option's time value would be paid out as a gap, and then be held again in the line that is left.
 */
export function requoted(
  holdings: FundHoldings | undefined,
  market: AnyMarketModel,
  still: AnyMarketModel,
  field: string,
): FundHoldings | undefined {
  const lines = lookThrough(holdings);
  if (lines.derivatives.every(({ marketValue }) => marketValue === undefined)) return holdings;
  const unquoted = { derivatives: lines.derivatives.map(({ marketValue: _, ...line }) => line) };
  const [full, intrinsic] = [market, still].map((own) => derivativePrices({ market: own, holdings: unquoted, field }));
  const derivatives = lines.derivatives.map((line, at) =>
    line.marketValue === undefined
      ? line
      : { ...line, bookValue: derivativeBook(line), marketValue: line.marketValue - full[at] + intrinsic[at] },
  );
  return { ...lines, derivatives };
}

/** `basis` is today's, after the stress. */
function aYearOn(instrument: AnyInstrument, basis: PricingBasis): AnyInstrument {
  const growth = Math.exp(-basis.logPrices(1));
  const level =
    'index' in instrument
      ? priceToday({ kind: 'indexHolding', index: instrument.index, name: instrument.name, notional: 1 }, basis)
      : 1;
  const later = { ...instrument } as Record<string, unknown>;
  for (const date of ['start', 'expiry', 'maturity'])
    if (date in later) later[date] = Math.max(0, (later[date] as number) - 1);
  if (instrument.kind === 'cashAccount' || instrument.kind === 'indexHolding')
    later.notional = instrument.notional * level * growth;
  if (instrument.kind === 'indexOption')
    later.spot = instrument.spot * level * growth * Math.exp(-instrument.dividendYield);
  if (instrument.kind === 'creditBond') {
    later.notional = priceToday({ ...instrument, maturity: 1, couponRate: 0, paymentsPerYear: 1 }, basis) * growth;
    if (instrument.spread !== undefined) later.spread = instrument.spread + (basis.spreads?.[instrument.issuer] ?? 0);
  }
  return later as unknown as AnyInstrument;
}

/**
 * For a portfolio on a market with no volatility, whose derivatives paid `paid` at the year's end and grew by `growth` until then.
 * A path pays on whole years, so `owed` is the cash that makes up the difference from the lines that are left.
 */
export function rollDerivatives(
  portfolio: Portfolio,
  stress: Stress,
  paid: number,
  growth: number,
): { lines: DerivativeLine[]; owed: number } {
  const { holdings, field, fund } = portfolio;
  if (holdings.derivatives.length === 0) return { lines: [], owed: 0 };
  const market = portfolio.market as AnyMarketModel;
  const basis = basisUnder(market, [stress], false, field);
  const unstressed = basisUnder(market, [], true, field);
  const lines = holdings.derivatives
    .filter(({ instrument }) => termOf(instrument) > 1 + 1e-9)
    .map((line): DerivativeLine => {
      const { instrument, indexRatio = 1, elapsedYears = 0, marketValue: _, currentRate: __, ...rest } = line;
      const running = instrument.kind === 'inflationSwap' &&
        market.inflation && {
          indexRatio: indexRatio * Math.exp(logForwardIndex(market.inflation)(1)),
          elapsedYears: elapsedYears + 1,
        };
      const bookValue = bookAYearOn(line, unstressed, fund.horizon);
      return { ...rest, instrument: aYearOn(instrument, basis), bookValue, ...running };
    });
  const total = (prices: readonly number[]): number => totalOf(prices, (price) => price);
  const left = total(derivativePrices({ market: rollMarket(market, stress), holdings: { derivatives: lines }, field }));
  const owed = growth * total(derivativePrices(portfolio, stress)) - paid - left;
  // That cash has been through the year's income already, so the book values take it up, or it would be income twice.
  const released = derivativeReleases(holdings.derivatives, unstressed, fund.horizon)[1];
  const unbooked = totalOf(holdings.derivatives, derivativeBook) - released - owed - totalOf(lines, derivativeBook);
  const sizeOf = ({ instrument }: DerivativeLine): number => Math.abs(instrument.notional);
  const size = totalOf(lines, sizeOf);
  const booked = lines.map((line) => ({
    ...line,
    bookValue: derivativeBook(line) + unbooked * shareOf(sizeOf(line), size),
  }));
  return { lines: booked, owed };
}
