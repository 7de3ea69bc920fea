// Exchange rates are not simulated, so a currency's move is a change in price today.
import type { Stress } from '../../core/stress.js';
import { shareOf } from '../../formula/arithmetic.formula.js';
import { totalOf } from './holdings.js';
import type { AssetLine } from './lines.js';

export type Priced = Pick<AssetLine, 'marketValue' | 'currency' | 'hedgedShare'>;

/** The share of some holding that is exposed to each foreign currency. */
export type CurrencyShares = Readonly<Record<string, number>>;

export function ownCurrency({ currency = 'EUR' }: { readonly currency?: string }): string {
  return currency;
}

export function currencyShares(
  lines: readonly Priced[],
  own: string,
  total = totalOf(lines, (line) => line.marketValue),
): CurrencyShares {
  const shares: Record<string, number> = {};
  for (const { marketValue, currency = own, hedgedShare = 0 } of lines) {
    if (currency !== own && hedgedShare < 1)
      shares[currency] = (shares[currency] ?? 0) + shareOf(marketValue * (1 - hedgedShare), total);
  }
  return shares;
}

/** The relative change in a holding's value. */
export function currencyChange(shares: CurrencyShares, { currencies }: Pick<Stress, 'currencies'>): number {
  return currencies ? totalOf(Object.entries(shares), ([currency, share]) => share * (currencies[currency] ?? 0)) : 0;
}

/** The same for one line. A stress cannot name the fund's own currency. */
export function lineCurrencyChange(
  { currency, hedgedShare = 0 }: Priced,
  { currencies }: Pick<Stress, 'currencies'>,
): number {
  return currency === undefined ? 0 : (1 - hedgedShare) * (currencies?.[currency] ?? 0);
}
