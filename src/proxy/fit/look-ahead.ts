// The principle of marginality has a blind spot: x^2 is never tried if x alone explains nothing, as when the value
// falls on both sides of the base. This looks one step past the candidates.
import { pause } from '../../core/turns.js';
import { type Candidate, type Factorisation, gainOf, isCollinear } from './factorisation.js';
import type { TermPair } from './regression.js';
import { type Term, type TermLimits, unlockedBy } from './terms.js';

/** The square of the t statistic that counts: far beyond chance, even among thousands of terms. */
const SIGNIFICANT = 30;
/** Only the terms most like the residuals are orthogonalised. */
const SHORTLIST = 20;
/** With fewer degrees of freedom, a large t statistic is no surprise. */
const LEAST_FREEDOM = 10;

/** The terms, best first, that would clearly improve the fit but have a derivative still among the candidates. */
export async function overlookedTerms(factorisation: Factorisation, limits: TermLimits): Promise<Term[]> {
  const { regression, candidates, members, residualSquares } = factorisation;
  const { gram, weights, observations } = regression;
  const { table } = gram;
  const freedom = observations - members.length - 1;
  const waiting = candidates.filter((candidate) => !isCollinear(candidate)).map(({ term }) => term);
  if (freedom < LEAST_FREEDOM || waiting.length === 0) return [];
  const reached = new Set([table.terms.constant, ...factorisation.terms, ...waiting]);
  const unlocked = new Set<Term>();
  for (const term of waiting) {
    for (const above of unlockedBy(term, reached, table.terms, limits)) if (!reached.has(above)) unlocked.add(above);
    await pause(table.signal);
  }
  const beyond = [...unlocked];
  const residuals = await regression.residuals(factorisation.terms, factorisation.coefficientsOf());
  const weighted = residuals.map((residual, index) => weights[index] * residual);
  const sums = await regression.products(
    beyond.map((term): TermPair => [term, term]),
    beyond,
    weighted,
  );
  const shortlist = beyond
    .map((term, index) => ({ term, likeness: sums[beyond.length + index] ** 2 / sums[index] || 0 }))
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, SHORTLIST);
  const count = candidates.length;
  await factorisation.update(
    undefined,
    shortlist.map(({ term }) => term),
  );
  const matters = (candidate: Candidate): boolean =>
    gainOf(candidate) >
    Math.max((SIGNIFICANT * (residualSquares - gainOf(candidate))) / freedom, regression.roundingSquares);
  return candidates
    .splice(count)
    .filter((candidate) => factorisation.accepts(candidate) && matters(candidate))
    .sort((a, b) => gainOf(b) - gainOf(a))
    .map(({ term }) => term);
}
