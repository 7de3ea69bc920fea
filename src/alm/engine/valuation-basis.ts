import { InputError } from '../../core/errors.js';
import { logPricesOf } from '../../curves/log-prices.js';
import type { MarketModel } from '../../models/market-model.js';
import { type PricedLine, priceLines } from '../assets/bond-lines.js';
import type { SavingsFund } from '../fund/fund.js';
import { groupPoints, type Liabilities, liabilitiesOf } from '../products/savings/cohorts.js';
import { type FundPlan, planFund } from './fund-plan.js';

/** A fund set against a market: the work that all its stresses share. */
export interface ValuationBasis {
  readonly market: MarketModel;
  readonly fund: SavingsFund;
  /** The longest bond that the fund buys, and the last year of any that it holds. */
  readonly maturities: number;
  readonly lastFlow: number;
  /** ln P(0, t) up to the last cash flow. */
  readonly logPrices: readonly number[];
  /** The fund's bond lines, then the shareholders'. */
  readonly lines: readonly [readonly PricedLine[], readonly PricedLine[]];
  readonly plan: FundPlan;
  /** The model points of each cohort, and their run-offs, with no stress. */
  readonly groups: number[][];
  readonly liabilities: Liabilities;
}

export function holdsProperty({ allocation, assets, shareholderAssets }: SavingsFund): boolean {
  const lines = [...(assets?.properties ?? []), ...(shareholderAssets?.properties ?? [])];
  return [allocation.property].flat().some(Boolean) || lines.some((line) => line.marketValue > 0);
}

function createBasis(market: MarketModel, fund: SavingsFund): ValuationBasis {
  if (holdsProperty(fund) && !market.property) {
    throw new InputError('missing', 'market.property', 'is missing, but the fund holds property');
  }
  const [own, shareholders] = [fund.assets?.bonds ?? [], fund.shareholderAssets?.bonds ?? []];
  const lastFlow = [...own, ...shareholders].reduce((last, line) => Math.max(last, Math.ceil(line.maturity)), 0);
  const maturities = Math.max(fund.ladderYears, fund.singleBond?.years ?? 0);
  const curve = logPricesOf(market.rates.curve);
  const span = Math.max(fund.horizon + maturities - 1, lastFlow);
  // Asked first, so that a curve that is too short says how long it must be.
  curve(span);
  const logPrices = Array.from({ length: span + 1 }, (_, year) => curve(year));
  const lines = [
    priceLines(own, logPrices, 'fund.assets.bonds'),
    priceLines(shareholders, logPrices, 'fund.shareholderAssets.bonds'),
  ] as const;
  const groups = groupPoints(fund);
  const liabilities = liabilitiesOf(fund, [], groups);
  return {
    market,
    fund,
    maturities,
    lastFlow,
    logPrices,
    lines,
    plan: planFund(fund, lines, logPrices),
    groups,
    liabilities,
  };
}

// Both are frozen, so a fund's last basis can be kept for as long as the fund is.
const lastBasis = /* @__PURE__ */ new WeakMap<SavingsFund, ValuationBasis>();

/** For a checked market and fund. */
export function basisOf(market: MarketModel, fund: SavingsFund): ValuationBasis {
  let basis = lastBasis.get(fund);
  if (basis?.market !== market) {
    basis = createBasis(market, fund);
    lastBasis.set(fund, basis);
  }
  return basis;
}
