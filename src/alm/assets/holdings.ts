// A portfolio, as users describe it. holding-checks.ts checks it.
import type { CustomAsset } from './custom/custom-asset.js';
import type { DerivativeLine } from './derivatives/derivative-line.js';
import type { BondLine, DepositLine, EquityLine, PropertyLine } from './lines.js';

export type { BondLine, EquityLine, PropertyLine };

/** A holding in an investment fund. With no `holdings` to look through to, it is type 2 equity. */
export interface InvestmentFund {
  /** It becomes the `heldThrough` of each of its lines. */
  readonly name: string;
  /** The amount that the holding is worth today. */
  readonly marketValue: number;
  /** Its amount in the accounts. By default that of its lines, or without them the market value. */
  readonly bookValue?: number;
  /** What the fund holds, at any scale: they are scaled to `marketValue`. A derivative among them needs its market value. */
  readonly holdings?: Holdings;
}

/** A portfolio, line by line. Every amount is in the fund's own currency. */
export interface Holdings {
  /** Bonds with fixed, floating or inflation-linked coupons. */
  readonly bonds?: readonly BondLine[];
  /** Listed and unlisted shares. */
  readonly equities?: readonly EquityLine[];
  /** Land and buildings. */
  readonly properties?: readonly PropertyLine[];
  /** An amount that earns the short rate. Below zero, an overdraft. */
  readonly cash?: number;
  /** Further cash, by bank. */
  readonly deposits?: readonly DepositLine[];
  /** Holdings in investment funds, which are looked through. */
  readonly funds?: readonly InvestmentFund[];
  /** Instruments that are held to their end, apart from the target weights. */
  readonly derivatives?: readonly DerivativeLine[];
  /** Assets whose rules you write yourself. */
  readonly customAssets?: readonly CustomAsset[];
}

/** Risk-free bonds bought under the fund's own rule, as `projectFund` leaves them. */
export interface LadderHolding {
  /** The amount to be repaid, over all maturities together. */
  readonly nominal: number;
  /** Their amount in the accounts. */
  readonly bookValue: number;
  /** Decimals a year: one for each of `ladderYears`, shortest first, or one alone for a single bond. */
  readonly couponRates: readonly number[];
}

/** The portfolio that backs a fund's policies. */
export interface FundHoldings extends Holdings {
  /** The risk-free bonds that the fund has bought under its own rule. */
  readonly ladder?: LadderHolding;
}

export function totalOf<T>(items: readonly T[] | undefined, amount: (item: T) => number): number {
  let total = 0;
  for (const item of items ?? []) total += amount(item);
  return total;
}
