import { InputError } from '../../core/errors.js';
import type { Steps } from '../../core/turns.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { type Reach, spanOf } from '../../models/dynamics/market-plan.js';
import { logForwardIndex } from '../../models/inflation-model.js';
import { assetModelsOf, curveOf, hasInflation, hasProperty, type Market } from '../../models/market.js';
import type { Portfolio } from '../assets/asset.js';
import { priceLines } from '../assets/bond-lines.js';
import { ladderAtPar } from '../assets/ladder.js';
import { type HeldLines, linesHeldBy, lookThrough } from '../assets/look-through.js';
import { holdsProperty } from '../fund/exposures.js';
import { weightIn } from '../fund/fund-terms.js';
import { type AnyFund, type Fund, fieldOfFund, singleFunds } from '../fund/specification.js';
import { type Liabilities, liabilitiesOf } from '../products/liabilities.js';
import { NO_LIFE_STRESS } from '../products/product.js';
import { owedToday, sectionsOf } from '../products/sections.js';
import { type FundPlan, planFund } from './fund-plan.js';
import { reachOf, widestReach } from './reach.js';
import { planUnits } from './unit-plan.js';

/** One fund set against a market: the work that all its stresses share. */
export interface FundBasis {
  readonly fund: Fund;
  readonly reach: Required<Reach>;
  /** ln P(0, t) up to the last cash flow. */
  readonly logPrices: readonly number[];
  /** The fund's, then the shareholders'. */
  readonly portfolios: readonly Portfolio[];
  /** The logarithm of the forward price index over those years, where a bond follows it. */
  readonly logIndex?: readonly number[];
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
export function holdingsOf(fund: Fund, logPrices: readonly number[], owed = owedToday(fund)): HeldLines {
  if (fund.assets)
    return { ...lookThrough(fund.assets), ladder: fund.assets.ladder ?? ladderAtPar(fund, 0, logPrices) };
  const { allocation } = fund;
  const [equity, property, cash] = [allocation.equity, allocation.property, allocation.cash].map(
    (weights) => weightIn(weights, 0) * owed,
  );
  return {
    ...lookThrough(),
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

function indexOfBonds(market: Market): (year: number) => number {
  if (market.kind !== 'importedMarket' && market.inflation) return logForwardIndex(market.inflation);
  throw new InputError(
    'missing',
    'market.inflation',
    'is missing, but the fund holds inflation-linked bonds, which need a model of it',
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
  const liabilities = knownLiabilities.get(fund) ?? (yield* liabilitiesOf(fund, NO_LIFE_STRESS));
  knownLiabilities.set(fund, liabilities);
  const units = planUnits(market, fund, field);
  const models = assetModelsOf(market);
  const owners = linesHeldBy(fund).map((holdings, owner) => ({
    fund,
    holdings,
    owner: owner as Portfolio['owner'],
    field: `${field}.${owner === 0 ? 'assets' : 'shareholderAssets'}`,
  }));
  const reach = reachOf(fund.horizon, owners, units, liabilities);
  const curve = logPricesOf(curveOf(market));
  const span = spanOf(reach);
  // Asked first, so that a curve that is too short says how long it must be.
  curve(span);
  const logPrices = Array.from({ length: span + 1 }, (_, year) => curve(year));
  const logIndex = reach.lastIndexedFlow > 0 ? logPrices.map((_, year) => indexOfBonds(market)(year)) : undefined;
  const portfolios: Portfolio[] = [];
  for (const own of owners) {
    const listed = (own.owner === 0 ? fund.assets : fund.shareholderAssets)?.bonds?.length ?? 0;
    const lines = yield* priceLines(own.holdings.bonds, { logPrices, logIndex }, own.field, listed);
    const holdings = own.owner === 0 ? holdingsOf(fund, logPrices) : own.holdings;
    portfolios.push({
      ...own,
      holdings,
      market,
      models,
      logPrices,
      lines,
      firstLine: portfolios[0]?.lines.length ?? 0,
    });
  }
  const laterPrices = laterPricesOf(market, fund, liabilities, field);
  const plan = yield* planFund(fund, portfolios, liabilities, { units, laterPrices });
  return { fund, reach, logPrices, logIndex, portfolios, plan, liabilities };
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
