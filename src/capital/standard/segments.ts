// Each fund's lines of business as the risk margin sees them: their flows, and their life losses in each year.
import { sectionsOf, totalIn, totalOf, unitsHeld } from '../../alm/door.js';
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Curve } from '../../curves/curve.js';
import { discountFactor } from '../../curves/rates.js';
import { LIFE_SHOCKS, type LifeShockName } from '../../standard-formula/named-losses.js';
import type { ValuedFund } from './business-figures.js';
import { FIXED_LISTS, type FixedRisks, fixedRisksOf, noFixedRisks } from './fixed-risks.js';
import { coverOf, type GrossAndNet, lossesOver, lossToday, plus } from './line-losses.js';
import { DRIVER_OF, type Drivers, driversOf, flowsFrom, shareOf, subModuleShare, type YearlyFlows } from './run-off.js';
import type { ShockedInputs, ShockedValuation } from './shocked-valuation.js';

export interface Segment {
  readonly fund: number;
  readonly line: LineOfBusiness;
  /** They go on past the horizon, for as long as any segment does. */
  readonly flows: YearlyFlows;
  readonly drivers: Drivers;
  readonly fixed: FixedRisks;
  /** For each year from 0. */
  readonly losses: Readonly<Record<LifeShockName, readonly GrossAndNet[]>>;
  readonly discretionaryBenefits: readonly number[];
  /** For operational risk. Empty but for the unit-linked line. */
  readonly unitExpenses: readonly number[];
}

export interface SegmentBasis extends ShockedInputs {
  readonly curve: Curve;
  /** Whether savings with few premiums follow their best estimate, as a savings fund's do by default. */
  readonly isDefault: boolean;
}

function simulatedFlows({ fund, rows }: ValuedFund, line: LineOfBusiness, length: number): YearlyFlows {
  const years = rows.years[line] ?? [];
  const units = line === 'unitLinked' ? totalOf(unitsHeld(fund), (value) => value) : 0;
  const today = units + totalOf(sectionsOf(fund), ({ plan, totals }) => (plan.line === line ? totals.reserves : 0));
  return flowsFrom(length, (name, year) => {
    if (year >= years.length) return 0;
    return name !== 'held' ? years[year][name].value : year === 0 ? today : years[year - 1].reserve.value;
  });
}

/** As the engine has them: all later flows are paid at the closing. */
function closedAt(horizon: number, flows: YearlyFlows, length: number): YearlyFlows {
  return flowsFrom(length, (name, year) => {
    if (year >= horizon) return 0;
    return name !== 'held' && year === horizon - 1
      ? totalOf(flows[name].slice(year), Number)
      : (flows[name][year] ?? 0);
  });
}

/** How the part of a line that has no fixed flows runs off. */
interface Rest {
  /** False where the fixed flows are all of the line's policies. */
  readonly hasPolicies: boolean;
  readonly reserveYears: number;
  shareIn(name: LifeShockName, year: number): number;
}

/** Savings and units lose margins on their reserves. Others may have none, and lose a share of what they have still to pay. */
function restOf(own: ValuedFund, line: LineOfBusiness, whole: Drivers, flows: YearlyFlows, basis: SegmentBasis): Rest {
  const isOther = (list: string): boolean => ![...FIXED_LISTS, 'costs', 'reinsurance'].includes(list);
  const hasPolicies =
    (line === 'unitLinked' && unitsHeld(own.fund).length > 0) ||
    sectionsOf(own.fund).some(({ list, plan }) => plan.line === line && isOther(list));
  const drivers = hasPolicies ? driversOf(flows, basis.curve, basis.rules) : whole;
  const isSavings = hasPolicies && (line === 'withProfit' || line === 'unitLinked');
  const weight = isSavings && line === 'withProfit' && basis.isDefault ? subModuleShare(drivers) : 1;
  return {
    hasPolicies,
    reserveYears: hasPolicies ? drivers.reserveYears[0] : 0,
    shareIn: (name, year) =>
      weight * shareOf(drivers[isSavings || name === 'expense' ? DRIVER_OF[name] : 'outgo'], year) +
      (1 - weight) * shareOf(drivers.bestEstimate, year),
  };
}

/** Given liabilities bring their own. The others follow the line's simulated expenses. */
function unitExpensesOf(
  { fund }: ValuedFund,
  { expenses }: YearlyFlows,
  { spentOutside }: FixedRisks,
  curve: Curve,
): number[] {
  const modelled = Math.max(0, totalIn(fund, 'unitExpenses') - (spentOutside[0] ?? 0));
  return expenses.map(
    (_, year) => (spentOutside[year] ?? 0) + (modelled * shareOf(expenses, year)) / discountFactor(curve, year),
  );
}

function segmentOf(
  own: ValuedFund,
  line: LineOfBusiness,
  fixed: FixedRisks,
  length: number,
  { runs }: ShockedValuation,
  basis: SegmentBasis,
): Omit<Segment, 'fund'> {
  const [simulated, closed] = [simulatedFlows(own, line, length), closedAt(own.fund.horizon, fixed.flows, length)];
  const open = flowsFrom(length, (name, year) => fixed.flows[name][year] ?? 0);
  const gap = flowsFrom(length, (name, year) => simulated[name][year] - closed[name][year]);
  const flows = flowsFrom(length, (name, year) => gap[name][year] + open[name][year]);
  const [drivers, fixedDrivers] = [flows, open].map((one) => driversOf(one, basis.curve, basis.rules));
  // The sample's error can leave less than nothing. Only benefits may truly be negative, through switches.
  const others = flowsFrom(length, (name, year) => Math.max(name === 'benefits' ? -Infinity : 0, gap[name][year]));
  const rest = restOf(own, line, drivers, others, basis);
  const years = [...flows.held.keys()];
  const losses = LIFE_SHOCKS.map((name) => {
    const run = runs.get(name) ?? [0, 0];
    const [today, cover] = [lossToday(own, line, run), coverOf(own, line, run)];
    const isAlone = !rest.hasPolicies && !(name === 'expense' && own.fund.costs);
    const lossIn = lossesOver(plus(today, cover(0)), fixed.losses[name], isAlone, (year) => rest.shareIn(name, year));
    return [name, years.map((year) => plus(lossIn(year), -cover(year)))];
  });
  // Bonuses accrue on the reserves, as the margins that a mass lapse takes do.
  const part = rest.reserveYears > 0 ? rest.reserveYears / (rest.reserveYears + fixedDrivers.reserveYears[0]) : 0;
  const discretionary = own.value.lines[line]?.discretionaryBenefits.value ?? 0;
  const discretionaryBenefits = years.map(
    (year) =>
      discretionary * (part * rest.shareIn('massLapse', year) + (1 - part) * shareOf(fixedDrivers.reserveYears, year)),
  );
  const unitExpenses = line === 'unitLinked' ? unitExpensesOf(own, flows, fixed, basis.curve) : [];
  return { line, flows, drivers, fixed, losses: Object.fromEntries(losses), discretionaryBenefits, unitExpenses };
}

// One calculation may want several margins from a valuation, and this is the costly part of each.
const known = /* @__PURE__ */ new WeakMap<ShockedValuation, ReturnType<typeof fixedRisksOf>[]>();

/** For a valuation in detail. */
export function segmentsOf(valuation: ShockedValuation, basis: SegmentBasis): Segment[] {
  const { byFund, plan } = valuation;
  const fixed =
    known.get(valuation) ?? byFund.map(({ fund }) => fixedRisksOf(fund, basis.market, basis.curve, basis.rules));
  known.set(valuation, fixed);
  const length = Math.max(
    plan.market.years,
    ...fixed.flatMap((lines) => Object.values(lines).map(({ flows }) => flows.held.length)),
  );
  return byFund.flatMap((own, fund) =>
    (Object.keys(own.rows.lines) as LineOfBusiness[]).map((line) => ({
      fund,
      ...segmentOf(own, line, fixed[fund][line] ?? noFixedRisks(own.fund), length, valuation, basis),
    })),
  );
}

export function wholeFlows(segments: readonly Segment[]): YearlyFlows {
  return flowsFrom(segments[0].flows.held.length, (name, year) => totalOf(segments, ({ flows }) => flows[name][year]));
}
