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
  RATE_VOLATILITY,
  ROOT_LENGTH,
  SHORT_RATE,
  SHORT_RATE_CONVEXITY,
  SHORT_RATE_LEVEL,
  VARIANCE_GAIN,
} from '../market-layout';
import { exp } from './elementary';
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

/** Row i of `prices` becomes exp(logForwards[i] - g x - g^2 v / 2), with g = loadings[i]. */
export function priceBonds(prices: usize, market: usize, logForwards: usize, loadings: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const level = both(logForwards, i);
    const onFactor = f64x2.neg(both(loadings, i));
    const onVariance = mul(mul(onFactor, onFactor), f64x2.splat(-0.5));
    const row = prices + <usize>i * ROW;
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const at = market + lane;
      const exponent = mulAdd(read(at, FACTOR), onFactor, mulAdd(read(at, FACTOR_VARIANCE), onVariance, level));
      v128.store(row + lane, exp(exponent));
    }
  }
}

/** The year's outcome on a shifted curve. `ratios` is two rows: shifted over plain prices, a year ago and now. */
export function shiftMarket(view: usize, market: usize, ratios: usize, shortRateShift: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    const ratio = div(read(ratios + lane, 1), read(ratios + lane, 0));
    write(view + lane, DISCOUNT, mul(read(market + lane, DISCOUNT), ratio));
    write(view + lane, EQUITY_GROWTH, div(read(market + lane, EQUITY_GROWTH), ratio));
    write(view + lane, SHORT_RATE, add(read(market + lane, SHORT_RATE), v128.load(shortRateShift + lane)));
  }
}
