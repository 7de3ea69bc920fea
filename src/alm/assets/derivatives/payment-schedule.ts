// Instruments on whole years, merged into the yearly terms of derivatives.formula.ts.
import type { AnyInstrument } from '../../../models/pricing/instruments.js';
import { priceToday } from '../../../models/pricing/pricer.js';
import type { PricingBasis } from '../../../models/pricing/pricing-basis.js';
import { rateLegs } from '../../../models/pricing/rate-legs.js';

/** The first underlying. The others are `deposit`, `inflation`, `credit.sovereign`, `credit.corporate`, and `index.` with an index's name. */
const FIXING = 'fixing';

export interface PaymentSchedule {
  readonly underlyings: readonly string[];
  /** By the name of a field, for each year from 0. */
  readonly columns: Readonly<Record<string, Float64Array>>;
}

/** `basis` is today's. A holding with no end of its own is paid at the horizon. */
export function scheduleOf(
  instruments: readonly AnyInstrument[],
  basis: PricingBasis,
  horizon: number,
): PaymentSchedule {
  const underlyings = [FIXING];
  const columns: Record<string, Float64Array> = {};
  const add = (name: string, year: number, amount: number): void => {
    columns[name] ??= new Float64Array(horizon + 1);
    columns[name][year] += amount;
  };
  const placeOf = (underlying: string): string => {
    if (!underlyings.includes(underlying)) underlyings.push(underlying);
    const place = `underlyings.${underlyings.indexOf(underlying)}`;
    add(`${place}.units`, 0, 0);
    return place;
  };
  // Each year fills the same few slots, and options that are alike share one.
  const slots = new Map<string, string[]>();
  const addOption = (list: string, year: number, quantity: number, terms: Readonly<Record<string, number>>): void => {
    const [taken, key] = [slots.get(`${list} ${year}`) ?? [], JSON.stringify(terms)];
    slots.set(`${list} ${year}`, taken);
    const isNew = !taken.includes(key);
    const slot = `${list}.${isNew ? taken.push(key) - 1 : taken.indexOf(key)}`;
    add(`${slot}.quantity`, year, quantity);
    if (isNew) for (const name in terms) add(`${slot}.${name}`, year, terms[name]);
  };
  add('sure', 0, 0);
  placeOf(FIXING);
  for (const instrument of instruments) {
    const { notional } = instrument;
    if (instrument.kind === 'zeroCouponBond') add('sure', instrument.maturity, notional);
    else if (instrument.kind === 'cashAccount') add(`${placeOf('deposit')}.units`, horizon, notional);
    else if (instrument.kind === 'indexHolding')
      add(`${placeOf(`index.${instrument.name ?? instrument.index}`)}.units`, horizon, notional);
    else if (instrument.kind === 'indexOption') {
      const { type, expiry, strike, spot, dividendYield } = instrument;
      const sign = type === 'call' ? 1 : -1;
      const terms = { units: sign * spot * Math.exp(-dividendYield * expiry), strike: sign * strike };
      addOption(`${placeOf(`index.${instrument.name ?? instrument.index}`)}.options`, expiry, notional, terms);
    } else if (instrument.kind === 'creditBond') {
      const expected = priceToday(instrument, basis) * Math.exp(-basis.logPrices(instrument.maturity));
      add(`${placeOf(`credit.${instrument.issuer}`)}.units`, instrument.maturity, expected);
    } else if (instrument.kind === 'inflationSwap' || instrument.kind === 'interestRateSwap') {
      const { kind, type, maturity, fixedRate } = instrument;
      const received = type === 'payer' ? notional : -notional;
      add(`${placeOf(kind === 'inflationSwap' ? 'inflation' : FIXING)}.units`, maturity, received);
      add('sure', maturity, -received * (1 + fixedRate) ** (kind === 'inflationSwap' ? maturity : 1));
    } else if (instrument.kind === 'caplet' || instrument.kind === 'floorlet') {
      const sign = instrument.kind === 'caplet' ? 1 : -1;
      addOption(`${placeOf(FIXING)}.options`, instrument.maturity, notional, {
        units: sign,
        strike: sign * (1 + instrument.strike),
      });
    } else if (instrument.kind === 'swaption' || instrument.kind === 'bondOption') {
      const [{ sign, expiry, strike, flows }] = rateLegs(instrument, basis.logPrices).options;
      const amounts = new Array<number>(Math.round(Math.max(...flows.map(({ time }) => time)) - expiry)).fill(0);
      for (const { time, amount } of flows) amounts[Math.round(time - expiry) - 1] += sign * amount;
      const later = Object.fromEntries(amounts.map((amount, at) => [`flows.${at}`, amount]));
      addOption('rateOptions', expiry, notional, { strike: sign * strike, ...later });
    }
  }
  return { underlyings, columns };
}
