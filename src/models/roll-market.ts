import type { Stress } from '../core/stress.js';
import { basicCurve, stressCurve, volatilityAdjustmentOf, withVolatilityAdjustment } from '../curves/curve.js';
import { logPricesOf } from '../curves/log-prices.js';
import { traitsOf } from '../curves/traits.js';
import { zeroCurve } from '../curves/zero-curve.js';
import { type BlackScholes, checkMarket, type MarketModel } from './market-model.js';

const LONGEST = 200;

function scaled(market: MarketModel, factors: NonNullable<Stress['volatilities']>): MarketModel {
  const index = (model: BlackScholes, change = 0): BlackScholes => ({
    ...model,
    volatility: model.volatility * (1 + change),
  });
  return {
    ...market,
    rates: { ...market.rates, volatility: market.rates.volatility * (1 + (factors.rates ?? 0)) },
    equity: index(market.equity, factors.equity),
    ...(market.property && { property: index(market.property, factors.property) }),
  };
}

export function withoutVolatility(market: MarketModel): MarketModel {
  return checkMarket(scaled(market, { rates: -1, equity: -1, property: -1 }), 'market');
}

/** The market a year after a stress, on the forward curve at whole maturities. Any volatility adjustment is added afresh. */
export function rollMarket(market: MarketModel, stress: Stress): MarketModel {
  const basic = basicCurve(market.rates.curve);
  const logPrices = logPricesOf(stress.curve ? stressCurve(basic, stress.curve) : basic);
  const maturities = Array.from(
    { length: Math.floor(Math.min(LONGEST, traitsOf(basic).lastMaturity)) - 1 },
    (_, i) => i + 1,
  );
  const forward = zeroCurve({
    maturities,
    rates: maturities.map((years) => (logPrices(1) - logPrices(years + 1)) / years),
    compounding: 'continuous',
  });
  const adjustment = (volatilityAdjustmentOf(market.rates.curve) ?? 0) + (stress.volatilityAdjustment ?? 0);
  const stressed = scaled(market, stress.volatilities ?? {});
  let rates = { ...stressed.rates, curve: adjustment === 0 ? forward : withVolatilityAdjustment(forward, adjustment) };
  if (rates.kind === 'vasicekPlusPlus' && rates.initialRate !== undefined) {
    const { initialRate, longTermMean = 0, meanReversion } = rates;
    rates = { ...rates, initialRate: longTermMean + (initialRate - longTermMean) * Math.exp(-meanReversion) };
  }
  return checkMarket({ ...stressed, rates }, 'market');
}
