// A user's own product, as they describe it.

import { fields, list, numbersByName, oneOf, optional, type Schema, text } from '../../../core/checks.js';
import type { CustomReference } from '../../../core/executor.js';
import { ownCodeSchema } from '../../../core/own-code.js';
import {
  amountSchema,
  type InsuredLives,
  insuredFields,
  type LapseTerms,
  lapseFields,
  yearsSchema,
} from '../policy.js';

/** What a contract sees of one path, over the year just ended. */
export interface ContractYear {
  /** The year that has just ended, from 1. */
  readonly year: number;
  /** The price, a year ago, of the money that a deposit has now. */
  readonly discount: number;
  /** The market's short rate at the year's end, as a continuous rate a year. */
  readonly shortRate: number;
  /** The price index over its level a year ago, or 1 where the market has none. */
  readonly inflation: number;
  /** The same for each unit fund, by name, with any shock since. A fund that lists none has `equity`. */
  readonly growth: Readonly<Record<string, number>>;
}

/** What one policy pays and is paid at a year's end. Each is 0 unless it is set. */
export interface ContractPayments {
  /** The amount paid if the policyholder has died during the year. */
  death: number;
  /** The amount paid if they have not, whether or not they then leave. */
  survival: number;
  /** The amount paid if they then lapse. */
  surrender: number;
  /** The amount paid if this is the policy's last year. Nobody lapses in it. */
  maturity: number;
  /** The amount received from a policy that stays. */
  premium: number;
  /** The statutory reserve of one that stays, after that premium. */
  reserve: number;
}

/** One year of one policy on one path. It moves the policy's `state` on, and sets its payments. The library applies deaths and lapses. */
export type Contract<State = Record<string, number>> = (
  state: State,
  payments: ContractPayments,
  year: ContractYear,
) => void;

/** Policies of a product of your own that are alike. Points with equal states are projected as one. */
export interface CustomPoint extends InsuredLives, LapseTerms {
  /** Whole years until the policies mature, at most the fund's horizon. */
  readonly term: number;
  /** The state of one policy today, as numbers by name. Every point of a product has the same names. */
  readonly state: Readonly<Record<string, number>>;
  /** Today's statutory reserve, of the whole point. */
  readonly reserve: number;
  /** What the whole point would be paid for lapsing today. The reserve by default. */
  readonly surrenderValue?: number;
  /** A year's premiums of the whole point, for operational risk. */
  readonly premiums?: number;
  /** The amount by which the whole point's death benefits exceed its provisions, for the MCR. */
  readonly capitalAtRisk?: number;
}

/** A kind of contract that the library does not have. The fund's assets back it, and it shares no profit. */
export interface CustomProduct {
  /** What a stress's `points` and the fund's `mortalityTables` call it. */
  readonly name: string;
  /** The line that it is reported in. `'otherLife'` by default. */
  readonly lineOfBusiness?: 'unitLinked' | 'otherLife' | 'health';
  /** A function runs inline only. A reference's export is called with its parameters, and returns that function. */
  // biome-ignore lint/suspicious/noExplicitAny: each product has its own state, and never would leave an inline contract none
  readonly contract: Contract<any> | CustomReference;
  /** Its policies, in groups that are alike. */
  readonly points: readonly CustomPoint[];
}

export function customProductSchema(): Schema<CustomProduct> {
  const amount = optional(amountSchema());
  const point = fields({
    ...insuredFields(),
    ...lapseFields(),
    term: yearsSchema(1),
    state: numbersByName(-1e18, 1e18),
    reserve: amountSchema(),
    surrenderValue: amount,
    premiums: amount,
    capitalAtRisk: amount,
  });
  return fields({
    name: text(),
    lineOfBusiness: optional(oneOf('unitLinked', 'otherLife', 'health')),
    contract: ownCodeSchema<Contract>(),
    points: list(point, 1, 100_000),
  });
}
