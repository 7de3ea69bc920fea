import { InputError } from '../../core/errors.js';
import type { Steps } from '../../core/turns.js';
import { logPricesOf } from '../../curves/log-prices.js';
import type { CreditClass } from '../../models/credit-model.js';
import type { LastFlows } from '../../models/dynamics/market-plan.js';
import { assetModelsOf, curveOf, hasInflation, hasProperty, type Market } from '../../models/market.js';
import type { Portfolio } from '../assets/asset.js';
import { creditClassOf, priceLines } from '../assets/bond-lines.js';
import type { FundHoldings } from '../assets/holdings.js';
import { ladderAtPar } from '../assets/ladder.js';
import { holdsProperty, owedToday, weightIn } from '../fund/fund-terms.js';
import type { SavingsFund } from '../fund/specification.js';
import { type Liabilities, liabilitiesOf, NO_LIFE_STRESS } from '../products/liabilities.js';
import { type FundPlan, planFund } from './fund-plan.js';

/** A fund set against a market: the work that all its stresses share. */
export interface ValuationBasis {
  readonly market: Market;
  readonly fund: SavingsFund;
  /** The longest bond that the fund buys, and the last year of any that it holds. */
  readonly maturities: number;
  readonly lastFlow: number;
  readonly lastFlows: LastFlows;
  /** ln P(0, t) up to the last cash flow. */
  readonly logPrices: readonly number[];
  /** The fund's, then the shareholders'. */
  readonly portfolios: readonly Portfolio[];
  readonly plan: FundPlan;
  /** With no stress. */
  readonly liabilities: Liabilities;
}

/** A new fund invests its reserves at year 0's weights. Any other starts its ladder empty, unless it has one. */
export function holdingsOf(fund: SavingsFund, logPrices: readonly number[], owed = owedToday(fund)): FundHoldings {
  if (fund.assets) return { ladder: ladderAtPar(fund, 0, logPrices), ...fund.assets };
  const { allocation } = fund;
  const [equity, property, cash] = [allocation.equity, allocation.property, allocation.cash].map(
    (weights) => weightIn(weights, 0) * owed,
  );
  return {
    equities: [{ marketValue: equity, bookValue: equity, equityClass: 'type1' }],
    properties: [{ marketValue: property, bookValue: property }],
    cash,
    ladder: ladderAtPar(fund, owed - equity - property - cash, logPrices),
  };
}

// Both are frozen, so the work can be kept for as long as they are.
const knownLiabilities = /* @__PURE__ */ new WeakMap<SavingsFund, Liabilities>();
const knownBases = /* @__PURE__ */ new WeakMap<SavingsFund, WeakMap<Market, ValuationBasis>>();

function* createBasis(market: Market, fund: SavingsFund): Steps<ValuationBasis> {
  if (holdsProperty(fund) && !hasProperty(market)) {
    throw new InputError('missing', 'market.property', 'is missing, but the fund holds property');
  }
  if (fund.expensesFollowInflation && !hasInflation(market)) {
    throw new InputError('missing', 'market.inflation', "is missing, but the fund's expenses follow it");
  }
  const [own, shareholders] = [fund.assets?.bonds ?? [], fund.shareholderAssets?.bonds ?? []];
  const lastFlows: Record<CreditClass, number> = { sovereign: 0, corporate: 0 };
  for (const line of [...own, ...shareholders]) {
    lastFlows[creditClassOf(line)] = Math.max(lastFlows[creditClassOf(line)], Math.ceil(line.maturity));
  }
  const lastFlow = Math.max(...Object.values(lastFlows));
  const maturities = Math.max(fund.ladderYears, fund.singleBond?.years ?? 0);
  const curve = logPricesOf(curveOf(market));
  const span = Math.max(fund.horizon + maturities - 1, lastFlow);
  // Asked first, so that a curve that is too short says how long it must be.
  curve(span);
  const logPrices = Array.from({ length: span + 1 }, (_, year) => curve(year));
  const ownLines = yield* priceLines(own, logPrices, 'fund.assets.bonds');
  const otherLines = yield* priceLines(shareholders, logPrices, 'fund.shareholderAssets.bonds');
  const common = { fund, logPrices, models: assetModelsOf(market) };
  const portfolios: Portfolio[] = [
    { ...common, owner: 0, holdings: holdingsOf(fund, logPrices), lines: ownLines, firstLine: 0 },
    { ...common, owner: 1, holdings: fund.shareholderAssets ?? {}, lines: otherLines, firstLine: own.length },
  ];
  const liabilities = knownLiabilities.get(fund) ?? (yield* liabilitiesOf(fund, NO_LIFE_STRESS));
  knownLiabilities.set(fund, liabilities);
  const plan = yield* planFund(fund, portfolios, liabilities);
  return { market, fund, maturities, lastFlow, lastFlows, logPrices, portfolios, plan, liabilities };
}

/** For a checked market and fund. */
export function* basisOf(market: Market, fund: SavingsFund): Steps<ValuationBasis> {
  const byMarket = knownBases.get(fund) ?? new WeakMap();
  const basis = byMarket.get(market) ?? (yield* createBasis(market, fund));
  knownBases.set(fund, byMarket.set(market, basis));
  return basis;
}
