import { outputIndex, readYearlyMeans } from '../../alm/door.js';
import { decimal, either, fields, list, numberIn, oneOf, optional, type Schema } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { basicCurve, stressCurve } from '../../curves/curve.js';
import { discountFactor } from '../../curves/rates.js';
import { curveOf } from '../../models/market.js';
import { type FundFigures, referenceScr, type Undertaking } from '../../standard-formula/economic-position.js';
import { riskMargin } from '../../standard-formula/risk-margin.js';
import type { CapitalResult } from '../../standard-formula/tree.js';
import type { ShockedInputs, ShockedValuation } from './shocked-valuation.js';

/** How the reference undertaking's SCR runs off. Give at most one. */
export interface RiskMarginBasis {
  /** In proportion to the expected best estimate (the default) or reserves, or to these shares from 1 today. */
  readonly runOff?: 'bestEstimate' | 'reserves' | readonly number[];
  /** That SCR at the start of each year, from today. */
  readonly scrs?: readonly number[];
}

export function riskMarginBasisSchema(): Schema<RiskMarginBasis> {
  return fields({
    runOff: optional(either(oneOf('bestEstimate', 'reserves'), list(decimal(0, 10), 1, 200))),
    scrs: optional(list(numberIn(0, 1e18), 1, 200)),
  });
}

export function checkRiskMarginBasis({ runOff, scrs }: RiskMarginBasis): void {
  if (runOff && scrs) throw new InputError('inconsistent', 'riskMargin.scrs', 'is given, so leave out runOff');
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
}

/** For a valuation with no volatility adjustment, which the reference undertaking does not use. */
export function fundRiskMargin(
  inputs: ShockedInputs,
  valuation: ShockedValuation,
  undertaking: Undertaking,
  { runOff = 'bestEstimate', scrs }: RiskMarginBasis,
): FundRiskMargin {
  const { market, rules, stress } = inputs;
  const curve = stress.curve ? stressCurve(basicCurve(curveOf(market)), stress.curve) : basicCurve(curveOf(market));
  const { years, cashFlows } = readYearlyMeans(valuation.moments, outputIndex(valuation.plan.shocks.length).yearly);
  const outflows = cashFlows.map(
    ({ benefits, expenses, premiums }) => benefits.value + expenses.value - premiums.value,
  );
  const reserveToday = valuation.plan.fund.accounts.mathematicalReserve - valuation.plan.liabilities.leavingNow;
  const drivers =
    runOff === 'bestEstimate'
      ? outflows.map(
          (_, year) => outflows.slice(year).reduce((sum, outflow) => sum + outflow) / discountFactor(curve, year),
        )
      : runOff === 'reserves'
        ? [reserveToday, ...years.map(({ mathematicalReserve }) => mathematicalReserve.value)]
        : runOff;
  if (!scrs && !(drivers[0] > 0)) {
    throw new InputError(
      'unsolvable',
      'riskMargin.runOff',
      `starts at ${drivers[0]}, so it gives no shares. Give shares or scrs`,
    );
  }
  const shares = scrs ?? drivers.map((driver) => Math.max(0, driver / drivers[0]));
  const scale = (figures: FundFigures): number => (scrs ? 1 : referenceScr(figures, undertaking, rules));
  // The caller has already checked the curve against the rules.
  const resultOf = (size: number): CapitalResult =>
    riskMargin({ scrs: shares.map((share) => share * size), curve }, rules, { acceptOtherExtrapolation: true });
  const perUnit = resultOf(1).total;
  return { amountAt: (figures) => perUnit * scale(figures), resultAt: (figures) => resultOf(scale(figures)) };
}
