// The SCR of a partial internal model: a least-squares proxy's value at risk, taken on to the solvency ratio.
import { joinRecords, type PrecisionRecord } from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import type { RunRecord } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import type { StressInput } from '../../core/stress.js';
import { inTurns } from '../../core/turns.js';
import type { ShockName } from '../../standard-formula/named-losses.js';
import type { RulesRecord } from '../../standard-formula/rules/rules.js';
import type { LsmcProxies } from '../one-year/lsmc-fit.js';
import { type LsmcScr, runLsmc } from '../one-year/lsmc-scr.js';
import type { LsmcEstimate } from '../one-year/proxy-correction.js';
import { fullCalculation, type StandardFormulaScr } from '../standard/standard-formula-scr.js';
import { factorContributions, fundContributions } from './allocation.js';
import {
  type CriticalScenario,
  criticalScenarios,
  type OutsideRange,
  outsideRanges,
  outsideWarning,
} from './critical-scenarios.js';
import {
  checkInternalModel,
  type InternalModelScrInputs,
  type InternalModelScrOptions,
  underRiskModel,
} from './internal-model-inputs.js';
import { type InternalModelPosition, modelPosition } from './model-position.js';
import { type ModelledShock, modelledShocks } from './modelled-shocks.js';
import { isProper, notionalFunds, notionalValuesAtRisk } from './notional-values.js';

/** The solvency position under an internal model, with its allocation. Amounts are in the fund's money. */
export interface InternalModelScr
  extends InternalModelPosition,
    Pick<
      LsmcScr<LsmcProxies['best']>,
      'expectedShortfall' | 'confidence' | 'proxy' | 'crossValidation' | 'validation' | 'data' | 'interpolationGap'
    >,
    RunRecord,
    PrecisionRecord {
  readonly kind: 'internalModelScr';
  /** Of all the funds together, before tax and with the risk margin held still. */
  readonly valueAtRisk: LsmcEstimate;
  /** By factor, and a `remainder` that the proxy does not explain. They add up to the value at risk. */
  readonly contributions: Readonly<Record<string, Estimate>>;
  /** Of combined funds, by name. They add up to the value at risk. */
  readonly fundContributions?: Readonly<Record<string, Estimate>>;
  /** By factor: the value at risk when it alone moves. */
  readonly standAlone: Readonly<Record<string, Estimate>>;
  /** The sum of those less the value at risk. */
  readonly diversification: Estimate;
  /** Where a fund is ring-fenced: the value at risk behind each notional SCR. */
  readonly notionalValuesAtRisk?: {
    /** Of each ring-fenced fund, by name. */
    readonly funds: Readonly<Record<string, LsmcEstimate>>;
    /** Of all that is not ring-fenced. */
    readonly remaining: LsmcEstimate;
  };
  /** Ranked around the value at risk. */
  readonly criticalScenarios: readonly CriticalScenario[];
  /** One entry for each factor that some scenario takes out of its fitted range. */
  readonly outsideRange: readonly OutsideRange[];
  /** The proxy's own figures and losses. Only its stand-alone capitals are corrected. */
  readonly forecast: LsmcScr['forecast'];
  /** The standard formula's shocks that the model replaces. The others are in `otherRisks`. */
  readonly modelledShocks: readonly ModelledShock[];
  /** The same undertaking under the standard formula alone. */
  readonly standardFormula: StandardFormulaScr;
  /** The rule set that was applied, and whether it is the law. */
  readonly rules: RulesRecord;
  /** The risks that neither the model nor the standard formula was given. */
  readonly notCovered: readonly string[];
  /** What was taken as given, in plain words. */
  readonly assumptions: readonly string[];
}

const METHOD_ASSUMPTIONS = [
  "A year's moves strike at once, with no new business and no return on the way",
  "The risk margin and operational risk are the standard formula's, and stay as they are in every scenario",
];

async function calculate(checked: ReturnType<typeof checkInternalModel>): Promise<InternalModelScr> {
  const { lsmc, space, factors, standardInputs, acceptOtherExtrapolation, standardFormulaPaths } = checked;
  const { seed, signal, executor, precision } = lsmc;
  const { fund } = standardInputs;
  // The standard formula comes first, since it is the quicker to find a fault in the inputs.
  let before = 0;
  const standard = await fullCalculation(standardInputs, {
    ...{ seed, signal, executor, precision, acceptOtherExtrapolation, paths: standardFormulaPaths },
    onProgress(done, total) {
      before = total;
      lsmc.onProgress?.(done, total + lsmc.budget);
    },
  });
  const onProgress = (done: number, total: number): void =>
    lsmc.onProgress?.(before + Math.floor((done * lsmc.budget) / total), before + lsmc.budget);
  const parts = notionalFunds(fund);
  const run = await runLsmc(space, { ...lsmc, onProgress }, parts.filter((part) => isProper(part, parts)).length);
  const notional = await notionalValuesAtRisk(run, parts, lsmc);

  const { valueAtRisk, expectedShortfall, confidence, forecast, proxy, validation, data, interpolationGap } =
    run.result;
  const { units } = space.model as { readonly units: readonly StressInput[] };
  const { modelled, warnings } = modelledShocks(factors, units, Object.keys(standard.result.losses) as ShockName[]);
  const position = modelPosition(
    standard,
    [valueAtRisk, ...notional],
    modelled.map(({ shock }) => shock),
    standardInputs,
  );
  const { trees, ...figures } = await inTurns(position, signal);
  const names = fund.kind === 'combinedFunds' ? fund.funds.map(({ name }) => name) : undefined;
  const alone = forecast.standAlone.map(
    ({ factor, valueAtRisk: { value, standardError } }) => [factor, { value, standardError }] as const,
  );
  const errors = [valueAtRisk, ...alone.map(([, own]) => own)].map(({ standardError }) => standardError);
  const outsideRange = outsideRanges(run);
  const { notCovered, assumptions, rules } = standard.result;
  const record = joinRecords(precision, [run.result, standard.result]);
  return deepFreeze({
    kind: 'internalModelScr',
    ...figures,
    valueAtRisk,
    expectedShortfall,
    confidence,
    contributions: await factorContributions(run),
    ...(names && { fundContributions: Object.fromEntries(fundContributions(run).map((own, at) => [names[at], own])) }),
    standAlone: Object.fromEntries(alone),
    diversification: { value: forecast.diversification, standardError: Math.hypot(...errors) },
    ...(names &&
      parts.length > 0 && {
        notionalValuesAtRisk: {
          funds: Object.fromEntries(parts.slice(0, -1).map(([own], at) => [names[own], notional[at]])),
          remaining: notional[parts.length - 1],
        },
      }),
    criticalScenarios: criticalScenarios(run),
    outsideRange,
    modelledShocks: modelled,
    trees,
    ...{ proxy, validation, forecast, data },
    ...(run.result.crossValidation && { crossValidation: run.result.crossValidation }),
    ...(interpolationGap !== undefined && { interpolationGap }),
    standardFormula: standard.result,
    rules,
    notCovered: [...notCovered, ...space.risks.notCovered.filter((risk) => risk === 'market.volatility')],
    assumptions: [...checked.assumptions, ...METHOD_ASSUMPTIONS, ...assumptions],
    ...record,
    warnings: [
      ...record.warnings,
      ...checked.warnings,
      ...warnings,
      ...(space.scenarios ? outsideRange.map(outsideWarning) : []),
    ],
    paths: run.paths,
    seed,
    version: run.result.version,
  });
}

/**
 * The SCR and the solvency ratio from the one-year value at risk of market, credit and life factors together, with its
 * allocation. The risks that no factor moves keep the standard formula's charges.
 * @example
 * ```js
 * const riskModel = { factors: [{ name: 'equity', margin: { kind: 'normal', mean: 0, standardDeviation: 0.17 } }] };
 * const options = { budget: 8192, outerPaths: 8192, standardFormulaPaths: 256 };
 * const { scr, scrRatio, contributions } = await internalModelScr({ market, fund, riskModel }, options);
 * ```
 */
export async function internalModelScr(
  inputs: InternalModelScrInputs,
  options: InternalModelScrOptions = {},
): Promise<InternalModelScr> {
  const checked = checkInternalModel(inputs, options);
  return calculate(checked).catch((error) => Promise.reject(underRiskModel(error)));
}
