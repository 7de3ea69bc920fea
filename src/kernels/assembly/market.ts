// The one-factor Gaussian rate model and a lognormal index. models/gaussian-step.ts gives the equations.
import {
  COMPLEMENT,
  CORRELATION,
  DECAY,
  DISCOUNT,
  EQUITY_GROWTH,
  EQUITY_VOLATILITY,
  FACTOR,
  FACTOR_ON_RESIDUAL,
  FACTOR_ON_SHOCK,
  FACTOR_VARIANCE,
  FORWARD_INTEGRAL,
  INTEGRAL_ON_RESIDUAL,
  INTEGRAL_ON_SHOCK,
  INTEGRAL_VARIANCE,
  LOADING,
  PROPERTY_GROWTH,
  PROPERTY_LOADINGS,
  PROPERTY_VOLATILITY,
  RATE_VOLATILITY,
  ROOT_LENGTH,
  SHORT_RATE,
  SHORT_RATE_CONVEXITY,
  SHORT_RATE_LEVEL,
  VARIANCE_GAIN,
} from '../market-layout';
import { exp, expNearZero } from './elementary';
import { add, both, div, mul, mulAdd, ROW, sub } from './vector';

function read(table: usize, row: i32): v128 {
  return v128.load(table + <usize>row * ROW);
}

function write(table: usize, row: i32, value: v128): void {
  v128.store(table + <usize>row * ROW, value);
}

/** Advances a market table by one exact step, from three rows of normals. */
export function stepMarket(market: usize, equity: usize, rate: usize, residual: usize, step: usize): void {
  const half = f64x2.splat(0.5);
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    const at = market + lane;
    const factor = read(at, FACTOR);
    const variance = read(at, FACTOR_VARIANCE);
    const volatility = read(at, RATE_VOLATILITY);
    const squared = mul(volatility, volatility);
    const equityShock = v128.load(equity + lane);
    const shock = mulAdd(equityShock, both(step, CORRELATION), mul(v128.load(rate + lane), both(step, COMPLEMENT)));
    const rest = v128.load(residual + lane);
    const loading = both(step, LOADING);
    const decay = both(step, DECAY);
    const halfSquare = mul(half, mul(loading, loading));

    const factorMean = mulAdd(mulAdd(variance, loading, factor), decay, mul(squared, halfSquare));
    const factorNoise = mulAdd(shock, both(step, FACTOR_ON_SHOCK), mul(rest, both(step, FACTOR_ON_RESIDUAL)));
    const next = mulAdd(volatility, factorNoise, factorMean);
    write(at, FACTOR, next);
    write(at, FACTOR_VARIANCE, mulAdd(mul(variance, decay), decay, mul(squared, both(step, VARIANCE_GAIN))));
    write(at, SHORT_RATE, add(next, mulAdd(squared, both(step, SHORT_RATE_CONVEXITY), both(step, SHORT_RATE_LEVEL))));

    const convexity = mulAdd(variance, halfSquare, mul(mul(squared, half), both(step, INTEGRAL_VARIANCE)));
    const integralMean = add(mulAdd(factor, loading, convexity), both(step, FORWARD_INTEGRAL));
    const integralNoise = mulAdd(shock, both(step, INTEGRAL_ON_SHOCK), mul(rest, both(step, INTEGRAL_ON_RESIDUAL)));
    const integral = mulAdd(volatility, integralNoise, integralMean);
    const deviation = mul(read(at, EQUITY_VOLATILITY), both(step, ROOT_LENGTH));
    write(at, DISCOUNT, f64x2.neg(integral));
    write(at, EQUITY_GROWTH, mulAdd(deviation, sub(equityShock, mul(half, deviation)), integral));
  }
  // The two rows are adjacent.
  for (let at = market + <usize>DISCOUNT * ROW, end = at + 2 * ROW; at < end; at += 16) {
    v128.store(at, exp(v128.load(at)));
  }
}

/** Adds property's growth to the step that `stepMarket` has just taken, from the same two normals and one more. */
export function stepProperty(market: usize, equity: usize, rate: usize, own: usize, step: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    const shared = mulAdd(
      v128.load(equity + lane),
      both(step, PROPERTY_LOADINGS),
      mul(v128.load(rate + lane), both(step, PROPERTY_LOADINGS + 1)),
    );
    const shock = mulAdd(v128.load(own + lane), both(step, PROPERTY_LOADINGS + 2), shared);
    const deviation = mul(read(market + lane, PROPERTY_VOLATILITY), both(step, ROOT_LENGTH));
    const excess = exp(mul(deviation, mulAdd(deviation, f64x2.splat(-0.5), shock)));
    write(market + lane, PROPERTY_GROWTH, div(excess, read(market + lane, DISCOUNT)));
  }
}

function largestSize(row: usize): f64 {
  let largest = f64x2.splat(0);
  for (let at = row; at < row + ROW; at += 16) largest = f64x2.pmax(largest, f64x2.abs(v128.load(at)));
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** One row of prices from the row before. A `degree` of 0 takes the full exponential. */
// @inline
function extendPrices(row: usize, before: usize, market: usize, forward: v128, a: v128, b: v128, degree: i32): void {
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    const exponent = mulAdd(read(market + lane, FACTOR), a, mul(read(market + lane, FACTOR_VARIANCE), b));
    const change = degree === 0 ? exp(exponent) : expNearZero(exponent, degree);
    v128.store(row + lane, mul(mul(v128.load(before + lane), forward), change));
  }
}

/**
 * Row i of `prices`, from 1, becomes forwards[0] ... forwards[i - 1] exp(-g x - g^2 v / 2) with g = loadings[i - 1].
 * Row 0 must hold ones. From one maturity to the next the exponent changes so little that a short series is exact to
 * rounding. Its length suits the block's largest factor, so the last bit of a price can depend on the other paths.
 */
export function priceBonds(prices: usize, market: usize, forwards: usize, loadings: usize, count: i32): void {
  const factorBound = largestSize(market + <usize>FACTOR * ROW);
  const varianceBound = largestSize(market + <usize>FACTOR_VARIANCE * ROW);
  let shorter: f64 = 0;
  for (let i = 0; i < count; i++) {
    const loading = load<f64>(loadings + ((<usize>i) << 3));
    const onFactor = loading - shorter;
    const onVariance = 0.5 * onFactor * (loading + shorter);
    const bound = onFactor * factorBound + onVariance * varianceBound;
    const before = prices + <usize>i * ROW;
    const forward = both(forwards, i);
    const a = f64x2.splat(-onFactor);
    const b = f64x2.splat(-onVariance);
    if (bound < 0.008) extendPrices(before + ROW, before, market, forward, a, b, 5);
    else if (bound < 0.045) extendPrices(before + ROW, before, market, forward, a, b, 7);
    else extendPrices(before + ROW, before, market, forward, a, b, 0);
    shorter = loading;
  }
}

/** The year's outcome on a shifted curve. `ratios` is two rows: shifted over plain prices, a year ago and now. */
export function shiftMarket(view: usize, market: usize, ratios: usize, shortRateShift: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    const ratio = div(read(ratios + lane, 1), read(ratios + lane, 0));
    write(view + lane, DISCOUNT, mul(read(market + lane, DISCOUNT), ratio));
    write(view + lane, EQUITY_GROWTH, div(read(market + lane, EQUITY_GROWTH), ratio));
    write(view + lane, PROPERTY_GROWTH, div(read(market + lane, PROPERTY_GROWTH), ratio));
    write(view + lane, SHORT_RATE, add(read(market + lane, SHORT_RATE), v128.load(shortRateShift + lane)));
  }
}
