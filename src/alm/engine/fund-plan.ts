import type { Steps } from '../../core/turns.js';
import { shareOf, sumOf } from '../../formula/arithmetic.formula.js';
import type { Columns } from '../../formula/table.js';
import type { Portfolio } from '../assets/asset.js';
import { ASSETS } from '../assets/assets.js';
import { openingVintages, weightIn } from '../fund/fund-terms.js';
import type { Management } from '../fund/management.js';
import type { SavingsFund } from '../fund/specification.js';
import type { Liabilities } from '../products/liabilities.js';
import { PRODUCTS } from '../products/products.js';
import type { Accounts, FundRules, YearWeights } from './accounts.js';

export interface AssetPlan {
  /** Its name in `ASSETS`. */
  readonly kind: string;
  readonly owner: Portfolio['owner'];
  readonly book: number;
  readonly plan: unknown;
}

/** A fund reduced to what the engine needs, whose size depends on the number of neither policies nor lines. */
export interface FundPlan {
  readonly horizon: number;
  /** Today's. */
  readonly accounts: Accounts;
  readonly assets: readonly AssetPlan[];
  /** For each of `PRODUCTS`. */
  readonly settings: readonly object[];
  /** For each year from 0. */
  readonly weights: Columns<YearWeights>;
  readonly rules: Omit<FundRules, 'negligible' | 'smoothing'>;
  /** The reserves and the assets' book values together, as the scale of its amounts. */
  readonly size: number;
  readonly ladderYears: number;
  readonly management: Management | undefined;
}

export function* planAssets(portfolios: readonly Portfolio[]): Steps<AssetPlan[]> {
  const assets: AssetPlan[] = [];
  for (const portfolio of portfolios) {
    for (const [kind, asset] of Object.entries(ASSETS)) {
      const planned = yield* asset.plan(portfolio);
      if (planned) assets.push({ kind, owner: portfolio.owner, ...planned });
    }
  }
  return assets;
}

function openingAccounts(fund: SavingsFund, { cohorts }: Liabilities, logPrices: readonly number[]): Accounts {
  let [reserves, guaranteed] = [0, 0];
  for (const { opening, terms, lastYears } of cohorts) {
    for (let index = 0, first = 1; index < lastYears.length; index++, first += fund.horizon + 1) {
      reserves += opening.reserve[index];
      guaranteed += opening.reserve[index] * (terms.guarantee[first] + terms.loading[first]);
    }
  }
  const vintages = openingVintages(fund);
  return {
    mathematicalReserve: reserves,
    profitReserve: sumOf(vintages),
    vintages: Array.from({ length: fund.profitReserveYears ?? 0 }, (_, age) => vintages[age] ?? 0),
    capitalisationReserve: fund.capitalisationReserve ?? 0,
    oneYearPrice: Math.exp(logPrices[1]),
    creditedRate: fund.lastCreditedRate ?? shareOf(guaranteed, reserves),
    equityTilt: 0,
    propertyTilt: 0,
    deflator: 1,
    priceIndex: 1,
    ownFunds: 0,
    bestEstimate: 0,
    guaranteedEstimate: 0,
    shortfall: 0,
  };
}

export function* planFund(
  fund: SavingsFund,
  portfolios: readonly Portfolio[],
  liabilities: Liabilities,
): Steps<FundPlan> {
  const { horizon, allocation } = fund;
  const year = Float64Array.from({ length: horizon + 1 }, (_, index) => index);
  const [equity, property, cash] = [allocation.equity, allocation.property, allocation.cash].map((weights) =>
    year.map((index) => weightIn(weights, index)),
  );
  const accounts = openingAccounts(fund, liabilities, portfolios[0].logPrices);
  const assets = yield* planAssets(portfolios);
  const books = assets.flatMap(({ owner, book }) => (owner === 0 ? Math.abs(book) : []));
  return {
    horizon,
    accounts,
    assets,
    settings: PRODUCTS.map((product) => product.settingsOf(fund)),
    weights: { year, equity, property, cash },
    rules: {
      participationRate: fund.participationRate,
      profitReserveRelease: fund.profitReserveRelease,
      legalMinimum: fund.legalMinimum,
      competitor: fund.competitorRate,
      expensesFollowInflation: Boolean(fund.expensesFollowInflation),
      marginAtMarket: fund.marginPaidAt === 'market',
      capitalisationReserve: accounts.capitalisationReserve,
    },
    size: accounts.mathematicalReserve + sumOf(books),
    ladderYears: fund.ladderYears,
    management: fund.management,
  };
}
