// Today's prices of a portfolio's derivatives, in closed form, under any stresses.
import { InputError } from '../../../core/errors.js';
import type { Stress } from '../../../core/stress.js';
import {
  basicCurve,
  type Curve,
  stressCurve,
  volatilityAdjustmentOf,
  withVolatilityAdjustment,
} from '../../../curves/curve.js';
import { logPricesOf } from '../../../curves/log-prices.js';
import { paymentSchedule } from '../../../curves/schedule.js';
import type { Market } from '../../../models/market.js';
import type { AnyInstrument } from '../../../models/pricing/instruments.js';
import { priceToday } from '../../../models/pricing/pricer.js';
import { type PricingBasis, pricingBasis, remembered } from '../../../models/pricing/pricing-basis.js';
import { spreadLossRate } from '../../../standard-formula/modules/spread.js';
import type { Shock } from '../asset.js';
import { totalOf } from '../holdings.js';
import { type DerivativeLine, hasPrincipal } from './derivative-line.js';

export const sureFlow = (maturity: number, notional: number): AnyInstrument => ({
  kind: 'zeroCouponBond',
  maturity,
  notional,
});

/** A line as instruments that start today or later. What was fixed before today is a sure flow. */
export function partsOf({ instrument, currentRate, indexRatio, elapsedYears = 0 }: DerivativeLine): AnyInstrument[] {
  if (instrument.kind === 'inflationSwap' && indexRatio !== undefined) {
    const { notional, fixedRate, maturity, type } = instrument;
    const fixed =
      (type === 'payer' ? notional : -notional) * (indexRatio - (1 + fixedRate) ** (maturity + elapsedYears));
    return [{ ...instrument, fixedRate: 0, notional: notional * indexRatio }, sureFlow(maturity, fixed)];
  }
  if (currentRate === undefined || !('start' in instrument)) return [instrument];
  const { notional, maturity, kind } = instrument;
  const perYear = 'paymentsPerYear' in instrument ? instrument.paymentsPerYear : undefined;
  const end = perYear ? paymentSchedule(0, maturity, perYear)[0].time : maturity;
  const rate =
    kind === 'interestRateSwap'
      ? (instrument.type === 'payer' ? 1 : -1) * (currentRate - instrument.fixedRate)
      : Math.max(0, (kind === 'caplet' || kind === 'interestRateCap' ? 1 : -1) * (currentRate - instrument.strike));
  const fixed = sureFlow(end, notional * rate * (perYear ? 1 / perYear : maturity));
  return end < maturity - 1e-9 ? [fixed, { ...instrument, start: end }] : [fixed];
}

/** In years. One with no end of its own lasts for ever. */
export function termOf(instrument: AnyInstrument): number {
  return 'expiry' in instrument ? instrument.expiry : 'maturity' in instrument ? instrument.maturity : Infinity;
}

/** One stress after another, on the curve without its volatility adjustment or with it. */
export function basisUnder(
  market: Market,
  stresses: readonly Stress[],
  isAdjusted: boolean,
  field: string,
): PricingBasis {
  if (market.kind === 'importedMarket' || market.rates.kind === 'customRates')
    throw new InputError('inconsistent', field, 'are given, but their prices need a market model with closed forms');
  const [first = { kind: 'stress' }, ...later] = stresses;
  const basis = pricingBasis(market, { ...first, curve: undefined });
  const today = { ...basis.today, indices: { ...basis.today.indices } };
  for (const stress of later) {
    const { equity, property, indices = {} } = pricingBasis(market, { ...stress, curve: undefined }).today;
    [today.equity, today.property] = [today.equity * equity, today.property * property];
    for (const name in indices) today.indices[name] *= indices[name];
  }
  const own = volatilityAdjustmentOf(market.rates.curve) ?? 0;
  const adjustment = isAdjusted ? own + (first.volatilityAdjustment ?? 0) : 0;
  let curve: Curve = market.rates.curve;
  if (adjustment !== own)
    curve = adjustment === 0 ? basicCurve(curve) : withVolatilityAdjustment(basicCurve(curve), adjustment);
  for (const stress of stresses) if (stress.curve) curve = stressCurve(curve, stress.curve);
  return { ...basis, today, logPrices: remembered(logPricesOf(curve)) };
}

export function priceOfAll(instruments: readonly AnyInstrument[], basis: PricingBasis, field: string): number {
  return totalOf(instruments, (instrument) => priceToday(instrument, basis, field));
}

export interface HeldDerivatives {
  readonly market: Market;
  readonly holdings: { readonly derivatives: readonly DerivativeLine[] };
  readonly field: string;
}

/** The share of a credit bond's value that the standard formula's spread shock takes. */
function spreadLoss(
  { instrument, issuerCreditStep }: DerivativeLine,
  basis: PricingBasis,
  { spreadRules }: Shock,
): number {
  if (!spreadRules || instrument.kind !== 'creditBond' || issuerCreditStep === undefined) return 0;
  const { issuer } = instrument;
  const wider = { ...basis, spreads: { [issuer]: (basis.spreads?.[issuer] ?? 0) + 1e-6 } };
  const duration = (1 - priceToday(instrument, wider) / priceToday(instrument, basis)) / 1e-6;
  return spreadLossRate(issuer, issuerCreditStep, duration, spreadRules);
}

const known = /* @__PURE__ */ new WeakMap<readonly DerivativeLine[], WeakMap<Market, number[]>>();

/**
 * Each line's market value after a transition and then a shock. Under a shock of the standard formula, a hedge that ends
 * within the year and is not rolled gains only in proportion to its term: Article 209(2).
 */
export function derivativePrices(
  { market, holdings: { derivatives }, field }: HeldDerivatives,
  transition?: Stress,
  shock?: Shock,
): number[] {
  if (derivatives.length === 0) return [];
  const modelPrices = (stresses: readonly Shock[]): number[] => {
    const basis = basisUnder(market, stresses, false, `${field}.derivatives`);
    return derivatives.map((line, at) => {
      const price = priceOfAll(partsOf(line), basis, `${field}.derivatives[${at}].instrument`);
      return price * (1 - spreadLoss(line, basis, stresses[1] ?? { kind: 'stress' }));
    });
  };
  const byMarket = known.get(derivatives) ?? new WeakMap<Market, number[]>();
  const unstressed = byMarket.get(market) ?? modelPrices([]);
  known.set(derivatives, byMarket.set(market, unstressed));
  const first = transition ?? { kind: 'stress' };
  const before = Object.keys(first).length > 1 ? modelPrices([first]) : unstressed;
  const after = shock ? modelPrices([first, shock]) : before;
  return derivatives.map(({ instrument, marketValue, isRolled }, at) => {
    const change = after[at] - before[at];
    const counted = shock?.name && change > 0 && !isRolled ? Math.min(1, termOf(instrument)) : 1;
    return (marketValue === undefined ? 0 : marketValue - unstressed[at]) + before[at] + counted * change;
  });
}

/** The first year pays out whatever a quote has over the model's price, so a slip of sign or unit would pass for a gain. */
export function quoteWarning({ market, holdings: { derivatives }, field }: HeldDerivatives): string | undefined {
  const basis = basisUnder(market, [], false, `${field}.derivatives`);
  const doubted = derivatives.flatMap((line, at) => {
    const { instrument, marketValue, name = `${field}.derivatives[${at}]` } = line;
    if (marketValue === undefined) return [];
    const price = priceOfAll(partsOf(line), basis, `${field}.derivatives[${at}].instrument`);
    const size = Math.abs(instrument.notional) * ('spot' in instrument ? instrument.spot : 1);
    const allowed = 0.01 * size + (hasPrincipal(instrument) ? 0.1 : 0.5) * Math.abs(price);
    const both = `${name} has a marketValue of ${marketValue}, but the model's price is ${Number(price.toPrecision(4))}`;
    return Math.abs(marketValue - price) > allowed ? both : [];
  });
  if (doubted.length === 0) return undefined;
  const others = doubted.length > 1 ? ` It is the first of ${doubted.length} such derivatives.` : '';
  return `The derivative ${doubted[0]}. The difference is paid in the first year, and no shock moves it. Check its sign, unit and terms.${others}`;
}
