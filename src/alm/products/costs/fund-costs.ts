import { decimal, either, fields, list, optional, type Schema } from '../../../core/checks.js';
import { amountSchema } from '../policy.js';

/** What the fund costs beside its expenses for each policy. All are paid at the year's end, and the expense shock raises them all. */
export interface FundCosts {
  /**
   * An amount a year, in today's money, up to the horizon, however many policies are left. A list is by year, and its
   * last amount repeats.
   */
  readonly fixed?: number | readonly number[];
  /** A share of the reserves and units as the year starts, up to the horizon. */
  readonly onReserves?: number;
  /** A share of the year's premiums, past the horizon too. */
  readonly onPremiums?: number;
  /** A share of the year's benefits, past the horizon too. What is paid out because the fund closes bears none. */
  readonly onClaims?: number;
  /** A share of the market value of the fund's assets up to the horizon, taken from their income before it is shared. */
  readonly investment?: number;
  /** The yearly rise in those four shares. `projectFund` keeps a stress's further inflation here. */
  readonly shareGrowth?: number;
}

export function fundCostsSchema(): Schema<FundCosts> {
  return fields({
    fixed: optional(either(amountSchema(), list(amountSchema(), 1, 100))),
    onReserves: optional(decimal(0, 0.05)),
    onPremiums: optional(decimal(0, 0.5)),
    onClaims: optional(decimal(0, 0.5)),
    investment: optional(decimal(0, 0.05)),
    shareGrowth: optional(decimal(-0.5, 0.5)),
  });
}
