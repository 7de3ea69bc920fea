import { shareOf } from '../core/arithmetic.js';
import { LANES } from '../kernels/lanes.js';
import type { SimulationKernels } from '../kernels/simulation.js';
import type { MarketView } from '../models/market-view.js';
import type { SingleBond } from './fund.js';
import type { FundPlan } from './fund-plan.js';
import type { Flows, Ledger } from './ledger.js';

/** How bonds are held. The yearly steps see only a nominal and these figures for each unit of it. */
export interface BondStrategy {
  /** The share of the nominal that is redeemed each year, and reinvested at the longest maturity. */
  readonly redeemedShare: number;
  /** Sets the coupons of a holding bought at par. */
  open(ledger: Ledger, view: MarketView): void;
  /** Lets a year pass, and sets `flows.meanCoupon` and `flows.unitValue`. */
  age(ledger: Ledger, view: MarketView, flows: Flows): void;
  /** Averages in the coupons of `flows.bondsBought`, which are already in the nominal. */
  buy(ledger: Ledger, view: MarketView, flows: Flows): void;
  /** The price of a unit of nominal, just after an allocation. */
  unitPrice(ledger: Ledger, view: MarketView, path: number): number;
  afterCurveShock?(ledger: Ledger, before: MarketView, after: MarketView): void;
}

function zeroPrice({ annuities }: MarketView, years: number, path: number): number {
  return years === 0 ? 1 : annuities[years * LANES + path] - annuities[(years - 1) * LANES + path];
}

function bondPrice(view: MarketView, years: number, coupon: number, path: number): number {
  return coupon * view.annuities[years * LANES + path] + zeroPrice(view, years, path);
}

function parCoupon(view: MarketView, years: number, path: number): number {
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

  open({ coupons }: Ledger, view: MarketView): void {
    for (let years = 1; years <= this.length; years++) {
      for (let path = 0; path < LANES; path++) coupons[(years - 1) * LANES + path] = parCoupon(view, years, path);
    }
  }

  age({ coupons }: Ledger, { annuities }: MarketView, { unitValue, meanCoupon }: Flows): void {
    this.kernels.rollLadder(
      coupons.byteOffset,
      annuities.byteOffset,
      this.length,
      unitValue.byteOffset,
      meanCoupon.byteOffset,
    );
  }

  buy({ coupons, bondNominal }: Ledger, { annuities }: MarketView, { bondsBought }: Flows): void {
    this.kernels.blendLadder(
      coupons.byteOffset,
      annuities.byteOffset,
      this.length,
      bondsBought.byteOffset,
      bondNominal.byteOffset,
    );
  }

  unitPrice({ coupons }: Ledger, view: MarketView, path: number): number {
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

  open({ coupons }: Ledger, view: MarketView): void {
    for (let path = 0; path < LANES; path++) coupons[path] = parCoupon(view, this.bond.years, path);
  }

  age({ coupons, bondNominal }: Ledger, view: MarketView, { unitValue, meanCoupon }: Flows): void {
    const { years } = this.bond;
    for (let path = 0; path < LANES; path++) {
      const paid = coupons[path];
      coupons[path] += (parCoupon(view, this.ladderYears, path) - paid) / this.ladderYears;
      unitValue[path] = bondPrice(view, years, coupons[path], path);
      const exchange = bondPrice(view, years - 1, paid, path) / unitValue[path];
      bondNominal[path] *= exchange;
      meanCoupon[path] = paid / exchange;
    }
  }

  buy({ coupons, bondNominal }: Ledger, view: MarketView, { bondsBought }: Flows): void {
    for (let path = 0; path < LANES; path++) {
      const weight = shareOf(bondsBought[path], bondNominal[path]);
      coupons[path] += weight * (parCoupon(view, this.bond.years, path) - coupons[path]);
    }
  }

  unitPrice({ coupons }: Ledger, view: MarketView, path: number): number {
    return bondPrice(view, this.bond.years, coupons[path], path);
  }

  afterCurveShock(ledger: Ledger, before: MarketView, after: MarketView): void {
    if (!this.bond.matchLadderShock) return;
    for (let path = 0; path < LANES; path++) {
      const ladderMove = ladderPrice(after, this.ladderYears, (years) => parCoupon(before, years, path), path);
      ledger.bondNominal[path] *=
        (ladderMove * this.unitPrice(ledger, before, path)) / this.unitPrice(ledger, after, path);
    }
  }
}

export function bondStrategyOf(kernels: SimulationKernels, { singleBond, ladderYears }: FundPlan): BondStrategy {
  return singleBond ? new RollingBond(singleBond, ladderYears) : new Ladder(kernels, ladderYears);
}
