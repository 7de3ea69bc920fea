// What a user should know about a fit of positions before trusting it.
import { type ConstrainedSolution, constrainedSolver } from '../math/linear/constrained-least-squares.js';
import type { Instrument } from '../models/pricing/instruments.js';
import { combine, type LinearDesign, sizeOf, weighRows } from './linear-fit.js';
import { describeInstrument } from './portfolio-table.js';
import { type ReplicationQuality, replicationQuality } from './quality.js';
import { type ReplicationConstraint, reportConstraint } from './tolerances.js';

/** Positions whose sizes add up to more than this many times the target's are reported. */
const LARGE_OFFSET = 20;

/** A reason to distrust a fit of positions. */
export interface ReplicationWarning {
  /** The kind of doubt, for a program to act on. */
  readonly code: 'collinear' | 'fewScenarios' | 'largePositions' | 'thinSupport' | 'untradedFactor';
  /** The doubt in plain words. */
  readonly message: string;
  /** The positions that it concerns, by index. */
  readonly positions: readonly number[];
}

/** How well fitted positions follow their target, and how firm their weights are. */
export interface ReplicationFit {
  /** The fit to the figures that it was made on. */
  readonly inSample: ReplicationQuality;
  /** Today's value, then the stressed ones. */
  readonly constraints: readonly ReplicationConstraint[];
  /** The positions that a bound holds back. A multiplier is positive at a minimum and negative at a maximum. */
  readonly bindingBounds: readonly {
    /** The position's index in the portfolio, from 0. */
    readonly position: number;
    /** How fast the least sum of squares grows as the bound rises. */
    readonly multiplier: number;
  }[];
  /** How many of the instruments are independent on these scenarios. */
  readonly rank: number;
  /** An estimate, for the independent instruments scaled to one size, before any penalty. */
  readonly conditionNumber: number;
  /** The positions' sizes added up, over the target's size. Far above 1, they mostly cancel each other. */
  readonly offsetRatio: number;
  /** Reasons to distrust the weights. Usually empty. */
  readonly warnings: readonly ReplicationWarning[];
}

export interface FittedPositions {
  readonly design: LinearDesign;
  /** Those of the design's first columns. */
  readonly instruments: readonly Instrument[];
  readonly target: Float64Array;
  /** The rows go scenario by scenario, with the same number for each. */
  readonly scenarios: number;
  readonly solved: ConstrainedSolution;
}

/** Whether one scenario holds nearly all of a column's square, so that its weight answers to that scenario alone. */
function restsOnOneScenario(column: ArrayLike<number>, scenarios: number): boolean {
  const squares = new Float64Array(scenarios);
  const rowsEach = column.length / scenarios;
  for (let row = 0; row < column.length; row++) squares[Math.floor(row / rowsEach)] += column[row] ** 2;
  const whole = squares.reduce((sum, square) => sum + square, 0);
  return scenarios >= 10 && squares.some((square) => square > 0.9 * whole);
}

export function reportFit({ design, instruments, target, scenarios, solved }: FittedPositions): ReplicationFit {
  const { columns, rowWeights, constraints, bounds = [] } = design;
  const { solution, multipliers } = solved;
  const weighted = columns.map((column) => weighRows(column, rowWeights));
  // The penalty would hide a repeated instrument, so the rank is taken without it.
  const { rank, collinearColumns, conditionNumber } = constrainedSolver({ columns: weighted });
  const sizes = instruments.map((_, index) => Math.abs(solution[index]) * sizeOf(columns[index], design));
  const gross = sizes.reduce((sum, size) => sum + size, 0);
  const offsetRatio = gross / (sizeOf(target, design) || sizeOf(target, { ...design, centred: false }) || gross || 1);
  const counted = rowWeights
    ? (target.filter((_, row) => rowWeights[row] > 0).length * scenarios) / target.length
    : scenarios;

  const warnings: ReplicationWarning[] = [];
  const warn = (code: ReplicationWarning['code'], text: string, concerns: (index: number) => boolean): void => {
    const positions = instruments.map((_, index) => index).filter(concerns);
    const names = positions.map((index) => `${index} (${describeInstrument(instruments[index])})`);
    if (positions.length > 0) warnings.push({ code, message: `${text}: ${names.join('; ')}`, positions });
  };
  if (counted < columns.length) {
    const message = `There are fewer scenarios (${counted}) than instruments (${columns.length}), so a close fit proves little`;
    warnings.push({ code: 'fewScenarios', message, positions: [] });
  }
  warn('collinear', 'On these scenarios, some positions are nil or only repeat what the others give', (index) =>
    collinearColumns.includes(index),
  );
  warn(
    'largePositions',
    `The positions add up to ${Number(offsetRatio.toPrecision(3))} times the target's size, and offset each other. ` +
      'Raise offsetPenalty, set bounds or drop some of the largest',
    (index) => offsetRatio > LARGE_OFFSET && sizes[index] >= gross / instruments.length,
  );
  warn(
    'thinSupport',
    'A single scenario decides the weight of some positions',
    (index) => solution[index] !== 0 && restsOnOneScenario(weighted[index], scenarios),
  );
  return {
    inSample: replicationQuality(target, combine(columns, solution), rowWeights),
    constraints: constraints.map((constraint, index) => reportConstraint(constraint, solution, multipliers[index])),
    bindingBounds: bounds
      .map(({ column }, index) => ({ position: column, multiplier: multipliers[constraints.length + index] }))
      .filter(({ multiplier }) => multiplier !== 0),
    rank,
    conditionNumber,
    offsetRatio,
    warnings,
  };
}
