// Set-up for the cohorts of fixed-flows.formula.ts.
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Steps } from '../../core/turns.js';
import type { Fund } from '../fund/specification.js';
import { cutOffShare } from './cut-off.js';
import {
  creditBonus,
  payFixed,
  payLastBonus,
  payWithBonus,
  stayingWithBonus,
  valueFixed,
  valueWithBonus,
} from './fixed-flows.formula.generated.js';
import type { InsuredLives, TraditionalTerms } from './policy.js';
import { type CohortRules, type NamedColumns, NO_LIFE_STRESS, type Section, type SectionPlan } from './product.js';
import { groupPoints, type SummedDesign, summedSection } from './summed-section.js';

/** The places in a year's row. Year 0 has only today's reserve. The build writes an enum's members as literals, which the loops over points need. */
export enum Flow {
  Benefits,
  BenefitsInAdvance,
  Premiums,
  Commissions,
  Expenses,
  Reserve,
  BenefitValue,
  BonusSurrenders,
  Length,
}

export const FLOW_COLUMNS = [
  'benefits',
  'benefitsInAdvance',
  'premiums',
  'commissions',
  'expenses',
  'reserve',
  'benefitValue',
  'bonusSurrenders',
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

interface TraditionalPoint extends InsuredLives, TraditionalTerms {
  readonly technicalRate?: number;
  readonly profitSharing?: boolean;
}

/** A year on. A stress that has become part of the `aged` point's death rates stays out of its reserve. */
export function rolledTerms(
  point: TraditionalPoint,
  aged: InsuredLives,
  states: NamedColumns,
  cohort: number,
): TraditionalTerms {
  const { mortalityFactor, reserveMortalityFactor = mortalityFactor ?? 1, pastBonuses = 0 } = point;
  return {
    ...(aged.mortalityFactor !== mortalityFactor && { reserveMortalityFactor }),
    ...(point.profitSharing && { pastBonuses: Math.max(0, (1 + pastBonuses) * states.bonus[cohort] - 1) }),
  };
}

/** Past the horizon no profit is shared, so the reserves that are left by then lose their later bonuses. */
function* withCutOff(section: Section, horizon: number, field: string): Steps<Section> {
  const { terms, rows, lastYears } = yield* section.cohortsOf(NO_LIFE_STRESS);
  const reserveAt = (year: number): number =>
    lastYears.reduce((sum, _, cohort) => sum + terms.reserve[cohort * rows + year], 0);
  const left = cutOffShare(
    reserveAt(horizon),
    Math.max(...Array.from({ length: horizon + 1 }, (_, year) => reserveAt(year))),
  );
  if (!left) return section;
  const cutOff = `${field}.horizon, ${horizon}, cuts off the bonuses of ${section.list} while ${left} of their reserves are left, so the best estimate is too low. Lengthen it.`;
  return { ...section, plan: { ...section.plan, cutOff } };
}

export interface TraditionalDesign<Point>
  extends Pick<SummedDesign, 'list' | 'neverLapses' | 'runOffUnder' | 'roller'> {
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
  const isCeded = retainedShare(fund, design.list) < 1;
  const cededLevel = (index: number): number => (isCeded ? 1 / (1 + (points[index].pastBonuses ?? 0)) : 1);
  for (const isCredited of [false, true]) {
    if (placed === points.length) break;
    const line: LineOfBusiness = isCredited ? 'withProfit' : 'otherLife';
    const keyLength = isCredited ? 3 : Number(Boolean(followsInflation));
    const grouping = yield* groupPoints(points.length, keyLength, `${field}.${design.list}`, (index, key) => {
      const point = points[index];
      if (Boolean(point.profitSharing) !== isCredited) return 0;
      if (followsInflation) key[0] = isLinked(index);
      if (isCredited) key[1] = point.technicalRate ?? 0;
      if (isCredited) key[2] = cededLevel(index);
      return lastYearOf(point);
    });
    placed += grouping.indices.length;
    const plan = {
      line,
      isCredited,
      hasFixedBenefits: true,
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
      opening: ({ reserve }, index) => ({
        index: 1,
        ...(isCredited && { bonus: 1, cededLevel: cededLevel(index), reserve, creditedRate: 0, dynamicLapse: 0 }),
      }),
    });
    for (const section of found) sections.push(isCredited ? yield* withCutOff(section, fund.horizon, field) : section);
  }
  return sections;
}
