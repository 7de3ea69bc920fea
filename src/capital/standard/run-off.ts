// How the reference undertaking's risks run off, from the yearly means of the central valuation.
import { outputIndex, readYearlyMeans } from '../../alm/door.js';
import type { Curve } from '../../curves/curve.js';
import { discountFactor } from '../../curves/rates.js';
import type { FundFigures, ReferenceCharges } from '../../standard-formula/economic-position.js';
import type { CounterpartyExposure } from '../../standard-formula/modules/counterparty.js';
import type { BusinessVolumes } from '../../standard-formula/modules/operational.js';
import { LIFE_SHOCKS, type LifeShockName, scaledLoss } from '../../standard-formula/named-losses.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import type { ShockedValuation } from './shocked-valuation.js';

/** Each list has an amount for the start of every year from today, in that date's money. */
export interface Drivers {
  readonly bestEstimate: readonly number[];
  readonly reserves: readonly number[];
  /** The value of the benefits and expenses still to be paid. Unlike the best estimate, no premium offsets it. */
  readonly outgo: readonly number[];
  /** The value of each later year's reserve. Margins and the cost of guarantees accrue on it. */
  readonly reserveYears: readonly number[];
  /** The same, with each year counted once for every year until then, as a lasting change of exits builds up. */
  readonly agedReserveYears: readonly number[];
  /** The value of the extra expenses under the expense shock. */
  readonly extraExpenses: readonly number[];
  /** Of the year just ended, and so 0 today. */
  readonly premiums: readonly number[];
  /** The value of future premiums, as a share of today's `outgo`. */
  readonly premiumShare: number;
}

/** Some business's flows in each year from 1, and its reserves and units at the start of each, all deflated. */
export interface YearlyFlows {
  readonly benefits: readonly number[];
  readonly expenses: readonly number[];
  readonly premiums: readonly number[];
  readonly held: readonly number[];
}

export function flowsFrom(length: number, of: (name: keyof YearlyFlows, year: number) => number): YearlyFlows {
  const [benefits, expenses, premiums, held] = (['benefits', 'expenses', 'premiums', 'held'] as const).map((name) =>
    Array.from({ length }, (_, year) => of(name, year)),
  );
  return { benefits, expenses, premiums, held };
}

/** For a fund of savings alone. */
export function savingsFlows({ moments, plan }: ShockedValuation, curve: Curve): YearlyFlows {
  const { years, cashFlows } = readYearlyMeans(moments, outputIndex(plan).yearly, plan.market.years);
  const [benefits, expenses, premiums] = (['benefits', 'expenses', 'premiums'] as const).map((name) =>
    cashFlows.map((flows) => flows[name].value),
  );
  const reserves = [
    plan.funds[0].accounts.mathematicalReserve - plan.liabilities[0].leavingNow,
    ...years.map(({ mathematicalReserve }) => mathematicalReserve.value),
  ];
  return { benefits, expenses, premiums, held: reserves.map((reserve, year) => reserve * discountFactor(curve, year)) };
}

export function driversOf({ benefits, expenses, premiums, held }: YearlyFlows, curve: Curve, rules: RuleSet): Drivers {
  const prices = benefits.map((_, year) => discountFactor(curve, year));
  const remaining = (values: readonly number[], weight = (_years: number) => 1): number[] =>
    prices.map((price, year) => values.slice(year).reduce((sum, value, i) => sum + value * weight(i + 1), 0) / price);
  const paid = benefits.map((benefit, year) => benefit + expenses[year]);
  const outgo = remaining(paid);
  const { level, inflation } = rules.life.expense;
  return {
    bestEstimate: remaining(paid.map((amount, year) => amount - premiums[year])),
    reserves: held.map((reserve, year) => reserve / prices[year]),
    outgo,
    reserveYears: remaining(held),
    agedReserveYears: remaining(held, (years) => years),
    extraExpenses: remaining(expenses, (years) => (1 + level) * (1 + inflation) ** years - 1),
    premiums: prices.map((price, year) => (year === 0 ? 0 : premiums[year - 1] / price)),
    premiumShare: outgo[0] > 0 ? remaining(premiums)[0] / outgo[0] : 0,
  };
}

/** Of today's amount. Nothing is left of a driver that starts at 0. */
export function shareOf(driver: readonly number[], year: number): number {
  return year === 0 ? 1 : driver[0] > 0 ? Math.max(0, driver[year] / driver[0]) : 0;
}

/** A shock that strikes once costs a share of all later margins. A lasting one takes more of each as time passes. */
export const DRIVER_OF = {
  massLapse: 'reserveYears',
  catastrophe: 'reserveYears',
  lapseUp: 'agedReserveYears',
  lapseDown: 'agedReserveYears',
  mortality: 'agedReserveYears',
  longevity: 'agedReserveYears',
  expense: 'extraExpenses',
} as const satisfies Record<LifeShockName, keyof Drivers>;

/** Premiums make the best estimate grow while the risks do not. The change is gradual, so that the margin has no jump. */
export const PREMIUM_SHARES = { harmless: 0.15, decisive: 0.3 };

/** The default weight of the run-off by sub-module for savings. The rest is in proportion to their best estimate. */
export function subModuleShare({ bestEstimate, premiumShare }: Drivers): number {
  const { harmless, decisive } = PREMIUM_SHARES;
  return bestEstimate[0] > 0 ? Math.min(1, Math.max(0, (premiumShare - harmless) / (decisive - harmless))) : 1;
}

/** The figures that the reference undertaking's SCR needs at the start of a later year, for a savings fund. */
export function figuresIn(year: number, today: FundFigures, drivers: Drivers): FundFigures {
  const losses = LIFE_SHOCKS.filter((name) => today.losses[name] !== undefined).map((name) => [
    name,
    scaledLoss(today.losses[name], shareOf(drivers[DRIVER_OF[name]], year)),
  ]);
  const sharing = shareOf(drivers.reserveYears, year);
  return {
    ...today,
    bestEstimate: drivers.bestEstimate[year],
    discretionaryBenefits: sharing * today.discretionaryBenefits,
    profitSharingReserve: sharing * today.profitSharingReserve,
    premiums: drivers.premiums[year],
    losses: Object.fromEntries(losses),
  };
}

/** For a treaty. */
export function scaledExposure(exposure: CounterpartyExposure, share: number): CounterpartyExposure {
  const { recoverables = 0, riskMitigation = 0, collateral = 0 } = exposure.reinsurance ?? {};
  const amounts = {
    recoverables: share * recoverables,
    riskMitigation: share * riskMitigation,
    collateral: share * collateral,
  };
  return { ...exposure, reinsurance: { ...exposure.reinsurance, ...amounts } };
}

function scaledVolumes({ life, unitLinked = 0, nonLife = 0 }: BusinessVolumes, share: number): BusinessVolumes {
  return { life: share * life, unitLinked: share * unitLinked, nonLife: share * nonLife };
}

/** Nothing tells how the charges that were given run off, so they all keep one share of today's. */
export function scaledCharges(charges: ReferenceCharges, share: number): ReferenceCharges {
  const { operational, ...losses } = charges;
  // One that is absent must stay so: a 0 would take the place of the funds' own.
  const scaled = Object.entries(losses).map(([name, loss]) => [
    name,
    loss === undefined ? loss : scaledLoss(loss, share),
  ]);
  return {
    ...Object.fromEntries(scaled),
    operational:
      typeof operational === 'object'
        ? {
            premiums: scaledVolumes(operational.premiums, share),
            previousPremiums: scaledVolumes(operational.previousPremiums, share),
            unitLinkedExpenses: operational.unitLinkedExpenses && share * operational.unitLinkedExpenses,
          }
        : operational && share * operational,
  };
}
