// Business that is modelled elsewhere. A life stress moves it in proportion to the standard shock whose effect is given.
import { list } from '../../../core/checks.js';
import { InputError } from '../../../core/errors.js';
import { LINES_OF_BUSINESS } from '../../../core/lines-of-business.js';
import type { Stress } from '../../../core/stress.js';
import type { Steps } from '../../../core/turns.js';
import { sumOf } from '../../../formula/arithmetic.formula.js';
import { LIFE_SHOCKS, type LifeShockName } from '../../../standard-formula/named-losses.js';
import { eu2026Rules } from '../../../standard-formula/rules/rule-sets.js';
import type { Fund } from '../../fund/specification.js';
import { lifeChanges } from '../decrements.js';
import { FLOW_COLUMNS, Flow, fixedFlowRules, fixedFlowSettings } from '../fixed-flows.js';
import { PointChecks } from '../point-checks.js';
import { later } from '../policy.js';
import type { NamedColumns, Product, RolledYear, Section } from '../product.js';
import { groupPoints, summedSection } from '../summed-section.js';
import type { RunOff } from '../sums.js';
import { type GivenLiability, givenLiabilitySchema, marketShockNames } from './given-liability.js';

const LIST = 'givenLiabilities';

type Points = readonly GivenLiability[];
type Sizes = Readonly<Record<LifeShockName, number>>;

function check(point: GivenLiability, checks: PointChecks): void {
  const { cashFlows, losses = {} } = point;
  if (point.lineOfBusiness === 'unitLinked' && point.expenses === undefined)
    checks.missing('expenses', 'the operational risk of unit-linked business is a share of them');
  if (point.lineOfBusiness !== 'unitLinked' && point.expenses)
    checks.inconsistent('expenses', "are given, but count only in the unit-linked line's operational risk");
  if (!cashFlows) {
    if (point.bestEstimate === undefined) checks.missing('cashFlows', 'there is no bestEstimate either');
    if (point.duration === undefined)
      checks.missing('duration', 'the risk margin and later years need to know how it runs off');
    if (point.shockedCashFlows) checks.missing('cashFlows', 'shockedCashFlows are given');
    return;
  }
  for (const key of ['bestEstimate', 'duration'] as const)
    if (point[key] !== undefined) checks.inconsistent(key, 'is given beside cashFlows');
  for (const [name, shocked] of Object.entries(point.shockedCashFlows ?? {}))
    if (shocked && shocked.length < cashFlows.length)
      checks.inconsistent(
        `shockedCashFlows.${name}`,
        `ends in year ${shocked.length}, before the cashFlows, which would count as a gain. Write 0 for none`,
      );
  const simulated = [...LIFE_SHOCKS, 'interestUp', 'interestDown'].find((name) => name in losses);
  if (simulated)
    checks.inconsistent(`losses.${simulated}`, 'is given, but follows from cashFlows and shockedCashFlows');
}

/** How many of each standard shock some stresses amount to, for the point at an index. */
function sizeFinder(stresses: readonly Stress[], size: number): (index: number) => Sizes {
  const { mortality, longevity, catastrophe, lapse, expense } = eu2026Rules.life;
  const changes = lifeChanges(stresses, LIST, size);
  return (index) => {
    const own = changes.filter(({ touched }) => touched?.[index] !== 0);
    const total = (of: (change: (typeof changes)[number]) => number): number => sumOf(own.map(of));
    if (own.some(({ trend }) => trend !== 0)) {
      const problem = `touches ${LIST}[${index}], whose effect under a trend is not known. Leave it out with points`;
      throw new InputError('inconsistent', 'stress.mortality.trend', problem);
    }
    // Each mass lapse takes its share of those that the last one left.
    const lapsed = own.reduce((gone, { mass, isPaidUp }) => (isPaidUp ? gone : gone + (1 - gone) * mass), 0);
    return {
      mortality: total(({ relative }) => Math.max(relative, 0) / mortality),
      longevity: total(({ relative }) => Math.max(-relative, 0) / longevity),
      catastrophe: total(({ firstYear }) => firstYear / catastrophe),
      lapseUp: total(({ lapses }) => Math.max(lapses, 0) / lapse.up),
      lapseDown: total(({ lapses }) => Math.max(-lapses, 0) / lapse.down),
      massLapse: lapsed / lapse.mass,
      expense: total(({ expenses, inflation }) => (expenses / expense.level + inflation / expense.inflation) / 2),
    };
  };
}

function lastYearOf({ horizon }: Fund, { cashFlows, shockedCashFlows = {}, duration }: GivenLiability): number {
  if (!cashFlows) return duration === 1 ? 1 : horizon;
  return Math.max(...[cashFlows, ...Object.values(shockedCashFlows)].map(({ length }) => length));
}

/** The share of the liability that is left after each year from 0. */
function remainingShares(fund: Fund, point: GivenLiability): number[] {
  const { cashFlows, duration = 1 } = point;
  const lastYear = lastYearOf(fund, point);
  const sizes = cashFlows?.map(Math.abs) ?? [];
  return Array.from({ length: lastYear + 1 }, (_, year) => {
    if (year === 0 || year === lastYear) return Number(year === 0);
    return cashFlows ? sumOf(sizes.slice(year)) / (sumOf(sizes) || 1) : (1 - 1 / duration) ** year;
  });
}

function reserveOf({ reserve, cashFlows = [], bestEstimate = sumOf(cashFlows) }: GivenLiability): number {
  return reserve ?? Math.max(0, bestEstimate);
}

function stressedEstimate({ bestEstimate = 0, losses = {} }: GivenLiability, sizes: Sizes): number {
  return bestEstimate + sumOf(LIFE_SHOCKS.map((name) => sizes[name] * (losses[name] ?? 0)));
}

/** For each year from 1. A best estimate's are before its interest. */
function flowsOf(fund: Fund, point: GivenLiability, sizes: Sizes): number[] {
  const { cashFlows, shockedCashFlows = {} } = point;
  const shares = remainingShares(fund, point);
  return shares.slice(1).map((left, at) => {
    if (!cashFlows) return stressedEstimate(point, sizes) * (shares[at] - left);
    const central = cashFlows[at] ?? 0;
    const changeUnder = (name: LifeShockName): number =>
      shockedCashFlows[name] ? (shockedCashFlows[name][at] ?? 0) - central : 0;
    return central + sumOf(LIFE_SHOCKS.map((name) => sizes[name] * changeUnder(name)));
  });
}

function runOffUnder(fund: Fund, points: Points, stresses: readonly Stress[]): RunOff {
  const sizesOf = sizeFinder(stresses, points.length);
  return (index, sums, start) => {
    const point = points[index];
    sums.totals.reserves += reserveOf(point);
    sums.totals.premiums += point.premiums ?? 0;
    sums.totals.unitExpenses += point.expenses ?? 0;
    sums.totals.capitalAtRisk += point.capitalAtRisk ?? 0;
    for (const [year, left] of remainingShares(fund, point).entries())
      sums.add(start + year * Flow.Length + Flow.Reserve, reserveOf(point) * left);
    for (const [at, amount] of flowsOf(fund, point, sizesOf(index)).entries())
      sums.add(start + (at + 1) * Flow.Length + Flow.Benefits, amount);
  };
}

/** They run off as the liabilities do. */
function marketLosses(fund: Fund, points: Points): Record<string, number[]> {
  const years = Array.from({ length: fund.horizon }, (_, year) => year);
  const named = marketShockNames().filter((name) => points.some(({ losses = {} }) => name in losses));
  const lossesUnder = (name: string): number[] => {
    const each = points.map((point) =>
      remainingShares(fund, point).map((left) => left * (point.losses?.[name as 'spread'] ?? 0)),
    );
    return years.map((year) => sumOf(each.map((own) => own[year] ?? 0)));
  };
  return Object.fromEntries(named.map((name) => [name, lossesUnder(name)]));
}

function roller(fund: Fund, points: Points, { stress }: RolledYear, states: NamedColumns) {
  const sizesOf = sizeFinder([stress], points.length);
  return (index: number, cohort: number): GivenLiability | undefined => {
    const point = points[index];
    if (lastYearOf(fund, point) === 1) return undefined;
    const scaled = (amount: number): number => amount * remainingShares(fund, point)[1] * states.index[cohort];
    const each = <Value>(byName: object | undefined, change: (value: Value) => Value) =>
      byName && Object.fromEntries(Object.entries(byName).map(([name, value]) => [name, change(value)]));
    const common = {
      ...point,
      reserve: scaled(reserveOf(point)),
      losses: each(point.losses, scaled),
      premiums: later(point.premiums, scaled),
      expenses: later(point.expenses, scaled),
      capitalAtRisk: later(point.capitalAtRisk, scaled),
    };
    const { cashFlows } = point;
    if (!cashFlows) return { ...common, bestEstimate: scaled(stressedEstimate(point, sizesOf(index))) };
    const stressed = flowsOf(fund, point, sizesOf(index));
    const shifted = (own: readonly number[]): readonly number[] =>
      stressed.map((amount, at) => amount + (own[at] ?? 0) - (cashFlows[at] ?? 0)).slice(1);
    return { ...common, cashFlows: stressed.slice(1), shockedCashFlows: each(point.shockedCashFlows, shifted) };
  };
}

function* sectionsOf(fund: Fund, field: string): Steps<Section[]> {
  const points = fund.givenLiabilities ?? [];
  const checks = new PointChecks(fund, LIST, field);
  yield* checks.each(points, (point) => check(point, checks));
  const sections: Section[] = [];
  for (const line of LINES_OF_BUSINESS) {
    const isOwn = ({ lineOfBusiness = 'otherLife' }: GivenLiability): boolean => lineOfBusiness === line;
    const grouping = yield* groupPoints(points.length, 1, `${field}.${LIST}`, (index, key) => {
      key[0] = Number(!points[index].cashFlows);
      return isOwn(points[index]) ? lastYearOf(fund, points[index]) : 0;
    });
    const settings = { ...fixedFlowSettings(fund, LIST), byInflation: 0 };
    const found = yield* summedSection({
      plan: {
        line,
        isCredited: false,
        isOutside: true,
        hasFixedBenefits: true,
        settings,
        losses: marketLosses(fund, points.filter(isOwn)),
      },
      list: LIST,
      size: points.length,
      horizon: fund.horizon,
      grouping,
      columns: FLOW_COLUMNS,
      runOffUnder: (stresses) => runOffUnder(fund, points, stresses),
      fixedTerms: (index) => ({ byInterest: Number(!points[index].cashFlows) }),
      opening: () => ({ index: 1 }),
      roller: (year, states) => roller(fund, points, year, states),
    });
    sections.push(...found);
  }
  return sections;
}

/** The fund's `givenLiabilities`. */
export const givenLiabilities: Product = {
  input: { schema: () => list(givenLiabilitySchema(), 0, 1000) },
  sectionsOf,
  rulesOf: fixedFlowRules,
};
