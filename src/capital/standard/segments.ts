// Each fund's lines of business as the risk margin sees them: their own life losses, and how those run off.
import { sectionsOf, totalOf, unitsHeld } from '../../alm/door.js';
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Curve } from '../../curves/curve.js';
import type { FundFigures } from '../../standard-formula/economic-position.js';
import { bothBases, type LifeShockName } from '../../standard-formula/named-losses.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { fallIn, type ShockRuns, type ValuedFund } from './business-figures.js';
import {
  DRIVER_OF,
  type Drivers,
  driversOf,
  type LossShares,
  savingsFlows,
  shareOf,
  type YearlyFlows,
} from './run-off.js';
import type { ShockedValuation } from './shocked-valuation.js';

export interface Segment {
  readonly fund: number;
  readonly line: LineOfBusiness;
  readonly flows: YearlyFlows;
  readonly drivers: Drivers;
  /** As if it were an undertaking of its own. */
  readonly figures: FundFigures;
}

function flowsOf({ fund, rows }: ValuedFund, line: LineOfBusiness, horizon: number): YearlyFlows {
  const years = rows.years[line] ?? [];
  const [benefits, expenses, premiums, reserves] = (['benefits', 'expenses', 'premiums', 'reserve'] as const).map(
    (name) => Array.from({ length: horizon }, (_, year) => years[year]?.[name].value ?? 0),
  );
  const units = line === 'unitLinked' ? totalOf(unitsHeld(fund), (value) => value) : 0;
  const today = units + totalOf(sectionsOf(fund), ({ plan, totals }) => (plan.line === line ? totals.reserves : 0));
  return {
    benefits,
    expenses,
    premiums,
    held: [today, ...reserves.slice(0, -1).map((reserve, year) => (year + 1 < years.length ? reserve : 0))],
  };
}

/** The business that shares profit has whatever the other lines leave of the fund's loss. */
function figuresOf({ rows, value }: ValuedFund, line: LineOfBusiness, runs: ShockRuns): FundFigures {
  const lossIn = (own: LineOfBusiness, run: readonly number[]): number =>
    -fallIn(rows, run, ({ netEstimates }) => netEstimates[own]);
  const others = (Object.keys(rows.lines) as LineOfBusiness[]).filter((other) => other !== line);
  const losses = [...runs].map(([name, run]) => {
    if (line !== 'withProfit') return [name, lossIn(line, run)];
    const net = fallIn(rows, run, ({ ownFunds }) => ownFunds) - totalOf(others, (other) => lossIn(other, run));
    return [name, { net, gross: net + fallIn(rows, run, ({ discretionary }) => discretionary) }];
  });
  const bestEstimate = value.lines[line]?.bestEstimate.value ?? 0;
  const volumes = { unitLinkedPremiums: 0, nonLifePremiums: 0, unitLinkedExpenses: 0, capitalAtRisk: 0 };
  return {
    ...{ assets: 0, bookNetAssets: 0, profitSharingReserve: 0, premiums: 0 },
    bestEstimate,
    discretionaryBenefits: value.lines[line]?.discretionaryBenefits.value ?? 0,
    losses: Object.fromEntries(losses),
    business: {
      ...volumes,
      bestEstimates: line === 'withProfit' ? {} : { [line]: bestEstimate },
      recoverables: {},
      charges: {},
      reinsurers: [],
    },
  };
}

export function segmentsOf(valuation: ShockedValuation, curve: Curve, rules: RuleSet): Segment[] {
  const { byFund, runs, plan, moments } = valuation;
  if (byFund[0].rows.shocks.length === 0) {
    const flows = savingsFlows(valuation, curve);
    return [
      {
        fund: 0,
        line: 'withProfit',
        flows,
        drivers: driversOf(flows, curve, rules),
        figures: valuation.figuresAt([...moments.means]),
      },
    ];
  }
  return byFund.flatMap((own, fund) =>
    (Object.keys(own.rows.lines) as LineOfBusiness[]).map((line) => {
      const flows = flowsOf(own, line, plan.market.years);
      return { fund, line, flows, drivers: driversOf(flows, curve, rules), figures: figuresOf(own, line, runs) };
    }),
  );
}

export function wholeDrivers(segments: readonly Segment[], curve: Curve, rules: RuleSet): Drivers {
  const [benefits, expenses, premiums, held] = (['benefits', 'expenses', 'premiums', 'held'] as const).map((name) =>
    segments[0].flows[name].map((_, year) => totalOf(segments, ({ flows }) => flows[name][year])),
  );
  return driversOf({ benefits, expenses, premiums, held }, curve, rules);
}

/** Savings and units lose margins on their reserves. Other lines may have none, and lose a share of what they have still to pay. */
function driverOf({ line, drivers }: Segment, name: LifeShockName): readonly number[] {
  return drivers[line === 'withProfit' || line === 'unitLinked' || name === 'expense' ? DRIVER_OF[name] : 'outgo'];
}

/** Each segment's part of a loss runs off by its own driver. */
export function lossSharesOf(segments: readonly Segment[]): LossShares {
  return (name, year) => {
    const own = segments.map(({ figures }) => Math.max(0, bothBases(figures.losses[name]).net));
    const weights = own.some(Boolean) ? own : segments.map(({ drivers }) => Math.max(0, drivers.outgo[0]));
    if (segments.length === 1) return shareOf(driverOf(segments[0], name), year);
    const total = totalOf(weights, (weight) => weight);
    return total > 0
      ? totalOf([...segments.entries()], ([at, segment]) => weights[at] * shareOf(driverOf(segment, name), year)) /
          total
      : 0;
  };
}
