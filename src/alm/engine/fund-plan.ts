import { EQUITY_CLASSES, type EquityClass } from '../../core/asset-classes.js';
import { type BondSchedule, mergeLines, type PricedLine } from '../assets/bond-lines.js';
import { type Holdings, totalOf } from '../assets/holdings.js';
import type { LegalMinimum, SavingsFund, SingleBond } from '../fund/fund.js';
import { openingVintages, owedToday, weightIn } from '../fund/fund-terms.js';
import type { Management } from '../fund/management.js';
import { netGuarantee } from '../products/savings/model-point.js';

/** A portfolio today, with its lines added up. */
export interface Portfolio {
  readonly equityValue: number;
  readonly equityBook: number;
  /** Sales and purchases are pro rata, so the mix of classes lasts. With no equity it is all type 1. */
  readonly equityMix: Readonly<Record<EquityClass, number>>;
  readonly dividendYield: number;
  readonly propertyValue: number;
  readonly propertyBook: number;
  readonly rentYield: number;
  readonly cash: number;
  readonly lines: BondSchedule;
}

/** A fund reduced to what the engine needs, whose size depends on the number of neither policies nor lines. */
export interface FundPlan {
  readonly horizon: number;
  readonly portfolio: Portfolio;
  readonly shareholders: Portfolio;
  readonly ladder: { readonly nominal: number; readonly bookValue: number; readonly couponRates: readonly number[] };
  readonly ladderYears: number;
  readonly singleBond: SingleBond | undefined;
  /** For each year from 0. */
  readonly equityWeights: Float64Array;
  readonly propertyWeights: Float64Array;
  readonly cashWeights: Float64Array;
  /** Whether there is anything but equity without dividends and the ladder. */
  readonly holdsOthers: boolean;

  readonly lapseTrigger: number;
  /** The trigger less the saturation point. */
  readonly lapseBand: number;
  readonly lapseMaximum: number;
  readonly lastCreditedShare: number | undefined;
  readonly lastCreditedRate: number;
  /** Whether there are premiums, loadings or expenses. */
  readonly hasTechnicalIncome: boolean;

  readonly participationRate: number;
  readonly profitReserveRelease: number;
  readonly vintages: readonly number[];
  /** 0 when vintages are not followed. */
  readonly vintageYears: number;
  readonly legalMinimum: LegalMinimum | undefined;
  readonly capitalisationReserve: number;
  readonly marginAtMarket: boolean;
  readonly management: Management | undefined;
}

function portfolioOf({ equities, properties, cash = 0 }: Holdings, lines: readonly PricedLine[]): Portfolio {
  const equityValue = totalOf(equities, (line) => line.marketValue);
  const propertyValue = totalOf(properties, (line) => line.marketValue);
  const shareIn = (name: EquityClass): number =>
    equityValue > 0
      ? totalOf(equities, (line) => (line.equityClass === name ? line.marketValue : 0)) / equityValue
      : +(name === 'type1');
  return {
    equityValue,
    equityBook: totalOf(equities, (line) => line.bookValue),
    equityMix: Object.fromEntries(EQUITY_CLASSES.map((name) => [name, shareIn(name)])) as Portfolio['equityMix'],
    dividendYield: totalOf(equities, (line) => line.marketValue * (line.dividendYield ?? 0)) / (equityValue || 1),
    propertyValue,
    propertyBook: totalOf(properties, (line) => line.bookValue),
    rentYield: totalOf(properties, (line) => line.marketValue * (line.rentYield ?? 0)) / (propertyValue || 1),
    cash,
    lines: mergeLines(lines),
  };
}

/** What a new fund buys, besides its ladder. */
function firstPurchases(fund: SavingsFund): Holdings {
  const bought = (weights: Parameters<typeof weightIn>[0]) => {
    const amount = weightIn(weights, 0) * owedToday(fund);
    return { marketValue: amount, bookValue: amount };
  };
  const { equity, property, cash } = fund.allocation;
  return {
    equities: [{ ...bought(equity), equityClass: 'type1' }],
    properties: [bought(property)],
    cash: bought(cash).marketValue,
  };
}

/** The maturity of each place in the fund's own bond holding. */
export function ladderMaturities({
  singleBond,
  ladderYears,
}: Pick<FundPlan, 'ladderYears'> & { singleBond?: SingleBond }): number[] {
  return singleBond ? [singleBond.years] : Array.from({ length: ladderYears }, (_, i) => i + 1);
}

export function annuityOf(logPrices: ArrayLike<number>, years: number): number {
  let sum = 0;
  for (let year = 1; year <= years; year++) sum += Math.exp(logPrices[year]);
  return sum;
}

export function planFund(
  fund: SavingsFund,
  lines: readonly (readonly PricedLine[])[],
  logPrices: readonly number[],
): FundPlan {
  const { modelPoints, allocation } = fund;
  const portfolio = portfolioOf(fund.assets ?? firstPurchases(fund), lines[0]);
  const inBonds = fund.assets ? 0 : owedToday(fund) - portfolio.equityValue - portfolio.propertyValue - portfolio.cash;
  const couponRates = ladderMaturities(fund).map(
    (years) => -Math.expm1(logPrices[years]) / annuityOf(logPrices, years),
  );
  const [equityWeights, propertyWeights, cashWeights] = [allocation.equity, allocation.property, allocation.cash].map(
    (weights) => Float64Array.from({ length: fund.horizon + 1 }, (_, year) => weightIn(weights, year)),
  );
  const { trigger, saturation, maximum } = fund.dynamicLapse ?? { trigger: 0, saturation: -1, maximum: 0 };
  const guaranteed = totalOf(
    modelPoints,
    (point) => point.reserve * (netGuarantee(point, 1) + (point.reserveLoading ?? 0)),
  );
  return {
    horizon: fund.horizon,
    portfolio,
    shareholders: portfolioOf(fund.shareholderAssets ?? {}, lines[1]),
    ladder: fund.assets?.ladder ?? { nominal: inBonds, bookValue: inBonds, couponRates },
    ladderYears: fund.ladderYears,
    singleBond: fund.singleBond,
    equityWeights,
    propertyWeights,
    cashWeights,
    holdsOthers: Boolean(fund.assets) || propertyWeights.some(Boolean) || cashWeights.some(Boolean),
    lapseTrigger: trigger,
    lapseBand: trigger - saturation,
    lapseMaximum: maximum,
    lastCreditedShare: fund.competitorRate?.lastCreditedShare,
    lastCreditedRate: fund.lastCreditedRate ?? guaranteed / (totalOf(modelPoints, (point) => point.reserve) || 1),
    hasTechnicalIncome: modelPoints.some((point) => point.premium || point.reserveLoading || point.expensePerPolicy),
    participationRate: fund.participationRate,
    profitReserveRelease: fund.profitReserveRelease,
    vintages: openingVintages(fund),
    vintageYears: fund.profitReserveYears ?? 0,
    legalMinimum: fund.legalMinimum,
    capitalisationReserve: fund.capitalisationReserve ?? 0,
    marginAtMarket: fund.marginPaidAt === 'market',
    management: fund.management,
  };
}
