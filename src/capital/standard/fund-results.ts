// A full calculation's balance sheet, fund by fund and line by line.
import { type FundValue, type LineValue, mapLines, openingVintages, totalOf } from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import type { EconomicBalanceSheet, Undertaking } from '../../standard-formula/economic-position.js';
import type { FundRiskMargin } from './fund-risk-margin.js';
import type { ShockedValuation } from './shocked-valuation.js';

/** A line's technical provisions. Surplus funds are out of its best estimate and discretionary benefits. */
export interface LineProvisions extends LineValue {
  /** The amount of the risk margin that the line bears. */
  readonly riskMargin: Estimate;
}

export function fundResults(
  { byFund }: ShockedValuation,
  { shares }: FundRiskMargin,
  { riskMargin, surplusFunds }: EconomicBalanceSheet<Estimate>,
  { surplusFundsShare = 0 }: Undertaking,
): FundValue<LineProvisions>[] {
  const surpluses = byFund.map(({ fund, value }) => {
    const counted = surplusFundsShare * totalOf(openingVintages(fund), (amount) => amount);
    return Math.min(counted, Math.max(0, value.lines.withProfit?.discretionaryBenefits.value ?? 0));
  });
  const total = totalOf(surpluses, (amount) => amount);
  return byFund.map(({ value }, fund) => ({
    ...value,
    lines: mapLines(value.lines, (own, line) => {
      const surplus = line === 'withProfit' && total > 0 ? (surplusFunds.value * surpluses[fund]) / total : 0;
      const less = (figure: Estimate): Estimate => ({ ...figure, value: figure.value - surplus });
      const share = shares[fund][line] ?? 0;
      return {
        ...own,
        bestEstimate: less(own.bestEstimate),
        discretionaryBenefits: less(own.discretionaryBenefits),
        riskMargin: { value: share * riskMargin.value, standardError: share * riskMargin.standardError },
      };
    }),
  }));
}
