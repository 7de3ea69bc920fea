import { type ByLineOfBusiness, totalOf } from '../../alm/door.js';
import { decimal, either, fields, list, numberIn, oneOf, optional, type Schema } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { basicCurve, stressCurve } from '../../curves/curve.js';
import { dot } from '../../math/linear/dot.js';
import { curveOf } from '../../models/market.js';
import {
  type FundFigures,
  referenceBreakdown,
  referenceScr,
  type Undertaking,
} from '../../standard-formula/economic-position.js';
import { chargeOr } from '../../standard-formula/forms.js';
import type { CounterpartyExposure } from '../../standard-formula/modules/counterparty.js';
import { riskMargin } from '../../standard-formula/risk-margin.js';
import type { TotalScrFigures } from '../../standard-formula/total-scr.js';
import type { CapitalResult } from '../../standard-formula/tree.js';
import { type LaterScrs, lifeScrs, savingsScrs } from './later-scrs.js';
import { referenceChargesOf, type TransferredCharges } from './reference-charges.js';
import { type Drivers, PREMIUM_SHARES, shareOf, subModuleShare } from './run-off.js';
import type { ShockedInputs, ShockedValuation } from './shocked-valuation.js';

/** The reference undertaking's SCR, and how it runs off. */
export interface RiskMarginBasis {
  /**
   * In proportion to the expected best estimate or reserves, or to these shares from 1 today, or with each sub-module
   * following its own driver. The default is `'bestEstimate'`, which gives way to `'subModules'` as future premiums
   * grow from 15% to 30% of future benefits and expenses. In a life fund, that default is for the savings, and all
   * other business runs off by sub-module.
   */
  readonly runOff?: 'bestEstimate' | 'reserves' | 'subModules' | readonly number[];
  /** The reference undertaking's charges, where they are not the undertaking's own. */
  readonly charges?: TransferredCharges;
  /** That SCR at the start of each year, from today. It takes the place of the other two fields. */
  readonly scrs?: readonly number[];
}

export function riskMarginBasisSchema(): Schema<RiskMarginBasis> {
  const charge = optional(chargeOr());
  return fields({
    runOff: optional(either(oneOf('bestEstimate', 'reserves', 'subModules'), list(decimal(0, 10), 1, 200))),
    charges: optional(fields({ counterparty: charge, health: charge, nonLife: charge })),
    scrs: optional(list(numberIn(0, 1e18), 1, 200)),
  });
}

export function checkRiskMarginBasis({ runOff, scrs, charges }: RiskMarginBasis): void {
  if (scrs && (runOff || charges))
    throw new InputError('inconsistent', 'riskMargin.scrs', `is given, so leave out ${runOff ? 'runOff' : 'charges'}`);
  if (typeof runOff === 'object' && runOff[0] !== 1) {
    throw new InputError(
      'range',
      'riskMargin.runOff[0]',
      `is ${runOff[0]}, expected 1: these are shares of today's SCR`,
    );
  }
}

export interface FundRiskMargin {
  amountAt(figures: FundFigures): number;
  resultAt(figures: FundFigures): CapitalResult;
  /** The margin for each unit of today's reference SCR. It is known even where that SCR is 0. */
  readonly perUnit: number;
  /** For each fund, the share of the margin that each of its lines bears. */
  readonly shares: readonly ByLineOfBusiness<number>[];
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

function proportionalShares({ runOff = 'bestEstimate' }: RiskMarginBasis, drivers: Drivers): readonly number[] {
  if (typeof runOff === 'object') return runOff;
  const driver = runOff === 'reserves' ? drivers.reserves : drivers.bestEstimate;
  if (driver[0] > 0) return driver.map((_, year) => shareOf(driver, year));
  const problem = `starts at ${driver[0]}, so it gives no shares. Choose 'subModules', or give shares or scrs`;
  throw new InputError('unsolvable', 'riskMargin.runOff', problem);
}

function runOffAssumptions({ runOff }: RiskMarginBasis, { premiumShare }: Drivers, weight: number): string[] {
  if (runOff || weight === 0) return [];
  const part = weight < 1 ? `${percent(weight)} of the risk margin` : 'the risk margin';
  return [`Future premiums are ${percent(premiumShare)} of benefits and expenses, so ${part} runs off by sub-module`];
}

function runOffWarnings({ runOff }: RiskMarginBasis, { premiumShare }: Drivers): string[] {
  if ((runOff !== 'bestEstimate' && runOff !== 'reserves') || premiumShare < PREMIUM_SHARES.decisive) return [];
  return [
    `Future premiums are ${percent(premiumShare)} of benefits and expenses, so the run-off '${runOff}' may overstate the risk margin many times. Choose 'subModules'.`,
  ];
}

/** Article 206 lets discretionary benefits lower the gross charge, but never raise it to the net one. */
export function grossWarnings(figure: string, { basicScr, netBasicScr }: TotalScrFigures): string[] {
  if (!(basicScr < 0.9 * netBasicScr)) return [];
  const [gross, net] = [basicScr, netBasicScr].map((charge) => Number(charge.toPrecision(3)));
  return [
    `${figure} rests on a gross basic SCR of ${gross}, below the net one of ${net}, because a shock raises discretionary benefits. That follows the standard formula, but understates the risk.`,
  ];
}

/** How many later years stand for all of them when a life fund's figures move. */
const STANDING_YEARS = 4;

/**
 * The margin near today's figures, where it is exact. Errors need it a thousand times, so the years are cut into spans
 * of equal cost, and each span moves as its middle year does.
 */
function marginNear(costs: readonly number[], scrs: readonly number[], scrIn: LaterScrs['scrIn']) {
  const span = (dot(costs, scrs) - costs[0] * scrs[0]) / STANDING_YEARS;
  const middles: number[] = [];
  for (let [year, passed] = [1, 0]; year < scrs.length; year++) {
    passed += costs[year] * scrs[year];
    while (span > 0 && middles.length < STANDING_YEARS && passed >= (middles.length + 0.5) * span) middles.push(year);
  }
  return (figures: FundFigures): number =>
    costs[0] * scrIn(0, figures) + totalOf(middles, (year) => (span * scrIn(year, figures)) / scrs[year]);
}

/** Gives each ring-fenced fund its share of the margin. */
export function withMarginShares(
  figures: FundFigures,
  { byFund }: ShockedValuation,
  { shares }: FundRiskMargin,
): FundFigures {
  if (!figures.ringFenced) return figures;
  const shareOfFund = (name: string): number =>
    totalOf(Object.values(shares[byFund.findIndex(({ value }) => value.name === name)]), (share) => share);
  return {
    ...figures,
    ringFenced: figures.ringFenced.map((own) => ({ ...own, riskMarginShare: shareOfFund(own.name) })),
  };
}

/** For a valuation with no volatility adjustment, which the reference undertaking does not use. */
export function fundRiskMargin(
  inputs: ShockedInputs,
  valuation: ShockedValuation,
  undertaking: Undertaking,
  basis: RiskMarginBasis,
): FundRiskMargin {
  const { market, rules, stress } = inputs;
  const curve = stress.curve ? stressCurve(basicCurve(curveOf(market)), stress.curve) : basicCurve(curveOf(market));
  // The caller has already checked the curve against the rules.
  const resultOf = (scrs: readonly number[]): CapitalResult =>
    riskMargin({ scrs, curve }, rules, { acceptOtherExtrapolation: true });
  const costsOver = (years: readonly number[]): number[] =>
    resultOf(years.map(() => 1)).tree.children.map(({ charge }) => charge);
  const isSavings = inputs.fund.kind === 'savingsFund';
  const referenceWith = (reinsurers?: readonly CounterpartyExposure[]) =>
    referenceChargesOf(undertaking.charges, basis.charges, rules, reinsurers);
  const later = (isSavings ? savingsScrs : lifeScrs)(
    valuation,
    { ...inputs, curve, isDefault: basis.runOff !== 'subModules' },
    { undertaking, chargesWith: (reinsurers) => referenceWith(reinsurers).charges },
  );
  const { drivers } = later;
  const allocated = later.allocate(costsOver(drivers.outgo));
  if (basis.scrs) {
    const result = resultOf(basis.scrs);
    return {
      amountAt: () => result.total,
      resultAt: () => result,
      perUnit: 0,
      shares: allocated,
      assumptions: [],
      warnings: [],
    };
  }

  const centre = valuation.figuresAt([...valuation.moments.means]);
  const { charges, assumptions } = referenceWith(centre.business?.reinsurers);
  // The weight of the run-off by sub-module. A life fund applies the default for savings to its savings alone.
  const weight = basis.runOff ? Number(basis.runOff === 'subModules') : isSavings ? subModuleShare(drivers) : 1;
  const shares = weight < 1 ? proportionalShares(basis, drivers) : drivers.outgo.map(() => 0);
  const scrToday = (figures: FundFigures): number => referenceScr(figures, undertaking, rules, charges);
  const scrsAt = (figures: FundFigures): number[] => {
    const today = scrToday(figures);
    return shares.map((share, year) => {
      if (year === 0) return today;
      return (1 - weight) * share * today + (weight > 0 ? weight * later.scrIn(year, figures) : 0);
    });
  };
  const costs = costsOver(shares);
  const typical = shares.map((share, year) => (1 - weight) * share + weight * shareOf(drivers.reserveYears, year));
  const scrs = isSavings || weight === 0 ? undefined : scrsAt(centre);
  const today = referenceBreakdown(centre, undertaking, rules, charges);
  return {
    amountAt: scrs
      ? marginNear(costs, scrs, (year, figures) => (year === 0 ? scrToday(figures) : later.scrIn(year, figures)))
      : (figures) => dot(costs, scrsAt(figures)),
    resultAt: (figures) => resultOf(scrsAt(figures)),
    shares: allocated,
    perUnit: scrs?.[0] ? dot(costs, scrs) / scrs[0] : dot(costs, typical),
    assumptions: [...assumptions, ...(isSavings ? runOffAssumptions(basis, drivers, weight) : [])],
    warnings: [...runOffWarnings(basis, drivers), ...grossWarnings('The risk margin', today)],
  };
}
