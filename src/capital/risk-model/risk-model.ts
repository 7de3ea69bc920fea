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
  /** The version of the saved format. */
  readonly formatVersion: number;
  /** The curve's components, the other fitted factors, then those given by judgement. */
  readonly factors: readonly StressFactor[];
  /** Of the copula, in the factors' order, after any repair. */
  readonly correlation: CorrelationMatrix;
  /** Of a Student copula. Without it the copula is Gaussian. */
  readonly degreesOfFreedom?: number;
  /** The history that was used. */
  readonly period: {
    /** The date on which the first change starts. */
    readonly from: string;
    /** The date on which the last one ends. */
    readonly to: string;
    /** The years between the two. */
    readonly years: number;
    /** The months between the starts of two changes. */
    readonly stepMonths: number;
    /** The number of one-year changes, which overlap. */
    readonly changes: number;
  };
  /** The 99.5% moves of each fitted factor. */
  readonly moves: readonly ({
    /** The factor's name. */
    readonly factor: string;
  } & ExtremeMoves)[];
  /** The same for the annual zero rate at each maturity. */
  readonly rateMoves: readonly RateMoves[];
  /** Each fitted factor's family and parameters, with their errors. */
  readonly margins: readonly MarginFit[];
  /** The tests that chose the margins and the copula. */
  readonly tests: readonly ShapeTest[];
  /** The curve's principal components, kept or not. */
  readonly components: readonly CurveComponent[];
  /** The copula's family, and how sure the history is of it. */
  readonly copula: CopulaFit;
  /** As history gave them, before judgement and repair. */
  readonly fittedCorrelations: readonly FittedCorrelation[];
  /** Present when the correlations were impossible together. */
  readonly repair?: CorrelationRepair;
  /** The fitted factors' values over the year to each date. */
  readonly observations: readonly {
    /** The date on which the year ends. */
    readonly date: string;
    /** By the factor's name. */
    readonly byFactor: Readonly<Record<string, number>>;
  }[];
  /** The series that were read, which a back-test reads again. */
  readonly indicators: RiskIndicators;
  /** What was taken as given, in plain words. */
  readonly assumptions: readonly string[];
  /** Reasons to distrust the figures, in plain words. */
  readonly warnings: readonly string[];
  /** Of the simulation behind `rateMoves`. */
  readonly seed: Seed;
  /** The version of the library that made it. */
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

/**
 * Opens a saved risk model, from JSON text or its parsed value. One that was edited or damaged is refused.
 * @example
 * ```js
 * const random = randomStream(1); // made-up month ends: use readHistory for your own
 * const dates = Array.from({ length: 121 }, (_, month) => new Date(Date.UTC(2016, month, 0)).toISOString().slice(0, 10));
 * let level = 100;
 * const history = { index: { dates, values: dates.map(() => (level *= Math.exp(0.05 * random.normal()))) } };
 * const riskModel = await fitRiskModel(history, { factors: [{ name: 'equity', series: 'index' }] });
 * const opened = loadRiskModel(JSON.stringify(riskModel));
 * ```
 */
export function loadRiskModel(saved: string | object): RiskModel {
  return checkRiskModel(parseSaved(saved, 'riskModel'), 'riskModel');
}
