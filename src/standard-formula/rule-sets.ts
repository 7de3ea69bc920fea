import type { ByMaturity } from '../core/curve-stress.js';
import { seal } from '../core/specification.js';
import type { RuleSet } from './rule-set.js';

/** Percentages for years 1, 2 and so on, then a straight line to `finalPercent` at `finalYear`. */
function yearlyTable(sign: 1 | -1, percents: readonly number[], finalYear: number, finalPercent: number): ByMaturity {
  return {
    maturities: [...percents.map((_, i) => i + 1), finalYear],
    values: [...percents, finalPercent].map((percent) => Math.round(sign * percent * 100) / 10_000 + 0),
  };
}

function eu2026(): RuleSet {
  // Articles 166 and 167 of Delegated Regulation (EU) 2015/35, on annual rates as in EIOPA's workbooks.
  const up = [70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26];
  const down = [75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29];
  return seal({
    kind: 'ruleSet',
    name: 'eu2026',
    isLaw: true,
    interest: {
      up: { compounding: 'annual', relative: yearlyTable(1, up, 90, 20), negativeRates: 'mirrored', minimumRise: 0.01 },
      down: { compounding: 'annual', relative: yearlyTable(-1, down, 90, 20), negativeRates: 'unchanged' },
    },
    equity: { type1: 0.39, symmetricAdjustmentLimit: 0.1 },
    interestEquityCorrelation: { up: 0, down: 0.5 },
  });
}

function study(name: string, interest: RuleSet['interest']): RuleSet {
  const law = eu2026();
  return seal({ ...law, name, isLaw: false, interest, equity: { ...law.equity, symmetricAdjustmentLimit: 0 } });
}

function benchmark(): RuleSet {
  const { up, down } = eu2026().interest;
  return study('benchmark', {
    up: { compounding: 'continuous', relative: up.relative },
    down: { compounding: 'continuous', relative: down.relative },
  });
}

function benchmarkLowRate(): RuleSet {
  const up = [61, 53, 49, 46, 45, 41, 37, 34, 32, 30, 30, 30, 30, 29, 28, 28, 27, 26, 26, 25];
  const down = [58, 51, 44, 40, 40, 38, 37, 38, 39, 40, 41, 42, 43, 44, 45, 47, 48, 49, 49, 50];
  const rise = [
    2.14, 1.86, 1.72, 1.61, 1.58, 1.44, 1.3, 1.19, 1.12, 1.05, 1.05, 1.05, 1.05, 1.02, 0.98, 0.98, 0.95, 0.91, 0.91,
    0.88,
  ];
  const fall = [
    1.16, 0.99, 0.83, 0.74, 0.71, 0.67, 0.63, 0.62, 0.61, 0.61, 0.6, 0.6, 0.59, 0.58, 0.57, 0.56, 0.55, 0.54, 0.52, 0.5,
  ];
  return study('benchmarkLowRate', {
    up: { compounding: 'continuous', relative: yearlyTable(1, up, 90, 20), absolute: yearlyTable(1, rise, 60, 0) },
    down: {
      compounding: 'continuous',
      relative: yearlyTable(-1, down, 90, 20),
      absolute: yearlyTable(-1, fall, 60, 0),
    },
  });
}

/** The law until 29 January 2027. */
export const eu2026Rules: RuleSet = /* @__PURE__ */ eu2026();

/** Table 2.6 of Cherchali's thesis: the 2026 factors on continuous yields of either sign, with no minimum rise. */
export const benchmarkRules: RuleSet = /* @__PURE__ */ benchmark();

/** Table 2.7 of Cherchali's thesis: EIOPA's 2018 proposal, with additive terms, on continuous yields. */
export const benchmarkLowRateRules: RuleSet = /* @__PURE__ */ benchmarkLowRate();
