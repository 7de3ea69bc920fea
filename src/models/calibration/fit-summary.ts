// Any calibration's result in one shape, for a report.
import { InputError } from '../../core/errors.js';
import { isRecord } from '../../core/guards.js';
import type { IndexModel } from '../index-model.js';
import type { AnyRateModel } from '../rate-model.js';
import type { CreditCalibration } from './credit-calibration.js';
import type { IndexCalibration } from './index-calibration.js';
import type { InflationCalibration } from './inflation-calibration.js';
import type { RateCalibration } from './rate-calibration.js';

/** The result of any calibration, as `scenarioReport` takes it. */
export type AnyCalibration =
  | RateCalibration<AnyRateModel, string>
  | IndexCalibration<IndexModel, string>
  | CreditCalibration
  | InflationCalibration;

/** A quote's terms, and its volatility, spread or rate. An index option's `strike` is a share of the spot. */
export interface QuoteResidual {
  /** The type of an option, such as `payer`, `put` or `cap`. */
  readonly instrument?: string;
  /** The option's expiry, in years. */
  readonly expiry?: number;
  /** The length of a swaption's swap, in years. */
  readonly tenor?: number;
  /** The last payment, in years. */
  readonly maturity?: number;
  /** A decimal rate, or for an index option a share of the spot. */
  readonly strike?: number;
  /** The quoted volatility, spread or rate, a decimal. */
  readonly market: number;
  /** The model's, in the same unit. */
  readonly model: number;
  /** The model's less the market's. */
  readonly error: number;
}

/** How well one part of a market fits its quotes. */
export interface CalibrationSummary {
  /** The part of the market, such as `rates` or `corporate`. */
  readonly part: string;
  /** The `kind` of the fitted model. */
  readonly model: string;
  /** What the errors are measured in, as decimals. */
  readonly quotedAs: 'normal volatility' | 'lognormal volatility' | 'spread' | 'swap rate';
  /** How many quotes were fitted. */
  readonly quotes: number;
  /** Of the quotes' errors, with their weights, in the unit of `quotedAs`. */
  readonly rootMeanSquareError: number;
  /** The size of the worst error, in the same unit. */
  readonly largestError: number;
}

/** A calibrated parameter, and how firmly the quotes fix it. */
export interface FittedParameter {
  /** The part of the market, such as `rates` or `corporate`. */
  readonly part: string;
  /** Its name in the model, such as `meanReversion` or `volatilities[1]`. */
  readonly parameter: string;
  /** Its value, in the unit that the model takes. */
  readonly fitted: number;
  /** Its standard deviation if every quote were off by an independent 0.0001. 0 for a fixed one. */
  readonly changePerBasisPoint: number;
}

export function checkCalibration(value: unknown, field: string): AnyCalibration {
  if (isRecord(value) && isRecord(value.model) && Array.isArray(value.quotes) && Array.isArray(value.undetermined))
    return value as unknown as AnyCalibration;
  throw new InputError('type', field, 'is not the result of a calibration, such as calibrateRateModel');
}

export function quoteErrors({ quotes }: AnyCalibration): QuoteResidual[] {
  return quotes.map((quote) => {
    const { error } = quote;
    if ('marketSpread' in quote)
      return { maturity: quote.maturity, market: quote.marketSpread, model: quote.modelSpread, error };
    if ('marketRate' in quote)
      return { maturity: quote.maturity, market: quote.marketRate, model: quote.modelRate, error };
    const option = quote.instrument as {
      kind: string;
      type?: string;
      spot?: number;
      strike: number;
    } & Partial<QuoteResidual>;
    const times = (['expiry', 'tenor', 'maturity'] as const).filter((name) => name in option);
    return {
      instrument: option.type ?? option.kind.replace('interestRate', '').toLowerCase(),
      ...Object.fromEntries(times.map((name) => [name, option[name]])),
      strike: option.strike / (option.spot ?? 1),
      market: quote.marketVolatility,
      model: quote.modelVolatility,
      error,
    };
  });
}

export function fitSummary(part: string, fit: AnyCalibration): CalibrationSummary {
  const { model, quotes, rootMeanSquareError } = fit;
  const byMaturity = model.kind === 'gaussianInflation' ? 'swap rate' : 'spread';
  return {
    part,
    model: model.kind,
    quotedAs: 'convention' in fit ? `${fit.convention} volatility` : byMaturity,
    quotes: quotes.length,
    rootMeanSquareError,
    largestError: Math.max(...quotes.map(({ error }) => Math.abs(error))),
  };
}

export function fittedParameters(part: string, fit: AnyCalibration): FittedParameter[] {
  if (!('changePerBasisPoint' in fit)) return [];
  return Object.entries(fit.changePerBasisPoint).map(([parameter, changePerBasisPoint]) => {
    const keys = parameter.split(/[.[\]]+/).filter(Boolean);
    const fitted = keys.reduce<unknown>((within, key) => (within as Record<string, unknown>)[key], fit.model) as number;
    return { part, parameter, fitted, changePerBasisPoint };
  });
}

/** What a reader must know before trusting a fitted model, without final stops. Inflation's parameters are not fitted. */
export function fitDoubts(part: string, fit: AnyCalibration): string[] {
  if (!('converged' in fit)) return [];
  const { atBound, undetermined, converged } = fit;
  return [
    atBound.length > 0 && `The fit of ${part} stopped at an end of the range of ${atBound.join(' and ')}`,
    undetermined.length > 0 && `The quotes of ${part} cannot fix ${undetermined.join(' and ')}`,
    !converged && `The fit of ${part} had not converged`,
  ].filter((doubt) => typeof doubt === 'string');
}
