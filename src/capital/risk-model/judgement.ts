// Joins the fitted correlations to those given by judgement, and repairs the matrix if together they are impossible.
import { checkArgument, decimal, nested } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { CorrelationMatrix } from '../../math/correlation.js';
import { leastEigenvalue, nearestCorrelation } from '../../math/nearest-correlation.js';
import type { RiskJudgement } from './fit-options.js';

/** How an impossible correlation matrix was moved to the nearest possible one. */
export interface CorrelationRepair {
  /** Of the matrix as it was fitted and given. */
  readonly leastEigenvalue: number;
  /** Every pair that moved, the largest move first. */
  readonly changes: readonly {
    /** The name of one factor. */
    readonly first: string;
    /** The name of the other. */
    readonly second: string;
    /** Their correlation as it was fitted or given. */
    readonly before: number;
    /** Their correlation in the model. */
    readonly after: number;
  }[];
}

/** The fitted factors come first among the names. */
export function joinCorrelations(
  names: readonly string[],
  fitted: CorrelationMatrix,
  { correlations = {} }: RiskJudgement,
) {
  const matrix = names.map((_, i) => names.map((_, j) => fitted[i]?.[j] ?? Number(i === j)));
  const indexOf = (name: string, field: string): number => {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError('unknownKey', field, `is not a factor, expected ${names.join(', ')}`);
  };
  const given = new Set<string>();
  const assumptions: string[] = [];
  for (const [first, row] of Object.entries(correlations)) {
    const within = `judgement.correlations.${first}`;
    const i = indexOf(first, within);
    checkArgument(nested('correlations by name'), row, within);
    for (const [second, value] of Object.entries(row)) {
      const field = `${within}.${second}`;
      const j = indexOf(second, field);
      checkArgument(decimal(-1, 1), value, field);
      if ((i === j || given.has(`${j} ${i}`)) && value !== matrix[i][j])
        throw new InputError('inconsistent', field, `is ${value}, but that pair has ${matrix[i][j]} already`);
      if (Math.max(i, j) < fitted.length && value !== matrix[i][j])
        assumptions.push(
          `The correlation of ${first} and ${second} is ${value} by judgement. History gave ${matrix[i][j].toFixed(2)}.`,
        );
      matrix[i][j] = matrix[j][i] = value;
      given.add(`${i} ${j}`).add(`${j} ${i}`);
    }
  }
  for (let i = fitted.length; i < names.length; i++) {
    const unstated = names.filter((_, j) => j < i && !given.has(`${i} ${j}`));
    if (unstated.length > 0)
      assumptions.push(`No correlation of ${names[i]} is given with ${unstated.join(', ')}, so it is taken as 0.`);
  }
  const least = leastEigenvalue(matrix);
  if (least > -1e-12) return { correlation: matrix, assumptions, warnings: [] };
  const correlation = nearestCorrelation(matrix);
  const changes = names
    .flatMap((second, j) =>
      names.slice(0, j).map((first, i) => ({ first, second, before: matrix[i][j], after: correlation[i][j] })),
    )
    .filter(({ before, after }) => Math.abs(after - before) > 1e-12)
    .sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before));
  const [{ first, second, before, after }] = changes;
  const warning = `The correlations were impossible together, and the nearest possible matrix replaces them. That of ${first} and ${second} moved most, from ${before.toFixed(3)} to ${after.toFixed(3)}.`;
  const repair: CorrelationRepair = { leastEigenvalue: least, changes };
  return { correlation, repair, assumptions, warnings: [warning] };
}
