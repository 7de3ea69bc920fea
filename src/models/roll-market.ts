import type { Stress } from '../core/stress.js';
import {
  basicCurve,
  type Curve,
  stressCurve,
  volatilityAdjustmentOf,
  withVolatilityAdjustment,
} from '../curves/curve.js';
import { type RolledExtrapolation, rollBasicCurve } from '../curves/roll-curve.js';
import type { SquareRootIntensity } from './credit-model.js';
import type { IndexModel } from './index-model.js';
import { type GaussianInflation, logForwardIndex } from './inflation-model.js';
import { type AnyMarketModel, checkMarket } from './market-model.js';
import { withIndices, withIntensities } from './market-parts.js';
import { type AnyRateModel, withRateVolatilities } from './rate-model.js';
import { scaleVolatilities } from './scale-volatilities.js';
import { rollVolatility } from './volatility.js';

export function withoutVolatility<Market extends AnyMarketModel>(market: Market): Market {
  const still = scaleVolatilities(market, { rates: -1, equity: -1, property: -1, credit: -1, inflation: -1 });
  return checkMarket(still, 'market') as Market;
}

function expectedInAYear(initial: number, longTerm: number, meanReversion: number): number {
  return longTerm + (initial - longTerm) * Math.exp(-meanReversion);
}

function rollCurve(curve: Curve, stress: Stress, method: RolledExtrapolation): Curve {
  const basic = basicCurve(curve);
  const forward = rollBasicCurve(stress.curve ? stressCurve(basic, stress.curve) : basic, method);
  const adjustment = (volatilityAdjustmentOf(curve) ?? 0) + (stress.volatilityAdjustment ?? 0);
  return adjustment === 0 ? forward : withVolatilityAdjustment(forward, adjustment);
}

function rollRates(model: AnyRateModel, stress: Stress, method: RolledExtrapolation): AnyRateModel {
  const rates = { ...withRateVolatilities(model, rollVolatility), curve: rollCurve(model.curve, stress, method) };
  if (rates.kind !== 'vasicekPlusPlus' || rates.initialRate === undefined) return rates;
  return { ...rates, initialRate: expectedInAYear(rates.initialRate, rates.longTermMean ?? 0, rates.meanReversion) };
}

function rollIndex(model: IndexModel): IndexModel {
  if (model.kind === 'customIndex') return model;
  if (model.kind === 'blackScholes') return { ...model, volatility: rollVolatility(model.volatility) };
  const { initialVariance, longTermVariance, meanReversion } = model;
  return { ...model, initialVariance: expectedInAYear(initialVariance, longTermVariance, meanReversion) };
}

function rollIntensity(model: SquareRootIntensity): SquareRootIntensity {
  const { initialIntensity, longTermIntensity, meanReversion } = model;
  return { ...model, initialIntensity: expectedInAYear(initialIntensity, longTermIntensity, meanReversion) };
}

function rollInflation(model: GaussianInflation): GaussianInflation {
  const logIndex = logForwardIndex(model);
  const later = model.swaps.maturities.filter((maturity) => maturity > 1).map((maturity) => maturity - 1);
  const maturities = later.length > 0 ? later : [1];
  const rates = maturities.map((years) => Math.expm1((logIndex(years + 1) - logIndex(1)) / years));
  return { ...model, swaps: { maturities, rates } };
}

/**
 * The market a year after a stress. Rates and inflation are on their forward curves, with any volatility adjustment
 * added afresh. A variance or an intensity is at its expected value, and periods start a year sooner.
 * A user's own process starts again from its state of today.
 */
export function rollMarket<Market extends AnyMarketModel>(
  market: Market,
  stress: Stress,
  method: RolledExtrapolation = 'none',
): Market {
  const stressed = scaleVolatilities(market, stress.volatilities);
  const rolled = {
    ...withIntensities(withIndices(stressed, rollIndex), rollIntensity),
    rates: rollRates(stressed.rates, stress, method),
    ...(stressed.inflation && { inflation: rollInflation(stressed.inflation) }),
  };
  return checkMarket(rolled, 'market') as Market;
}
