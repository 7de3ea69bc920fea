/** A simulated number with its standard error. */
export interface Estimate {
  readonly value: number;
  readonly standardError: number;
}
