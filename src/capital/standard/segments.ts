// Each fund's lines of business as the risk margin sees them: their flows, and their life losses in each year.
import { sectionsOf, totalOf, unitsHeld } from '../../alm/door.js';
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Curve } from '../../curves/curve.js';
import { LIFE_SHOCKS, type LifeShockName } from '../../standard-formula/named-losses.js';
import { fallIn, type ValuedFund } from './business-figures.js';
import { FIXED_LISTS, type FixedRisks, fixedRisksOf, noFixedRisks } from './fixed-risks.js';
import { DRIVER_OF, type Drivers, driversOf, flowsFrom, shareOf, subModuleShare, type YearlyFlows } from './run-off.js';
import type { ShockedInputs, ShockedValuation } from './shocked-valuation.js';

export interface GrossAndNet {
  readonly gross: number;
  readonly net: number;
}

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

/** The business that shares profit has whatever the other lines leave of the fund's loss. */
function lossToday({ rows }: ValuedFund, line: LineOfBusiness, run: readonly number[]): GrossAndNet {
  const lossIn = (own: LineOfBusiness): number => -fallIn(rows, run, ({ netEstimates }) => netEstimates[own]);
  if (line !== 'withProfit') return { gross: lossIn(line), net: lossIn(line) };
  const others = (Object.keys(rows.lines) as LineOfBusiness[]).filter((other) => other !== line);
  const net = fallIn(rows, run, ({ ownFunds }) => ownFunds) - totalOf(others, lossIn);
  return { net, gross: net + fallIn(rows, run, ({ discretionary }) => discretionary) };
}

/** What a line's mass-lapse covers take off a loss in each year. None is renewed. */
function coverOf({ fund, rows }: ValuedFund, line: LineOfBusiness, run: readonly number[]): (year: number) => number {
  const isOwn = sectionsOf(fund).some(({ list, plan }) => list === 'reinsurance' && plan.line === line);
  return (year) =>
    totalOf([...((isOwn && fund.reinsurance) || []).entries()], ([at, treaty]) =>
      treaty.kind === 'massLapseCover' && year < (treaty.years ?? 1)
        ? -fallIn(rows, run, ({ treaties }) => treaties[at])
        : 0,
    );
}

/** A loss that starts near 0 says little about the sample's scale, so this share of its peak is added on both sides. */
const STEADYING = 0.05;

/**
 * The fixed flows' losses are scaled to today's simulated one, or only ever down where other policies may explain the
 * gap. What is left of today's runs off by `restShare`.
 */
function lossesOver(
  today: GrossAndNet,
  fixed: readonly number[],
  isAlone: boolean,
  restShare: (year: number) => number,
): (year: number) => GrossAndNet {
  const [first, steady] = [fixed[0] ?? 0, STEADYING * Math.max(0, ...fixed)];
  const ratio = steady > 0 ? (Math.max(0, today.gross) + steady) / (first + steady) : 0;
  const scale = isAlone ? ratio : Math.min(1, ratio);
  const kept = today.gross > 0 ? Math.min(1, Math.max(0, today.net / today.gross)) : 1;
  return (year) => {
    const [own, share] = [scale * (fixed[year] ?? 0), restShare(year)];
    return {
      gross: own + (today.gross - scale * first) * share,
      net: kept * own + (today.net - kept * scale * first) * share,
    };
  };
}

function segmentOf(
  own: ValuedFund,
  line: LineOfBusiness,
  fixed: FixedRisks,
  length: number,
  { runs }: ShockedValuation,
  { curve, rules, isDefault }: SegmentBasis,
): Omit<Segment, 'fund'> {
  const [simulated, closed] = [simulatedFlows(own, line, length), closedAt(own.fund.horizon, fixed.flows, length)];
  const flows = flowsFrom(
    length,
    (name, year) => simulated[name][year] - closed[name][year] + (fixed.flows[name][year] ?? 0),
  );
  const drivers = driversOf(flows, curve, rules);
  const isFixed = (list: string): boolean => [...FIXED_LISTS, 'costs', 'reinsurance'].includes(list);
  const hasAccounts =
    line === 'unitLinked'
      ? unitsHeld(own.fund).length > 0
      : sectionsOf(own.fund).some(({ list, plan }) => plan.line === line && !isFixed(list));
  const others = flowsFrom(length, (name, year) =>
    Math.max(name === 'benefits' ? -Infinity : 0, simulated[name][year] - closed[name][year]),
  );
  const rest = hasAccounts ? driversOf(others, curve, rules) : drivers;
  const weight = line === 'withProfit' && isDefault ? subModuleShare(rest) : 1;
  const blended = (driver: readonly number[], year: number): number =>
    weight * shareOf(driver, year) + (1 - weight) * shareOf(rest.bestEstimate, year);
  const years = [...flows.held.keys()];
  const losses = LIFE_SHOCKS.map((name) => {
    const run = runs.get(name) ?? [0, 0];
    const [{ gross, net }, cover] = [lossToday(own, line, run), coverOf(own, line, run)];
    const restShare = (year: number): number =>
      hasAccounts
        ? blended(rest[DRIVER_OF[name]], year)
        : shareOf(rest[name === 'expense' ? 'extraExpenses' : 'outgo'], year);
    const isAlone = !hasAccounts && !(name === 'expense' && own.fund.costs);
    const lossIn = lossesOver({ gross: gross + cover(0), net: net + cover(0) }, fixed.losses[name], isAlone, restShare);
    return [
      name,
      years.map(lossIn).map((loss, year) => ({ gross: loss.gross - cover(year), net: loss.net - cover(year) })),
    ];
  });
  const discretionary = own.value.lines[line]?.discretionaryBenefits.value ?? 0;
  const accounts = hasAccounts && drivers.reserveYears[0] > 0 ? rest.reserveYears[0] / drivers.reserveYears[0] : 0;
  const fixedYears = driversOf(
    flowsFrom(length, (name, year) => fixed.flows[name][year] ?? 0),
    curve,
    rules,
  ).reserveYears;
  const discretionaryBenefits = years.map(
    (year) =>
      discretionary * (accounts * blended(rest.reserveYears, year) + (1 - accounts) * shareOf(fixedYears, year)),
  );
  return { line, flows, drivers, fixed, losses: Object.fromEntries(losses), discretionaryBenefits };
}

/** For a valuation in detail. */
export function segmentsOf(valuation: ShockedValuation, basis: SegmentBasis): Segment[] {
  const { byFund, plan } = valuation;
  const fixed = byFund.map(({ fund }) => fixedRisksOf(fund, basis.market, basis.curve, basis.rules));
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
