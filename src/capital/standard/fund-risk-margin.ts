import { type ByLine, totalOf } from '../../alm/door.js';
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
import { riskMargin } from '../../standard-formula/risk-margin.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import type { TotalScrFigures } from '../../standard-formula/total-scr.js';
import type { CapitalResult } from '../../standard-formula/tree.js';
import { referenceChargesOf, type TransferredCharges } from './reference-charges.js';
import { type Drivers, figuresIn, scaledCharges, shareOf } from './run-off.js';
import { lossSharesOf, type Segment, segmentsOf, wholeDrivers } from './segments.js';
import type { ShockedInputs, ShockedValuation } from './shocked-valuation.js';

/** The reference undertaking's SCR, and how it runs off. */
export interface RiskMarginBasis {
  /**
   * In proportion to the expected best estimate or reserves, or to these shares from 1 today, or with each sub-module
   * following its own driver. The default is `'bestEstimate'`, which gives way to `'subModules'` as future premiums
   * grow from 15% to 30% of future benefits and expenses. For a life fund or combined funds it is `'subModules'`.
   */
  readonly runOff?: 'bestEstimate' | 'reserves' | 'subModules' | readonly number[];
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
  readonly shares: readonly ByLine<number>[];
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
}

/** Premiums make the best estimate grow while the risks do not. The change is gradual, so that the margin has no jump. */
const PREMIUM_SHARES = { harmless: 0.15, decisive: 0.3 };

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** The weight of the run-off by sub-module. The rest is in proportion to one driver. */
function subModuleWeight({ runOff }: RiskMarginBasis, { bestEstimate, premiumShare }: Drivers): number {
  if (runOff) return Number(runOff === 'subModules');
  const { harmless, decisive } = PREMIUM_SHARES;
  return bestEstimate[0] > 0 ? Math.min(1, Math.max(0, (premiumShare - harmless) / (decisive - harmless))) : 1;
}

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

/** Article 37(3): in proportion to each line's own reference SCR, times the years for which it has something to pay. */
function allocate(segments: readonly Segment[], rules: RuleSet): ByLine<number>[] {
  const years = segments.map(({ drivers: { outgo } }) => totalOf([...outgo.keys()], (year) => shareOf(outgo, year)));
  const own = segments.map(({ figures }, at) => referenceScr(figures, {}, rules) * years[at]);
  const weights = own.some(Boolean) ? own : years;
  const shares: Record<string, number>[] = [];
  for (const [at, { fund, line }] of segments.entries())
    shares[fund] = { ...shares[fund], [line]: weights[at] / totalOf(weights, (weight) => weight) };
  return shares;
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
  given: RiskMarginBasis,
): FundRiskMargin {
  const basis: RiskMarginBasis = inputs.fund.kind === 'savingsFund' ? given : { runOff: 'subModules', ...given };
  const { market, rules, stress } = inputs;
  const curve = stress.curve ? stressCurve(basicCurve(curveOf(market)), stress.curve) : basicCurve(curveOf(market));
  // The caller has already checked the curve against the rules.
  const resultOf = (scrs: readonly number[]): CapitalResult =>
    riskMargin({ scrs, curve }, rules, { acceptOtherExtrapolation: true });
  const segments = segmentsOf(valuation, curve, rules);
  const allocated = allocate(segments, rules);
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

  const [drivers, lossShares] = [wholeDrivers(segments, curve, rules), lossSharesOf(segments)];
  const centre = valuation.figuresAt([...valuation.moments.means]);
  const estimatesIn = (year: number): ByLine<number> => {
    const sums: Record<string, number> = {};
    for (const { line, drivers: own } of segments)
      if (line !== 'withProfit') sums[line] = (sums[line] ?? 0) + own.bestEstimate[year];
    return sums;
  };
  const { charges, assumptions } = referenceChargesOf(
    undertaking.charges,
    basis.charges,
    rules,
    centre.business?.reinsurers,
  );
  const weight = subModuleWeight(basis, drivers);
  const shares = weight < 1 ? proportionalShares(basis, drivers) : drivers.outgo.map(() => 0);
  const laterCharges = weight > 0 ? shares.map((_, year) => scaledCharges(charges, shareOf(drivers.outgo, year))) : [];
  const scrsAt = (figures: FundFigures): number[] => {
    const today = referenceScr(figures, undertaking, rules, charges);
    return shares.map((share, year) => {
      if (year === 0) return today;
      if (weight === 0) return share * today;
      const own = referenceScr(
        figuresIn(year, figures, drivers, lossShares, estimatesIn(year)),
        undertaking,
        rules,
        laterCharges[year],
      );
      return (1 - weight) * share * today + weight * own;
    });
  };
  const costs = resultOf(shares.map(() => 1)).tree.children.map(({ charge }) => charge);
  const typical = shares.map((share, year) => (1 - weight) * share + weight * shareOf(drivers.reserveYears, year));
  const today = referenceBreakdown(centre, undertaking, rules, charges);
  return {
    amountAt: (figures) => dot(costs, scrsAt(figures)),
    resultAt: (figures) => resultOf(scrsAt(figures)),
    shares: allocated,
    perUnit: dot(costs, typical),
    assumptions: [...assumptions, ...runOffAssumptions(basis, drivers, weight)],
    warnings: [...runOffWarnings(basis, drivers), ...grossWarnings('The risk margin', today)],
  };
}
