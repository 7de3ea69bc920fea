// The second half of the search for a sub-portfolio: from the best options of a grid to the best strikes and dates near them.

import type { Steps } from '../../core/turns.js';
import { rateSchema } from '../../curves/compounding.js';
import { dot } from '../../math/linear/dot.js';
import { levenbergMarquardt } from '../../math/optimisers.js';
import { checkInstrument, type Instrument } from '../../models/pricing/instruments.js';
import { combine, linearFitter, sizeOf } from '../linear-fit.js';
import { type CandidateRange, strikeRange } from './candidates.js';

/** A move must take this share off the squared errors, since terms that stay on the grid share their instruments. */
const WORTHWHILE = 0.1;
const EVALUATIONS_PER_STRIKE = 12;

export interface TermFit {
  readonly target: Float64Array;
  readonly valuesOf: (instrument: Instrument) => Float64Array;
  readonly penalty: number;
}

/** The best weights, of which the first is cash, and residuals that end with the penalty's terms. */
export function fitTerm(instruments: readonly Instrument[], { target, valuesOf, penalty }: TermFit) {
  const columns = [target.map(() => 1), ...instruments.map(valuesOf)];
  const design = { columns, constraints: [], offsetPenalty: penalty, centred: true };
  const { solution } = linearFitter(design)(target);
  const fitted = combine(columns, solution);
  const residuals = Array.from(fitted, (value, row) => value - target[row]);
  for (const [i, column] of columns.entries())
    residuals.push(Math.sqrt(penalty) * sizeOf(column, design) * solution[i]);
  return { solution, fitted, residuals };
}

/** The same option a year earlier or later, if the range has room for it. */
function postponed(
  option: Instrument,
  years: number,
  { date, longestMaturity }: CandidateRange,
): Instrument | undefined {
  const fits = (first: number, last: number): boolean => first + years >= date && last + years <= longestMaturity;
  if (option.kind === 'indexOption') {
    return fits(option.expiry, option.expiry) ? { ...option, expiry: option.expiry + years } : undefined;
  }
  if (option.kind !== 'caplet' && option.kind !== 'floorlet') return undefined;
  const { start, maturity } = option;
  return fits(start, maturity) ? { ...option, start: start + years, maturity: maturity + years } : undefined;
}

/** Dates move by whole years while that gains, and then Levenberg-Marquardt moves the strikes together. */
export function* refineOptions(
  start: readonly Instrument[],
  term: TermFit,
  range: CandidateRange,
): Steps<readonly Instrument[]> {
  const errorOf = (instruments: readonly Instrument[]): number => {
    const { residuals } = fitTerm(instruments, term);
    return dot(residuals, residuals);
  };
  let best = { instruments: start, error: errorOf(start) };
  const adopt = (instruments: readonly Instrument[]): boolean => {
    const error = errorOf(instruments);
    if (!(error < (1 - WORTHWHILE) * best.error)) return false;
    best = { instruments, error };
    return true;
  };
  for (const place of start.keys()) {
    for (const years of [-1, 1]) {
      for (let moved = true; moved; ) {
        const option = postponed(best.instruments[place], years, range);
        moved = option !== undefined && adopt(best.instruments.map((held, i) => (i === place ? option : held)));
      }
    }
    yield;
  }

  const dated = best.instruments;
  const rate = rateSchema();
  const free = dated.flatMap((option, place) => {
    if (option.kind !== 'indexOption' && option.kind !== 'caplet' && option.kind !== 'floorlet') return [];
    const { strikeAt, round } = strikeRange(option, range.basis);
    const [lower, upper] = [strikeAt(-3), strikeAt(3)];
    const valid =
      option.kind === 'indexOption'
        ? round(lower) > 0
        : [lower, upper].every((end) => rate.safeParse(round(end)).success);
    return valid && upper > lower ? [{ place, strike: option.strike, lower, upper, round }] : [];
  });
  const struck = (strikes: readonly number[]): Instrument[] =>
    dated.map((option, place) => {
      const at = free.findIndex((moving) => moving.place === place);
      return at < 0 ? option : ({ ...option, strike: strikes[at] } as Instrument);
    });
  if (free.length > 0) {
    const { parameters } = yield* levenbergMarquardt(
      (strikes) => fitTerm(struck(strikes), term).residuals,
      free.map(({ strike }) => strike),
      {
        lower: free.map(({ lower }) => lower),
        upper: free.map(({ upper }) => upper),
        tolerance: 1e-3,
        maxEvaluations: EVALUATIONS_PER_STRIKE * free.length,
      },
    );
    yield;
    adopt(struck(parameters.map((strike, at) => free[at].round(strike))));
  }
  return best.instruments.map((instrument) => checkInstrument(instrument, 'instrument'));
}
