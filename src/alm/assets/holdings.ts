// A portfolio, as users describe it. holding-checks.ts checks it.
import type { CustomAsset } from './custom/custom-asset.js';
import type { DerivativeLine } from './derivatives/derivative-line.js';
import type { BondLine, DepositLine, EquityLine, PropertyLine } from './lines.js';

export type { BondLine, EquityLine, PropertyLine };

/** A holding in an investment fund. With no `holdings` to look through to, it is type 2 equity. */
export interface InvestmentFund {
  readonly name: string;
  readonly marketValue: number;
  /** By default that of its lines, or without them the market value. */
  readonly bookValue?: number;
  /** What the fund holds, at any scale: they are scaled to `marketValue`. A derivative among them needs its market value. */
  readonly holdings?: Holdings;
}

export interface Holdings {
  readonly bonds?: readonly BondLine[];
  readonly equities?: readonly EquityLine[];
  readonly properties?: readonly PropertyLine[];
  /** Below zero, an overdraft. */
  readonly cash?: number;
  /** Further cash, by bank. */
  readonly deposits?: readonly DepositLine[];
  readonly funds?: readonly InvestmentFund[];
  readonly derivatives?: readonly DerivativeLine[];
  readonly customAssets?: readonly CustomAsset[];
}

/** Risk-free bonds bought under the fund's own rule, as `projectFund` leaves them. */
export interface LadderHolding {
  readonly nominal: number;
  readonly bookValue: number;
  /** One for each of `ladderYears`, shortest first, or one alone for a single bond. */
  readonly couponRates: readonly number[];
}

export interface FundHoldings extends Holdings {
  readonly ladder?: LadderHolding;
}

export function totalOf<T>(items: readonly T[] | undefined, amount: (item: T) => number): number {
  let total = 0;
  for (const item of items ?? []) total += amount(item);
  return total;
}
