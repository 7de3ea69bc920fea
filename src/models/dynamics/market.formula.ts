// What every market does in a step, whatever its processes.
import { SMALL, smallExpm1 } from '../../formula/elementary.formula.js';
import { exp, log, rarely } from '../../formula/intrinsics.js';

/** One step's outcome. */
export interface MarketOutcome {
  discount: number;
  shortRate: number;
  /** Of each index, over its level a step ago. */
  readonly growth: number[];
}

/** One whole maturity of a curve. */
export interface CurvePoint {
  price: number;
  /** The price of 1 at the end of every year up to this one. */
  annuity: number;
}

interface BuiltPoint extends CurvePoint {
  /** Its forward price from the maturity before, over today's for the same two dates. */
  change: number;
}

/** The second differences, by maturity, of an affine curve's loadings and convexity. */
export interface Bend {
  readonly loadings: readonly number[];
  readonly convexity: number;
  /** Today's price of this maturity's date, over that of the date a year before. */
  readonly forward: number;
}

/** A change to the curve, some whole years after it was made. */
export interface Shift {
  /** The changed price of that date, over the plain one. */
  readonly ratio: number;
  readonly shortRate: number;
}

export function weightedSum(weights: readonly number[], values: readonly number[]): number {
  let sum = 0;
  for (let index = 0; index < weights.length; index++) sum += weights[index] * values[index];
  return sum;
}

export function discountOver(accrual: number): number {
  return exp(-accrual);
}

function setPrice(point: CurvePoint, shorter: CurvePoint, price: number): void {
  point.price = price;
  point.annuity = shorter.annuity + price;
}

/** In each of these, `points[0]` is already there. */
export function setPrices(points: readonly CurvePoint[], prices: readonly number[]): void {
  for (let i = 1; i < points.length; i++) setPrice(points[i], points[i - 1], prices[i - 1]);
}

function exponentOf(bend: Bend, factors: readonly number[], scale: number): number {
  return -(scale * scale * bend.convexity) - weightedSum(bend.loadings, factors);
}

export function startCurve(first: BuiltPoint, bend: Bend, factors: readonly number[], scale: number): void {
  first.change = exp(exponentOf(bend, factors, scale));
  first.price = bend.forward * first.change;
  first.annuity = first.price;
}

function extend(
  points: readonly BuiltPoint[],
  bends: readonly Bend[],
  factors: readonly number[],
  scale: number,
  exact: boolean,
  single: boolean,
): void {
  let change = points[0].change;
  for (let i = 1; i < points.length; i++) {
    const exponent = exponentOf(bends[i - 1], factors, scale);
    change = exact ? change * exp(exponent) : change + change * smallExpm1(exponent, single);
    setPrice(points[i], points[i - 1], points[i - 1].price * (bends[i - 1].forward * change));
  }
  points[points.length - 1].change = change;
}

/** A curve is so smooth that its second differences are tiny, and a short series does for their exponentials. */
export function extendCurve(
  points: readonly BuiltPoint[],
  bends: readonly Bend[],
  factors: readonly number[],
  scale: number,
  single: boolean,
): void {
  extend(points, bends, factors, scale, false, single);
  let convexity = 0;
  for (const bend of bends) convexity = Math.max(convexity, Math.abs(bend.convexity));
  let bound = scale * scale * convexity;
  for (let j = 0; j < factors.length; j++) {
    let loading = 0;
    for (const bend of bends) loading = Math.max(loading, Math.abs(bend.loadings[j]));
    bound += loading * Math.abs(factors[j]);
  }
  if (rarely(bound > SMALL)) extend(points, bends, factors, scale, true, single);
}

export function shiftOutcome(shifted: MarketOutcome, plain: MarketOutcome, before: Shift, now: Shift): void {
  shifted.discount = plain.discount * (now.ratio / before.ratio);
  shifted.shortRate = plain.shortRate + now.shortRate;
  for (let i = 0; i < plain.growth.length; i++) shifted.growth[i] = plain.growth[i] * (before.ratio / now.ratio);
}

export function shiftCurve(
  points: readonly CurvePoint[],
  plain: readonly CurvePoint[],
  shifts: readonly Shift[],
  now: Shift,
): void {
  const inverse = 1 / now.ratio;
  for (let i = 1; i < points.length; i++)
    setPrice(points[i], points[i - 1], plain[i].price * (shifts[i].ratio * inverse));
}

export function exponentiate(value: number): number {
  return exp(value);
}

export function toAnnual(rate: number): number {
  return exp(rate) - 1;
}

export function toContinuous(rate: number): number {
  return log(1 + rate);
}
