// European options under Heston, by Lewis's Fourier integral (2001). Rates that are independent of the index and of
// its variance only add a normal variance to the forward's logarithm.
//
// The integral is of the gap to Black's model with the same expected variance. That gap has no poles, so the
// trapezoidal rule converges geometrically, and its even steps let all the strikes of an expiry share their points.
import { InputError } from '../../core/errors.js';
import { decayIntegral } from '../../math/decay.js';
import type { HestonInput } from '../index-model.js';
import { blackValue } from './option-formulas.js';

interface Complex {
  readonly re: number;
  readonly im: number;
}

const times = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });

function over(a: Complex, b: Complex): Complex {
  const size = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / size, im: (a.im * b.re - a.re * b.im) / size };
}

/** For a number with a positive real part. */
function root({ re, im }: Complex): Complex {
  const real = Math.sqrt((Math.sqrt(re * re + im * im) + re) / 2);
  return { re: real, im: im / (2 * real) };
}

/** 1 - exp(-z years), without cancellation. */
function decayed({ re, im }: Complex, years: number): Complex {
  const [fall, sine, cosine] = [Math.expm1(-re * years), Math.sin((im * years) / 2), Math.cos((im * years) / 2)];
  return { re: 2 * sine * sine * (1 + fall) - fall, im: 2 * sine * cosine * (1 + fall) };
}

/** The mean of the variance's integral over the next `years`, from `variance`. */
export function expectedTotalVariance(model: HestonInput, variance: number, years: number): number {
  const { longTermVariance, meanReversion } = model;
  return longTermVariance * years + (variance - longTermVariance) * decayIntegral(meanReversion, years);
}

/** The logarithm of the mean of (S / F)^(1/2 + i u), in the form whose complex logarithm stays on its principal branch. */
function logTransform(model: HestonInput, variance: number, years: number, u: number): Complex {
  const { meanReversion, longTermVariance, varianceVolatility: xi, correlation } = model;
  const a = u * u + 0.25;
  const b = { re: meanReversion - 0.5 * correlation * xi, im: -correlation * xi * u };
  const d = root({ re: b.re * b.re + xi * xi * (0.25 + (1 - correlation * correlation) * u * u), im: 2 * b.re * b.im });
  // (b - d) / xi^2, which stays finite as xi falls to 0.
  const limit = over({ re: -a, im: 0 }, { re: b.re + d.re, im: b.im + d.im });
  const span = over(decayed(d, years), d);
  const half = times(limit, span);
  const w = { re: 0.5 * xi * xi * half.re, im: 0.5 * xi * xi * half.im };
  const log = { re: 0.5 * Math.log1p(w.re * (2 + w.re) + w.im * w.im), im: Math.atan2(w.im, 1 + w.re) };
  const onVariance = over(span, { re: 1 + w.re, im: w.im });
  const pull = meanReversion * longTermVariance;
  return {
    re: pull * (limit.re * years - (2 * log.re) / (xi * xi)) - a * variance * 0.5 * onVariance.re,
    im: pull * (limit.im * years - (2 * log.im) / (xi * xi)) - a * variance * 0.5 * onVariance.im,
  };
}

/** Of the root of forward times strike. */
const TOLERANCE = 1e-13;
/** The rule's error is below exp(-pi / step) whatever the model, so it never needs a finer step. */
const FINEST_STEP = 0.1;
const MOST_POINTS = 2 ** 19;
/** A volatility of variance below this moves no price by as much as rounding does. */
const NO_NOISE = 1e-30;

/** As `blackValue`, with the deviation left out. */
export type Smile = (sign: number, forward: number, strike: number) => number;

/** The options of one expiry, from one variance. `field` names the instrument, should the integral not converge. */
export function hestonSmile(
  model: HestonInput,
  variance: number,
  years: number,
  rateVariance: number,
  field: string,
): Smile {
  const own = expectedTotalVariance(model, variance, years);
  const total = own + rateVariance;
  const deviation = Math.sqrt(total);
  if (own <= 0 || model.varianceVolatility < NO_NOISE)
    return (sign, forward, strike) => blackValue(sign, forward, strike, deviation);

  /** The integrand without the strike's wave, at `first` and every `step` beyond, as real and imaginary parts in turn. */
  const sample = (first: number, step: number): number[] => {
    const values: number[] = [];
    for (let point = 0; point < MOST_POINTS; point++) {
      const u = first + point * step;
      const a = u * u + 0.25;
      const { re, im } = logTransform(model, variance, years, u);
      const [size, black] = [Math.exp(re - 0.5 * a * rateVariance), Math.exp(-0.5 * a * total)];
      values.push((size * Math.cos(im) - black) / a, (size * Math.sin(im)) / a);
      if (size + black < TOLERANCE * u) return values;
    }
    const cause = "the variance is too small beside its own volatility, or Heston's correlation is too near 1 or -1";
    throw new InputError('unsolvable', field, `has a Fourier integral that does not converge: ${cause}`);
  };
  const widest = Math.max(0.25 / deviation, FINEST_STEP);
  // Each level holds the midpoints of all those before it.
  const levels: number[][] = [];

  return (sign, forward, strike) => {
    const black = blackValue(sign, forward, strike, deviation);
    if (forward <= 0 || strike <= 0) return black;
    const moneyness = Math.log(forward / strike);
    let [sum, before] = [0, Number.NaN];
    for (let level = 0, step = widest; ; level++, step /= 2) {
      const [first, spacing] = level === 0 ? [0, step] : [step, 2 * step];
      levels[level] ??= sample(first, spacing);
      sum += sumOfWaves(levels[level], first * moneyness, spacing * moneyness) - (level === 0 ? levels[0][0] / 2 : 0);
      const gap = (sum * step) / Math.PI;
      // A step repeats the smile every 2 pi / step in moneyness, so a far strike needs a fine one.
      const resolved = step * Math.abs(moneyness) < 1;
      if (resolved && (step <= FINEST_STEP || Math.abs(gap - before) < TOLERANCE))
        return Math.max(black - Math.sqrt(forward * strike) * gap, sign * (forward - strike), 0);
      before = gap;
    }
  };
}

/** The real part of the sum over n of value n times exp(i (phase + n turn)). */
function sumOfWaves(values: readonly number[], phase: number, turn: number): number {
  const [turnCosine, turnSine] = [Math.cos(turn), Math.sin(turn)];
  let cosine = Math.cos(phase);
  let sine = Math.sin(phase);
  let sum = 0;
  for (let at = 0; at < values.length; at += 2) {
    sum += values[at] * cosine - values[at + 1] * sine;
    const next = cosine * turnCosine - sine * turnSine;
    sine = sine * turnCosine + cosine * turnSine;
    cosine = next;
  }
  return sum;
}
