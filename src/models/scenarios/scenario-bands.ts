// What the martingale and repricing tests share: a mean over scenarios, and the band in which a sound set puts it.
import { decimal, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { inverseNormal, normalCdf } from '../../math/normal.js';
import { groupedMean } from '../../math/statistics/grouped-mean.js';
import { inverseStudent } from '../../math/student.js';
import { type ScenarioData, scenarioDataOf } from './scenario-data.js';

/** How strictly scenarios are tested. */
export interface ScenarioTestOptions {
  /** Of each band, and of the verdict on all of them together. 0.95 by default. */
  readonly confidence?: number;
  /** A relative error that is allowed beyond sampling noise, as for a file's rounding. 1e-9 by default. */
  readonly relativeTolerance?: number;
}

/** A mean over the scenarios, and the band in which a sound set puts it. */
export interface ScenarioBand {
  /** Today's price, which the mean should give back. */
  readonly expected: number;
  /** The mean of the deflated values, in the same unit. */
  readonly mean: Estimate;
  /** The lower edge of the band about `expected`, in the same unit. */
  readonly lower: number;
  /** Its upper edge. */
  readonly upper: number;
  /** Whether the mean lies in the band. */
  readonly inside: boolean;
}

/** The outcome of a test of scenarios, over all its means. */
export interface ScenarioVerdict {
  /** Whether every mean is inside a band widened for their number. Some may be outside their own by chance. */
  readonly passed: boolean;
  /** How many means were tested. */
  readonly tested: number;
  /** How many of them are outside their own band. */
  readonly outside: number;
  /** Of each band and of the verdict, such as 0.95. */
  readonly confidence: number;
  /** How many scenarios each mean is over. */
  readonly scenarios: number;
}

export function testOptionFields() {
  return {
    confidence: withDefault(decimal(0.5, 0.999999), 0.95),
    relativeTolerance: withDefault(decimal(0, 0.1), 1e-9),
  };
}

export function testableData(set: unknown): ScenarioData {
  const data = scenarioDataOf(set, 'set');
  if (data.measure === 'realWorld') {
    throw new InputError('inconsistent', 'set', 'is real-world, and only risk-neutral scenarios give back prices');
  }
  if (data.scenarios < 2 * data.groupSize) {
    throw new InputError(
      'range',
      'set',
      `is too small: a standard error needs ${2 * data.groupSize} scenarios, and it has ${data.scenarios}`,
    );
  }
  return data;
}

export function standardDeviation(values: Float64Array): number {
  return groupedMean(values).standardError * Math.sqrt(values.length);
}

/**
 * The deviation of a normal with the sample's upper tail. A Heston index's crashes inflate its own deviation, but carry
 * none of its mean, and would open a band all the way down to 0.
 */
function upperDeviation(values: Float64Array): number {
  const [count, deviation, mean] = [values.length, standardDeviation(values), groupedMean(values).value];
  let cubes = 0;
  for (const value of values) cubes += (value - mean) * (value - mean) * (value - mean);
  // Five standard errors of a normal sample's skewness.
  if (!(cubes / count < -5 * Math.sqrt(6 / count) * deviation ** 3)) return deviation;
  const sorted = values.toSorted();
  const rise = sorted[Math.floor(0.99 * count)] - sorted[count >> 1];
  return Math.min(deviation, rise / inverseNormal(0.99));
}

/**
 * The share of a lognormal's mean that it owes to outcomes too rare for a sample of this size. A sample without them
 * has both a low mean and a small standard error, so at long horizons a plain band would reject a sound set.
 */
export function unseenShare(positiveValues: Float64Array): number {
  const rarest = 1 / positiveValues.length;
  return Math.max(normalCdf(upperDeviation(positiveValues.map(Math.log)) + inverseNormal(rarest)) - rarest, 0);
}

/** Draws the bands of one test, and remembers them for its verdict. */
export class BandJudge {
  private readonly multiple: number;
  /** For each mean, its distance from today's price in standard errors, after allowances. */
  private readonly distances: number[] = [];

  constructor(
    private readonly data: ScenarioData,
    private readonly options: Required<ScenarioTestOptions>,
  ) {
    this.multiple = this.multipleFor(1);
  }

  /** Bonferroni's bound holds however the means are correlated. */
  private multipleFor(means: number): number {
    return -inverseStudent((1 - this.options.confidence) / (2 * means), this.data.scenarios / this.data.groupSize - 1);
  }

  /** `unseen` widens the band downwards, and `scale` is the amount that the tolerance is a share of. */
  band(values: Float64Array, expected: number, unseen: number, scale = expected): ScenarioBand {
    const mean = groupedMean(values, { groupSize: this.data.groupSize });
    const rounding = this.options.relativeTolerance * scale;
    const [floor, ceiling] = [expected - rounding - unseen, expected + rounding];
    const excess = Math.max(floor - mean.value, mean.value - ceiling);
    const distance = excess <= 0 ? 0 : excess / mean.standardError;
    this.distances.push(distance);
    const noise = this.multiple * mean.standardError;
    return { expected, mean, lower: floor - noise, upper: ceiling + noise, inside: distance <= this.multiple };
  }

  verdict(): ScenarioVerdict {
    const tested = this.distances.length;
    const limit = this.multipleFor(tested);
    return {
      passed: this.distances.every((distance) => distance <= limit),
      tested,
      outside: this.distances.filter((distance) => !(distance <= this.multiple)).length,
      confidence: this.options.confidence,
      scenarios: this.data.scenarios,
    };
  }
}
