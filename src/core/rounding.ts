/** What a run in single precision reports, having valued a sample of paths in double precision too. */
export interface Rounding {
  /** How many paths were valued in both precisions. They are not counted among the result's own. */
  readonly paths: number;
  /** The largest difference that the precision made to a mean over those paths, in money. */
  readonly gap: number;
}

/** How many of a run's paths to value in both precisions: a thirty-second, in blocks of 64, and at most 1,024. */
export function roundingSample(paths: number): number {
  return Math.min(paths, 64 * Math.min(16, Math.ceil(paths / 2048)));
}

/** For the first figure whose gap is over half its error, where it adds an eighth to that error. */
export function roundingWarnings(gaps: readonly number[], errors: readonly number[]): string[] {
  const at = gaps.findIndex((gap, figure) => Math.abs(gap) > errors[figure] / 2);
  if (at < 0) return [];
  const sizes = `by about ${Math.abs(gaps[at]).toPrecision(2)}, against an error of ${errors[at].toPrecision(2)} otherwise`;
  return [`Single precision moves a figure ${sizes}. More paths will not reduce that: use precision: 'double'`];
}
