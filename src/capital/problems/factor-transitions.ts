// From the values of factors made of stresses to the transition that they make.
import {
  type AnyFundInputs,
  allLiabilities,
  basisOf,
  interpolateLiabilities,
  type Transition,
  withLiabilities,
} from '../../alm/door.js';
import type { Stress, StressInput } from '../../core/stress.js';
import { atOnce, type Steps } from '../../core/turns.js';
import { splitUnit, stressAt } from './stress-factors.js';

export interface Stresses {
  readonly units: readonly StressInput[];
  /** Each factor's range, when the run-offs are to be interpolated. */
  readonly ranges?: readonly (readonly number[])[];
}

/** `near` is a transition whose point differs in one factor alone, so that its other part can be kept. */
export type TransitionAt = (
  point: readonly number[],
  near?: { readonly transition: Transition; readonly factor: number },
) => Steps<Transition>;

export function factorTransitions({ market, fund, units, ranges }: AnyFundInputs & Stresses) {
  const basis = atOnce(basisOf(market, fund));
  const parts = units.map(splitUnit);
  const markets = parts.map((part) => part.market);
  const lives = parts.flatMap(({ life }, index) => (life ? [{ life, index }] : []));
  const lifeAt = (factor: number, value: number) => stressAt([lives[factor].life], [value]);
  // Every path has the same cohorts, cut wherever some factor gives its own points other dynamic lapses.
  const splitBy = lives.flatMap(({ life }) => (life.lapses?.relative ? life : []));
  const under = (stresses: readonly Stress[]) => allLiabilities(fund, { stresses, splitBy });
  const liabilities = splitBy.some(({ modelPoints, points }) => modelPoints || points)
    ? atOnce(under([]))
    : basis.funds.map((own) => own.liabilities);
  const movesMarket = markets.map((unit) => Object.keys(unit).some((key) => key !== 'kind'));

  function* finder(prepare: (stress: Stress) => Steps<Transition>): Steps<TransitionAt> {
    const lifeRanges = ranges && lives.map(({ index }) => ranges[index]);
    const along = (factor: number, value: number) => under([lifeAt(factor, value)]);
    const interpolated = lifeRanges && (yield* interpolateLiabilities(liabilities, lifeRanges, along));
    return function* (point, near) {
      const transition = near && !movesMarket[near.factor] ? near.transition : yield* prepare(stressAt(markets, point));
      if (lives.length === 0) return transition;
      const kept = near && !parts[near.factor].life ? near.transition.funds.map((own) => own.liabilities) : undefined;
      const values = lives.map(({ index }) => point[index]);
      return withLiabilities(
        transition,
        kept ?? interpolated?.(values) ?? (yield* under(values.map((value, factor) => lifeAt(factor, value)))),
      );
    };
  }
  return { basis, liabilities, movesLives: parts.map(({ life }) => Boolean(life)), finder };
}
