// Set-up for the cohorts of fixed-flows.formula.ts.
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Steps } from '../../core/turns.js';
import type { Fund } from '../fund/specification.js';
import {
  creditBonus,
  payFixed,
  payLastBonus,
  payWithBonus,
  stayingWithBonus,
  valueFixed,
  valueWithBonus,
} from './fixed-flows.formula.generated.js';
import type { CohortRules, NamedColumns, Section, SectionPlan } from './product.js';
import { groupPoints, type SummedDesign, summedSection } from './summed-section.js';

/** The places in a year's row. Year 0 has only today's reserve. */
export const Flow = {
  Benefits: 0,
  BenefitsInAdvance: 1,
  Premiums: 2,
  Commissions: 3,
  Expenses: 4,
  Reserve: 5,
  BenefitValue: 6,
  Length: 7,
} as const;

export const FLOW_COLUMNS = [
  'benefits',
  'benefitsInAdvance',
  'premiums',
  'commissions',
  'expenses',
  'reserve',
  'benefitValue',
];

export function fixedFlowRules({ isCredited }: SectionPlan): CohortRules {
  if (!isCredited) return { payClaims: payFixed, valueLater: valueFixed };
  return {
    payClaims: payWithBonus,
    payOut: payLastBonus,
    valueLater: valueWithBonus,
    credit: creditBonus,
    stayingShare: stayingWithBonus,
  };
}

/** The share of a list's benefits that each of the fund's treaties pays. */
function cededShares({ reinsurance = [] }: Fund, list: string): number[] {
  return reinsurance.map((treaty) =>
    treaty.kind === 'quotaShare' && treaty.covers.some((name) => name === list) ? treaty.share : 0,
  );
}

export function retainedShare(fund: Fund, list: string): number {
  return Math.max(
    0,
    cededShares(fund, list).reduce((left, share) => left - share, 1),
  );
}

export function fixedFlowSettings(fund: Fund, list: string): object {
  const cededBenefits = cededShares(fund, list);
  const commissions = (fund.reinsurance ?? []).map(
    (treaty) => (treaty.kind === 'quotaShare' && treaty.commission) || 0,
  );
  return {
    expensesInAdvance: fund.expenseTiming === 'advance',
    expensesFollowInflation: Boolean(fund.expensesFollowInflation),
    cededBenefits,
    cededPremiums: cededBenefits.map((share, treaty) => share * (1 - commissions[treaty])),
  };
}

/** What indexation and bonuses have multiplied a cohort's benefits by. */
export function levelOf(states: NamedColumns, cohort: number): number {
  return states.index[cohort] * (states.bonus?.[cohort] ?? 1);
}

interface TraditionalPoint {
  readonly technicalRate?: number;
  readonly profitSharing?: boolean;
}

export interface TraditionalDesign<Point> extends Pick<SummedDesign, 'list' | 'runOffUnder' | 'roller'> {
  readonly points: readonly Point[];
  /** The last year with a flow, from 1. */
  lastYearOf(point: Point): number;
  followsInflation?(point: Point): boolean;
}

/** The points that share no profit make one section. The others make a second, with a cohort for each technical rate. */
export function* traditionalSections<Point extends TraditionalPoint>(
  fund: Fund,
  field: string,
  { points, lastYearOf, followsInflation, ...design }: TraditionalDesign<Point>,
): Steps<Section[]> {
  const sections: Section[] = [];
  const isLinked = (index: number): number => Number(followsInflation?.(points[index]) ?? false);
  let placed = 0;
  for (const isCredited of [false, true]) {
    if (placed === points.length) break;
    const line: LineOfBusiness = isCredited ? 'withProfit' : 'otherLife';
    const keyLength = isCredited ? 2 : Number(Boolean(followsInflation));
    const grouping = yield* groupPoints(points.length, keyLength, `${field}.${design.list}`, (index, key) => {
      const point = points[index];
      if (Boolean(point.profitSharing) !== isCredited) return 0;
      if (followsInflation) key[0] = isLinked(index);
      if (isCredited) key[1] = point.technicalRate ?? 0;
      return lastYearOf(point);
    });
    placed += grouping.indices.length;
    const plan = {
      line,
      isCredited,
      followsInflation: Array.from(grouping.longest).some(isLinked),
      settings: { ...fixedFlowSettings(fund, design.list), byInterest: 0 },
    };
    const found = yield* summedSection({
      ...design,
      plan,
      size: points.length,
      horizon: fund.horizon,
      grouping,
      columns: FLOW_COLUMNS,
      fixedTerms: (index) => ({
        byInflation: isLinked(index),
        ...(isCredited && { guarantee: points[index].technicalRate ?? 0, loading: 0 }),
      }),
      opening: ({ reserve }) => ({
        index: 1,
        ...(isCredited && { bonus: 1, reserve, creditedRate: 0, dynamicLapse: 0 }),
      }),
    });
    sections.push(...found);
  }
  return sections;
}
