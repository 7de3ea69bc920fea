import { InputError } from '../../core/errors.js';
import type { Steps } from '../../core/turns.js';
import { logPricesOf } from '../../curves/log-prices.js';
import type { CreditClass } from '../../models/credit-model.js';
import { type Reach, spanOf } from '../../models/dynamics/market-plan.js';
import { logForwardIndex } from '../../models/inflation-model.js';
import { assetModelsOf, curveOf, hasInflation, hasProperty, type Market } from '../../models/market.js';
import type { Portfolio } from '../assets/asset.js';
import { creditClassOf, priceLines } from '../assets/bond-lines.js';
import type { FundHoldings } from '../assets/holdings.js';
import { ladderAtPar } from '../assets/ladder.js';
import { holdsProperty, weightIn } from '../fund/fund-terms.js';
import { type AnyFund, type Fund, fieldOfFund, singleFunds } from '../fund/specification.js';
import { type Liabilities, liabilitiesOf } from '../products/liabilities.js';
import { NO_LIFE_STRESS } from '../products/product.js';
import { owedToday, sectionsOf } from '../products/sections.js';
import { type FundPlan, planFund } from './fund-plan.js';
import { planUnits } from './unit-plan.js';

/** One fund set against a market: the work that all its stresses share. */
export interface FundBasis {
  readonly fund: Fund;
  readonly reach: Required<Reach>;
  /** ln P(0, t) up to the last cash flow. */
  readonly logPrices: readonly number[];
  /** The fund's, then the shareholders'. */
  readonly portfolios: readonly Portfolio[];
  readonly plan: FundPlan;
  /** With no stress. */
  readonly liabilities: Liabilities;
}

/** The same for all of an undertaking's funds. */
export interface ValuationBasis {
  readonly market: Market;
  readonly fund: AnyFund;
  readonly funds: readonly FundBasis[];
  readonly reach: Required<Reach>;
}

/** A new fund invests its reserves at year 0's weights. Any other starts its ladder empty, unless it has one. */
export function holdingsOf(fund: Fund, logPrices: readonly number[], owed = owedToday(fund)): FundHoldings {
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
const knownLiabilities = /* @__PURE__ */ new WeakMap<Fund, Liabilities>();
const knownBases = /* @__PURE__ */ new WeakMap<Fund, WeakMap<Market, FundBasis>>();

function checkMarket(market: Market, fund: Fund): void {
  if (holdsProperty(fund) && !hasProperty(market)) {
    throw new InputError('missing', 'market.property', 'is missing, but the fund holds property');
  }
  if (hasInflation(market)) return;
  const linked = sectionsOf(fund).find(({ plan }) => plan.followsInflation);
  if (fund.expensesFollowInflation || linked)
    throw new InputError(
      'missing',
      'market.inflation',
      `is missing, but the fund's ${linked?.list ?? 'expenses'} follow it`,
    );
}

/** Past the horizon, prices grow as today's inflation swaps say. */
function laterPricesOf(market: Market, fund: Fund, { later }: Liabilities, field: string): number[] {
  const follows = fund.expensesFollowInflation || sectionsOf(fund).some(({ plan }) => plan.followsInflation);
  if (!follows || later.length === 0) return new Array(later.length + 1).fill(1);
  if (market.kind === 'importedMarket' || !market.inflation) {
    const problem = `is ${fund.horizon}, which cuts off ${later.length} years of flows that follow inflation. Imported scenarios say nothing of it by then`;
    throw new InputError('inconsistent', `${field}.horizon`, problem);
  }
  const index = logForwardIndex(market.inflation);
  return Array.from({ length: later.length + 1 }, (_, years) =>
    Math.exp(index(fund.horizon + years) - index(fund.horizon)),
  );
}

function* createBasis(market: Market, fund: Fund, field: string): Steps<FundBasis> {
  checkMarket(market, fund);
  const { horizon } = fund;
  const liabilities = knownLiabilities.get(fund) ?? (yield* liabilitiesOf(fund, NO_LIFE_STRESS));
  knownLiabilities.set(fund, liabilities);
  const units = planUnits(market, fund, field);
  const models = assetModelsOf(market);
  const [own, shareholders] = [fund.assets?.bonds ?? [], fund.shareholderAssets?.bonds ?? []];
  const lastFlows: Record<CreditClass, number> = { sovereign: 0, corporate: 0 };
  for (const line of [...own, ...shareholders]) {
    lastFlows[creditClassOf(line)] = Math.max(lastFlows[creditClassOf(line)], Math.ceil(line.maturity));
  }
  const lastFlow = Math.max(...Object.values(lastFlows));
  for (const { bondYears, issuers } of units) {
    if (bondYears > 0 && models.credit?.[issuers])
      lastFlows[issuers] = Math.max(lastFlows[issuers], horizon + bondYears);
  }
  // The last year prices one maturity fewer, but still needs the units' bonds.
  const maturities = Math.max(
    fund.ladderYears,
    fund.singleBond?.years ?? 0,
    ...units.map(({ bondYears }) => bondYears + 1),
  );
  const reach = { years: horizon, maturities, lastFlow, lastFlows, longBonds: { [horizon]: liabilities.later.length } };
  const curve = logPricesOf(curveOf(market));
  const span = spanOf(reach);
  // Asked first, so that a curve that is too short says how long it must be.
  curve(span);
  const logPrices = Array.from({ length: span + 1 }, (_, year) => curve(year));
  const ownLines = yield* priceLines(own, logPrices, `${field}.assets.bonds`);
  const otherLines = yield* priceLines(shareholders, logPrices, `${field}.shareholderAssets.bonds`);
  const common = { fund, logPrices, models };
  const portfolios: Portfolio[] = [
    { ...common, owner: 0, holdings: holdingsOf(fund, logPrices), lines: ownLines, firstLine: 0 },
    { ...common, owner: 1, holdings: fund.shareholderAssets ?? {}, lines: otherLines, firstLine: own.length },
  ];
  const laterPrices = laterPricesOf(market, fund, liabilities, field);
  const plan = yield* planFund(fund, portfolios, liabilities, { units, laterPrices });
  return { fund, reach, logPrices, portfolios, plan, liabilities };
}

function widestReach(all: readonly Required<Reach>[]): Required<Reach> {
  const most = (of: (reach: Required<Reach>) => number | undefined): number =>
    Math.max(...all.map((reach) => of(reach) ?? 0));
  return {
    years: most(({ years }) => years),
    maturities: most(({ maturities }) => maturities),
    lastFlow: most(({ lastFlow }) => lastFlow),
    lastFlows: {
      sovereign: most(({ lastFlows }) => lastFlows.sovereign),
      corporate: most(({ lastFlows }) => lastFlows.corporate),
    },
    longBonds: Object.fromEntries(all.map(({ years }) => [years, most(({ longBonds }) => longBonds[years])])),
  };
}

/** For a checked market and fund. */
export function* basisOf(market: Market, fund: AnyFund): Steps<ValuationBasis> {
  const funds: FundBasis[] = [];
  for (const [index, single] of singleFunds(fund).entries()) {
    const byMarket = knownBases.get(single) ?? new WeakMap();
    funds.push(byMarket.get(market) ?? (yield* createBasis(market, single, fieldOfFund(fund, index))));
    knownBases.set(single, byMarket.set(market, funds[index]));
  }
  return { market, fund, funds, reach: widestReach(funds.map(({ reach }) => reach)) };
}
