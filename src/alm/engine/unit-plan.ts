// Set-up for units.formula.ts.

import type { EquityClass } from '../../core/asset-classes.js';
import { InputError } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import type { CreditClass } from '../../models/credit-model.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import { assetModelsOf, indexNamesOf, type Market } from '../../models/market.js';
import { indexOfClass } from '../../models/market-parts.js';
import { creditClassOf } from '../assets/bond-lines.js';
import { type CurrencyShares, currencyChange } from '../assets/currency.js';
import { classChange } from '../assets/index-holdings.js';
import { unitFundsOf } from '../assets/unit-fund.js';
import type { Fund } from '../fund/specification.js';
import { unitsHeld } from '../products/sections.js';
import type { UnitRules } from './accounts.js';
import type { UnitChange, UnitMarket } from './units.formula.js';

export interface UnitPlan {
  readonly rules: UnitRules;
  /** Today's value. */
  readonly number: number;
  readonly equityClass: EquityClass;
  readonly index: string;
  /** 0 where it holds no bonds. */
  readonly bondYears: number;
  readonly issuers: CreditClass;
  readonly currencies: CurrencyShares;
}

/** Empty for a fund that needs no units. */
export function planUnits(market: Market, fund: Fund, field: string): UnitPlan[] {
  return unitsHeld(fund).map((number, at) => {
    const unitFund = unitFundsOf(fund)[at];
    const {
      equity = 0,
      property = 0,
      bonds = 0,
      charge = 0,
      rebate = 0,
      equityClass = 'type1',
      issuer = 'sovereign',
    } = unitFund;
    const { index = indexOfClass(assetModelsOf(market), equityClass) } = unitFund;
    const names = indexNamesOf(market);
    if (!names.includes(index)) {
      const problem = `is '${index}', which the market does not model. It has ${names.join(', ')}`;
      throw new InputError('inconsistent', `${field}.unitFunds[${at}].index`, problem);
    }
    const rest = 1 - equity - property - bonds;
    const rules = { equity, property, bonds, cash: rest > 1e-12 ? rest : 0, charge, rebate };
    const bondYears = bonds > 0 ? (unitFund.bondYears as number) : 0;
    return {
      rules,
      number,
      equityClass,
      index,
      bondYears,
      issuers: creditClassOf({ issuer }),
      currencies: unitFund.currencies ?? {},
    };
  });
}

export function unitMarket(
  { index, bondYears, issuers }: UnitPlan,
  { discount, growth, curve, credit }: MarketView,
): UnitMarket {
  const own = bondYears > 0 ? credit[issuers] : undefined;
  const [longer, shorter] = [bondYears, bondYears - 1].map((years) => ({
    price: years > 0 ? curve[years].price : 1,
    outlook: own && years > 0 ? own.outlook[years] : 1,
  }));
  const bonds = {
    ...longer,
    shorterPrice: shorter.price,
    shorterOutlook: shorter.outlook,
    survival: own?.survival ?? 1,
  };
  return { discount, equity: growth[index], property: growth.property, ...bonds };
}

/** `adjustmentMoves` are what a change in the volatility adjustment adds to ln P(0, t). It leaves what bonds are worth alone. */
export function unitChanges(
  units: readonly UnitPlan[],
  stress: Stress,
  adjustmentMoves?: readonly number[],
): UnitChange[] {
  return units.map(({ equityClass, bondYears, issuers, currencies }, at) => {
    const exponent = bondYears * (stress.spreads?.[issuers] ?? 0) + (adjustmentMoves?.[bondYears] ?? 0);
    return {
      equity: 1 + classChange(stress.equity, equityClass),
      property: 1 + (stress.property ?? 0),
      whole: 1 + currencyChange(currencies, stress),
      bonds: (1 + (stress.unitBonds?.[at] ?? 0)) * Math.exp(-exponent),
    };
  });
}
