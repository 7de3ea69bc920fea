// What an instrument pays along yearly paths. It is cut into single payments, each of which is known on some date,
// so the closed form on that date gives its amount and no payoff is written a second time.
import { paymentSchedule } from '../curves/schedule.js';
import type { Instrument } from '../models/pricing/instruments.js';
import { SAME_DATE } from '../models/pricing/pricer.js';
import type { PricingBasis } from '../models/pricing/pricing-basis.js';
import { rateLegs, swapOptionsOf } from '../models/pricing/rate-legs.js';
import { type MarketPaths, valuesOnStates } from './states.js';

interface SinglePayment {
  readonly instrument: Instrument;
  /** When its amount is known. */
  readonly fixed: number;
  readonly paid: number;
}

function bond(maturity: number, notional = 1): Instrument {
  return { kind: 'zeroCouponBond', maturity, notional };
}

/** Options are settled in cash at expiry. Cash and the indices pay nothing until they are sold. */
function paymentsOf(instrument: Instrument, basis: PricingBasis): SinglePayment[] {
  switch (instrument.kind) {
    case 'cashAccount':
    case 'indexHolding':
      return [{ instrument, fixed: Infinity, paid: Infinity }];
    case 'indexOption':
    case 'bondOption':
    case 'swaption':
      return [{ instrument, fixed: instrument.expiry, paid: instrument.expiry }];
    case 'zeroCouponBond':
    case 'couponBond':
      return rateLegs(instrument, basis.logPrices).flows.map(({ time, amount }) => ({
        instrument: bond(time, amount * instrument.notional),
        fixed: Math.floor(time + SAME_DATE),
        paid: time,
      }));
    case 'interestRateSwap':
      return paymentSchedule(instrument.start, instrument.maturity, instrument.paymentsPerYear).map(
        ({ time }, i, all) => {
          const start = i === 0 ? instrument.start : all[i - 1].time;
          return { instrument: { ...instrument, start, maturity: time }, fixed: start, paid: time };
        },
      );
    default:
      return swapOptionsOf(instrument).map(({ sign, expiry, payments: [{ time }] }) => {
        const { strike, notional } = instrument;
        const kind = sign > 0 ? 'caplet' : 'floorlet';
        return { instrument: { kind, start: expiry, maturity: time, strike, notional }, fixed: expiry, paid: time };
      });
  }
}

/**
 * Hands `receive` what is paid at the end of each year up to `horizon`, on every path. What is still to come is sold
 * at the horizon. A payment within a year is carried to its end at the forward rate of the date that fixed it.
 */
function eachCashFlow(
  instrument: Instrument,
  paths: MarketPaths,
  horizon: number,
  field: string,
  receive: (year: number, amounts: Float64Array) => void,
): void {
  const valuesOn = (year: number, part: Instrument): Float64Array =>
    valuesOnStates(part, paths.basis, paths.statesOn(year, field), field);
  for (const { instrument: part, fixed, paid } of paymentsOf(instrument, paths.basis)) {
    if (fixed >= horizon - SAME_DATE) {
      receive(horizon, valuesOn(horizon, part));
      continue;
    }
    const due = Math.max(1, Math.ceil(paid - SAME_DATE));
    const amounts = valuesOn(fixed, part);
    if (due > fixed + SAME_DATE) {
      const whenFixed = valuesOn(fixed, bond(due));
      const whenSold = due > horizon ? valuesOn(horizon, bond(due)) : undefined;
      for (let path = 0; path < amounts.length; path++) amounts[path] *= (whenSold?.[path] ?? 1) / whenFixed[path];
    }
    receive(Math.min(due, horizon), amounts);
  }
}

/** Its price at the end of `year` on every path, with all that it has paid kept in the cash account. */
export function valuesOnPaths(instrument: Instrument, paths: MarketPaths, year: number, field: string): Float64Array {
  const values = new Float64Array(paths.count);
  const { cash } = paths.statesOn(year);
  eachCashFlow(instrument, paths, year, field, (paid, amounts) => {
    const then = paths.statesOn(paid).cash;
    for (let path = 0; path < values.length; path++) values[path] += amounts[path] * (cash[path] / then[path]);
  });
  return values;
}

/** How yearly cash flows become the figures that a program matches. */
export interface Bucketing {
  /** The last year of each bucket. The last of them is the horizon. */
  readonly ends: readonly number[];
  readonly discounted: boolean;
}

/** A table with a row of buckets for each path, and the function that adds one year's amounts to it. */
export function bucketTable(paths: MarketPaths, { ends, discounted }: Bucketing) {
  const table = new Float64Array(paths.count * ends.length);
  const add = (year: number, amounts: ArrayLike<number>): void => {
    const bucket = ends.findIndex((end) => end >= year);
    const cash = discounted ? paths.statesOn(year).cash : undefined;
    for (let path = 0; path < paths.count; path++) {
      table[path * ends.length + bucket] += amounts[path] / (cash ? cash[path] : 1);
    }
  };
  return { table, add };
}

export function bucketedCashFlows(
  instrument: Instrument,
  paths: MarketPaths,
  bucketing: Bucketing,
  field: string,
): Float64Array {
  const { table, add } = bucketTable(paths, bucketing);
  eachCashFlow(instrument, paths, bucketing.ends[bucketing.ends.length - 1], field, add);
  return table;
}
