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
/** A charge of the undertaking that can move in proportion to the assets or the best estimate. */
export type VolumeCharge = (typeof VOLUME_CHARGES)[number];

/** What is not fitted: it keeps its value, or moves in proportion to the fund's assets or best estimate. */
export type UnmonitoredRisks = Readonly<
  Partial<Record<ShockName | VolumeCharge | 'riskMargin', 'frozen' | 'assets' | 'bestEstimate'>>
>;

/** The ratios under which a reading warns: 1.5 is 150%. */
export interface MonitorLimits {
  /** For eligible own funds over the SCR. */
  readonly scrRatio: number;
  /** For eligible own funds over the MCR. */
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
export interface SymmetricAdjustmentLine {
  /** The adjustment at the calibration, as a decimal, before the corridor applies. */
  readonly unbounded: number;
  /** Its change for a rise of 100% in equity. */
  readonly slope: number;
}

/** How well fits to some of the transitions gave the SCR ratio at the others. Errors are shares of the ratio, or of 100% where that is more. */
export interface HeldOutValidation {
  /** Whether `error` is within `tolerance`, and `worstError` within three times that. If not, no reading is trusted. */
  readonly passed: boolean;
  /** The `validationTolerance` that was asked for. */
  readonly tolerance: number;
  /** A reading's root mean square error: as seen beyond the points' noise, or as the fits stated it if that is more. */
  readonly error: number;
  /** The most by which a point was missed, beyond three times its noise. */
  readonly worstError: number;
  /** The number of transitions that were read from a fit without them. */
  readonly heldOutPoints: number;
  /** The root mean square of the held-out ratios' own standard errors. */
  readonly noise: number;
  /** The fit's errors were multiplied by this, at least 1, to be as large as those seen. */
  readonly widening: number;
}

/** A full calculation, and proxies of how its figures move with the market. Save it with `JSON.stringify`. */
export interface SolvencyMonitor {
  readonly kind: 'solvencyMonitor';
  /** 2 when it holds anything that release 1.0.0 would overlook, such as reinsurance or a failed validation. */
  readonly formatVersion: 1 | 2;
  /** The version of the library that calibrated it. */
  readonly version: string;
  /** Of every other field, so that a changed digit is noticed. */
  readonly checksum: string;
  /** Of the full calculation. */
  readonly date: string;
  /** The last date on which a reading can be trusted. */
  readonly validUntil: string;
  /** The lowest and highest change in each factor that it was fitted over. */
  readonly zone: MonitorZone;
  /** How series give the factors. */
  readonly indicators: ResolvedIndicators;
  /** Present when a move in rates extrapolates the curve again. */
  readonly reextrapolate?: boolean;
  /** Each series' level on `date`. */
  readonly baseLevels: IndicatorLevels;
  /** By series, the day on which its base level was quoted, which on a holiday is before `date`. */
  readonly baseDates: Readonly<Record<string, string>>;
  /** The calendar days after which a series' last value is stale. */
  readonly staleAfterDays: number;
  /** The ratios under which a reading warns. */
  readonly limits: MonitorLimits;
  /** The rule set of every reading. */
  readonly rules: RuleSet;
  /** How the symmetric adjustment follows equity. */
  readonly symmetricAdjustmentLine: SymmetricAdjustmentLine;
  /** What lies outside the fund: other assets, given charges, tax and tiers. */
  readonly undertaking: Undertaking;
  /** The risks that follow a simple rule, and are not fitted. */
  readonly unmonitored: UnmonitoredRisks;
  /** The full calculation. */
  readonly base: FundFigures & {
    /** In money. */
    readonly riskMargin: number;
  };
  /** Whether the fitted risk margin is multiplied by the growth of the reference undertaking's SCR. */
  readonly marginFollowsScr: boolean;
  /** That SCR's charges. Without them, it has the undertaking's own, less those of health and non-life. */
  readonly referenceCharges?: ReferenceCharges;
  /** Where that SCR is 0 at the base: the margin for each unit of it. The fitted change is then in this figure. */
  readonly marginPerScr?: number;
  /** The fitted figures. */
  readonly outputs: readonly MonitorOutput[];
  /** Between the outputs' errors. */
  readonly correlations: readonly (readonly number[])[];
  /** The risks that the figures leave out. */
  readonly notCovered: readonly string[];
  /** Absent from a monitor that release 1.0.0 calibrated. */
  readonly validation?: HeldOutValidation;
  /** How it was made. */
  readonly calibration: {
    /** `'given'` for a monitor of another system's results. */
    readonly method: 'curveFitting' | 'lsmc' | 'given';
    /** The number of transitions that were valued. */
    readonly transitions: number;
    /** For a calibration by this library's engine. */
    readonly paths?: number;
    /** Of the simulations. */
    readonly seed?: Seed;
    /** What was taken as given, in plain words. */
    readonly assumptions?: readonly string[];
    /** The floating-point precision of the simulations. */
    readonly precision?: 'double' | 'single';
    /** What single precision was measured to cost, where it was used. */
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

/**
 * Reads what `JSON.stringify(monitor)` wrote, as text or already parsed.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const opened = loadMonitor(JSON.stringify(monitor));
 * ```
 */
export function loadMonitor(saved: string | object): SolvencyMonitor {
  return checkMonitor(parseSaved(saved, 'monitor'));
}
