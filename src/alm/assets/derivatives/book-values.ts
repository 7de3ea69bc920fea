// How a derivative's book value leaves the accounts. As a bond line's does, it moves in a straight line to what is repaid.
import { priceToday } from '../../../models/pricing/pricer.js';
import type { PricingBasis } from '../../../models/pricing/pricing-basis.js';
import { bondFlows } from '../../../models/pricing/rate-legs.js';
import { totalOf } from '../holdings.js';
import { type DerivativeLine, derivativeBook, hasPrincipal } from './derivative-line.js';
import { termOf } from './derivative-prices.js';

/** After expected defaults. A holding with no end of its own stays at cost. */
function principalOf(line: DerivativeLine, basis: PricingBasis): number {
  const { instrument } = line;
  if (!hasPrincipal(instrument)) return 0;
  if (!('maturity' in instrument)) return derivativeBook(line);
  if (instrument.kind !== 'creditBond') return instrument.notional;
  return priceToday({ ...instrument, couponRate: 0 }, basis) * Math.exp(-basis.logPrices(instrument.maturity));
}

/** What a path takes as paid today, of the coupons due within the year. It has accrued, so it is no income. */
function accruedOf({ instrument }: DerivativeLine): number {
  if (instrument.kind !== 'couponBond' && instrument.kind !== 'creditBond') return 0;
  const today = totalOf(bondFlows(instrument, 0), ({ time, amount }) => Math.max(0, 1 - time) * amount);
  return instrument.notional * (today - Math.max(0, 1 - instrument.maturity));
}

/** `writeOff` is that of a whole year. The principal leaves as a path pays it, on the whole years around its `term`. */
function amortisationOf(line: DerivativeLine, basis: PricingBasis, horizon: number) {
  const term = Math.max(1, Math.min(horizon, termOf(line.instrument)));
  const [years, principal] = [Math.ceil(term - 1e-9), principalOf(line, basis)];
  return { term, years, principal, writeOff: (derivativeBook(line) - accruedOf(line) - principal) / term };
}

/** For each year from 0. */
export function derivativeReleases(
  lines: readonly DerivativeLine[],
  basis: PricingBasis,
  horizon: number,
): Float64Array {
  const releases = new Float64Array(horizon + 1);
  for (const line of lines) {
    const { term, years, principal, writeOff } = amortisationOf(line, basis, horizon);
    for (let year = 1; year <= years; year++) releases[year] += writeOff * Math.min(1, term - year + 1);
    releases[1] += accruedOf(line);
    const early = Math.max(0, years - term);
    releases[years - 1] += early * principal;
    releases[years] += (1 - early) * principal;
  }
  return releases;
}

/** Of a line that outlasts the year. */
export function bookAYearOn(line: DerivativeLine, basis: PricingBasis, horizon: number): number {
  return derivativeBook(line) - accruedOf(line) - amortisationOf(line, basis, horizon).writeOff;
}
