// Equity and property. The lines that follow one total-return index are one holding, whatever their number.

import { EQUITY_CLASSES, type EquityClass } from '../../core/asset-classes.js';
import type { Stress } from '../../core/stress.js';
import { shareOf } from '../../formula/arithmetic.formula.js';
import { followedIndices, indexOfClass } from '../../models/market-parts.js';
import type { Fund } from '../fund/specification.js';
import type { Asset, AssetKind, Portfolio } from './asset.js';
import { addAmount, amountHeld, scaleAmount } from './cash.formula.generated.js';
import { type CurrencyShares, currencyChange, currencyShares, ownCurrency } from './currency.js';
import { type EquityLine, type Holdings, type PropertyLine, totalOf } from './holdings.js';
import {
  buyEquities,
  collectDividends,
  collectRent,
  equityValue,
  scaleEquities,
  stressEquities,
} from './index-holdings.formula.generated.js';
import type { Equities, IndexState } from './index-holdings.formula.js';
import { lookThrough } from './look-through.js';

export type EquityMix = Readonly<Record<EquityClass, number>>;

/** Sales and purchases are pro rata, so the mix of classes lasts. With no equity it is all type 1. */
export function equityMixOf({ equities }: Holdings): EquityMix {
  const total = totalOf(equities, (line) => line.marketValue);
  const shareIn = (name: EquityClass): number =>
    total > 0
      ? totalOf(equities, (line) => (line.equityClass === name ? line.marketValue : 0)) / total
      : +(name === 'type1');
  return Object.fromEntries(EQUITY_CLASSES.map((name) => [name, shareIn(name)])) as EquityMix;
}

export function classChange(equity: Stress['equity'], name: EquityClass): number {
  return typeof equity === 'object' ? (equity[name] ?? 0) : (equity ?? 0);
}

/** What a stress multiplies a portfolio's equity by, once an earlier stress has changed its mix of classes. */
function equityFactor(mix: EquityMix, equity: Stress['equity'], earlier?: Stress['equity']): number {
  if (typeof equity !== 'object') return 1 + (equity ?? 0);
  let [before, after] = [0, 0];
  for (const name of EQUITY_CLASSES) {
    const held = mix[name] * (1 + classChange(earlier, name));
    before += held;
    after += held * (1 + classChange(equity, name));
  }
  return before > 0 ? after / before : 1;
}

/** The level, from 1, at which a stress today leaves the fund's own equity. */
export function equityLevel({ assets }: Fund, { equity }: Stress): number {
  return equityFactor(equityMixOf(lookThrough(assets)), equity);
}

/** The shareholders reinvest their own income, so theirs pays none out. */
function merged<Line extends EquityLine | PropertyLine>(
  { owner, fund }: Portfolio,
  lines: readonly Line[],
  yieldOf: (line: Line) => number | undefined,
): { book: number; opening: IndexState; currencies: CurrencyShares } {
  const value = totalOf(lines, (line) => line.marketValue);
  const income = owner === 0 ? totalOf(lines, (line) => line.marketValue * (yieldOf(line) ?? 0)) : 0;
  const opening = { value, incomeYield: shareOf(income, value) };
  return {
    book: totalOf(lines, (line) => line.bookValue),
    opening,
    currencies: currencyShares(lines, ownCurrency(fund)),
  };
}

export const equity: AssetKind<{
  opening: Equities;
  parts: readonly { mix: EquityMix; currencies: CurrencyShares }[];
}> = {
  *plan(portfolio) {
    const { holdings, models } = portfolio;
    const whole = equityMixOf(holdings);
    const parts = followedIndices(models).map((index) => {
      const classes = EQUITY_CLASSES.filter((name) => indexOfClass(models, name) === index);
      const lines = holdings.equities.filter(({ equityClass }) => classes.includes(equityClass));
      const mix = Object.fromEntries(EQUITY_CLASSES.map((name) => [name, classes.includes(name) ? whole[name] : 0]));
      const { book, opening, currencies } = merged(portfolio, lines, (line) => line.dividendYield);
      return {
        book,
        currencies,
        mix: mix as EquityMix,
        opening: { ...opening, share: totalOf(classes, (name) => whole[name]) },
      };
    });
    yield;
    const plan = {
      opening: parts.map(({ opening }) => opening),
      parts: parts.map(({ mix, currencies }) => ({ mix, currencies })),
    };
    return [{ placement: 'equity', book: totalOf(parts, ({ book }) => book), plan }];
  },
  create: ({ opening, parts }): Asset<Equities, unknown, readonly number[]> => ({
    opening,
    collect: collectDividends,
    changeUnder: ({ stress }, earlier) =>
      parts.map(
        ({ mix, currencies }) =>
          equityFactor(mix, stress.equity, earlier?.equity) * (1 + currencyChange(currencies, stress)),
      ),
    applyChange: stressEquities,
    value: equityValue,
    scale: scaleEquities,
    buy: buyEquities,
  }),
};

export const property: AssetKind<{ opening: IndexState; currencies: CurrencyShares }> = {
  *plan(portfolio) {
    const { book, ...plan } = merged(portfolio, portfolio.holdings.properties, (line) => line.rentYield);
    yield;
    return [{ placement: 'property', book, plan }];
  },
  create: ({ opening, currencies }): Asset<IndexState, unknown, number> => ({
    opening,
    collect: collectRent,
    changeUnder: ({ stress }) => (1 + (stress.property ?? 0)) * (1 + currencyChange(currencies, stress)),
    applyChange: scaleAmount,
    value: amountHeld,
    scale: scaleAmount,
    buy: addAmount,
  }),
};
