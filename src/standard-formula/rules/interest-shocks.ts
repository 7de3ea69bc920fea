// The interest shocks of each rule set, as data. Tables are written in percent, as the law prints them.
import type { ByMaturity } from '../../core/curve-stress.js';
import type { RuleSet } from './rule-set.js';

type InterestShocks = RuleSet['interest'];

/** The nearest number to the decimal, which a plain division by 100 can miss. */
export function fromPercent(percent: number): number {
  return Math.round(percent * 10_000) / 1_000_000 + 0;
}

/** Percentages for years 1, 2 and so on, then a straight line to `finalPercent` at `finalYear`. */
function yearlyTable(sign: 1 | -1, percents: readonly number[], finalYear: number, finalPercent: number): ByMaturity {
  return {
    maturities: [...percents.map((_, i) => i + 1), finalYear],
    values: [...percents, finalPercent].map((percent) => fromPercent(sign * percent)),
  };
}

/** Articles 166 and 167 of Delegated Regulation (EU) 2015/35, on annual rates as in EIOPA's workbooks. */
export function interest2026(): InterestShocks {
  const up = [70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26];
  const down = [75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29];
  return {
    up: { compounding: 'annual', relative: yearlyTable(1, up, 90, 20), negativeRates: 'mirrored', minimumRise: 0.01 },
    down: { compounding: 'annual', relative: yearlyTable(-1, down, 90, 20), negativeRates: 'unchanged' },
  };
}

/** The factors and additive terms of the review, out to some year. The 2018 proposal is their first 20 years. */
function reviewTables(years: number) {
  const up = [
    61, 53, 49, 46, 45, 41, 37, 34, 32, 30, 30, 30, 30, 29, 28, 28, 27, 26, 26, 25, 25, 24, 24, 23, 22, 22, 21, 21, 20,
    20, 20, 20, 20, 20, 20, 20, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21,
  ];
  const rise = [
    2.14, 1.86, 1.72, 1.61, 1.58, 1.44, 1.3, 1.19, 1.12, 1.05, 1.05, 1.05, 1.05, 1.02, 0.98, 0.98, 0.95, 0.91, 0.91,
    0.88, 0.87, 0.85, 0.82, 0.8, 0.78, 0.76, 0.74, 0.72, 0.7, 0.69, 0.7, 0.71, 0.71, 0.71, 0.71, 0.72, 0.72, 0.72, 0.73,
    0.73, 0.74, 0.74, 0.75, 0.75, 0.75, 0.75, 0.75, 0.74, 0.74, 0.73,
  ];
  const down = [
    58, 51, 44, 40, 40, 38, 37, 38, 39, 40, 41, 42, 43, 44, 45, 47, 48, 49, 49, 50, 49, 50, 51, 51, 52, 52, 53, 53, 53,
    53, 53, 53, 54, 54, 54, 54, 55, 55, 56, 57, 57, 58, 59, 61, 62, 62, 63, 64, 64, 65,
  ];
  const fall = [
    1.16, 0.99, 0.83, 0.74, 0.71, 0.67, 0.63, 0.62, 0.61, 0.61, 0.6, 0.6, 0.59, 0.58, 0.57, 0.56, 0.55, 0.54, 0.52, 0.5,
    0.49, 0.49, 0.48, 0.48, 0.47, 0.46, 0.45, 0.44, 0.42, 0.41, 0.4, 0.39, 0.37, 0.36, 0.35, 0.34, 0.33, 0.32, 0.31,
    0.3, 0.29, 0.28, 0.27, 0.26, 0.25, 0.23, 0.22, 0.21, 0.19, 0.18,
  ];
  const tables = (sign: 1 | -1, factors: number[], terms: number[]) => ({
    relative: yearlyTable(sign, factors.slice(0, years), 90, 20),
    absolute: yearlyTable(sign, terms.slice(0, years), 60, 0),
  });
  return { up: tables(1, up, rise), down: tables(-1, down, fall) };
}

/** The same articles as amended by Delegated Regulation (EU) 2026/269. */
export function interest2027(): InterestShocks {
  const { up, down } = reviewTables(50);
  const floor = { maturities: [7, 20], values: [-0.0125, -0.00893] };
  return {
    up: { compounding: 'annual', ...up, reextrapolation: { ufrShift: 0.0015 } },
    down: { compounding: 'annual', ...down, reextrapolation: { ufrShift: -0.0015 }, floor },
  };
}

export function benchmarkInterest(): InterestShocks {
  const { up, down } = interest2026();
  return {
    up: { compounding: 'continuous', relative: up.relative },
    down: { compounding: 'continuous', relative: down.relative },
  };
}

export function benchmarkLowRateInterest(): InterestShocks {
  const { up, down } = reviewTables(20);
  return { up: { compounding: 'continuous', ...up }, down: { compounding: 'continuous', ...down } };
}
