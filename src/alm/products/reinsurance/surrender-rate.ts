// The rate of a mass lapse, as a fund's cover sees it.
import type { Stress } from '../../../core/stress.js';
import type { Fund } from '../../fund/specification.js';
import { lifeChanges } from '../decrements.js';
import type { Lapses } from '../policy.js';
import type { Section } from '../product.js';

function lapseTermsOf(fund: Fund, list: string): readonly Lapses[] {
  if (list === 'annuities' || list === 'costs') return [];
  if (list === 'givenLiabilities')
    return (fund[list] ?? []).map(({ losses, shockedCashFlows }) => ({
      canSurrender: 'massLapse' in { ...losses, ...shockedCashFlows },
    }));
  return fund.customProducts?.find(({ name }) => name === list)?.points ?? fund[list as 'modelPoints'];
}

/**
 * The rate at which some of the fund's own policies are surrendered, however few. That of group pensions counts only where no
 * others leave. Those made paid-up have not left.
 */
function rateUnder(fund: Fund, sections: readonly Section[], stress: Stress): number {
  let [ordinary, group] = [0, 0];
  for (const list of new Set(sections.map((section) => section.list))) {
    const points = lapseTermsOf(fund, list);
    if (points.length === 0) continue;
    for (const { touched, mass, groupPensionMass, isPaidUp } of lifeChanges([stress], list, points.length)) {
      const reaches = (isGroup: boolean): boolean =>
        !isPaidUp &&
        points.some(
          ({ canSurrender, isGroupPension = false }, index) =>
            isGroupPension === isGroup && canSurrender !== false && touched?.[index] !== 0,
        );
      // A slope's downward bump is a rate below 0.
      if (ordinary === 0 && mass !== 0 && reaches(false)) ordinary = mass;
      if (ordinary === 0 && groupPensionMass !== 0 && reaches(true)) group = groupPensionMass;
    }
  }
  return ordinary || group;
}

/** Each stress takes its share of those that the last one left. */
export function surrenderRate(fund: Fund, sections: readonly Section[], stresses: readonly Stress[]): number {
  return stresses.reduce((rate, stress) => rate + (1 - rate) * rateUnder(fund, sections, stress), 0);
}
