import { type AnyFund, checkStressOn, planPaths } from '../../alm/door.js';
import { either, fields, finite, flag, list, nested, oneOf, optional, parse, text } from '../../core/checks.js';
import { InputError, renamed } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { checkStress } from '../../core/stress.js';
import { checkCurve, extrapolationOf, volatilityAdjustmentOf } from '../../curves/curve.js';
import { curveOf } from '../../models/market.js';
import type { AnyMarketModel } from '../../models/market-model.js';
import { checkSymmetricAdjustment } from '../../standard-formula/modules/equity.js';
import type { RulesRecord } from '../../standard-formula/rules/rules.js';
import {
  onCurve,
  type StandardFormulaScrInputs,
  type StandardFormulaScrOptions,
  standardFormulaInputFields,
  standardFormulaOptionFields,
  withoutAdjustment,
} from '../standard/standard-formula-scr.js';
import { type Closing, checkClosing } from './closing.js';
import { CUSTOMARY, type CustomarySensitivity, type SensitivityCase } from './customary-sensitivities.js';
import { type ClosingFigures, estimatesOf, stepsFrom } from './paired-figures.js';
import { type OtherRules, otherRulesSchema, type RuleComparison, walkToRules } from './rule-comparison.js';
import { type ClosingRecord, SharedPaths } from './shared-paths.js';

/** The inputs of `standardFormulaScr` with no `stress`, and any other rules to compare with. */
export interface RatioSensitivitiesInputs extends Omit<StandardFormulaScrInputs<AnyMarketModel, AnyFund>, 'stress'> {
  /** Also values the undertaking under other rules, and splits the difference. */
  readonly comparison?: OtherRules;
}

/** The options of `standardFormulaScr`, and the sensitivities to run. */
export interface RatioSensitivitiesOptions extends StandardFormulaScrOptions {
  /** Customary ones by name, and your own. By default every customary one that applies. */
  readonly sensitivities?: readonly (CustomarySensitivity | SensitivityCase)[];
}

/** One sensitivity as it was applied, and its effect. */
export interface RatioSensitivity extends SensitivityCase {
  /** The figures under it. */
  readonly after: ClosingFigures;
  /** Those less the base, with the errors of the differences. */
  readonly change: ClosingFigures;
}

/** Today's position, and what each sensitivity or other rules would make of it. */
export interface RatioSensitivities extends ClosingRecord {
  readonly kind: 'ratioSensitivities';
  /** Today's figures. */
  readonly base: ClosingFigures;
  /** In the order asked for. */
  readonly sensitivities: readonly RatioSensitivity[];
  /** Given where the inputs have a `comparison`. */
  readonly comparison?: RuleComparison;
  /** The base's rules, and whether they are the law. */
  readonly rules: RulesRecord;
}

const customaryNames = (): CustomarySensitivity[] => Object.keys(CUSTOMARY) as CustomarySensitivity[];

function inputsSchema() {
  return fields({ ...standardFormulaInputFields(), comparison: optional(otherRulesSchema()) });
}

function optionsSchema() {
  const own = fields({
    name: text(),
    curve: optional(nested('a curve')),
    stress: optional(nested('a stress')),
    symmetricAdjustment: optional(finite()),
    withoutVolatilityAdjustment: optional(flag()),
  });
  const sensitivities = optional(list(either(oneOf(...customaryNames()), own), 0, 100));
  return fields({ ...standardFormulaOptionFields(), sensitivities });
}

function chosen(
  closing: Closing,
  given: RatioSensitivitiesOptions['sensitivities'],
  notes: string[],
): SensitivityCase[] {
  const sensitivities = (given ?? customaryNames()).flatMap((item, at) => {
    if (typeof item !== 'string') return item;
    const changes = CUSTOMARY[item](closing);
    if (typeof changes !== 'string') return { name: item, ...changes };
    if (given) throw new InputError('inconsistent', `sensitivities[${at}]`, `is '${item}', but ${changes}`);
    notes.push(`${item} is left out, since ${changes}`);
    return [];
  });
  for (const [at, { name }] of sensitivities.entries()) {
    if (sensitivities.findIndex((other) => other.name === name) < at)
      throw new InputError('inconsistent', `sensitivities[${at}]`, `is named '${name}', as an earlier one is`);
  }
  return sensitivities;
}

function onOwnCurve({ market, fund }: Closing, { curve }: SensitivityCase, field: string) {
  if (curve === undefined) return undefined;
  if (market.kind === 'importedMarket')
    throw new InputError('inconsistent', field, 'is given, but imported scenarios cannot be drawn on another curve');
  return onCurve({ market, fund }, checkCurve(curve, field));
}

function under(closing: Closing, sensitivity: SensitivityCase, field: string): Closing {
  const { market, fund, rules } = closing;
  const stress = checkStress(sensitivity.stress ?? {}, `${field}.stress`);
  checkStressOn(fund, stress, `${field}.stress`);
  if (stress.volatilities && market.kind === 'importedMarket')
    throw new InputError(
      'inconsistent',
      `${field}.stress.volatilities`,
      'is given, but imported scenarios have their own',
    );
  if (stress.volatilityAdjustment && sensitivity.withoutVolatilityAdjustment)
    throw new InputError(
      'inconsistent',
      `${field}.stress.volatilityAdjustment`,
      'is given, but the adjustment is taken off',
    );
  const { symmetricAdjustment = closing.symmetricAdjustment } = sensitivity;
  checkSymmetricAdjustment(symmetricAdjustment, rules, `${field}.symmetricAdjustment`);
  const stressed = { ...closing, ...onOwnCurve(closing, sensitivity, `${field}.curve`), stress, symmetricAdjustment };
  return { ...stressed, ...(sensitivity.withoutVolatilityAdjustment && withoutAdjustment(stressed)) };
}

function heldFixed({ market, undertaking, riskMargin }: Closing, sensitivities: readonly SensitivityCase[]): string[] {
  const { charges = {}, deferredTax } = undertaking;
  return [
    market.kind === 'importedMarket' &&
      extrapolationOf(curveOf(market)).method !== 'none' &&
      sensitivities.some(({ stress }) => stress?.curve) &&
      'With imported scenarios, long assets move with the extrapolated curve, and so with the ultimate forward rate',
    volatilityAdjustmentOf(curveOf(market)) &&
      sensitivities.some(({ stress }) => stress?.spreads && !stress.volatilityAdjustment) &&
      'The volatility adjustment does not move with spreads',
    Object.values(charges).some(Boolean) && "The undertaking's given charges are the same in every position",
    riskMargin.scrs && "The risk margin's given SCRs are the same in every position",
    deferredTax?.netLiability !== undefined && 'The given deferred tax liability moves by the tax on each gain or loss',
  ].filter((assumption) => typeof assumption === 'string');
}

/**
 * Own funds, the SCR and the ratio under each sensitivity, and under other rules. Each is a whole standard-formula
 * calculation on the same paths, so a change has a far smaller error than its two ends.
 * @example
 * ```js
 * const { sensitivities, comparison } = await ratioSensitivities(
 *   { market, fund, rules, symmetricAdjustment: 0, comparison: {} },
 *   { sensitivities: ['ratesDown', 'equityDown'], paths: 64 },
 * );
 * sensitivities[0].change.scrRatio; // -0.1 would be a fall of ten points
 * ```
 */
export async function ratioSensitivities(
  inputs: RatioSensitivitiesInputs,
  options: RatioSensitivitiesOptions = {},
): Promise<RatioSensitivities> {
  const given = parse(inputsSchema, inputs, '');
  const { sensitivities: asked, ...checked } = parse(optionsSchema, options, '');
  const { closing, rules } = checkClosing(given, checked);
  const sampling = planPaths(closing.market, checked);
  const notes: string[] = [];
  const sensitivities = chosen(closing, asked as RatioSensitivitiesOptions['sensitivities'], notes);
  const stressed = sensitivities.map((one, at) => under(closing, one, `sensitivities[${at}]`));
  const walk = given.comparison && (await walkToRules(closing, given.comparison, checked));

  const paths = new SharedPaths(sampling, checked, 1 + stressed.length + (walk?.positions.length ?? 0));
  const base = await paths.value(closing, '');
  paths.warn({ warnings: walk?.warnings }, 'Volatility adjustment');
  const steps = [];
  for (const { name, closing: own } of walk?.positions ?? [])
    steps.push({ name, ...(await paths.value(own, `After the step ${name}`, base)) });
  const results: RatioSensitivity[] = [];
  for (const [at, sensitivity] of sensitivities.entries()) {
    const { draws } = await paths.value(stressed[at], `Under ${sensitivity.name}`, base).catch((error) => {
      throw renamed(
        error,
        (field) => field.replace(/^stress\b/, `sensitivities[${at}].stress`),
        ` (${sensitivity.name})`,
      );
    });
    const stress = sensitivity.stress && { stress: stressed[at].stress };
    const curve = sensitivity.curve && { curve: checkCurve(sensitivity.curve, 'curve') };
    results.push({
      ...sensitivity,
      ...curve,
      ...stress,
      after: estimatesOf(draws),
      change: estimatesOf(draws, base.draws),
    });
  }
  const comparison = walk && {
    rules: walk.rules,
    volatilityAdjustment: walk.volatilityAdjustment,
    after: estimatesOf(steps[steps.length - 1].draws),
    change: estimatesOf(steps[steps.length - 1].draws, base.draws),
    steps: stepsFrom(base.draws, steps),
  };
  const assumptions = [...notes, ...heldFixed(closing, sensitivities), ...(walk?.assumptions ?? [])];
  return deepFreeze({
    kind: 'ratioSensitivities',
    base: estimatesOf(base.draws),
    sensitivities: results,
    ...(comparison && { comparison }),
    rules,
    ...paths.recordOf([base], assumptions),
  });
}
