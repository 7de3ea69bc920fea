import { fields, list, numberIn, oneOf, optional, type Schema, text } from '../../../core/checks.js';
import { LINES_OF_BUSINESS, type LineOfBusiness } from '../../../core/lines-of-business.js';
import {
  EQUITY_SHOCKS,
  LIFE_SHOCKS,
  type LifeShockName,
  type ShockName,
} from '../../../standard-formula/named-losses.js';
import { OLDEST_AGE } from '../../fund/mortality.js';
import { amountSchema } from '../policy.js';

/** Charges that no stress of the library gives. They pass to the standard formula as they are. */
export const GIVEN_CHARGES = ['disability', 'revision', 'health', 'nonLife'] as const;

export function marketShockNames(): string[] {
  return [...Object.keys(EQUITY_SHOCKS), 'interestUp', 'interestDown', 'property', 'spread'];
}

/** Business that is modelled elsewhere. Give `cashFlows`, or `bestEstimate` and `duration`. The fund's assets back it. */
export interface GivenLiability {
  /** A label of your own. */
  readonly name?: string;
  /** The line that it is reported in. `'otherLife'` by default. */
  readonly lineOfBusiness?: LineOfBusiness;
  /** Benefits and expenses less premiums, at the end of each year from 1. */
  readonly cashFlows?: readonly number[];
  /** The same under life shocks of the standard formula's sizes. One that is left out changes nothing. */
  readonly shockedCashFlows?: Readonly<Partial<Record<LifeShockName, readonly number[]>>>;
  /** The present value of its cash flows, as an amount, in place of `cashFlows`. */
  readonly bestEstimate?: number;
  /**
   * The duration of `bestEstimate` in years, at least 1. The best estimate earns the short rate, and one over this is
   * paid each year.
   */
  readonly duration?: number;
  /** The rise in the best estimate under each shock of the standard formula. Cash flows give their own for life and interest. */
  readonly losses?: Readonly<Partial<Record<ShockName | (typeof GIVEN_CHARGES)[number], number>>>;
  /** The statutory reserve. By default the best estimate or the sum of the cash flows, and at least 0. */
  readonly reserve?: number;
  /** The amount earned in a year, for operational risk. */
  readonly premiums?: number;
  /**
   * The amount incurred in a year, without that of acquisition. The unit-linked line needs it for operational risk, and
   * no other takes it.
   */
  readonly expenses?: number;
  /** The amount by which its death benefits exceed its provisions, for the MCR. */
  readonly capitalAtRisk?: number;
}

export function givenLiabilitySchema(): Schema<GivenLiability> {
  const [signed, amount] = [numberIn(-1e18, 1e18), optional(amountSchema())];
  const flows = optional(list(signed, 1, OLDEST_AGE));
  const each = <T>(names: readonly string[], schema: T) => Object.fromEntries(names.map((name) => [name, schema]));
  return fields({
    name: optional(text()),
    lineOfBusiness: optional(oneOf(...LINES_OF_BUSINESS)),
    cashFlows: flows,
    shockedCashFlows: optional(fields(each(LIFE_SHOCKS, flows))),
    bestEstimate: optional(signed),
    duration: optional(numberIn(1, 100)),
    losses: optional(
      fields({ ...each([...LIFE_SHOCKS, ...marketShockNames()], optional(signed)), ...each(GIVEN_CHARGES, amount) }),
    ),
    reserve: amount,
    premiums: amount,
    expenses: amount,
    capitalAtRisk: amount,
  });
}
