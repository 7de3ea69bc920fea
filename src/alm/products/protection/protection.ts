// Term, loan, endowment and whole-life assurance.
import type { Stress } from '../../../core/stress.js';
import { OLDEST_AGE } from '../../fund/mortality.js';
import type { Fund } from '../../fund/specification.js';
import { DeathRateFinder } from '../death-rates.js';
import { Decrements } from '../decrements.js';
import { Flow, fixedFlowRules, levelOf, retainedShare, rolledTerms, traditionalSections } from '../fixed-flows.js';
import { PointChecks } from '../point-checks.js';
import { later, withoutFirstYear, yearlyExpenses } from '../policy.js';
import type { NamedColumns, Product, RolledYear } from '../product.js';
import type { RunOff } from '../sums.js';
import { type ProtectionPoint, protectionFields } from './protection-point.js';

const LIST = 'protection';

function check(point: ProtectionPoint, checks: PointChecks): void {
  if (point.term === undefined) {
    if (point.loanRate !== undefined) checks.missing('term', 'the cover is that of a loan');
    if (point.maturityBenefit) checks.missing('term', 'a maturity benefit is given');
  }
  if (point.surrenderValues && point.surrenderShare !== undefined)
    checks.inconsistent('surrenderShare', 'is given beside surrenderValues');
  const endsEarly = (point.boundary ?? Infinity) < (point.term ?? Infinity);
  const saves = point.maturityBenefit || point.term === undefined;
  if (endsEarly && saves && !point.surrenderValues && point.surrenderShare === undefined)
    checks.missing(
      'surrenderShare',
      'the boundary would hand the reserve of an endowment or whole-life policy to the shareholders. Give it, even as 0, or surrenderValues',
    );
  if (point.deathBenefit === undefined && point.maturityBenefit === undefined)
    checks.missing('deathBenefit', 'there is no maturity benefit either');
  checks.expenses(point);
  checks.bonuses(point);
  checks.lapses(point);
  checks.life(point, point.term ?? Infinity);
}

/** The yearly instalment that repays a loan of 1. */
function instalment(rate: number, years: number): number {
  if (rate === 0) return 1 / years;
  // By repeated squaring, which is several times faster than the power operator.
  let grown = 1;
  for (let left = years, factor = 1 + rate; left > 0; left >>= 1, factor *= factor) if (left & 1) grown *= factor;
  return (rate * grown) / (grown - 1);
}

/** One point's contract at each date from 0, for a point that is whole, on the basis of its reserve. */
class Contract {
  readonly cover = new Float64Array(OLDEST_AGE + 2);
  readonly reserves = new Float64Array(OLDEST_AGE + 2);
  readonly surrenderValues = new Float64Array(OLDEST_AGE + 2);
  /** The value of the benefits alone. */
  readonly benefitValues = new Float64Array(OLDEST_AGE + 2);

  write(point: ProtectionPoint, deaths: Float64Array, term: number): void {
    const { cover, reserves, surrenderValues, benefitValues } = this;
    const {
      deathBenefit = 0,
      loanRate,
      premium = 0,
      premiumYears = term,
      surrenderShare = 0,
      surrenderValues: given,
    } = point;
    const loanDiscount = 1 / (1 + (loanRate ?? 0));
    const repaid = loanRate === undefined ? 0 : deathBenefit * instalment(loanRate, point.term as number);
    // A loan's balance is the value of its later instalments, some of which may fall after the table's last age.
    let balance = loanRate === undefined ? deathBenefit : 0;
    for (let year = point.term ?? 0; year > term; year--) balance = (balance + repaid) * loanDiscount;
    const discount = 1 / (1 + (point.technicalRate ?? 0));
    const net = premium * (1 - (point.premiumLoading ?? 0));
    let benefits = point.maturityBenefit ?? 0;
    let premiums = 0;
    for (let date = term - 1; date >= 0; date--) {
      const death = deaths[date + 1];
      const surviving = discount * (1 - death);
      balance = (balance + repaid) * loanDiscount;
      cover[date + 1] = balance;
      benefits = discount * death * balance + surviving * benefits;
      premiums = (date < premiumYears ? net : 0) + surviving * premiums;
      const reserve = benefits > premiums ? benefits - premiums : 0;
      const value = given ? given[date < given.length ? date : given.length - 1] : surrenderShare * reserve;
      benefitValues[date] = benefits;
      surrenderValues[date] = value;
      // biome-ignore lint/complexity/useMathMinMax: its checks for NaN would be the slowest part of this loop
      reserves[date] = reserve > value ? reserve : value;
    }
    reserves[term] = 0;
    surrenderValues[term] = point.maturityBenefit ?? 0;
  }

  /**
   * Mixes in a share of policies that are made paid-up today, with the benefits that their reserve buys. Returns the
   * share of the benefits that it buys.
   */
  makePaidUp(share: number, term: number): number {
    const { cover, reserves, surrenderValues, benefitValues } = this;
    const bought = benefitValues[0] > 0 ? Math.min(1, reserves[0] / benefitValues[0]) : 0;
    for (let date = 1; date <= term; date++) {
      cover[date] *= 1 - share + share * bought;
      const reserve = date < term ? bought * benefitValues[date] : 0;
      const value =
        date < term
          ? reserve * (reserves[date] > 0 ? surrenderValues[date] / reserves[date] : 0)
          : bought * surrenderValues[date];
      benefitValues[date] *= 1 - share + share * bought;
      reserves[date] += share * (reserve - reserves[date]);
      surrenderValues[date] += share * (value - surrenderValues[date]);
    }
    return bought;
  }
}

function termOf(point: ProtectionPoint, deathRates: DeathRateFinder): number {
  return Math.min(deathRates.of(point).lifetime, point.term ?? Infinity);
}

function runOffUnder(fund: Fund, points: readonly ProtectionPoint[], stresses: readonly Stress[]): RunOff {
  const decrements = new Decrements(fund, LIST, points.length, stresses);
  const [retained, contract] = [retainedShare(fund, LIST), new Contract()];
  const { deaths, lapses } = decrements;
  const { cover, reserves, surrenderValues, benefitValues } = contract;
  // A stress changes who dies, but not the basis of the reserves.
  const [isStressed, ownBasis] = [stresses.some(({ mortality }) => mortality), new Float64Array(OLDEST_AGE + 2)];
  return (index, sums, start) => {
    const point = points[index];
    const term = termOf(point, decrements.deathRates);
    const { premiumYears = term, premiumCommission = 0, boundary = term, profitSharing } = point;
    const lastYear = Math.min(boundary, term);
    const { mass, inflation, expenseFactor } = decrements.find(point, index, term);
    const basis = isStressed || point.reserveMortalityFactor !== undefined ? ownBasis : deaths;
    if (basis !== deaths)
      decrements.findDeaths(basis, point, point.reserveMortalityFactor ?? point.mortalityFactor ?? 1, term);
    contract.write(point, basis, term);
    let premium = premiumYears > 0 ? (point.premium ?? 0) : 0;
    let cost = yearlyExpenses(point) * expenseFactor;
    const { totals } = sums;
    totals.reserves += reserves[0];
    totals.premiums += premium;
    totals.expenses += cost;
    totals.capitalAtRisk += cover[1] > reserves[0] ? retained * (cover[1] - reserves[0]) : 0;
    sums.add(start + Flow.Reserve, reserves[0]);
    if (mass !== 0) sums.add(start + Flow.Length + Flow.BenefitsInAdvance, mass * surrenderValues[0]);
    if (decrements.paidUp !== 0 && premium > 0) {
      // A policy whose reserve buys nothing simply ends.
      if (contract.makePaidUp(decrements.paidUp, term) === 0) cost *= 1 - decrements.paidUp;
      premium *= 1 - decrements.paidUp;
    }
    let inForce = 1 - mass;
    for (let year = 1, row = start + Flow.Length; year <= lastYear; year++, row += Flow.Length) {
      if (year <= premiumYears) {
        sums.add(row + Flow.Premiums, inForce * premium);
        if (premiumCommission > 0) sums.add(row + Flow.Commissions, inForce * premium * premiumCommission);
      }
      sums.add(row + Flow.Expenses, inForce * cost);
      cost *= 1 + inflation;
      const death = deaths[year];
      // In the last year all who are left leave, with the maturity benefit or, at a boundary, their surrender value.
      const lapse = year < lastYear ? lapses[year] : 1;
      const leaving = inForce * (1 - death) * lapse;
      sums.add(row + Flow.Benefits, inForce * death * cover[year] + leaving * surrenderValues[year]);
      inForce *= (1 - death) * (1 - lapse);
      if (profitSharing && point.surrenderShare && year < term)
        sums.add(
          row + Flow.BonusSurrenders,
          leaving * (point.surrenderShare * benefitValues[year] - surrenderValues[year]),
        );
      if (year === lastYear) break;
      sums.add(row + Flow.Reserve, inForce * reserves[year]);
      if (profitSharing) sums.add(row + Flow.BenefitValue, inForce * benefitValues[year]);
    }
  };
}

function roller(
  fund: Fund,
  points: readonly ProtectionPoint[],
  { stress, priceIndex }: RolledYear,
  states: NamedColumns,
) {
  const decrements = new Decrements(fund, LIST, points.length, [stress]);
  return (index: number, cohort: number): ProtectionPoint | undefined => {
    const point = points[index];
    if (termOf(point, decrements.deathRates) === 1 || point.boundary === 1) return undefined;
    const { mass, deaths, lapses } = decrements.find(point, index, 1);
    const inForce = (1 - mass) * (1 - deaths[1]) * (1 - lapses[1]);
    const scaled = (amount: number): number => amount * inForce * levelOf(states, cohort);
    const { loanRate, term } = point;
    const balance = loanRate === undefined ? 1 : 1 + loanRate - instalment(loanRate, term as number);
    const aged = decrements.aged(point, index, inForce, priceIndex);
    return {
      ...aged,
      ...rolledTerms(point, aged, states, cohort),
      term: later(term, (years) => years - 1),
      boundary: later(point.boundary, (years) => years - 1),
      premiumYears: later(point.premiumYears, (years) => Math.max(0, years - 1)),
      deathBenefit: later(point.deathBenefit, (amount) => scaled(amount) * balance),
      maturityBenefit: later(point.maturityBenefit, scaled),
      premium: later(point.premium, (amount) => amount * inForce),
      surrenderValues: later(point.surrenderValues, (values) => withoutFirstYear(values).map(scaled)),
    };
  };
}

/** The fund's `protection`. */
export const protection: Product = {
  input: { pointFields: protectionFields },
  *sectionsOf(fund, field) {
    const points = fund.protection ?? [];
    const checks = new PointChecks(fund, LIST, field);
    yield* checks.each(points, (point) => check(point, checks));
    const deathRates = new DeathRateFinder(fund, LIST);
    return yield* traditionalSections(fund, field, {
      list: LIST,
      points,
      lastYearOf: (point) => Math.min(termOf(point, deathRates), point.boundary ?? Infinity),
      runOffUnder: (stresses) => runOffUnder(fund, points, stresses),
      roller: (year, states) => roller(fund, points, year, states),
    });
  },
  rulesOf: fixedFlowRules,
};
