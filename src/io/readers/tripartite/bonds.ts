// The cash flows of a template's bond.
import { type BondLine, LONGEST_BOND } from '../../../alm/assets/lines.js';
import { nameKey } from '../../table/grid.js';
import type { ColumnUnit } from '../../table/options.js';
import { yearsBetween } from '../dated-terms.js';
import type { Field, Template } from './template.js';

/** What the reading of any row needs. */
export interface Reading {
  readonly template: Template;
  readonly valuationDate: string;
  readonly couponUnit: ColumnUnit;
  /** Turns the template's amounts into those held. */
  readonly scale: number;
  assume(row: number, assumption: string): void;
}

type Terms = Omit<BondLine, 'marketValue' | 'bookValue' | 'issuer' | 'creditStep'>;

/** The field behind each term, for errors. */
export const TERM_FIELDS: Readonly<Record<string, Field>> = {
  nominal: 'nominal',
  couponRate: 'coupon',
  currentCouponRate: 'coupon',
  maturity: 'maturity',
  paymentsPerYear: 'frequency',
  callPrice: 'optionStrike',
};

export function yearsTo({ template, valuationDate }: Reading, row: number, field: Field): number {
  return template.isEndless(row, field) ? Infinity : yearsBetween(valuationDate, template.date(row, field));
}

/** In the portfolio's currency, where the template gives it in the bond's. */
function nominalOf({ template, assume }: Reading, row: number): number {
  if (!template.has(row, 'nominal')) {
    assume(row, 'A bond with no nominal (field 19) is taken to stand at par');
    return template.amount(row, template.has(row, 'cleanValue') ? 'cleanValue' : 'marketValue');
  }
  const nominal = template.amount(row, 'nominal');
  if (template.text(row, 'currency')?.toUpperCase() === template.text(row, 'fundCurrency')?.toUpperCase())
    return nominal;
  const quoted = template.amount(row, 'quotedValue');
  if (quoted <= 0) template.expected(row, 'quotedValue', 'more than 0, since it gives the exchange rate');
  return (nominal * template.amount(row, 'marketValue')) / quoted;
}

function couponOf({ template, couponUnit, assume }: Reading, row: number) {
  const type = nameKey(template.text(row, 'rateType') ?? 'fixed');
  const frequency = template.has(row, 'frequency') ? template.amount(row, 'frequency') : 0;
  const rate = (field: Field): number => template.ratio(row, field, couponUnit);
  const paid = frequency !== 0 && frequency !== 1 && { paymentsPerYear: frequency };
  if (type === 'floating') {
    // A shorter period's fixing says little of the coming year.
    const fixed = frequency === 1 && template.has(row, 'coupon') && { currentCouponRate: rate('coupon') };
    return { ...paid, ...fixed, couponType: 'floating', couponRate: rate('margin') } as const;
  }
  const couponRate = rate('coupon');
  if (frequency === 0 && couponRate !== 0) assume(row, 'A coupon with no usual frequency (field 38) is paid yearly');
  // The template's own definition spells it both ways.
  if (/^infl?ationlinked$/.test(type)) {
    assume(row, "An inflation-linked bond's index ratio is not in the template, and is taken as 1");
    return { ...paid, couponType: 'inflationLinked', couponRate } as const;
  }
  if (type === 'variable') assume(row, 'A variable coupon is taken as fixed at its present rate');
  else if (type !== 'fixed') template.expected(row, 'rateType', 'Fixed, Floating, Variable or Inflation_linked');
  return { ...paid, couponRate };
}

function callOf(reading: Reading, row: number, maturity: number, redemption: number) {
  const { template, assume } = reading;
  const option = template.text(row, 'option');
  if (option === undefined) return {};
  const callYears =
    /^call?$/i.test(option) && template.has(row, 'optionDate') ? yearsTo(reading, row, 'optionDate') : 0;
  if (callYears <= 0 || callYears > maturity) {
    assume(row, "A bond's put, cap or floor, or a call with no date in its remaining life, is left out");
    return {};
  }
  // Producers write both 100 and 1 for par, and no call price lies near the other.
  const strike = template.has(row, 'optionStrike') ? template.ratio(row, 'optionStrike') : 1;
  return { callYears, callPrice: (strike > 2 ? strike / 100 : strike) / redemption };
}

export function bondTermsOf(reading: Reading, row: number): Terms {
  const { template, scale, assume } = reading;
  const years = yearsTo(reading, row, 'maturity');
  if (years > LONGEST_BOND) assume(row, `A perpetual or longer bond is taken to end in ${LONGEST_BOND} years`);
  const maturity = Math.min(years, LONGEST_BOND);
  if (!/^bullet$/i.test(template.text(row, 'redemptionType') ?? 'bullet'))
    assume(row, 'A bond that is repaid in parts is taken as repaid at maturity');
  const redemption = template.has(row, 'redemptionRate') ? template.ratio(row, 'redemptionRate') : 1;
  if (!(redemption > 0 && redemption <= 5)) template.expected(row, 'redemptionRate', 'a decimal, with 1 for par');
  const coupon = couponOf(reading, row);
  // A line repays its nominal, so another redemption moves into that, and the coupons keep their amounts.
  return {
    nominal: scale * redemption * nominalOf(reading, row),
    maturity,
    ...coupon,
    couponRate: coupon.couponRate / redemption,
    ...('currentCouponRate' in coupon && { currentCouponRate: (coupon.currentCouponRate as number) / redemption }),
    ...('couponType' in coupon && coupon.couponType === 'floating' && redemption !== 1 && { gearing: 1 / redemption }),
    ...callOf(reading, row, maturity, redemption),
  };
}
