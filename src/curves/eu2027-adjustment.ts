// The size of the volatility adjustment from 2027. adjustment-gap.ts puts it on a curve.
import { decimal, either, fields, finite, optional, parse } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { volatilityAdjustmentSchema } from './adjustment-gap.js';

/** Annual decimals. */
export interface RiskCorrectedSpreads {
  /** EIOPA's risk-corrected spread for the currency, a decimal a year. */
  readonly riskCorrectedSpread: number;
  /** EIOPA's figures for the undertaking's country, in the euro area. Without them there is no macro part. */
  readonly country?: {
    /** The country's risk-corrected spread, a decimal a year. */
    readonly riskCorrectedSpread: number;
    /** Debt instruments as a share of the total assets of the country's undertakings. */
    readonly debtToAssets: number;
  };
  /** That of the undertaking's own portfolio, where the supervisor has approved its use. There is then no macro part. */
  readonly ownRiskCorrectedSpread?: number;
}

/** Falls in value for each basis point of the notional adjustment. */
export interface SensitivityRatioTerms<Figure = number> {
  /** The fall in the value of fixed-income investments, an amount for each basis point. */
  readonly fixedIncome: number;
  /** The fall in the best estimate, an amount for each basis point. */
  readonly bestEstimate: Figure;
}

/** The input of {@link eu2027VolatilityAdjustment}. */
export interface Eu2027VolatilityAdjustmentInput extends RiskCorrectedSpreads {
  /** The credit spread sensitivity ratio, from 0 to 1, or its two terms. */
  readonly sensitivityRatio: number | SensitivityRatioTerms;
}

/** A volatility adjustment under the rules of 2027, and its parts. */
export interface Eu2027VolatilityAdjustment<Figure = number> {
  /** The sum of the two parts, a decimal a year, to the nearest basis point. It may be negative. */
  readonly volatilityAdjustment: number;
  /** The part from the currency's spread, or the undertaking's own, a decimal a year. */
  readonly currencyPart: Figure;
  /** The part from the country's spread, a decimal a year. */
  readonly macroPart: Figure;
  /** The credit spread sensitivity ratio that was applied, from 0 to 1. */
  readonly sensitivityRatio: Figure;
  /** The adjustment under which that ratio is measured, a decimal a year. */
  readonly notionalAdjustment: number;
}

export const BASIS_POINT = 1e-4;
const APPLICATION_RATIO = 0.85;
const MOST_OWN_SCALING = 1.05;
/** The macro part is on what a country's spread has above this multiple of the euro's. */
const COUNTRY_MULTIPLE = 1.3;
/** It is phased in as the country's spread times its debt-to-assets ratio goes from one to the other. */
const MACRO_START = 0.006;
const MACRO_FULL = 0.009;

/** The fields of {@link RiskCorrectedSpreads}, to spread into a call's own inputs before {@link checkSpreads}. */
export function spreadFields() {
  const spread = volatilityAdjustmentSchema();
  return {
    riskCorrectedSpread: spread,
    country: optional(fields({ riskCorrectedSpread: spread, debtToAssets: decimal(0, 1) })),
    ownRiskCorrectedSpread: optional(spread),
  };
}

export function checkSpreads({ riskCorrectedSpread, ownRiskCorrectedSpread }: RiskCorrectedSpreads): void {
  if (ownRiskCorrectedSpread === undefined || riskCorrectedSpread > 0) return;
  const problem = `is given, but it scales a riskCorrectedSpread above 0, and that is ${riskCorrectedSpread}`;
  throw new InputError('inconsistent', 'ownRiskCorrectedSpread', problem);
}

/** A half goes away from zero, as in a spreadsheet, even where binary arithmetic leaves it just short. */
function toBasisPoint(rate: number): number {
  const points = Math.round(Number((1e4 * Math.abs(rate)).toPrecision(12)));
  return (rate < 0 ? 0 - points : points) / 1e4;
}

function withinUnit(share: number): number {
  return Math.min(Math.max(share, 0), 1);
}

export function notionalAdjustmentOf({ riskCorrectedSpread }: RiskCorrectedSpreads): number {
  return toBasisPoint(APPLICATION_RATIO * riskCorrectedSpread);
}

function ratioOf(given: number | SensitivityRatioTerms): number {
  if (typeof given === 'number') return given;
  // An adjustment cannot overcompensate through a best estimate that it does not lower.
  return given.bestEstimate > 0 ? withinUnit(given.fixedIncome / given.bestEstimate) : 1;
}

function macroSpread({ riskCorrectedSpread, country, ownRiskCorrectedSpread }: RiskCorrectedSpreads): number {
  if (!country || ownRiskCorrectedSpread !== undefined) return 0;
  const phase = (country.riskCorrectedSpread * country.debtToAssets - MACRO_START) / (MACRO_FULL - MACRO_START);
  return Math.max(country.riskCorrectedSpread - COUNTRY_MULTIPLE * riskCorrectedSpread, 0) * withinUnit(phase);
}

/** For checked spreads. */
export function adjustmentFrom(
  spreads: RiskCorrectedSpreads,
  ratio: number | SensitivityRatioTerms,
): Eu2027VolatilityAdjustment {
  const { riskCorrectedSpread: published, ownRiskCorrectedSpread: own } = spreads;
  const sensitivityRatio = ratioOf(ratio);
  const share = APPLICATION_RATIO * sensitivityRatio;
  const currencyPart = share * (own === undefined ? published : Math.min(own, MOST_OWN_SCALING * published));
  const macroPart = share * macroSpread(spreads);
  return {
    volatilityAdjustment: toBasisPoint(currencyPart + macroPart),
    currencyPart,
    macroPart,
    sensitivityRatio,
    notionalAdjustment: notionalAdjustmentOf(spreads),
  };
}

function schema() {
  const terms = fields({ fixedIncome: finite(), bestEstimate: finite() });
  return fields({ ...spreadFields(), sensitivityRatio: either(decimal(0, 1), terms) });
}

/**
 * An undertaking's volatility adjustment under the rules from 30 January 2027: 85% of its sensitivity ratio times the
 * currency's risk-corrected spread, plus any macro part. `ownVolatilityAdjustment` also works out the ratio of a fund.
 *
 * @example
 * ```js
 * eu2027VolatilityAdjustment({ riskCorrectedSpread: 0.004, sensitivityRatio: 0.5 }).volatilityAdjustment; // 0.0017
 * ```
 */
export function eu2027VolatilityAdjustment(input: Eu2027VolatilityAdjustmentInput): Eu2027VolatilityAdjustment {
  const { sensitivityRatio, ...spreads } = parse(schema, input, '');
  checkSpreads(spreads);
  return Object.freeze(adjustmentFrom(spreads, sensitivityRatio));
}
