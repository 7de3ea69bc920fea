// The factors' dependence, from their ranks alone, so that a poor margin does not bend it.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { sumSimple } from 'simple-statistics';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { pause } from '../../core/turns.js';
import { asCorrelation, leastEigenvalue } from '../../math/nearest-correlation.js';
import { skewedLogDensity, skewedQuantile } from '../../math/skewed.js';
import { logGamma } from '../../math/student.js';
import { ratioTest, type ShapeTest } from './fit-margin.js';
import type { FitSettings } from './fit-options.js';
import { standardErrors } from './overlap.js';

/** How a risk model's copula was chosen. */
export interface CopulaFit {
  /** Student's makes extreme moves more likely to come together. */
  readonly family: 'gaussian' | 'student';
  /** Whether a test chose the family, or the options did. */
  readonly chosenBy: 'test' | 'user';
  /** The fewest degrees of freedom that the history does not reject, of those tried. Null if only the Gaussian is left. */
  readonly leastDegreesOfFreedom: number | null;
  /** The most that it does not reject. Null if it does not reject the Gaussian. */
  readonly mostDegreesOfFreedom: number | null;
}

/** The copula's correlation between two factors, as history gave it. */
export interface FittedCorrelation {
  /** The name of one factor. */
  readonly first: string;
  /** The name of the other. */
  readonly second: string;
  /** From -1 to 1. */
  readonly correlation: Estimate;
}

const FREEDOMS = [3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50];
const ROUNDS = 8;

/** Twice each value's rank, from 0, so that tied values share a whole number. */
function doubledRanks(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  const last = new Map(sorted.map((value, rank) => [value, rank]));
  const first = new Map(sorted.map((value, rank) => [value, rank] as const).reverse());
  return values.map((value) => (first.get(value) as number) + (last.get(value) as number));
}

function ranksOf(rows: number[][]): number[][] {
  const columns = rows[0].map((_, column) => doubledRanks(rows.map((row) => row[column])));
  return rows.map((_, row) => columns.map((column) => column[row]));
}

/** Each row's squared Mahalanobis distance, and the logarithm of the matrix's determinant. */
function distances(scores: Matrix, correlation: number[][]): { squares: number[]; logDeterminant: number } {
  // Two series may rank alike in all the years that the jackknife keeps.
  const root = new CholeskyDecomposition(Matrix.eye(correlation.length).mul(1e-10).add(correlation));
  const squares = scores
    .mmul(root.solve(Matrix.eye(correlation.length)))
    .mul(scores)
    .sum('row');
  return { squares, logDeterminant: 2 * sumSimple(root.lowerTriangularMatrix.diag().map(Math.log)) };
}

/** Student's likelihood weighs distant rows less, which is iterated from the start, or from equal weights. */
function correlationOf(rows: number[][], freedom?: number, start?: number[][]): number[][] {
  const scores = new Matrix(rows);
  const across = scores.transpose();
  let correlation = (freedom && start) || asCorrelation(across.mmul(scores));
  for (let round = 0; freedom && round < ROUNDS; round++) {
    const weights = distances(scores, correlation).squares.map((square) => 1 / (freedom + square));
    const next = asCorrelation(across.mmul(scores.clone().mulColumnVector(weights)));
    const moved = Matrix.sub(next, correlation).abs().max();
    correlation = next;
    if (moved < 1e-4) break;
  }
  return correlation;
}

function logLikelihoodOf(rows: number[][], correlation: number[][], freedom?: number): number {
  const size = correlation.length;
  const { squares, logDeterminant } = distances(new Matrix(rows), correlation);
  const peak = freedom
    ? logGamma((freedom + size) / 2) - logGamma(freedom / 2) - (size / 2) * Math.log(freedom * Math.PI)
    : (-size / 2) * Math.log(2 * Math.PI);
  const falls = freedom ? squares.map((square) => (freedom + size) * Math.log1p(square / freedom)) : squares;
  const apart = sumSimple(rows.flat().map(skewedLogDensity(0, freedom)));
  return rows.length * (peak - logDeterminant / 2) - sumSimple(falls) / 2 - apart;
}

function scoresOf(ranks: number[][], freedom?: number): number[][] {
  const quantile = skewedQuantile(0, freedom);
  const known: number[] = new Array(2 * ranks.length);
  return ranks.map((row) => row.map((rank) => (known[rank] ??= quantile((rank / 2 + 1) / (ranks.length + 1)))));
}

function requireDistinct(correlation: number[][], names: readonly string[]): void {
  const leading = (size: number) => correlation.slice(0, size).map((row) => row.slice(0, size));
  const copy = names.find((_, at) => leastEigenvalue(leading(at + 1)) < 1e-9);
  if (copy === undefined) return;
  const problem = `has ${copy}, whose history is fixed by that of the factors before it. Join them in one factor with its own stress`;
  throw new InputError('unsolvable', 'factors', problem);
}

export async function fitCopula(names: readonly string[], columns: readonly number[][], settings: FitSettings) {
  const { copula: asked, significance, stepMonths, signal } = settings;
  const [count, perYear] = [columns[0].length, 12 / stepMonths];
  if (count < 2 * names.length + 2) {
    const problem = `gives ${count} one-year changes, too few for the correlations of ${names.length} factors`;
    throw new InputError('range', 'history', problem);
  }
  const ranks = ranksOf(new Matrix(columns).transpose().to2DArray());
  requireDistinct(correlationOf(scoresOf(ranks)), names);
  const fitWith = (freedom?: number, start?: number[][]) => {
    const rows = scoresOf(ranks, freedom);
    const correlation = correlationOf(rows, freedom, start);
    return { freedom, correlation, logLikelihood: logLikelihoodOf(rows, correlation, freedom) };
  };
  const tried = [fitWith()];
  if (names.length === 1 && asked === 'student')
    throw new InputError(
      'inconsistent',
      'copula',
      "is 'student', but one series says nothing of it. Give its degrees of freedom",
    );
  for (const freedom of names.length > 1 ? FREEDOMS.toReversed() : []) {
    await pause(signal);
    tried.push(fitWith(freedom, tried[tried.length - 1].correlation));
  }
  type Fit = (typeof tried)[number];
  const likeliest = (fits: Fit[]): Fit => fits.reduce((a, b) => (b.logLikelihood > a.logLikelihood ? b : a));
  const testOf = (better: Fit, worse: Fit) =>
    ratioTest(better.logLikelihood - worse.logLikelihood, 'tails', count, perYear);
  const [gaussian, ...students] = tried;
  const student = students.length > 0 ? likeliest(students) : gaussian;
  const test: ShapeTest = { factor: 'copula', family: 'student', against: 'gaussian', ...testOf(student, gaussian) };
  const isStudent = asked ? asked === 'student' : test.pValue < significance;
  const { freedom, correlation } = typeof asked === 'number' ? fitWith(asked) : isStudent ? student : gaussian;
  const plausible = tried.filter((fit) => 2 * testOf(likeliest(tried), fit).pValue >= significance);

  const pairs = names.flatMap((_, i) => names.slice(0, i).map((_, j) => [j, i]));
  const entries = (matrix: number[][]): number[] => pairs.map(([i, j]) => matrix[i][j]);
  const errors = standardErrors(ranks, perYear, (kept) =>
    entries(correlationOf(scoresOf(ranksOf(kept), freedom), freedom, correlation)),
  );
  const fit: CopulaFit = {
    family: freedom ? 'student' : 'gaussian',
    chosenBy: asked ? 'user' : 'test',
    leastDegreesOfFreedom: plausible.at(-1)?.freedom ?? null,
    mostDegreesOfFreedom: plausible[0].freedom ?? null,
  };
  const correlations = pairs.map(
    ([i, j], at): FittedCorrelation => ({
      first: names[i],
      second: names[j],
      correlation: { value: correlation[i][j], standardError: errors[at] },
    }),
  );
  return { freedom, correlation, fit, correlations, tests: students.length > 0 ? [test] : [] };
}
