// Section 4.6 of Devineau and Chauvigny: the weights of all the instruments together, on the scenarios that were valued.
import type { Instrument } from '../../models/pricing/instruments.js';
import { priceToday } from '../../models/pricing/pricer.js';
import type { PricingBasis } from '../../models/pricing/pricing-basis.js';
import { type LinearDesign, type LinearFitter, linearFitter, type NamedBound } from '../linear-fit.js';

/** Small enough to leave the value at risk alone, and large enough to keep similar options from huge positions. */
const DEFAULT_OFFSET_PENALTY = 1e-5;

export interface GlobalProblem {
  readonly basis: PricingBasis;
  readonly instruments: readonly Instrument[];
  /** Each instrument's values in the scenarios that were valued. */
  readonly columns: readonly Float64Array[];
  /** Further columns, for risks that no instrument follows. Their coefficients come after the weights. */
  readonly standIns?: readonly { readonly column: Float64Array; readonly price: number }[];
  /** With the error allowed in money, or none to leave it free. */
  readonly valueToday: { readonly target: number; readonly allowed?: number };
  readonly scenarioWeights?: ArrayLike<number>;
  readonly bounds?: readonly NamedBound[];
  readonly offsetPenalty?: number;
}

/** Factorises once. Each `refit(values, [valueToday])` then reuses the factors, and solves only for the constraints. */
export function prepareGlobalFit(problem: GlobalProblem): { design: LinearDesign; refit: LinearFitter } {
  const { basis, instruments, columns, standIns = [], valueToday, scenarioWeights, bounds } = problem;
  const prices = instruments.map((instrument, index) => priceToday(instrument, basis, `instruments[${index}]`));
  const design = {
    columns: [...columns, ...standIns.map(({ column }) => column)],
    constraints: [
      { name: 'valueToday', coefficients: [...prices, ...standIns.map(({ price }) => price)], ...valueToday },
    ],
    rowWeights: scenarioWeights,
    bounds,
    offsetPenalty: problem.offsetPenalty ?? DEFAULT_OFFSET_PENALTY,
    centred: true,
  };
  return { design, refit: linearFitter(design) };
}
