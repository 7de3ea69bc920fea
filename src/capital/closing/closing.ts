// A closing: all that the solvency ratio of one date rests on.
import { checkValuationInputs, NO_STRESS, type Precision } from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import { curveOf } from '../../models/market.js';
import type { Undertaking } from '../../standard-formula/economic-position.js';
import { type RulesRecord, rulesRecord } from '../../standard-formula/rules/rules.js';
import { checkExtrapolation, type ExtrapolationOptions } from '../../standard-formula/rules/shocks.js';
import { checkRiskMarginBasis, type RiskMarginBasis } from '../standard/fund-risk-margin.js';
import { checkRuleInputs } from '../standard/market-shocks.js';
import type { ShockedInputs } from '../standard/shocked-valuation.js';

export type Closing = ShockedInputs & { readonly undertaking: Undertaking; readonly riskMargin: RiskMarginBasis };

/** As `standardFormulaInputFields` leaves them. */
interface GivenClosing extends Partial<Pick<Closing, 'undertaking' | 'riskMargin' | 'symmetricAdjustment'>> {
  readonly market: unknown;
  readonly fund: unknown;
  readonly rules: unknown;
  readonly stress?: unknown;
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
  const closing = { ...valued, precision: options.precision, undertaking, riskMargin };
  return { closing, rules: recordOfRules(closing, options, 'market.rates.curve') };
}

/** Refuses a curve of the other rule set's method, unless the options accept it. */
export function recordOfRules({ market, rules }: Closing, options: ExtrapolationOptions, field: string): RulesRecord {
  const suited = checkExtrapolation(curveOf(market), rules, options, field);
  return rulesRecord(suited ? rules : { ...rules, isLaw: false });
}
