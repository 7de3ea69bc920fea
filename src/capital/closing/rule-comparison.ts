// The walk from one closing to the same undertaking under other rules: curve, shocks, risk margin, adjustment.
import type { AnyFundInputs } from '../../alm/door.js';
import { either, fields, finite, nested, optional } from '../../core/checks.js';
import { InputError, renamed } from '../../core/errors.js';
import { sameData } from '../../core/guards.js';
import { volatilityAdjustmentSchema } from '../../curves/adjustment-gap.js';
import {
  basicCurve,
  type Curve,
  checkCurve,
  extrapolationOf,
  volatilityAdjustmentOf,
  withVolatilityAdjustment,
} from '../../curves/curve.js';
import { checkSpreads, type RiskCorrectedSpreads, spreadFields } from '../../curves/eu2027-adjustment.js';
import { eu2027Curve } from '../../curves/eu2027-curve.js';
import { curveOf } from '../../models/market.js';
import { checkSymmetricAdjustment } from '../../standard-formula/modules/equity.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { eu2027Rules } from '../../standard-formula/rules/rule-sets.js';
import { checkRules, type RulesRecord } from '../../standard-formula/rules/rules.js';
import { ownVolatilityAdjustment } from '../standard/own-volatility-adjustment.js';
import { onCurve, type StandardFormulaScrOptions } from '../standard/standard-formula-scr.js';
import { type Closing, recordOfRules } from './closing.js';
import type { ChangeStep, ClosingFigures } from './paired-figures.js';

/** The rules to compare with. `{}` is those of 2027, on the same quotes. */
export interface OtherRules {
  /** `eu2027Rules` by default. */
  readonly rules?: RuleSet;
  /** Their basic curve. By default the quotes of a Smith-Wilson curve, extrapolated by the method of 2027. */
  readonly curve?: Curve;
  /** Of the equity shock, as a decimal. Today's by default. */
  readonly symmetricAdjustment?: number;
  /** The spread as a decimal, or EIOPA's figures from which the undertaking's own is worked out. Today's by default. */
  readonly volatilityAdjustment?: number | RiskCorrectedSpreads;
}

/** The steps from today's rules to the others, in their order. */
export type RuleStepName = 'curve' | 'shocks' | 'riskMargin' | 'adjustment';

/** The same undertaking under other rules, with the difference split by cause. */
export interface RuleComparison {
  /** The other rules, and whether they are the law. */
  readonly rules: RulesRecord;
  /** The spread that is added to the curve under them, as a decimal. */
  readonly volatilityAdjustment: number;
  /** Under the other rules. */
  readonly after: ClosingFigures;
  /** Those less the base, which is the sum of the steps. */
  readonly change: ClosingFigures;
  /** Each takes one more part of the other rules. */
  readonly steps: readonly ChangeStep<RuleStepName>[];
}

export function otherRulesSchema() {
  return fields({
    rules: optional(nested('a rule set')),
    curve: optional(nested('a curve')),
    symmetricAdjustment: optional(finite()),
    volatilityAdjustment: optional(either(volatilityAdjustmentSchema(), fields(spreadFields()))),
  });
}

type Given = Omit<OtherRules, 'rules' | 'curve'> & { readonly rules?: unknown; readonly curve?: unknown };

function curveFor(rules: RuleSet, today: Curve, given: unknown, assumptions: string[]): Curve {
  if (given !== undefined) {
    const curve = checkCurve(given, 'curve');
    if (volatilityAdjustmentOf(curve) === undefined) return curve;
    throw new InputError('inconsistent', 'curve', 'has a volatility adjustment. Give it as volatilityAdjustment');
  }
  const { method } = extrapolationOf(today);
  if (method === 'none') assumptions.push('The other rules keep the curve, since it names no method of extrapolation');
  if (method === 'none' || rules.extrapolation === 'any' || method === rules.extrapolation) return today;
  if (today.kind !== 'smithWilson')
    throw new InputError(
      'missing',
      'curve',
      `is missing, and a ${today.kind} cannot be turned into one for these rules`,
    );
  const { quotes, ufr, creditRiskAdjustment, paymentsPerYear, lastLiquidPoint = Infinity } = today;
  const maturities = today.maturities.filter((years) => years <= lastLiquidPoint);
  const [rates, firstSmoothingPoint] = [today.rates.slice(0, maturities.length), Math.max(...maturities)];
  assumptions.push(
    `The curve of 2027 rests on the quotes up to ${firstSmoothingPoint} years, with no phase-in. EIOPA's also weighs longer ones: give comparison.curve`,
  );
  return eu2027Curve({ quotes, maturities, rates, ufr, creditRiskAdjustment, paymentsPerYear, firstSmoothingPoint });
}

async function walk(closing: Closing, given: Given, options: StandardFormulaScrOptions) {
  const { market, fund } = closing;
  if (market.kind === 'importedMarket')
    throw new InputError('inconsistent', '', 'is given, but imported scenarios cannot be drawn on another curve');
  const rules = checkRules(given.rules ?? eu2027Rules, 'rules');
  if (given.rules === undefined && sameData(rules, closing.rules))
    throw new InputError('missing', 'rules', 'is missing, and the base is under the rules of 2027 already');
  const symmetricAdjustment = checkSymmetricAdjustment(given.symmetricAdjustment ?? closing.symmetricAdjustment, rules);
  const assumptions: string[] = [];
  const atLimit = Math.abs(symmetricAdjustment) === closing.rules.equity.symmetricAdjustmentLimit;
  if (given.symmetricAdjustment === undefined && atLimit && symmetricAdjustment !== 0)
    assumptions.push("The other rules keep today's symmetric adjustment, though it is at today's limit");
  const basic = curveFor(rules, basicCurve(curveOf(market)), given.curve, assumptions);
  const at = (spread: number): AnyFundInputs => {
    const curve = spread === 0 ? basic : withVolatilityAdjustment(basic, spread);
    return sameData(curve, market.rates.curve) ? { market, fund } : onCurve({ market, fund }, curve);
  };
  const today = volatilityAdjustmentOf(curveOf(market)) ?? 0;
  const onNewCurve = { ...closing, ...at(today) };
  const underRules = { ...onNewCurve, rules, symmetricAdjustment };
  const record = recordOfRules(underRules, options, 'curve');

  let [spread, warnings]: [Given['volatilityAdjustment'], readonly string[]] = [given.volatilityAdjustment, []];
  if (spread === undefined && today !== 0)
    assumptions.push("The other rules keep today's volatility adjustment, since comparison gives none");
  if (typeof spread === 'object') {
    checkSpreads(spread);
    const own = await ownVolatilityAdjustment({ ...at(0), ...spread }, { ...options, onProgress: undefined });
    assumptions.push(...own.assumptions.map((assumption) => `Volatility adjustment: ${assumption}`));
    [spread, warnings] = [own.volatilityAdjustment, own.warnings];
  }
  const volatilityAdjustment = spread ?? today;
  const positions: { name: RuleStepName; closing: Closing }[] = [
    { name: 'curve', closing: onNewCurve },
    { name: 'shocks', closing: { ...underRules, rules: { ...rules, riskMargin: closing.rules.riskMargin } } },
    { name: 'riskMargin', closing: underRules },
    { name: 'adjustment', closing: { ...underRules, ...at(volatilityAdjustment) } },
  ];
  return { positions, rules: record, volatilityAdjustment, assumptions, warnings };
}

/** The position after each step. Assets keep their market values throughout. */
export function walkToRules(closing: Closing, given: Given, options: StandardFormulaScrOptions) {
  return walk(closing, given, options).catch((error) => {
    const isOwn = (field: string): boolean => !/^(?:market|fund|paths)\b/.test(field);
    throw renamed(error, (field) => (isOwn(field) ? `comparison${field && '.'}${field}` : field));
  });
}
