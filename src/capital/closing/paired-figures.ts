// Figures that keep their noise, so that the difference of two on the same paths has its own error.
import type { Estimate } from '../../core/estimate.js';

/** The headline figures of a position, or their changes. All but the ratio are in money. */
export interface ClosingFigures<Figure = Estimate> {
  /** The excess of assets over liabilities, as in the balance sheet of `standardFormulaScr`. */
  readonly ownFunds: Figure;
  /** Those that count against the SCR, with subordinated debt and without foreseeable dividends. */
  readonly eligibleOwnFunds: Figure;
  /** The solvency capital requirement. */
  readonly scr: Figure;
  /** Eligible own funds over the SCR: 1.5 is 150%, and a change of -0.1 is a fall of ten points. */
  readonly scrRatio: Figure;
  /** The risk margin in the technical provisions. */
  readonly riskMargin: Figure;
}

/** The figures at the simulated means, then at means that are moved by each batch's error. Equal places pair off. */
export type Draws = readonly ClosingFigures<number>[];

/** One step of a walk from one position to another. */
export interface ChangeStep<Name extends string = string> {
  /** The kind of input that changes. */
  readonly name: Name;
  /** The position after it less the one before, with the errors of the differences. */
  readonly change: ClosingFigures;
  /** The position after it. */
  readonly after: ClosingFigures;
}

const FIGURES = ['ownFunds', 'eligibleOwnFunds', 'scr', 'scrRatio', 'riskMargin'] as const;

/** The figures of `draws`, less those of `base` where it is given. */
export function estimatesOf(draws: Draws, base?: Draws): ClosingFigures {
  const estimateOf = (key: keyof ClosingFigures): Estimate => {
    const [value, ...moved] = draws.map((figures, at) => figures[key] - (base ? base[at][key] : 0));
    const squares = moved.reduce((sum, one) => sum + (one - value) ** 2, 0);
    // A difference that is only rounding would be shown as a figure, with an error of its own.
    const rounding = base ? 1e-13 * Math.abs(base[0][key]) : 0;
    const clean = (amount: number): number => (Math.abs(amount) < rounding ? 0 : amount);
    return { value: clean(value), standardError: clean(Math.sqrt(squares / moved.length)) };
  };
  return Object.fromEntries(FIGURES.map((key) => [key, estimateOf(key)])) as Record<keyof ClosingFigures, Estimate>;
}

/** Each step is the position after it less the one before, so the steps add up to the whole. */
export function stepsFrom<Name extends string>(
  start: Draws,
  positions: readonly { readonly name: Name; readonly draws: Draws }[],
): ChangeStep<Name>[] {
  return positions.map(({ name, draws }, at) => ({
    name,
    change: estimatesOf(draws, positions[at - 1]?.draws ?? start),
    after: estimatesOf(draws),
  }));
}
