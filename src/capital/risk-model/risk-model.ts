// A fitted risk model as plain data, and the opening of a saved one.
import { checkArgument, nested, oneOf } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Seed } from '../../core/run.js';
import { parseSaved, requireFormat } from '../../core/saved-json.js';
import { isSealed, seal } from '../../core/specification.js';
import type { CorrelationMatrix } from '../../math/correlation.js';
import { checksumOf } from '../../proxy/checksum.js';
import type { StressFactor } from '../problems/stress-factors.js';
import type { RiskIndicators } from './changes.js';
import type { CurveComponent } from './components.js';
import type { CopulaFit, FittedCorrelation } from './fit-copula.js';
import type { ExtremeMoves, MarginFit, ShapeTest } from './fit-margin.js';
import type { CorrelationRepair } from './judgement.js';
import type { RateMoves } from './rate-moves.js';

const FORMAT_VERSION = 1;

/** The real-world distribution of risk factors over one year. Save it with `JSON.stringify`. */
export interface RiskModel {
  readonly kind: 'riskModel';
  readonly formatVersion: number;
  /** The curve's components, the other fitted factors, then those given by judgement. */
  readonly factors: readonly StressFactor[];
  /** Of the copula, in the factors' order, after any repair. */
  readonly correlation: CorrelationMatrix;
  /** Of a Student copula. Without it the copula is Gaussian. */
  readonly degreesOfFreedom?: number;
  /** The history that was used. */
  readonly period: {
    readonly from: string;
    readonly to: string;
    readonly years: number;
    readonly stepMonths: number;
    /** The number of one-year changes, which overlap. */
    readonly changes: number;
  };
  /** The 99.5% moves of each fitted factor. */
  readonly moves: readonly ({ readonly factor: string } & ExtremeMoves)[];
  /** The same for the annual zero rate at each maturity. */
  readonly rateMoves: readonly RateMoves[];
  readonly margins: readonly MarginFit[];
  /** The tests that chose the margins and the copula. */
  readonly tests: readonly ShapeTest[];
  readonly components: readonly CurveComponent[];
  readonly copula: CopulaFit;
  /** As history gave them, before judgement and repair. */
  readonly fittedCorrelations: readonly FittedCorrelation[];
  /** Present when the correlations were impossible together. */
  readonly repair?: CorrelationRepair;
  /** The fitted factors' values over the year to each date. */
  readonly observations: readonly { readonly date: string; readonly byFactor: Readonly<Record<string, number>> }[];
  readonly indicators: RiskIndicators;
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
  readonly seed: Seed;
  readonly version: string;
  /** Of every other field. */
  readonly checksum: string;
}

/** Goes through JSON, so that a model is the same before and after it is saved, and shares nothing with its inputs. */
export function sealRiskModel(fields: Omit<RiskModel, 'kind' | 'formatVersion' | 'checksum'>): RiskModel {
  const content = JSON.parse(JSON.stringify({ kind: 'riskModel', formatVersion: FORMAT_VERSION, ...fields }));
  return seal({ ...content, checksum: checksumOf(content) });
}

export function checkRiskModel(value: unknown, field: string): RiskModel {
  if (isSealed<RiskModel>(value, 'riskModel')) return value;
  const given = checkArgument(nested('a result of fitRiskModel'), value, field) as RiskModel;
  checkArgument(oneOf('riskModel'), given.kind, `${field}.kind`);
  requireFormat(given, FORMAT_VERSION, field);
  const { checksum, ...content } = JSON.parse(JSON.stringify(given));
  if (checksum !== checksumOf(content))
    throw new InputError('format', field, 'does not match its checksum: it was damaged or edited after the fit');
  return seal({ ...content, checksum });
}

/** Opens a saved risk model, from JSON text or its parsed value. One that was edited or damaged is refused. */
export function loadRiskModel(saved: string | object): RiskModel {
  return checkRiskModel(parseSaved(saved, 'riskModel'), 'riskModel');
}
