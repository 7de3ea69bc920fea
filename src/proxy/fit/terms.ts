import { InputError } from '../../core/errors.js';

/** A product of one basis function for each factor. Equal exponents give the same object. */
export interface Term {
  readonly exponents: readonly number[];
  /** The last factor in the product, or -1 for the constant. */
  readonly factor: number;
  /** The term without that factor. */
  readonly rest?: Term;
  readonly index: number;
}

export class TermSet {
  readonly constant: Term;
  private readonly known = new Map<string, Term>();

  constructor(dimension: number) {
    this.constant = this.of(new Array(dimension).fill(0));
  }

  of(exponents: readonly number[]): Term {
    const key = String.fromCharCode(...exponents);
    let term = this.known.get(key);
    if (!term) {
      const factor = exponents.findLastIndex((power) => power > 0);
      const rest = factor < 0 ? undefined : this.of(exponents.with(factor, 0));
      term = { exponents, factor, rest, index: this.known.size };
      this.known.set(key, term);
    }
    return term;
  }

  /** The term with one factor's power moved by `change`. */
  shifted({ exponents }: Term, factor: number, change: number): Term {
    return this.of(exponents.with(factor, exponents[factor] + change));
  }
}

export interface TermLimits {
  readonly maxDegree: number;
  /** One for each factor. */
  readonly maxPowers: readonly number[];
  readonly maxPowerInProducts: number;
  readonly maxFactorsPerTerm: number;
}

/** Lowering a power never breaks a limit, so every allowed term can be reached through allowed ones. */
function isAllowed({ exponents }: Term, limits: TermLimits): boolean {
  const used = exponents.filter((power) => power > 0);
  return (
    used.reduce((sum, power) => sum + power, 0) <= limits.maxDegree &&
    used.length <= limits.maxFactorsPerTerm &&
    exponents.every((power, factor) => power <= limits.maxPowers[factor]) &&
    (used.length < 2 || Math.max(...used) <= limits.maxPowerInProducts)
  );
}

/** The principle of marginality: the terms just above `term` whose derivatives are all among the chosen. */
export function unlockedBy(term: Term, chosen: ReadonlySet<Term>, terms: TermSet, limits: TermLimits): Term[] {
  const isSupported = (above: Term): boolean =>
    above.exponents.every((power, factor) => power === 0 || chosen.has(terms.shifted(above, factor, -1)));
  return term.exponents
    .map((_, factor) => terms.shifted(term, factor, 1))
    .filter((above) => isAllowed(above, limits) && isSupported(above));
}

/** How many terms adaptive selection had among its candidates and left out, given those that it chose. */
export function rejectedCandidates(chosenExponents: readonly (readonly number[])[], maxDegree: number): number {
  const factors = chosenExponents[0].length;
  const terms = new TermSet(factors);
  const chosen = new Set(chosenExponents.map((exponents) => terms.of(exponents)));
  const maxPowers = new Array(factors).fill(maxDegree);
  const limits = { maxDegree, maxPowers, maxPowerInProducts: maxDegree, maxFactorsPerTerm: factors };
  const candidates = new Set([...chosen].flatMap((term) => unlockedBy(term, chosen, terms, limits)));
  return [...candidates].filter((term) => !chosen.has(term)).length;
}

const MAXIMUM_POOL = 20_000;

/** Every term within the limits, in order of degree. */
export function allTerms(terms: TermSet, limits: TermLimits): Term[] {
  const pool = [terms.constant];
  for (const term of pool) {
    for (let factor = Math.max(term.factor, 0); factor < term.exponents.length; factor++) {
      const above = terms.shifted(term, factor, 1);
      if (isAllowed(above, limits)) pool.push(above);
    }
    if (pool.length > MAXIMUM_POOL) {
      throw new InputError('range', 'maxDegree', `is ${limits.maxDegree}, which gives over ${MAXIMUM_POOL} terms`);
    }
  }
  return pool;
}
