import { decimal, either, flag, oneOf, optional } from '../../../core/checks.js';
import type { Sex } from '../../fund/mortality.js';
import {
  amountSchema,
  type InsuredLives,
  insuredFields,
  type TraditionalTerms,
  traditionalFields,
  yearsSchema,
} from '../policy.js';

/** Life annuities that are alike, paid once a year. They cannot be surrendered. */
export interface Annuity extends InsuredLives, TraditionalTerms {
  /** The first life's age today, in whole years. */
  readonly age: number;
  /** The first payment still to come, of the whole point, were everybody alive. In today's money when it follows inflation. */
  readonly amount: number;
  /** Its date in whole years: 1 by default, 0 for one due today, and more for a deferred annuity. */
  readonly firstPaymentYear?: number;
  /** The date, in whole years from today, of the last payment of a temporary annuity. For life by default. */
  readonly lastPaymentYear?: number;
  /**
   * The yearly rise after the first payment, as a decimal, or `'inflation'` for the market's price index from today.
   */
  readonly indexation?: number | 'inflation';

  /** The age in whole years of the second life, who has the same table and `mortalityFactor` as the first. */
  readonly secondAge?: number;
  /** The second life's sex, where there is a table for each. */
  readonly secondSex?: Sex;
  /** The share of each payment that the second life gets once the first has died, even during the deferral. */
  readonly reversion?: number;
  /** The share of the point in which only the first life is still alive. */
  readonly firstAlone?: number;
  /** The share of the point in which only the second life is still alive. */
  readonly secondAlone?: number;

  /**
   * A decimal a year. The statutory reserve is the value of the payments at this rate, on the point's own death rates.
   */
  readonly technicalRate?: number;
  /** True to raise the payments each year by what the fund credits above the technical rate. */
  readonly profitSharing?: boolean;
}

export function annuityFields() {
  const share = optional(decimal(0, 1));
  return {
    ...insuredFields(),
    age: yearsSchema(0),
    amount: amountSchema(),
    firstPaymentYear: optional(yearsSchema(0)),
    lastPaymentYear: optional(yearsSchema(0)),
    indexation: optional(either(decimal(-0.1, 0.2), oneOf('inflation'))),
    secondAge: optional(yearsSchema(0)),
    secondSex: optional(oneOf('female', 'male')),
    reversion: share,
    firstAlone: share,
    secondAlone: share,
    technicalRate: optional(decimal(-0.1, 0.2)),
    profitSharing: optional(flag()),
    ...traditionalFields(),
  };
}
