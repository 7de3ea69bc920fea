// Which market shocks can move a fund.
import { EQUITY_CLASSES, type EquityClass } from '../../core/asset-classes.js';
import { assetModelsOf, type Market } from '../../models/market.js';
import { classOfIndex } from '../../models/market-parts.js';
import { currencyShares, ownCurrency } from '../assets/currency.js';
import { equityMixOf } from '../assets/index-holdings.js';
import { linesHeldBy } from '../assets/look-through.js';
import { unitFundsOf } from '../assets/unit-fund.js';
import { unitsHeld } from '../products/sections.js';
import type { Fund } from './specification.js';

function indicesOfDerivatives(fund: Fund): string[] {
  return linesHeldBy(fund).flatMap(({ derivatives }) =>
    derivatives.flatMap(({ instrument }) => ('index' in instrument ? (instrument.name ?? instrument.index) : [])),
  );
}

export function holdsProperty(fund: Fund): boolean {
  const { allocation, unitFunds = [] } = fund;
  return (
    [allocation.property, ...unitFunds.map(({ property }) => property)].flat().some(Boolean) ||
    indicesOfDerivatives(fund).includes('property') ||
    linesHeldBy(fund).some(
      ({ properties, customAssets }) =>
        properties.some(({ marketValue }) => marketValue > 0) ||
        customAssets.some(({ assetClass }) => assetClass === 'property'),
    )
  );
}

/** A fund with no equity would buy type 1. */
export function equityClassesOf(fund: Fund, market: Market): EquityClass[] {
  const [own, shareholders] = linesHeldBy(fund);
  const mixes = [own, ...(shareholders.equities.some(({ marketValue }) => marketValue > 0) ? [shareholders] : [])].map(
    equityMixOf,
  );
  const inUnits = unitsHeld(fund).length > 0 ? unitFundsOf(fund) : [];
  return [
    ...EQUITY_CLASSES.filter((name) => mixes.some((mix) => mix[name] > 0)),
    ...inUnits.flatMap(({ equity, equityClass = 'type1' }) => (equity ? equityClass : [])),
    ...[...own.customAssets, ...shareholders.customAssets].flatMap(({ equityClass }) => equityClass ?? []),
    ...indicesOfDerivatives(fund).flatMap((name) =>
      name === 'property' ? [] : classOfIndex(assetModelsOf(market), name),
    ),
  ];
}

/** Those in which something is held that is not hedged. */
export function foreignCurrenciesOf(fund: Fund): string[] {
  const own = ownCurrency(fund);
  const shares = [
    ...linesHeldBy(fund).flatMap(({ bonds, equities, properties, deposits, customAssets }) =>
      [bonds, equities, properties, deposits, customAssets].map((lines) => currencyShares(lines, own, 1)),
    ),
    ...(fund.unitFunds ?? []).map(({ currencies = {} }) => currencies),
  ];
  return [...new Set(shares.flatMap((held) => Object.keys(held).filter((currency) => held[currency] > 0)))].sort();
}
