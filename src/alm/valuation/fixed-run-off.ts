// Policies with fixed flows, rolled along the forward curve and valued under stresses each year. Nothing is simulated.
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Stress } from '../../core/stress.js';
import { atOnce, type Steps } from '../../core/turns.js';
import type { Fund } from '../fund/specification.js';
import { FLOW_COLUMNS } from '../products/fixed-flows.js';
import type { GivenLiability } from '../products/given/given-liability.js';
import { type CohortSlopes, type Cohorts, NO_LIFE_STRESS, type Section } from '../products/product.js';
import { PRODUCTS } from '../products/products.js';

type FixedList = 'annuities' | 'protection' | 'givenLiabilities';

/** Today's discount factors and forward price index, for each year from 0. */
interface Forwards {
  readonly prices: readonly number[];
  readonly inflation: readonly number[];
}

/** One section at the start of a year, in that date's money. */
interface FixedYear {
  readonly line: LineOfBusiness;
  readonly year: number;
  readonly flows: Readonly<Record<'benefits' | 'expenses' | 'premiums' | 'held' | 'earnedOutside', number>>;
  readonly given: readonly GivenLiability[];
  /** For each point, its value gross of reinsurance, and then what each treaty pays of it. Later bonuses are left out. */
  valuesUnder(stress?: Stress): Float64Array[];
}

interface Settings {
  readonly cededBenefits: readonly number[];
  readonly cededPremiums: readonly number[];
}

/** What indexation multiplies a cohort's amounts by. */
function indexOf({ terms, rows }: Cohorts, cohort: number, { prices, inflation }: Forwards, year: number): number {
  return terms.byInflation?.[cohort * rows]
    ? inflation[year]
    : terms.byInterest?.[cohort * rows]
      ? 1 / prices[year]
      : 1;
}

/** What one unit of each term is worth, in the value and then in each treaty's recoverables. */
function weightsOf(fund: Fund, { plan }: Section, cohorts: Cohorts, forwards: Forwards): CohortSlopes[] {
  const { prices, inflation } = forwards;
  const { rows, lastYears } = cohorts;
  const { cededBenefits, cededPremiums } = plan.settings as Settings;
  const setOf = (benefits: number, premiums: number, costs: number): CohortSlopes => {
    const terms = Object.fromEntries(FLOW_COLUMNS.map((name) => [name, new Float64Array(lastYears.length * rows)]));
    for (const [cohort, lastYear] of lastYears.entries()) {
      for (let year = 1; year <= lastYear && year < prices.length; year++) {
        const [at, start] = [cohort * rows + year, prices[year - 1] * indexOf(cohorts, cohort, forwards, year - 1)];
        terms.benefits[at] = benefits * prices[year] * indexOf(cohorts, cohort, forwards, year);
        terms.benefitsInAdvance[at] = benefits * start;
        terms.premiums[at] = -premiums * start;
        terms.commissions[at] = costs * start;
        terms.expenses[at] =
          costs *
          prices[fund.expenseTiming === 'advance' ? year - 1 : year] *
          (fund.expensesFollowInflation ? inflation[year - 1] : 1);
      }
    }
    return { terms, opening: {}, leavingNow: 0 };
  };
  return [setOf(1, 1, 1), ...cededBenefits.map((share, treaty) => setOf(share, cededPremiums[treaty], 0))];
}

/** Bonuses are taken as the policyholders' share of the forward rate, above the technical rate. */
function statesAfterYear(fund: Fund, cohorts: Cohorts, forwards: Forwards) {
  const { terms, rows, lastYears } = cohorts;
  const credited = fund.participationRate * (1 / forwards.prices[1] - 1);
  const bonusOf = (at: number): number =>
    terms.benefitValue[at] > 0
      ? (Math.max(0, credited - terms.guarantee[at]) * terms.reserve[at]) / terms.benefitValue[at]
      : 0;
  return {
    index: Float64Array.from(lastYears, (_, cohort) => indexOf(cohorts, cohort, forwards, 1)),
    bonus: Float64Array.from(lastYears, (_, cohort) => 1 + bonusOf(cohort * rows + 1)),
  };
}

function flowsOf({ plan, totals }: Section, { terms, rows, lastYears }: Cohorts, weights: CohortSlopes) {
  const worth = (name: string): number =>
    lastYears.reduce(
      (sum, _, cohort) => sum + terms[name][cohort * rows + 1] * weights.terms[name][cohort * rows + 1],
      0,
    );
  return {
    benefits: worth('benefits') + worth('benefitsInAdvance'),
    expenses: worth('expenses') + worth('commissions'),
    premiums: -worth('premiums'),
    held: totals.reserves,
    earnedOutside: plan.isOutside ? totals.premiums : 0,
  };
}

/** Each year until one list of a fund has run off. The horizon only ends a given best estimate. */
export function* fixedRunOff(today: Fund, list: FixedList, all: Forwards): Generator<FixedYear> {
  for (let [year, fund] = [0, today]; fund[list]?.length && year + 1 < all.prices.length; year++) {
    const from = (levels: readonly number[]): number[] => levels.slice(year).map((level) => level / levels[year]);
    const forwards = { prices: from(all.prices), inflation: from(all.inflation) };
    const priceIndex = fund.expensesFollowInflation ? forwards.inflation[1] : 1;
    const rolled: unknown[] = [];
    for (const section of atOnce(PRODUCTS[list].sectionsOf(fund, 'fund', []))) {
      const { plan, cohortsOf, pointSlopes, roll } = section as Required<Section>;
      const cohorts = atOnce(cohortsOf(NO_LIFE_STRESS));
      const weights = weightsOf(fund, section, cohorts, forwards);
      let under: ((stress?: Stress) => Steps<Float64Array[]>) | undefined;
      const given = list === 'givenLiabilities' ? (fund.givenLiabilities ?? []) : [];
      yield {
        line: plan.line,
        year,
        flows: flowsOf(section, cohorts, weights[0]),
        given: given.filter(({ lineOfBusiness = 'otherLife' }) => lineOfBusiness === plan.line),
        valuesUnder: (stress) => {
          under ??= atOnce(pointSlopes(NO_LIFE_STRESS, weights));
          return atOnce(under(stress));
        },
      };
      const passed = { stress: { kind: 'stress' }, priceIndex, unitPrices: [] } as const;
      atOnce(roll(passed, statesAfterYear(fund, cohorts, forwards), rolled));
    }
    fund = {
      ...fund,
      [list]: rolled.filter(Boolean),
      horizon: Math.max(1, fund.horizon - 1),
      valuationYear: fund.valuationYear === undefined ? undefined : fund.valuationYear + 1,
    };
  }
}
