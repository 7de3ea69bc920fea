// Life annuities on one life or two, whose deaths are independent.
import type { Stress } from '../../../core/stress.js';
import { OLDEST_AGE } from '../../fund/mortality.js';
import type { Fund } from '../../fund/specification.js';
import { DeathRateFinder, type Life } from '../death-rates.js';
import { Decrements } from '../decrements.js';
import { Flow, fixedFlowRules, levelOf, rolledTerms, traditionalSections } from '../fixed-flows.js';
import { PointChecks } from '../point-checks.js';
import { later, yearlyExpenses } from '../policy.js';
import type { NamedColumns, Product, RolledYear } from '../product.js';
import type { RunOff } from '../sums.js';
import { type Annuity, annuityFields } from './annuity.js';

const LIST = 'annuities';

function secondLife({ secondAge, secondSex, mortalityTable, seniority }: Annuity): Life | undefined {
  return secondAge === undefined ? undefined : { age: secondAge, sex: secondSex, mortalityTable, seniority };
}

function check(point: Annuity, checks: PointChecks): void {
  const { firstPaymentYear = 1, lastPaymentYear = Infinity, firstAlone = 0, secondAlone = 0 } = point;
  if (lastPaymentYear < firstPaymentYear)
    checks.inconsistent(
      'lastPaymentYear',
      `is ${lastPaymentYear}, before the first payment in year ${firstPaymentYear}`,
    );
  checks.expenses(point);
  checks.bonuses(point);
  checks.life(point, lastPaymentYear);
  const second = secondLife(point);
  if (!second) {
    const key = (['reversion', 'secondSex', 'firstAlone', 'secondAlone'] as const).find((name) => point[name]);
    if (key) checks.missing('secondAge', `${key} is given`);
    return;
  }
  if (point.reversion === undefined) checks.missing('reversion', 'a second life is given');
  if (firstAlone + secondAlone > 1 + 1e-12)
    checks.inconsistent('secondAlone', `is ${secondAlone}, which with firstAlone is more than the whole point`);
  checks.life(second, lastPaymentYear, ['secondAge', 'secondSex']);
}

function lastYearFinder(fund: Fund): (point: Annuity) => number {
  const deathRates = new DeathRateFinder(fund, LIST);
  return (point) => {
    const second = secondLife(point);
    const lifetime = Math.max(deathRates.of(point).lifetime, second ? deathRates.of(second).lifetime : 0);
    return Math.max(1, Math.min(lifetime, point.lastPaymentYear ?? Infinity));
  };
}

/** The payment at each date from 0, were everybody alive. */
function writePayments(point: Annuity, lastYear: number, into: Float64Array): void {
  const { firstPaymentYear = 1, lastPaymentYear = Infinity, indexation } = point;
  const growth = 1 + (typeof indexation === 'number' ? indexation : 0);
  into.fill(0, 0, lastYear + 1);
  for (let year = firstPaymentYear, amount = point.amount; year <= lastYear && year <= lastPaymentYear; year++) {
    into[year] = amount;
    amount *= growth;
  }
}

/** At each date, the value of the later payments for as long as one life lasts, or both. */
function writeValues(
  into: Float64Array,
  payments: Float64Array,
  lastYear: number,
  discount: number,
  deaths: Float64Array,
  others?: Float64Array,
): void {
  into[lastYear] = 0;
  for (let year = lastYear; year > 0; year--) {
    const survival = (1 - deaths[year]) * (others ? 1 - others[year] : 1);
    into[year - 1] = discount * survival * (payments[year] + into[year]);
  }
}

function runOffUnder(fund: Fund, points: readonly Annuity[], stresses: readonly Stress[]): RunOff {
  const decrements = new Decrements(fund, LIST, points.length, stresses);
  const lastYearOf = lastYearFinder(fund);
  const [payments, firstBasis, secondBasis, secondDeaths, onFirst, onSecond, onBoth] = Array.from(
    { length: 7 },
    () => new Float64Array(OLDEST_AGE + 2),
  );
  return (index, sums, start) => {
    const point = points[index];
    const { mortalityFactor = 1, technicalRate = 0, reversion = 0, firstAlone = 0, secondAlone = 0 } = point;
    const [lastYear, second, discount] = [lastYearOf(point), secondLife(point), 1 / (1 + technicalRate)];
    const paying = Math.min(lastYear, point.lastPaymentYear ?? lastYear);
    const { deaths, expenseFactor, inflation } = decrements.find(point, index, paying, false);
    writePayments(point, lastYear, payments);
    // A stress changes who survives, but not the basis of their reserves.
    const { reserveMortalityFactor = mortalityFactor } = point;
    decrements.findDeaths(firstBasis, point, reserveMortalityFactor, paying);
    writeValues(onFirst, payments, paying, discount, firstBasis);
    if (second) {
      decrements.findDeaths(secondBasis, second, reserveMortalityFactor, paying);
      decrements.findDeaths(secondDeaths, second, mortalityFactor, paying, index);
      writeValues(onSecond, payments, paying, discount, secondBasis);
      writeValues(onBoth, payments, paying, discount, firstBasis, secondBasis);
    }
    // The shares in which the first life is alive, the second is, and both are.
    let first = second ? 1 - secondAlone : 1;
    let other = second ? 1 - firstAlone : 0;
    let both = second ? 1 - firstAlone - secondAlone : 0;
    const dueToday = payments[0] * (first + reversion * (other - both));
    let cost = yearlyExpenses(point) * expenseFactor;
    sums.totals.expenses += cost;
    sums.add(start + Flow.Length + Flow.BenefitsInAdvance, dueToday);
    for (let date = 0, row = start; ; date++) {
      const later = first * onFirst[date] + (second ? reversion * (other * onSecond[date] - both * onBoth[date]) : 0);
      sums.add(row + Flow.Reserve, date === 0 ? dueToday + later : later);
      if (date === 0) sums.totals.reserves += dueToday + later;
      else if (point.profitSharing) sums.add(row + Flow.BenefitValue, later);
      if (date === paying) return;
      const year = date + 1;
      row += Flow.Length;
      sums.add(row + Flow.Expenses, cost * (first + other - both));
      cost *= 1 + inflation;
      first *= 1 - deaths[year];
      if (second) {
        other *= 1 - secondDeaths[year];
        both *= (1 - deaths[year]) * (1 - secondDeaths[year]);
      }
      sums.add(row + Flow.Benefits, payments[year] * (first + reversion * (other - both)));
    }
  };
}

function roller(fund: Fund, points: readonly Annuity[], { stress, priceIndex }: RolledYear, states: NamedColumns) {
  const decrements = new Decrements(fund, LIST, points.length, [stress]);
  const lastYearOf = lastYearFinder(fund);
  const secondDeaths = new Float64Array(2);
  return (index: number, cohort: number): Annuity | undefined => {
    const point = points[index];
    if (lastYearOf(point) === 1) return undefined;
    const { firstPaymentYear = 1, indexation, reversion = 0, firstAlone = 0, secondAlone = 0 } = point;
    const second = secondLife(point);
    const firstLives = 1 - decrements.find(point, index, 1, false).deaths[1];
    if (second) decrements.findDeaths(secondDeaths, second, point.mortalityFactor ?? 1, 1, index);
    const secondLives = second ? 1 - secondDeaths[1] : 0;
    const [first, other] = [(1 - secondAlone) * firstLives, (1 - firstAlone) * secondLives];
    const both = Math.max(0, 1 - firstAlone - secondAlone) * firstLives * secondLives;
    const inForce = first + other - both;
    if (!(inForce > 0)) return undefined;
    const growth = (1 + (typeof indexation === 'number' ? indexation : 0)) ** Math.max(0, 2 - firstPaymentYear);
    const { lapseFactor: _, ...aged }: Annuity & { lapseFactor?: number } = decrements.aged(
      point,
      index,
      inForce,
      priceIndex,
    );
    const rolled = {
      ...aged,
      ...rolledTerms(point, aged, states, cohort),
      amount: point.amount * inForce * growth * levelOf(states, cohort),
      firstPaymentYear: Math.max(1, firstPaymentYear - 1),
      lastPaymentYear: later(point.lastPaymentYear, (year) => year - 1),
      ...{
        secondAge: undefined,
        secondSex: undefined,
        reversion: undefined,
        firstAlone: undefined,
        secondAlone: undefined,
      },
    };
    // A life that has reached the end of its table has no later age.
    if (!second || secondLives === 0) return rolled;
    const secondAge = (point.secondAge as number) + 1;
    if (firstLives === 0) return { ...rolled, age: secondAge, sex: point.secondSex, amount: rolled.amount * reversion };
    const alone = { firstAlone: Math.max(0, first - both) / inForce, secondAlone: Math.max(0, other - both) / inForce };
    return { ...rolled, secondAge, secondSex: point.secondSex, reversion, ...alone };
  };
}

/** The fund's `annuities`. */
export const annuities: Product = {
  input: { pointFields: annuityFields },
  *sectionsOf(fund, field) {
    const points = fund.annuities ?? [];
    const checks = new PointChecks(fund, LIST, field);
    yield* checks.each(points, (point) => check(point, checks));
    return yield* traditionalSections(fund, field, {
      list: LIST,
      points,
      lastYearOf: lastYearFinder(fund),
      followsInflation: ({ indexation }) => indexation === 'inflation',
      neverLapses: true,
      runOffUnder: (stresses) => runOffUnder(fund, points, stresses),
      roller: (year, states) => roller(fund, points, year, states),
    });
  },
  rulesOf: fixedFlowRules,
};
