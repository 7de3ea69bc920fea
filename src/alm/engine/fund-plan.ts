import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Steps } from '../../core/turns.js';
import { shareOf, sumOf } from '../../formula/arithmetic.formula.js';
import type { Columns } from '../../formula/table.js';
import type { Planned, Portfolio } from '../assets/asset.js';
import { ASSETS } from '../assets/assets.js';
import { totalOf } from '../assets/holdings.js';
import { openingVintages, weightIn } from '../fund/fund-terms.js';
import type { Management } from '../fund/management.js';
import type { Fund } from '../fund/specification.js';
import type { Liabilities } from '../products/liabilities.js';
import type { SectionPlan } from '../products/product.js';
import { defaultProbabilityOf } from '../products/reinsurance/reinsurance.js';
import { sectionsOf } from '../products/sections.js';
import type { Accounts, FundRules, YearWeights } from './accounts.js';
import type { UnitPlan } from './unit-plan.js';

export interface AssetPlan extends Planned<unknown> {
  /** Its name in `ASSETS`. */
  readonly kind: string;
  readonly owner: Portfolio['owner'];
}

export interface PlacedSection extends SectionPlan {
  /** Its name in `PRODUCTS`. */
  readonly product: string;
  /** Its place among the accounts' lines, or -1 for the one that shares profit. */
  readonly account: number;
}

/** A fund reduced to what the engine needs, whose size depends on the number of neither policies nor lines. */
export interface FundPlan {
  readonly horizon: number;
  /** Today's. */
  readonly accounts: Accounts;
  readonly assets: readonly AssetPlan[];
  readonly sections: readonly PlacedSection[];
  /** For each of the accounts' lines. */
  readonly lines: readonly LineOfBusiness[];
  /** The one that takes the units' flows, or -1. */
  readonly unitLine: number;
  readonly units: readonly UnitPlan[];
  /** For the horizon and each year past it, today's forward price index over that of the horizon. */
  readonly laterPrices: readonly number[];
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
      for (const planned of yield* asset.plan(portfolio)) assets.push({ kind, owner: portfolio.owner, ...planned });
    }
  }
  return assets;
}

/** Business that is modelled elsewhere has lines of its own. */
function placeSections(fund: Fund, hasUnits: boolean) {
  const lines: Pick<SectionPlan, 'line' | 'isOutside'>[] = hasUnits ? [{ line: 'unitLinked', isOutside: false }] : [];
  const sections = sectionsOf(fund).map(({ plan, product }): PlacedSection => {
    const { line, isOutside = false } = plan;
    if (line === 'withProfit' && !isOutside) return { ...plan, product, account: -1 };
    const found = lines.findIndex((other) => other.line === line && other.isOutside === isOutside);
    return { ...plan, product, account: found < 0 ? lines.push({ line, isOutside }) - 1 : found };
  });
  const reserveOf = (account: number): number =>
    totalOf([...sectionsOf(fund).entries()], ([at, { totals }]) =>
      sections[at].account === account ? totals.reserves : 0,
    );
  return { sections, lines: lines.map((line, account) => ({ ...line, reserve: reserveOf(account) })) };
}

function openingAccounts(
  fund: Fund,
  { cohorts }: Liabilities,
  logPrices: readonly number[],
): Omit<Accounts, 'lines' | 'units'> {
  let [reserves, guaranteed] = [0, 0];
  for (const { opening, terms, lastYears, rows } of cohorts.filter((_, at) => sectionsOf(fund)[at].plan.isCredited)) {
    for (let index = 0, first = 1; index < lastYears.length; index++, first += rows) {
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
    latentLossProvision: fund.latentLossProvision ?? 0,
    debitBalance: fund.legalMinimum?.debitBalance ?? 0,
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
    paidAtOnce: 0,
    recoverables: 0,
    unitGain: 0,
    treaties: (fund.reinsurance ?? []).map(() => ({ defaulted: 0, recoverables: 0 })),
  };
}

export function* planFund(
  fund: Fund,
  portfolios: readonly Portfolio[],
  liabilities: Liabilities,
  { units, laterPrices }: Pick<FundPlan, 'units' | 'laterPrices'>,
): Steps<FundPlan> {
  const { horizon, allocation, legalMinimum } = fund;
  const year = Float64Array.from({ length: horizon + 1 }, (_, index) => index);
  const [equity, property, cash] = [allocation.equity, allocation.property, allocation.cash].map((weights) =>
    year.map((index) => weightIn(weights, index)),
  );
  const { sections, lines } = placeSections(fund, units.length > 0);
  const accounts: Accounts = {
    ...openingAccounts(fund, liabilities, portfolios[0].logPrices),
    lines: lines.map(({ reserve }) => ({ reserve, bestEstimate: 0 })),
    units: units.map(({ number }) => ({ number, price: 1, bondPrice: 1 })),
  };
  const assets = yield* planAssets(portfolios);
  const books = assets.flatMap(({ owner, book }) => (owner === 0 ? Math.abs(book) : []));
  return {
    horizon,
    accounts,
    assets,
    sections,
    lines: lines.map(({ line }) => line),
    unitLine: units.length > 0 ? 0 : -1,
    units,
    laterPrices,
    weights: { year, equity, property, cash },
    rules: {
      participationRate: fund.participationRate,
      profitReserveRelease: fund.profitReserveRelease,
      legalMinimum: legalMinimum && { financial: legalMinimum.financial, technical: legalMinimum.technical },
      carriesDebit: legalMinimum?.debitBalance !== undefined,
      creditsTarget: fund.crediting === 'target',
      providesForLosses: fund.latentLossProvision !== undefined,
      capitalisationTaxRate: fund.capitalisationTaxRate ?? 0,
      bearsCosts: lines.map(({ isOutside }) => !isOutside),
      defaultProbabilities: (fund.reinsurance ?? []).map(defaultProbabilityOf),
      unitFunds: units.map(({ rules }) => rules),
      competitor: fund.competitorRate,
      expensesFollowInflation: Boolean(fund.expensesFollowInflation),
      marginAtMarket: fund.marginPaidAt === 'market',
      capitalisationReserve: accounts.capitalisationReserve,
    },
    size: accounts.mathematicalReserve + sumOf(books) + totalOf(units, ({ number }) => number),
    ladderYears: fund.ladderYears,
    management: fund.management,
  };
}
