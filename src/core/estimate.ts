/** A simulated number with its standard error. */
export interface Estimate {
  /** The best guess at the number. */
  readonly value: number;
  /** The standard error of `value`, in the same unit. */
  readonly standardError: number;
}
