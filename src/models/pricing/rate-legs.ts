// Every rate instrument is a list of sure payments, or of options on such lists.
import type { LogPrices } from '../../curves/log-prices.js';
import { type Payment, paymentSchedule } from '../../curves/schedule.js';
import type {
  BondOption,
  Caplet,
  CashAccount,
  CouponBond,
  CreditBond,
  Floorlet,
  IndexHolding,
  IndexOption,
  Instrument,
  InterestRateCap,
  InterestRateFloor,
  Swaption,
} from './instruments.js';

export type RateInstrument = Exclude<Instrument, CashAccount | IndexHolding | IndexOption>;
export type RateOption = Caplet | Floorlet | InterestRateCap | InterestRateFloor | Swaption;

export interface Flow {
  readonly time: number;
  readonly amount: number;
}

/** The right to buy (1) or sell (-1) some later payments for the strike. */
export interface FlowOption {
  readonly sign: 1 | -1;
  readonly expiry: number;
  readonly strike: number;
  readonly flows: readonly Flow[];
}

/** For a notional of 1. */
export interface RateLegs {
  readonly flows: readonly Flow[];
  readonly options: readonly FlowOption[];
}

/** The right to pay (1) or receive (-1) the strike against the floating rate. A caplet is one of a single period. */
export interface SwapOption {
  readonly sign: 1 | -1;
  readonly expiry: number;
  readonly payments: readonly Payment[];
}

export function swapOptionsOf(option: RateOption): SwapOption[] {
  if (option.kind === 'swaption') {
    const { type, expiry, tenor, paymentsPerYear } = option;
    return [
      { sign: type === 'payer' ? 1 : -1, expiry, payments: paymentSchedule(expiry, expiry + tenor, paymentsPerYear) },
    ];
  }
  const { kind, start, maturity } = option;
  const sign = kind === 'caplet' || kind === 'interestRateCap' ? 1 : -1;
  const periods =
    'paymentsPerYear' in option
      ? paymentSchedule(start, maturity, option.paymentsPerYear)
      : [{ time: maturity, accrual: maturity - start }];
  return periods.map((period, i) => ({ sign, expiry: i === 0 ? start : periods[i - 1].time, payments: [period] }));
}

/** Interest at a fixed rate, and the principal with the last payment. */
function fixedFlows(payments: readonly Payment[], rate: number): Flow[] {
  return payments.map(({ time, accrual }, i) => ({
    time,
    amount: rate * accrual + (i === payments.length - 1 ? 1 : 0),
  }));
}

export function bondFlows(
  { maturity, couponRate, paymentsPerYear }: CouponBond | CreditBond | BondOption,
  after: number,
): Flow[] {
  const whole = paymentSchedule(after, maturity, paymentsPerYear).map(({ time }) => ({
    time,
    accrual: 1 / paymentsPerYear,
  }));
  return fixedFlows(whole, couponRate).filter(({ amount }) => amount !== 0);
}

/** A rate that is fixed today comes from `logPrices`, and its payment is then a sure one. */
export function rateLegs(instrument: RateInstrument, logPrices: LogPrices): RateLegs {
  switch (instrument.kind) {
    case 'zeroCouponBond':
      return { flows: [{ time: instrument.maturity, amount: 1 }], options: [] };
    case 'couponBond':
      return { flows: bondFlows(instrument, 0), options: [] };
    case 'bondOption': {
      const { type, expiry, strike } = instrument;
      return {
        flows: [],
        options: [{ sign: type === 'call' ? 1 : -1, expiry, strike, flows: bondFlows(instrument, expiry) }],
      };
    }
    case 'interestRateSwap': {
      const { type, start, maturity, fixedRate, paymentsPerYear } = instrument;
      const fixed = fixedFlows(paymentSchedule(start, maturity, paymentsPerYear), fixedRate);
      // With its principal, the floating leg is worth 1 at the start.
      const floating =
        start > 0 ? { time: start, amount: -1 } : { time: fixed[0].time, amount: -Math.exp(-logPrices(fixed[0].time)) };
      const sign = type === 'receiver' ? 1 : -1;
      return { flows: [floating, ...fixed].map(({ time, amount }) => ({ time, amount: sign * amount })), options: [] };
    }
    default: {
      // To pay a fixed rate is to sell, at par, the bond that has it for a coupon.
      const options = swapOptionsOf(instrument).map(
        ({ sign, expiry, payments }): FlowOption => ({
          sign: sign > 0 ? -1 : 1,
          expiry,
          strike: 1,
          flows: fixedFlows(payments, instrument.strike),
        }),
      );
      if (instrument.kind === 'swaption' || instrument.start > 0) return { flows: [], options };
      const [{ sign, flows }, ...later] = options;
      const [{ time, amount }] = flows;
      return { flows: [{ time, amount: Math.max(sign * (amount - Math.exp(-logPrices(time))), 0) }], options: later };
    }
  }
}
