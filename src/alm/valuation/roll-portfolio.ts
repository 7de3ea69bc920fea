// One owner's holdings a year on, from the engine's state after that year.
import type { Steps } from '../../core/turns.js';
import { shareOf } from '../../formula/arithmetic.formula.js';
import type { Portfolio } from '../assets/asset.js';
import type { BoughtBonds } from '../assets/bought-bonds.formula.js';
import { atPar, purchasesOf } from '../assets/bought-bonds.js';
import { ownCurrency } from '../assets/currency.js';
import type { CustomAsset } from '../assets/custom/custom-asset.js';
import type { CustomState } from '../assets/custom/custom-assets.js';
import type { Derivatives } from '../assets/derivatives/derivatives.formula.js';
import { rollDerivatives } from '../assets/derivatives/roll-derivatives.js';
import { type BondLine, type Holdings, totalOf } from '../assets/holdings.js';
import { type RolledTotals, rollHoldings } from '../assets/roll-holdings.js';
import { portfoliosAfter, type Transition } from '../engine/prepared-stress.js';
import type { ValuationBasis } from '../engine/valuation-basis.js';

/** One of the plan's assets at the year's end. */
export interface RolledAsset {
  readonly state: unknown;
  readonly value: number;
}

/** All that was bought in the year was bought at its end, at par. */
function boughtLines(portfolio: Portfolio, bought: readonly RolledAsset[], logPrices: readonly number[]): BondLine[] {
  const nominal = totalOf(
    bought,
    ({ state }) => (state as BoughtBonds).held * totalOf((state as BoughtBonds).nominals, (amount) => amount),
  );
  if (!(nominal > 0)) return [];
  return purchasesOf(portfolio).map((purchase) => {
    const { share, issuer, creditStep, maturity } = purchase;
    const { couponRate } = atPar(purchase, (years) => logPrices[1 + years] - logPrices[1]);
    const amounts = {
      nominal: share * nominal,
      bookValue: share * nominal,
      marketValue: share * totalOf(bought, ({ value }) => value),
    };
    return {
      ...amounts,
      couponRate: Math.min(0.3, Math.max(-0.05, couponRate)),
      maturity,
      issuer,
      creditStep,
      isDiversified: true,
    };
  });
}

/** For the basis of one fund. `lineBook` is the part of the bonds' book value that the lines returned account for. */
export function* rollPortfolio(
  basis: ValuationBasis,
  transition: Transition,
  owner: Portfolio['owner'],
  totals: RolledTotals,
  assets: readonly RolledAsset[],
  growth: number,
): Steps<{ holdings: Holdings; lineBook: number }> {
  const { stress, adjustmentMoves } = transition;
  const [{ portfolios, logPrices, logIndex, plan }] = basis.funds;
  const portfolio = portfolios[owner];
  const ofKind = (name: string): RolledAsset[] =>
    assets.filter((_, at) => plan.assets[at].kind === name && plan.assets[at].owner === owner);

  // A class's book value is one pool, of which a user's own equity or property takes its share.
  const custom = ofKind('customAssets').map(({ state, value }, at): CustomAsset => {
    const asset = portfolio.holdings.customAssets[at];
    const { assetClass } = asset;
    const pooled =
      assetClass === 'bonds' ? undefined : totals[`${assetClass}Book`] * shareOf(value, totals[`${assetClass}Value`]);
    const bookValue = Math.max(0, pooled ?? (state as CustomState).book);
    return { ...asset, state: (state as CustomState).own, marketValue: value, bookValue };
  });
  const inClass = (name: CustomAsset['assetClass'], key: 'marketValue' | 'bookValue'): number =>
    totalOf(custom, (asset) => (asset.assetClass === name ? asset[key] : 0));
  const derivatives = rollDerivatives(
    portfolio,
    stress,
    totalOf(ofKind('derivatives'), ({ state }) => (state as Derivatives).paid),
    growth,
  );
  const rest = {
    ...totals,
    equityValue: totals.equityValue - inClass('equity', 'marketValue'),
    equityBook: totals.equityBook - inClass('equity', 'bookValue'),
    propertyValue: totals.propertyValue - inClass('property', 'marketValue'),
    propertyBook: totals.propertyBook - inClass('property', 'bookValue'),
    cash: totals.cash + derivatives.owed,
  };

  // Bonds keep today's value through a change in the volatility adjustment, and then earn it like every other asset.
  const stressedLogPrices = (yield* portfoliosAfter(basis, transition, 0))[0].logPrices;
  const priceChanges = stress.bondLines?.slice(portfolio.firstLine) ?? [];
  const bonds = {
    lines: portfolio.lines,
    priceChanges,
    logPrices,
    stressedLogPrices,
    logIndex,
    growth: Math.exp(-(adjustmentMoves?.[1] ?? 0)),
    hasCashTarget: owner === 0,
  };
  const { holdings, lineBook } = yield* rollHoldings(
    portfolio.holdings,
    rest,
    bonds,
    stress,
    ownCurrency(portfolio.fund),
  );
  const bought = boughtLines(portfolio, ofKind('boughtBonds'), stressedLogPrices);
  const customAssets = custom.filter(({ marketValue }) => marketValue > 0);
  return {
    holdings: {
      ...holdings,
      bonds: [...(holdings.bonds ?? []), ...bought],
      ...(derivatives.lines.length > 0 && { derivatives: derivatives.lines }),
      ...(customAssets.length > 0 && { customAssets }),
    },
    lineBook: lineBook + totalOf(bought, ({ bookValue }) => bookValue) + inClass('bonds', 'bookValue'),
  };
}
