import { LANES } from '../kernels/lanes.js';
import type { SimulationKernels } from '../kernels/simulation.js';
import type { MarketView } from '../models/dynamics/market-view.js';
import { shareOf } from './arithmetic.js';
import type { FundPlan } from './engine/fund-plan.js';
import type { SingleBond } from './fund/fund.js';
import { Account, addressOf } from './ledger.js';
import type { Scenario } from './scenario.js';

/** How bonds are held. The yearly steps see only a nominal and these figures for each unit of it. */
export interface BondStrategy {
  /** The share of the nominal that is redeemed each year, and reinvested at the longest maturity. */
  readonly redeemedShare: number;
  /** Lets a year pass, and sets `Account.MeanCoupon` and `Account.UnitValue`. */
  age(scenario: Scenario): void;
  /** Averages in the coupons of `Account.BondsBought`, which are already in the nominal. */
  buy(scenario: Scenario): void;
  /** The price of a unit of nominal, just after an allocation. */
  unitPrice(scenario: Scenario, path: number): number;
  afterCurveShock?(scenario: Scenario, before: MarketView): void;
}

function zeroPrice({ annuities }: MarketView, years: number, path: number): number {
  return years === 0 ? 1 : annuities[years * LANES + path] - annuities[(years - 1) * LANES + path];
}

function bondPrice(view: MarketView, years: number, coupon: number, path: number): number {
  return coupon * view.annuities[years * LANES + path] + zeroPrice(view, years, path);
}

export function parCoupon(view: MarketView, years: number, path: number): number {
  return (1 - zeroPrice(view, years, path)) / view.annuities[years * LANES + path];
}

function ladderPrice(view: MarketView, length: number, couponOf: (years: number) => number, path: number): number {
  let sum = 0;
  for (let years = 1; years <= length; years++) sum += bondPrice(view, years, couponOf(years), path);
  return sum / length;
}

class Ladder implements BondStrategy {
  readonly redeemedShare: number;

  constructor(
    private readonly kernels: SimulationKernels,
    private readonly length: number,
  ) {
    this.redeemedShare = 1 / length;
  }

  age({ accounts, coupons, view }: Scenario): void {
    this.kernels.rollLadder(
      coupons.byteOffset,
      view.annuities.byteOffset,
      this.length,
      addressOf(accounts, Account.UnitValue),
      addressOf(accounts, Account.MeanCoupon),
    );
  }

  buy({ accounts, coupons, view }: Scenario): void {
    this.kernels.blendLadder(
      coupons.byteOffset,
      view.annuities.byteOffset,
      this.length,
      addressOf(accounts, Account.BondsBought),
      addressOf(accounts, Account.BondNominal),
    );
  }

  unitPrice({ coupons, view }: Scenario, path: number): number {
    return ladderPrice(view, this.length, (years) => coupons[(years - 1) * LANES + path], path);
  }
}

/** Each year the bond is swapped, at equal value and with no gain, for a longer one whose coupon drifts as a ladder's. */
class RollingBond implements BondStrategy {
  readonly redeemedShare = 0;

  constructor(
    private readonly bond: SingleBond,
    private readonly ladderYears: number,
  ) {}

  age({ accounts, coupons, view }: Scenario): void {
    const { years } = this.bond;
    for (let path = 0; path < LANES; path++) {
      const paid = coupons[path];
      coupons[path] += (parCoupon(view, this.ladderYears, path) - paid) / this.ladderYears;
      accounts[Account.UnitValue + path] = bondPrice(view, years, coupons[path], path);
      const exchange = bondPrice(view, years - 1, paid, path) / accounts[Account.UnitValue + path];
      accounts[Account.BondNominal + path] *= exchange;
      accounts[Account.MeanCoupon + path] = paid / exchange;
    }
  }

  buy({ accounts, coupons, view }: Scenario): void {
    for (let path = 0; path < LANES; path++) {
      const weight = shareOf(accounts[Account.BondsBought + path], accounts[Account.BondNominal + path]);
      coupons[path] += weight * (parCoupon(view, this.bond.years, path) - coupons[path]);
    }
  }

  unitPrice({ coupons, view }: Scenario, path: number): number {
    return bondPrice(view, this.bond.years, coupons[path], path);
  }

  afterCurveShock(scenario: Scenario, before: MarketView): void {
    if (!this.bond.matchLadderShock) return;
    const { accounts, view } = scenario;
    const unshocked = { ...scenario, view: before };
    for (let path = 0; path < LANES; path++) {
      const ladderMove = ladderPrice(view, this.ladderYears, (years) => parCoupon(before, years, path), path);
      accounts[Account.BondNominal + path] *=
        (ladderMove * this.unitPrice(unshocked, path)) / this.unitPrice(scenario, path);
    }
  }
}

export function bondStrategyOf(kernels: SimulationKernels, { singleBond, ladderYears }: FundPlan): BondStrategy {
  return singleBond ? new RollingBond(singleBond, ladderYears) : new Ladder(kernels, ladderYears);
}
