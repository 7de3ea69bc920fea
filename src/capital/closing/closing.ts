// A closing: all that the solvency ratio of one date rests on.
import {
  type AnyFund,
  type AnyFundInputs,
  checkFund,
  checkValuationInputs,
  NO_STRESS,
  type Precision,
} from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import { curveOf } from '../../models/market.js';
import type { Undertaking } from '../../standard-formula/economic-position.js';
import { type RulesRecord, rulesRecord } from '../../standard-formula/rules/rules.js';
import { checkExtrapolation, type ExtrapolationOptions } from '../../standard-formula/rules/shocks.js';
import { checkRiskMarginBasis, type RiskMarginBasis } from '../standard/fund-risk-margin.js';
import { checkRuleInputs, type RuleInputs } from '../standard/market-shocks.js';
import type { ShockedInputs } from '../standard/shocked-valuation.js';

/** All that the ratio of one date rests on: the inputs of `standardFormulaScr`, with no `stress` and no imported market. */
export interface ClosingInputs extends AnyFundInputs, RuleInputs {
  /** What lies outside the funds: other assets and debts, tiers of capital, tax and given charges. */
  readonly undertaking?: Undertaking;
  /** How the risk margin's future SCRs are found. */
  readonly riskMargin?: RiskMarginBasis;
}

export type Closing = ShockedInputs & { readonly undertaking: Undertaking; readonly riskMargin: RiskMarginBasis };

/** As `standardFormulaInputFields` leaves them. */
interface GivenClosing extends Partial<Pick<Closing, 'undertaking' | 'riskMargin' | 'symmetricAdjustment'>> {
  readonly market: unknown;
  readonly fund: unknown;
  readonly rules: unknown;
  readonly stress?: unknown;
}

/** A fund's warnings name the field at which it was first checked, so one that was built alone is checked again in its place. */
function inPlace(fund: AnyFund): AnyFund {
  if (fund.kind !== 'combinedFunds') return fund;
  return checkFund({ ...fund, funds: fund.funds.map((named) => ({ ...named, fund: { ...named.fund } })) }, 'fund');
}

export function checkClosing(
  given: GivenClosing,
  options: ExtrapolationOptions & { readonly precision: Precision },
): { closing: Closing; rules: RulesRecord } {
  if (given.stress !== undefined)
    throw new InputError('unknownKey', 'stress', 'is given, but this call starts from a position with no stress');
  const { undertaking = {}, riskMargin = {} } = given;
  checkRiskMarginBasis(riskMargin);
  const valued = { ...checkValuationInputs(given), ...checkRuleInputs(given), stress: NO_STRESS };
  const closing = { ...valued, fund: inPlace(valued.fund), precision: options.precision, undertaking, riskMargin };
  return { closing, rules: recordOfRules(closing, options, 'market.rates.curve') };
}

/** Refuses a curve of the other rule set's method, unless the options accept it. */
export function recordOfRules({ market, rules }: Closing, options: ExtrapolationOptions, field: string): RulesRecord {
  const suited = checkExtrapolation(curveOf(market), rules, options, field);
  return rulesRecord(suited ? rules : { ...rules, isLaw: false });
}
