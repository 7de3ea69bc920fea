// A valuation's figures with their errors, and the outputs that a monitor fits to them.
import type { Estimate } from '../../core/estimate.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import { shockGrowth } from '../../monitoring/position.js';
import type { BusinessFigures, FundFigures, RingFencedFigures } from '../../standard-formula/fund-figures.js';
import type { ShockName } from '../../standard-formula/named-losses.js';

/** An amount of money, with or without its standard error. */
export type MonitorAmount = number | Estimate;

/** A counterparty's terms are numbers, but not amounts. */
const TERMS = ['creditStep', 'defaultProbability'] as const;

/** The same shape, in which any amount may be an estimate. */
export type MonitorAmounts<T> = T extends number
  ? MonitorAmount
  : T extends object
    ? { readonly [Key in keyof T]: Key extends (typeof TERMS)[number] ? T[Key] : MonitorAmounts<T[Key]> }
    : T;

/** One valuation of the fund and the shareholders' assets. An amount is a number, or an estimate with its error. */
export interface MonitorFigures {
  /** At market value, without reinsurance recoverables. */
  readonly assets: MonitorAmount;
  /** Before any surplus funds are taken out, as are the discretionary benefits. */
  readonly bestEstimate: MonitorAmount;
  /** The part of the best estimate that is future profit sharing. */
  readonly discretionaryBenefits: MonitorAmount;
  /** The risk margin, in money. */
  readonly riskMargin: MonitorAmount;
  /** Each shock's fall in own funds. A gain is negative. */
  readonly losses: Readonly<
    Partial<
      Record<
        ShockName,
        {
          /** Before discretionary benefits absorb any of it, in money. */
          readonly gross: MonitorAmount;
          /** After they do, in money. */
          readonly net: MonitorAmount;
        }
      >
    >
  >;
  /** What it adds to with-profit savings: other lines of business, and reinsurance. */
  readonly business?: MonitorAmounts<BusinessFigures>;
  /** The parts of these figures that are ring-fenced. */
  readonly ringFenced?: readonly MonitorAmounts<RingFencedFigures>[];
}

/** The figures that come from the accounts, and that no market move changes. */
export type MonitorAccounts = Pick<FundFigures, 'bookNetAssets' | 'profitSharingReserve' | 'premiums'>;

type Valued = MonitorAmounts<Omit<FundFigures, keyof MonitorAccounts>>;

/** {@link MonitorFigures}, or a fund's own figures with a risk margin. A loss may be one amount. */
export interface EstimatedFigures extends Valued {
  readonly riskMargin: MonitorAmount;
}

export function estimated(amount: MonitorAmount): Estimate {
  return typeof amount === 'number' ? { value: amount, standardError: 0 } : amount;
}

function isAmount(value: unknown): value is MonitorAmount {
  return typeof value === 'number' || (typeof value === 'object' && value !== null && 'standardError' in value);
}

/** A copy of plain data with each amount replaced. */
function mapAmounts(
  value: unknown,
  replace: (amount: MonitorAmount, path: string[]) => unknown,
  path: string[] = [],
): unknown {
  if (isAmount(value)) return replace(value, path);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, child]) => [
    key,
    TERMS.some((term) => term === key) ? child : mapAmounts(child, replace, [...path, key]),
  ]);
  return Array.isArray(value) ? entries.map(([, child]) => child) : Object.fromEntries(entries);
}

/** Each amount under its path, such as `business.reinsurers.0.reinsurance.recoverables`. */
export function amountsByPath(value: unknown): Record<string, Estimate> {
  const amounts: Record<string, Estimate> = {};
  mapAmounts(value, (amount, path) => {
    amounts[path.join('.')] = estimated(amount);
  });
  return amounts;
}

/** A fund's figures with each amount's error. `estimate` is handed what reads that amount from figures of this shape. */
export function withErrors(
  figures: FundFigures,
  estimate: (of: (figures: FundFigures) => number) => MonitorAmount,
): MonitorAmounts<FundFigures> {
  const read = (from: unknown, key: string): unknown => (from as Record<string, unknown> | undefined)?.[key];
  const replace = (_: MonitorAmount, path: string[]) =>
    estimate((one) => (path.reduce<unknown>(read, one) ?? 0) as number);
  return mapAmounts(figures, replace) as MonitorAmounts<FundFigures>;
}

/** Both sides of each of some shocks' losses. One that is absent is 0. */
function sidesOf(losses: Valued['losses'], shocks: readonly string[]) {
  const sides = shocks.map((name) => {
    const loss = losses[name as ShockName] ?? 0;
    return [name, isAmount(loss) ? { gross: loss, net: loss } : loss] as const;
  });
  return Object.fromEntries(sides);
}

/** Each ring-fenced fund gets every shock of the whole, since it may gain an exposure in the zone. */
export function plainFigures(figures: EstimatedFigures, accounts: MonitorAccounts): SolvencyMonitor['base'] {
  const { assets, bestEstimate, discretionaryBenefits, riskMargin, business, ringFenced, lineCharges } = figures;
  const { bookNetAssets, profitSharingReserve, premiums } = accounts;
  const shocks = Object.keys(figures.losses);
  const funds = ringFenced?.map((fund) => ({ ...fund, losses: sidesOf(fund.losses, shocks) }));
  const chosen = {
    assets,
    bestEstimate,
    discretionaryBenefits,
    riskMargin,
    losses: sidesOf(figures.losses, shocks),
    bookNetAssets,
    profitSharingReserve,
    premiums,
    ...(business && { business }),
    ...(lineCharges && { lineCharges }),
    ...(funds?.length && { ringFenced: funds }),
  };
  return mapAmounts(chosen, (amount) => estimated(amount).value) as SolvencyMonitor['base'];
}

type Basis = Pick<SolvencyMonitor, 'base' | 'unmonitored' | 'rules' | 'symmetricAdjustmentLine'>;

/** Each figure as it is fitted: without the parts that have a kink, which a reading works out exactly. */
export function outputsOf(basis: Basis, figures: EstimatedFigures, equity = 0): Record<string, Estimate> {
  const { base, unmonitored } = basis;
  const shocks = Object.keys(base.losses).filter((name) => !unmonitored[name as ShockName]);
  const outputsOfPart = (part: Valued, own: object): object => {
    const [assets, owed] = [estimated(part.assets), estimated(part.bestEstimate)];
    const netAssets = {
      value: assets.value - owed.value,
      standardError: Math.hypot(assets.standardError, owed.standardError),
    };
    const losses = mapAmounts(sidesOf(part.losses, shocks), (amount, [shock]) => {
      const [{ value, standardError }, growth] = [estimated(amount), shockGrowth(basis, shock, equity)];
      return { value: value / growth, standardError: standardError / growth };
    }) as object;
    const { discretionaryBenefits, business } = part;
    return { assets, netAssets, discretionaryBenefits, ...own, ...losses, business };
  };
  const ringFenced = figures.ringFenced?.map((fund) =>
    outputsOfPart(fund, { riskMarginShare: fund.riskMarginShare, futureTransfers: fund.futureTransfers }),
  );
  const whole = outputsOfPart(figures, unmonitored.riskMargin ? {} : { riskMargin: figures.riskMargin });
  return amountsByPath({ ...whole, ringFenced });
}
