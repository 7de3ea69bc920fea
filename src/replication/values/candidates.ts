// The instruments that a sub-portfolio may be made of: each kind over a grid of dates and round strikes.
import { rateSchema } from '../../curves/compounding.js';
import { bondLoadings, factorCovariances, varianceOfSum } from '../../models/pricing/gaussian-factors.js';
import { ownVariance, pricedModel } from '../../models/pricing/index-option.js';
import {
  caplet,
  floorlet,
  type Instrument,
  indexOption,
  type MarketIndex,
  zeroCouponBond,
} from '../../models/pricing/instruments.js';
import { indexOf, type PricingBasis } from '../../models/pricing/pricing-basis.js';

/** Years from the date of the values to an option's expiry. */
const WAITS = [0, 1, 2, 3, 5, 9, 14];
/** The lengths of the rates under caplets and floorlets. */
const PERIODS = [1, 5];
/** Strikes lie this many standard deviations apart, out to three on either side of the forward. */
const STRIKE_STEP = 0.25;

export interface CandidateRange {
  readonly basis: PricingBasis;
  /** The date of the values. */
  readonly date: number;
  /** No instrument pays later than this. */
  readonly longestMaturity: number;
}

type OptionTerms =
  { readonly index: MarketIndex; readonly expiry: number } | { readonly start: number; readonly maturity: number };

/** An option's strike at some standard deviations from the forward, and its rounding to a tenth of their order of size. */
export function strikeRange(option: OptionTerms, basis: PricingBasis) {
  const { logPrices, rates } = basis;
  const rounding = (deviation: number) => {
    const decimals = Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(deviation))));
    return (strike: number): number => Number(strike.toFixed(decimals)) + 0;
  };
  if ('index' in option) {
    const deviation = Math.sqrt(ownVariance(pricedModel(indexOf(basis, option, 'riskFactors')), option.expiry));
    return { strikeAt: (z: number) => Math.exp(z * deviation - logPrices(option.expiry)), round: rounding(deviation) };
  }
  const { start, maturity } = option;
  const length = maturity - start;
  const deviation = Math.sqrt(varianceOfSum(factorCovariances(rates, 0, start), bondLoadings(rates, length)));
  const strikeAt = (z: number): number => Math.expm1(logPrices(start) - logPrices(maturity) + z * deviation) / length;
  return { strikeAt, round: rounding(deviation / length) };
}

function strikeGrid(option: OptionTerms, basis: PricingBasis): number[] {
  const { strikeAt, round } = strikeRange(option, basis);
  return [
    ...new Set(Array.from({ length: 1 + 6 / STRIKE_STEP }, (_, step) => round(strikeAt(step * STRIKE_STEP - 3)))),
  ];
}

function expiries({ date, longestMaturity }: CandidateRange): number[] {
  return WAITS.map((wait) => date + wait).filter((expiry) => expiry <= longestMaturity);
}

export function bondCandidates({ date, longestMaturity }: CandidateRange): Instrument[] {
  return Array.from({ length: longestMaturity - date }, (_, i) => zeroCouponBond({ maturity: date + i + 1 }));
}

export function indexOptionCandidates(range: CandidateRange, index: MarketIndex, type: 'call' | 'put'): Instrument[] {
  return expiries(range).flatMap((expiry) =>
    strikeGrid({ index, expiry }, range.basis)
      .filter((strike) => strike > 0)
      .map((strike) => indexOption({ index, type, expiry, strike })),
  );
}

export function rateOptionCandidates(range: CandidateRange, kind: 'caplet' | 'floorlet'): Instrument[] {
  const periods = expiries(range)
    .slice(0, 4)
    .flatMap((start) => PERIODS.map((length) => ({ start, maturity: start + length })))
    .filter(({ maturity }) => maturity <= range.longestMaturity);
  const rate = rateSchema();
  return periods.flatMap((period) =>
    strikeGrid(period, range.basis)
      .filter((strike) => rate.safeParse(strike).success)
      .map((strike) => (kind === 'caplet' ? caplet : floorlet)({ ...period, strike })),
  );
}
