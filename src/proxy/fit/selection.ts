import { pause } from '../../core/turns.js';
import { MAXIMUM_TERMS } from '../basis.js';
import type { ProxyCriterion, ProxyFit, ProxySelection } from '../kinds.js';
import { type Candidate, Factorisation, gainOf, isCollinear, type Member } from './factorisation.js';
import { overlookedTerms } from './look-ahead.js';
import { allPairs, type Regression } from './regression.js';
import { type Term, type TermLimits, unlockedBy } from './terms.js';

export interface SelectionPlan {
  readonly selection: ProxySelection;
  readonly criterion: ProxyCriterion;
  /** The constant counts. */
  readonly maxTerms: number;
  readonly limits: TermLimits;
  readonly lookAhead: boolean;
  /** The constant, then the user's terms. */
  readonly forced: readonly Term[];
  /** The other terms that may be chosen. Empty for adaptive selection, which finds its own. */
  readonly pool: readonly Term[];
}

export interface Selected {
  readonly factorisation: Factorisation;
  readonly steps: ProxyFit['steps'];
  readonly stoppedBy: ProxyFit['stoppedBy'];
  readonly overlooked: readonly Term[];
}

/** Krah's equation (11), in which the variance counts as one more parameter. */
export function informationCriterion(kind: 'aic' | 'bic', squares: number, parameters: number, points: number): number {
  const penalty = kind === 'aic' ? 2 : Math.log(points);
  return points * (Math.log((2 * Math.PI * Math.max(squares, 1e-300)) / points) + 1) + penalty * (parameters + 1);
}

/** Takes in the terms in order, but for the collinear ones, which stay behind as candidates. */
export async function factoriseAll(regression: Regression, given: readonly Term[]): Promise<Factorisation> {
  const terms = given.filter((term) => term.rest || !regression.anchor);
  // One pass for all the inner products, which the updates then find ready.
  await regression.products(allPairs(terms), []);
  const factorisation = new Factorisation(regression);
  await factorisation.update(undefined, terms);
  for (const candidate of [...factorisation.candidates]) {
    if (factorisation.accepts(candidate)) await factorisation.update(candidate);
  }
  return factorisation;
}

function bestCandidate(factorisation: Factorisation): Candidate | undefined {
  for (;;) {
    let best: Candidate | undefined;
    let most = -1;
    for (const candidate of factorisation.candidates) {
      const gain = gainOf(candidate);
      // The margin gives a tie, as between two copies of a factor, to the earlier one.
      if (gain > most * (1 + 1e-12) && !isCollinear(candidate)) [best, most] = [candidate, gain];
    }
    if (!best || factorisation.accepts(best)) return best;
  }
}

/** Mallows's variance: the full model's where that can be fitted, and otherwise that of the model that AIC selects. */
async function referenceVariance(regression: Regression, plan: SelectionPlan): Promise<number> {
  const { observations } = regression;
  const all = [...plan.forced, ...plan.pool];
  const { residualSquares, members } =
    plan.selection !== 'adaptive' && all.length < observations && all.length <= MAXIMUM_TERMS
      ? await factoriseAll(regression, all)
      : (await select(regression, { ...plan, criterion: 'aic' })).factorisation;
  return Math.max(residualSquares, regression.roundingSquares) / (observations - members.length);
}

export async function select(
  regression: Regression,
  plan: SelectionPlan,
  onProgress?: (done: number, total: number) => void,
): Promise<Selected> {
  const { selection, criterion, limits, forced, pool } = plan;
  const { observations } = regression;
  const { terms, signal } = regression.gram.table;
  const variance = criterion === 'cp' ? await referenceVariance(regression, plan) : 0;
  const startsFull = selection === 'full' || selection === 'backward';
  const factorisation = await factoriseAll(regression, startsFull ? [...forced, ...pool] : forced);
  const { members } = factorisation;
  const room = plan.maxTerms - (regression.anchor ? 1 : 0);
  const score = (squaresAdded = 0, termsAdded = 0): number => {
    const squares = Math.max(factorisation.residualSquares + squaresAdded, regression.roundingSquares);
    const size = members.length + termsAdded;
    return criterion === 'cp'
      ? squares / variance - observations + 2 * size
      : informationCriterion(criterion, squares, size, observations);
  };
  const steps: ProxyFit['steps'][number][] = [{ action: 'start', criterion: score() }];
  const finish = (stoppedBy: ProxyFit['stoppedBy'], overlooked: Term[] = []): Selected => ({
    factorisation,
    steps,
    stoppedBy,
    overlooked,
  });

  /** Removes members for as long as that improves the criterion, or there are too many. */
  const prune = async (): Promise<ProxyFit['stoppedBy']> => {
    for (let reason: ProxyFit['stoppedBy'] = 'criterion'; ; await pause(signal)) {
      let weakest: Member | undefined;
      let least = Infinity;
      for (const member of members) {
        const loss = forced.includes(member.term) ? Infinity : factorisation.lossWithout(member);
        if (loss < least) [weakest, least] = [member, loss];
      }
      if (!weakest) return reason;
      if (!(score(least, -1) < score() - 1e-7)) {
        if (members.length <= room) return reason;
        reason = 'maxTerms';
      }
      factorisation.remove(weakest);
      steps.push({ action: 'remove', term: weakest.term.exponents, criterion: score() });
      if (selection === 'stepwise') await factorisation.update(undefined, [weakest.term]);
    }
  };
  if (selection === 'full') return finish('candidates');
  if (selection === 'backward') return finish(await prune());

  const chosen = new Set(forced);
  const offered = new Set(forced);
  const unlock = (term: Term): Term[] => {
    if (selection !== 'adaptive') return [];
    return unlockedBy(term, chosen.add(term), terms, limits).filter((next) => !offered.has(next) && offered.add(next));
  };
  await factorisation.update(undefined, [...pool, ...forced.flatMap(unlock)]);
  const admit = async (candidate: Candidate): Promise<void> => {
    await factorisation.update(candidate, unlock(candidate.term));
    steps.push({ action: 'add', term: candidate.term.exponents, criterion: score() });
    if (selection === 'stepwise') await prune();
    onProgress?.(plan.maxTerms - room + members.length, plan.maxTerms);
  };
  for (;;) {
    const best = bestCandidate(factorisation);
    if (!best) return finish('candidates');
    if (score(-gainOf(best), 1) < score()) {
      if (members.length >= room) return finish('maxTerms');
      await admit(best);
      continue;
    }
    const overlooked = selection === 'adaptive' ? await overlookedTerms(factorisation, limits) : [];
    if (!plan.lookAhead || overlooked.length === 0) return finish('criterion', overlooked);
    // Its derivatives enter on trust, after which it is a candidate like any other.
    const isDerivative = ({ term }: Candidate): boolean =>
      term.exponents.every((power, factor) => power <= overlooked[0].exponents[factor]);
    const derivatives = factorisation.candidates.filter(isDerivative);
    const size = members.length;
    if (size + derivatives.length >= room) return finish('maxTerms', overlooked);
    for (const derivative of derivatives) if (factorisation.accepts(derivative)) await admit(derivative);
    if (members.length === size) return finish('criterion', overlooked);
  }
}
