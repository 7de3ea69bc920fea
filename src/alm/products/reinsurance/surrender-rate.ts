// The rate of a mass lapse, as a fund's cover sees it.
import type { Stress } from '../../../core/stress.js';
import type { Fund } from '../../fund/specification.js';
import { lifeChanges } from '../decrements.js';
import type { LapseTerms } from '../policy.js';
import type { Section } from '../product.js';

interface Point extends LapseTerms {
  readonly count?: number;
  readonly reserve?: number;
  readonly account?: number;
}

function pointsOf(fund: Fund, list: string): readonly Point[] {
  if (list === 'annuities' || list === 'costs') return [];
  if (list === 'givenLiabilities')
    return (fund[list] ?? []).map(({ losses, shockedCashFlows, reserve }) => ({
      canSurrender: 'massLapse' in { ...losses, ...shockedCashFlows },
      reserve,
    }));
  return fund.customProducts?.find(({ name }) => name === list)?.points ?? fund[list as 'modelPoints'];
}

const savingsOf = ({ reserve = 0, account = 0 }: Point): number => reserve + account;

/** Policies are counted. Where a point does not say how many it has, savings stand in for them if every point has some. */
function weigherOf(points: readonly Point[]): (point: Point) => number {
  const bySavings = points.some(({ count }) => count === undefined) && points.every((point) => savingsOf(point) > 0);
  return bySavings ? savingsOf : ({ count = 1 }) => count;
}

/**
 * The share that leaves, of the fund's policies that can be surrendered. Each stress takes its share of those that the last
 * one left. Those made paid-up have not left.
 */
export function surrenderRate(fund: Fund, sections: readonly Section[], stresses: readonly Stress[]): number {
  if (!stresses.some(({ lapses }) => lapses?.mass || lapses?.groupPensionMass)) return 0;
  const lists = [...new Set(sections.map(({ list }) => list))].map((list) => ({ list, points: pointsOf(fund, list) }));
  const weightOf = weigherOf(lists.flatMap(({ points }) => points.filter((point) => point.canSurrender !== false)));
  let [leaving, all] = [0, 0];
  for (const { list, points } of lists) {
    if (points.length === 0) continue;
    const changes = lifeChanges(stresses, list, points.length).filter(({ isPaidUp }) => !isPaidUp);
    for (const [index, point] of points.entries()) {
      if (point.canSurrender === false) continue;
      let rate = 0;
      for (const { touched, mass, groupPensionMass } of changes)
        if (touched?.[index] !== 0) rate += (1 - rate) * (point.isGroupPension ? groupPensionMass : mass);
      leaving += rate * weightOf(point);
      all += weightOf(point);
    }
  }
  return all > 0 ? leaving / all : 0;
}
