// A path has only whole years, so each instrument is simulated as its neighbours on them. Both have closed forms, and
// the small gap between their prices is paid in the first year, so that every price is met exactly, under every stress.
import type { AnyInstrument } from '../../../models/pricing/instruments.js';
import { bondFlows } from '../../../models/pricing/rate-legs.js';
import { sureFlow } from './derivative-prices.js';

/** The whole years from 1 around a date, with their weights. */
function neighbours(time: number): [year: number, weight: number][] {
  const year = Math.floor(time + 1e-9);
  const both: [number, number][] = [
    [year, year + 1 - time],
    [year + 1, time - year],
  ];
  return both.filter(([own, weight]) => own > 0 && weight > 1e-9);
}

/** Each year that a period covers, with the part of it that is covered. */
function yearsOf(start: number, end: number): [year: number, weight: number][] {
  const first = Math.floor(start + 1e-9) + 1;
  return Array.from({ length: Math.max(0, Math.ceil(end - 1e-9) - first + 1) }, (_, at) => [
    first + at,
    Math.min(end, first + at) - Math.max(start, first + at - 1),
  ]);
}

/** Every date of these is whole, and each rate is for one year. A holding with no end of its own is returned as it is. */
export function onWholeYears(instrument: AnyInstrument): AnyInstrument[] {
  const { notional } = instrument;
  switch (instrument.kind) {
    case 'cashAccount':
    case 'indexHolding':
      return [instrument];
    case 'zeroCouponBond':
      return neighbours(instrument.maturity).map(([year, weight]) => sureFlow(year, weight * notional));
    case 'couponBond':
      return bondFlows(instrument, 0).flatMap(({ time, amount }) => onWholeYears(sureFlow(time, amount * notional)));
    case 'creditBond':
      return bondFlows(instrument, 0).flatMap(({ time, amount }) =>
        neighbours(time).map(([maturity, weight]) => ({
          ...instrument,
          maturity,
          couponRate: 0,
          paymentsPerYear: 1,
          notional: weight * amount * notional,
        })),
      );
    case 'inflationSwap':
      return neighbours(instrument.maturity).map(([maturity, weight]) => ({
        ...instrument,
        maturity,
        notional: weight * notional,
      }));
    case 'indexOption':
      return neighbours(instrument.expiry).map(([expiry, weight]) => ({
        ...instrument,
        expiry,
        notional: weight * notional,
      }));
    case 'swaption':
    case 'bondOption':
      return neighbours(instrument.expiry).map(([expiry, weight]) => {
        const own = { expiry, paymentsPerYear: 1, notional: weight * notional };
        if (instrument.kind === 'swaption')
          return { ...instrument, ...own, tenor: Math.max(1, Math.round(instrument.tenor)) };
        return {
          ...instrument,
          ...own,
          maturity: expiry + Math.max(1, Math.round(instrument.maturity - instrument.expiry)),
        };
      });
    default:
      return yearsOf(instrument.start, instrument.maturity).map(([maturity, weight]): AnyInstrument => {
        const own = { start: maturity - 1, maturity, notional: weight * notional };
        if (instrument.kind === 'interestRateSwap') return { ...instrument, ...own, paymentsPerYear: 1 };
        const isCap = instrument.kind === 'caplet' || instrument.kind === 'interestRateCap';
        return { kind: isCap ? 'caplet' : 'floorlet', strike: instrument.strike, ...own };
      });
  }
}
