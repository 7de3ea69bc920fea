// A calibrated monitor as plain data, and how it is saved and loaded.
import { checkArgument, nested, oneOf } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Rounding } from '../core/rounding.js';
import type { Seed } from '../core/run.js';
import { parseSaved, requireFormat } from '../core/saved-json.js';
import { isSealed, seal } from '../core/specification.js';
import { checksumOf } from '../proxy/checksum.js';
import type { PolynomialProxy } from '../proxy/kinds.js';
import type { FundFigures, ReferenceCharges, Undertaking } from '../standard-formula/economic-position.js';
import type { ShockName } from '../standard-formula/named-losses.js';
import type { RuleSet } from '../standard-formula/rules/rule-set.js';
import type { MonitorZone } from './factors.js';
import type { ResolvedIndicators } from './indicators.js';
import type { IndicatorLevels } from './series.js';

/** The undertaking's own charges that can follow a volume. */
export const VOLUME_CHARGES = [
  'counterparty',
  'concentration',
  'currency',
  'disability',
  'revision',
  'health',
  'nonLife',
] as const;
export type VolumeCharge = (typeof VOLUME_CHARGES)[number];

/** What is not fitted: it keeps its value, or moves in proportion to the fund's assets or best estimate. */
export type UnmonitoredRisks = Readonly<
  Partial<Record<ShockName | VolumeCharge | 'riskMargin', 'frozen' | 'assets' | 'bestEstimate'>>
>;

/** The ratios under which a reading warns: 1.5 is 150%. */
export interface MonitorLimits {
  readonly scrRatio: number;
  readonly mcrRatio: number;
}

/** One fitted figure. */
export interface MonitorOutput {
  /**
   * `assets`, `netAssets`, `discretionaryBenefits`, `riskMargin`, a loss such as `interestUp.net`, or a path such as
   * `business.recoverables.otherLife` or `ringFenced.0.netAssets`.
   */
  readonly name: string;
  /** Of the figure's change since the full calculation. Absent when it never changed. */
  readonly proxy?: PolynomialProxy;
  /** The full calculation's standard error. */
  readonly baseError: number;
  /** The root mean square of the residuals that the noise of the fitting points does not explain. */
  readonly misfit: number;
  /** Multiplies the proxy's own fitting error, which takes its choice of terms as certain. */
  readonly selectionFactor: number;
}

/** The symmetric adjustment is `unbounded + slope * equity`, held within the rule set's corridor. */
export interface AdjustmentLine {
  readonly unbounded: number;
  readonly slope: number;
}

/** How well fits to some of the transitions gave the SCR ratio at the others. Errors are shares of the ratio, or of 100% where that is more. */
export interface HeldOutValidation {
  /** Whether `error` is within `tolerance`, and `worstError` within three times that. If not, no reading is trusted. */
  readonly passed: boolean;
  readonly tolerance: number;
  /** A reading's root mean square error: as seen beyond the points' noise, or as the fits stated it if that is more. */
  readonly error: number;
  /** The most by which a point was missed, beyond three times its noise. */
  readonly worstError: number;
  readonly heldOutPoints: number;
  /** The root mean square of the held-out ratios' own standard errors. */
  readonly noise: number;
  /** The fit's errors were multiplied by this, at least 1, to be as large as those seen. */
  readonly widening: number;
}

export interface SolvencyMonitor {
  readonly kind: 'solvencyMonitor';
  /** 2 when it holds anything that release 1.0.0 would overlook, such as reinsurance or a failed validation. */
  readonly formatVersion: 1 | 2;
  /** The version of the library that calibrated it. */
  readonly version: string;
  /** Of every other field, so that a changed digit is noticed. */
  readonly checksum: string;
  /** Of the full calculation, and the last on which the monitor is within its age. */
  readonly date: string;
  readonly validUntil: string;
  readonly zone: MonitorZone;
  readonly indicators: ResolvedIndicators;
  /** Present when a move in rates extrapolates the curve again. */
  readonly reextrapolate?: boolean;
  /** The indicators on `date`, and the day that each was quoted, which on a holiday is earlier. */
  readonly baseLevels: IndicatorLevels;
  readonly baseDates: Readonly<Record<string, string>>;
  readonly staleAfterDays: number;
  readonly limits: MonitorLimits;
  readonly rules: RuleSet;
  readonly symmetricAdjustmentLine: AdjustmentLine;
  readonly undertaking: Undertaking;
  readonly unmonitored: UnmonitoredRisks;
  /** The full calculation. */
  readonly base: FundFigures & { readonly riskMargin: number };
  /** Whether the fitted risk margin is multiplied by the growth of the reference undertaking's SCR. */
  readonly marginFollowsScr: boolean;
  /** That SCR's charges. Without them, it has the undertaking's own, less those of health and non-life. */
  readonly referenceCharges?: ReferenceCharges;
  /** Where that SCR is 0 at the base: the margin for each unit of it. The fitted change is then in this figure. */
  readonly marginPerScr?: number;
  readonly outputs: readonly MonitorOutput[];
  /** Between the outputs' errors. */
  readonly correlations: readonly (readonly number[])[];
  readonly notCovered: readonly string[];
  /** Absent from a monitor that release 1.0.0 calibrated. */
  readonly validation?: HeldOutValidation;
  readonly calibration: {
    readonly method: 'curveFitting' | 'lsmc' | 'given';
    readonly transitions: number;
    /** For a calibration by this library's engine. */
    readonly paths?: number;
    readonly seed?: Seed;
    readonly assumptions?: readonly string[];
    readonly precision?: 'double' | 'single';
    readonly rounding?: Rounding;
    /** Reasons to distrust the simulations behind it. */
    readonly warnings?: readonly string[];
  };
}

/** The monitor itself if this library made it, and otherwise a frozen copy that its checksum vouches for. */
export function checkMonitor(value: unknown): SolvencyMonitor {
  if (isSealed<SolvencyMonitor>(value, 'solvencyMonitor')) return value;
  if (value instanceof Promise) throw new InputError('type', 'monitor', 'is a promise (is an await missing?)');
  const saved = checkArgument(nested('a monitor'), value, 'monitor') as SolvencyMonitor;
  checkArgument(oneOf('solvencyMonitor'), saved.kind, 'monitor.kind');
  // Format 2 only adds optional fields, so format 1 opens as it is.
  requireFormat(saved, saved.formatVersion > 1 ? 2 : 1, 'monitor');
  const { checksum, ...content } = JSON.parse(JSON.stringify(value));
  if (checksum === checksumOf(content)) return seal({ ...content, checksum });
  throw new InputError('format', 'monitor.checksum', 'does not match: the monitor is damaged or was edited');
}

/** Reads what `JSON.stringify(monitor)` wrote, as text or already parsed. */
export function loadMonitor(saved: string | object): SolvencyMonitor {
  return checkMonitor(parseSaved(saved, 'monitor'));
}
