import {
  type AnyFund,
  checkValuationInputs,
  fundInputFields,
  type PrecisionOptions,
  type PrecisionRecord,
  planPaths,
  precisionFields,
  singleFunds,
  type ValuationInputs,
} from '../../alm/door.js';
import { fields, parse } from '../../core/checks.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { inTurns } from '../../core/turns.js';
import { type AdjustedCurve, basicCurve, withVolatilityAdjustment } from '../../curves/curve.js';
import {
  adjustmentFrom,
  BASIS_POINT,
  checkSpreads,
  type Eu2027VolatilityAdjustment,
  notionalAdjustmentOf,
  type RiskCorrectedSpreads,
  type SensitivityRatioTerms,
  spreadFields,
} from '../../curves/eu2027-adjustment.js';
import {
  type SamplingOptions,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { estimateFigures } from '../../math/statistics/figures.js';
import { curveOf } from '../../models/market.js';
import type { AnyMarketModel } from '../../models/market-model.js';
import { eu2027Rules } from '../../standard-formula/rules/rule-sets.js';
import {
  checkExtrapolation,
  type ExtrapolationOptions,
  extrapolationOptionFields,
} from '../../standard-formula/rules/shocks.js';
import { measureSensitivities } from './spread-sensitivities.js';
import { withoutAdjustment } from './standard-formula-scr.js';

/** A market and a fund, with EIOPA's risk-corrected spreads. */
export interface OwnVolatilityAdjustmentInputs
  extends Omit<ValuationInputs<AnyMarketModel, AnyFund>, 'stress'>,
    RiskCorrectedSpreads {}

/** How `ownVolatilityAdjustment` simulates. */
export interface OwnVolatilityAdjustmentOptions extends SamplingOptions, ExtrapolationOptions, PrecisionOptions {
  /** How many paths to simulate. 4,096 by default. */
  readonly paths?: number;
}

/** An undertaking's volatility adjustment under the rules of 2027, its terms and the curve that it gives. */
export interface OwnVolatilityAdjustment extends Eu2027VolatilityAdjustment<Estimate>, SamplingRecord, PrecisionRecord {
  /** The market's basic curve with the adjustment. */
  readonly curve: AdjustedCurve;
  /** The two terms of the credit spread sensitivity ratio. */
  readonly sensitivities: SensitivityRatioTerms<Estimate>;
  /** How the ratio was defined, and what stood in for inputs that were left out. */
  readonly assumptions: readonly string[];
}

function inputsSchema() {
  return fields({ ...fundInputFields(), ...spreadFields() });
}

function optionsSchema() {
  return fields({ ...extrapolationOptionFields(), ...samplingOptionFields(undefined, 4096), ...precisionFields() });
}

function assumptionsOf({ country, ownRiskCorrectedSpread }: RiskCorrectedSpreads, suited: boolean): string[] {
  return [
    "The sensitivity ratio's definition is not verified against the legal text (Article 51a of Regulation 2015/35)",
    "Fixed-income assets are the funds' and the shareholders' bonds, without those in units or hedges of rates and prices",
    'The best estimate is gross of reinsurance, and its discretionary benefits are projected again at unchanged asset values',
    'One ratio covers all funds, and takes all assets and liabilities to be in one currency',
    !country && ownRiskCorrectedSpread === undefined && 'There is no macro part, since no country is given',
    !suited && 'The curve is not extrapolated by the method of 2027',
  ].filter((assumption) => assumption !== false);
}

function unmovedWarnings(fund: AnyFund): string[] {
  const given = singleFunds(fund).flatMap(({ givenLiabilities = [] }) => givenLiabilities);
  if (given.every(({ cashFlows }) => cashFlows)) return [];
  return [
    'A given best estimate does not move with the adjustment, so the sensitivity ratio may be too high. Give its cashFlows.',
  ];
}

/**
 * The undertaking's own volatility adjustment under the rules of 2027, from EIOPA's risk-corrected spreads and the
 * fund's credit spread sensitivity ratio. Any adjustment that the market's curve already has is taken off first.
 * @example
 * ```js
 * const swaps = { quotes: 'swap', maturities: [1, 10, 15, 20], rates: [0.022, 0.029, 0.031, 0.032] };
 * const basic = eu2027Curve({ ...swaps, ufr: 0.033, firstSmoothingPoint: 20 });
 * const rates = vasicekPlusPlus({ ...market.rates, curve: basic });
 * const inputs = { market: marketModel({ ...market, rates }), fund, riskCorrectedSpread: 0.003 };
 * const { volatilityAdjustment } = await ownVolatilityAdjustment(inputs, { paths: 256 });
 * ```
 */
export async function ownVolatilityAdjustment(
  inputs: OwnVolatilityAdjustmentInputs,
  options: OwnVolatilityAdjustmentOptions = {},
): Promise<OwnVolatilityAdjustment> {
  const given = parse(inputsSchema, inputs, '');
  checkSpreads(given);
  const checked = parse(optionsSchema, options, '');
  const { precision } = checked;
  const valued = { ...checkValuationInputs(given), rules: eu2027Rules, symmetricAdjustment: 0, precision };
  const curve = basicCurve(curveOf(valued.market));
  const suited = checkExtrapolation(curve, eu2027Rules, checked, 'market.rates.curve');
  const sampling = planPaths(valued.market, checked);

  // A notional adjustment of 0 would give a ratio of 0 over 0, and there may still be a macro part.
  const notional = notionalAdjustmentOf(given) || BASIS_POINT;
  const basic = withoutAdjustment(valued) ?? valued;
  const { moments, record, sensitivitiesAt } = await measureSensitivities(basic, notional, sampling, checked);
  const figuresAt = (means: readonly number[]) => {
    const sensitivities = sensitivitiesAt(means);
    return { ...adjustmentFrom(given, sensitivities), sensitivities };
  };
  const figures = await inTurns(estimateFigures(moments, figuresAt), checked.signal);
  const volatilityAdjustment = figures.volatilityAdjustment.value;
  return deepFreeze({
    ...figures,
    volatilityAdjustment,
    notionalAdjustment: figures.notionalAdjustment.value,
    sensitivities: { ...figures.sensitivities, fixedIncome: figures.sensitivities.fixedIncome.value },
    curve: withVolatilityAdjustment(curve, volatilityAdjustment),
    assumptions: assumptionsOf(given, suited),
    ...samplingRecord(sampling),
    ...record,
    warnings: [...record.warnings, ...unmovedWarnings(valued.fund)],
  });
}
