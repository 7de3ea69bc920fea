// Unit-linked policies. Their units and fees add up into one cohort, and their floors into the pools of floor-bands.ts.
import type { Stress } from '../../../core/stress.js';
import type { Steps } from '../../../core/turns.js';
import { unitFundsOf } from '../../assets/unit-fund.js';
import type { Fund } from '../../fund/specification.js';
import { paidOutEarly } from '../cut-off.js';
import { Decrements } from '../decrements.js';
import { PointChecks } from '../point-checks.js';
import { later, surrenderChargeIn, yearlyExpenses } from '../policy.js';
import type { Product, RolledYear, Section } from '../product.js';
import { groupPoints, summedSection } from '../summed-section.js';
import type { RunOff } from '../sums.js';
import { type FloorBands, floorBands, moneynessOf } from './floor-bands.js';
import { accountOf, byUnitFund, checkMix, mixFinder } from './mix.js';
import { payFloor, payUnits } from './unit-linked.formula.generated.js';
import { type UnitLinkedPoint, unitLinkedFields } from './unit-point.js';

const LIST = 'unitLinked';

/** A row has the expenses, and then each of these for every unit fund. */
const BY_FUND = ['held', 'paid', 'commissions', 'redeemed', 'paidEarly'];

type Points = readonly UnitLinkedPoint[];

function lastYearOf({ horizon }: Fund, { term = horizon }: UnitLinkedPoint): number {
  return Math.min(term, horizon);
}

function check(point: UnitLinkedPoint, checks: PointChecks): void {
  const { fund } = checks;
  if (point.maturityFloor) {
    if (point.term === undefined) checks.missing('term', 'a maturity floor is given');
    if (point.term > fund.horizon)
      checks.inconsistent(
        'term',
        `is ${point.term}, so the fund's horizon of ${fund.horizon} would cut off its maturity floor`,
      );
  }
  if (point.deathFloor && point.age === undefined) checks.missing('age', 'a death floor is given');
  checkMix(point, checks);
  checks.expenses(point);
  checks.lapses(point);
  checks.life(point, lastYearOf(fund, point));
}

function unitsUnder(fund: Fund, points: Points, stresses: readonly Stress[]): RunOff {
  const decrements = new Decrements(fund, LIST, points.length, stresses);
  const [mixOf, funds] = [mixFinder(fund), unitFundsOf(fund).length];
  const [held, paid, commissions, redeemed, paidEarly, width] = [0, 1, 2, 3, 4, 5].map((place) => 1 + place * funds);
  return (index, sums, start) => {
    const point = points[index];
    const { account, fee = 0, commission = 0, deathFloor = 0 } = point;
    const [lastYear, shares] = [lastYearOf(fund, point), mixOf(point)];
    const { deaths, lapses, mass, withdrawals, expenseFactor, inflation } = decrements.find(point, index, lastYear);
    let cost = yearlyExpenses(point) * expenseFactor;
    const { totals } = sums;
    totals.expenses += cost;
    totals.unitExpenses += cost;
    totals.capitalAtRisk += Math.max(0, deathFloor - account);
    for (let at = 0; at < funds; at++) {
      totals.units[at] += account * shares[at];
      sums.add(start + width + redeemed + at, mass * account * shares[at]);
      sums.add(start + width + paidEarly + at, mass * account * shares[at] * (1 - surrenderChargeIn(point, 1)));
    }
    let inForce = 1 - mass;
    let units = account * inForce;
    for (let year = 1, row = start + width; year <= lastYear; year++, row += width) {
      sums.add(row, inForce * cost);
      cost *= 1 + inflation;
      const afterFee = units * (1 - fee);
      // Nobody lapses in the last year.
      const surrendered = year < lastYear ? (1 - deaths[year]) * (1 - (1 - lapses[year]) * (1 - withdrawals)) : 0;
      const left = year < lastYear ? afterFee * (1 - deaths[year] - surrendered) : 0;
      const benefits = afterFee - left - afterFee * surrendered * surrenderChargeIn(point, year);
      for (let at = 0; at < funds; at++) {
        if (shares[at] === 0) continue;
        sums.add(row + held + at, left * shares[at]);
        sums.add(row + paid + at, benefits * shares[at]);
        sums.add(row + commissions + at, units * commission * shares[at]);
      }
      inForce *= (1 - deaths[year]) * (1 - lapses[year]);
      units = left;
    }
  };
}

/** A row has the floor, and then the units that it covers in each unit fund. */
function floorsUnder(fund: Fund, points: Points, bands: FloorBands, stresses: readonly Stress[], rows: number): RunOff {
  const decrements = new Decrements(fund, LIST, points.length, stresses);
  const [mixOf, width] = [mixFinder(fund), 1 + unitFundsOf(fund).length];
  return (index, sums) => {
    const point = points[index];
    const { fee = 0, rollUp = 0, deathFloor = 0, maturityFloor = 0 } = point;
    const [lastYear, shares] = [lastYearOf(fund, point), mixOf(point)];
    const { deaths, lapses, mass, withdrawals } = decrements.find(point, index, lastYear);
    const [today, yearly] = moneynessOf(point);
    const onDeath = today + Math.log(deathFloor);
    let [kept, account, rolledUp] = [1 - mass, point.account, 1];
    const addClaims = (year: number, share: number, floor: number, moneyness: number): void => {
      const row = (bands.poolOf(index, year, moneyness) * rows + year) * width;
      sums.add(row, share * floor * rolledUp);
      for (let at = 1; at < width; at++) sums.add(row + at, share * account * shares[at - 1]);
    };
    for (let year = 1; year <= lastYear; year++) {
      account *= 1 - fee;
      rolledUp *= 1 + rollUp;
      if (deathFloor > 0) addClaims(year, kept * deaths[year], deathFloor, onDeath + year * yearly);
      kept *= 1 - deaths[year];
      if (year < lastYear) kept *= (1 - lapses[year]) * (1 - withdrawals);
    }
    if (maturityFloor > 0)
      addClaims(lastYear, kept, maturityFloor, today + Math.log(maturityFloor) + lastYear * yearly);
  };
}

/** Policies that outlast the horizon are paid out there, and lose their death floors, fees and expenses. */
function* cutOffOf(fund: Fund, points: Points, field: string): Steps<string | undefined> {
  const cuts = `${field}.horizon, ${fund.horizon}, cuts off the`;
  const floors = yield* paidOutEarly(fund, LIST, points, ({ deathFloor = 0 }) => deathFloor);
  if (floors)
    return `${cuts} death floors and fees of ${LIST} while ${floors} of those floors are in force. Lengthen it.`;
  const accounts = yield* paidOutEarly(fund, LIST, points, ({ account }) => account);
  return (
    accounts && `${cuts} fees and expenses of ${LIST} while ${accounts} of the accounts are in force. Lengthen it.`
  );
}

function roller(fund: Fund, points: Points, { stress, priceIndex, unitPrices }: RolledYear) {
  const decrements = new Decrements(fund, LIST, points.length, [stress]);
  const mixOf = mixFinder(fund);
  return (index: number): UnitLinkedPoint | undefined => {
    const point = points[index];
    if (point.term === 1 || decrements.deathRates.of(point).lifetime === 1) return undefined;
    const { deaths, lapses, mass, withdrawals } = decrements.find(point, index, 1);
    const inForce = (1 - mass) * (1 - deaths[1]) * (1 - lapses[1]);
    const kept = inForce * (1 - withdrawals);
    const values = Array.from(
      mixOf(point),
      (share, at) => kept * point.account * (1 - (point.fee ?? 0)) * share * unitPrices[at],
    );
    const rolledUp = (floor: number): number => kept * floor * (1 + (point.rollUp ?? 0));
    return {
      ...decrements.aged(point, index, inForce, priceIndex),
      ...accountOf(fund, point, values),
      term: later(point.term, (years) => years - 1),
      deathFloor: later(point.deathFloor, rolledUp),
      maturityFloor: later(point.maturityFloor, rolledUp),
    };
  };
}

function* sectionsOf(fund: Fund, field: string): Steps<Section[]> {
  const points = fund.unitLinked ?? [];
  const checks = new PointChecks(fund, LIST, field);
  yield* checks.each(points, (point) => check(point, checks));
  const common = { list: LIST, size: points.length, horizon: fund.horizon, unitFunds: unitFundsOf(fund).length };
  const settings = {
    expensesInAdvance: fund.expenseTiming === 'advance',
    expensesFollowInflation: Boolean(fund.expensesFollowInflation),
  };
  const units = yield* summedSection({
    ...common,
    plan: { line: 'unitLinked', isCredited: false, settings, cutOff: yield* cutOffOf(fund, points, field) },
    grouping: yield* groupPoints(points.length, 0, `${field}.${LIST}`, (index) => lastYearOf(fund, points[index])),
    columns: ['expenses', ...BY_FUND.flatMap((name) => byUnitFund(fund, name))],
    runOffUnder: (stresses) => unitsUnder(fund, points, stresses),
    roller: (year) => roller(fund, points, year),
  });
  const bands = yield* floorBands(fund, points, `${field}.${LIST}`);
  const floors = yield* summedSection({
    ...common,
    plan: { line: 'unitLinked', isCredited: false, settings: {}, parameters: 'floors' },
    grouping: { ...bands, cohortOf: new Int32Array(bands.indices.length), longest: [] },
    columns: ['floor', ...byUnitFund(fund, 'covered')],
    runOffUnder: (stresses, rows) => floorsUnder(fund, points, bands, stresses, rows),
  });
  return [...units, ...floors];
}

/** The fund's `unitLinked`. */
export const unitLinked: Product = {
  input: { pointFields: unitLinkedFields },
  sectionsOf,
  rulesOf: ({ parameters }) => ({ payClaims: parameters === 'floors' ? payFloor : payUnits }),
};
