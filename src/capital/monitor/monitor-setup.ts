// What every way of building a monitor is told besides the figures, and the stress that a transition stands for.
import {
  checkArgument,
  decimal,
  fields,
  flag,
  list,
  nested,
  oneOf,
  optional,
  positive,
  withDefault,
} from '../../core/checks.js';
import { addMonths, daysBetween } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { type Stress, stress } from '../../core/stress.js';
import { byFactor, factorsOf, type MonitorTransition, type MonitorZone, pointOf } from '../../monitoring/factors.js';
import { type MonitorIndicators, resolveIndicators } from '../../monitoring/indicators.js';
import {
  checkMonitor,
  type MonitorLimits,
  type SolvencyMonitor,
  type SymmetricAdjustmentLine,
  type UnmonitoredRisks,
  VOLUME_CHARGES,
} from '../../monitoring/monitor.js';
import { adjustmentAt } from '../../monitoring/position.js';
import { limitsSchema } from '../../monitoring/reading.js';
import {
  type AlignedLevels,
  aligner,
  checkLevels,
  type IndicatorHistory,
  type IndicatorLevels,
} from '../../monitoring/series.js';
import { type ProbableZoneInputs, zoneFromHistory, zoneOptionFields } from '../../monitoring/zone.js';
import { type Undertaking, undertakingSchema } from '../../standard-formula/economic-position.js';
import type { EquityIndexLevels } from '../../standard-formula/modules/equity.js';
import { EQUITY_SHOCKS, LIFE_SHOCKS, type ShockName } from '../../standard-formula/named-losses.js';
import { rulesInForce } from '../../standard-formula/rules/rules.js';
import { isLoss } from '../../standard-formula/tree.js';
import { checkRuleInputs, type RuleInputs, ruleInputFields } from '../standard/market-shocks.js';

/** What a monitor follows and over what range, whichever system values the fund. */
export interface MonitorSetup extends RuleInputs, Omit<ProbableZoneInputs, 'indicators' | 'history'> {
  /** Of the full calculation. */
  readonly date: string;
  /** Without them, a monitor reads transitions only. */
  readonly indicators?: MonitorIndicators;
  /** Gives the indicators on `date`, and the probable zone of each factor that `zone` leaves out. */
  readonly history?: IndicatorHistory;
  /** The indicators on `date`, in place of the history's. */
  readonly levels?: IndicatorLevels;
  /** The lowest and highest change in each factor. Those left out come from `history`. */
  readonly zone?: MonitorZone;
  /** What lies outside the fund: other assets, given charges, tax and tiers. */
  readonly undertaking?: Undertaking;
  /** The risks that follow a simple rule, and are not fitted. */
  readonly unmonitored?: UnmonitoredRisks;
  /** Both are 1 by default. */
  readonly limits?: Partial<MonitorLimits>;
  /** True by default. */
  readonly movingSymmetricAdjustment?: boolean;
  /** EIOPA's index on `date`. Needed when the adjustment is at its limit, and otherwise implied by it. */
  readonly equityIndex?: EquityIndexLevels;
  /** Rates move as far as the last liquid point, and the curve is extrapolated again from there. False by default. */
  readonly reextrapolate?: boolean;
  /** The root mean square error of the ratio, on held-out points, above which no reading is trusted: 0.02 by default. */
  readonly validationTolerance?: number;
}

export type CheckedSetup = Pick<
  SolvencyMonitor,
  | 'date'
  | 'validUntil'
  | 'zone'
  | 'indicators'
  | 'reextrapolate'
  | 'baseLevels'
  | 'baseDates'
  | 'staleAfterDays'
  | 'limits'
  | 'rules'
  | 'symmetricAdjustmentLine'
  | 'undertaking'
  | 'unmonitored'
>;

export function shockNames(): ShockName[] {
  const equity = Object.keys(EQUITY_SHOCKS) as ShockName[];
  return [...equity, 'interestUp', 'interestDown', 'property', 'spread', ...LIFE_SHOCKS];
}

/** The fields of {@link MonitorSetup}, to spread into a call's own inputs before {@link checkSetup}. */
export function setupFields() {
  const rule = optional(oneOf('frozen', 'assets', 'bestEstimate'));
  const risks = [...shockNames(), ...VOLUME_CHARGES, 'riskMargin'];
  return {
    ...ruleInputFields(),
    ...zoneOptionFields(),
    indicators: optional(nested('indicators')),
    history: optional(nested('series by name')),
    levels: optional(nested('levels by name')),
    zone: optional(zoneSchema()),
    undertaking: optional(undertakingSchema()),
    unmonitored: optional(fields(Object.fromEntries(risks.map((name) => [name, rule])))),
    limits: optional(limitsSchema()),
    movingSymmetricAdjustment: withDefault(flag(), true),
    equityIndex: optional(fields({ currentIndex: positive(), averageIndex: positive() })),
    reextrapolate: withDefault(flag(), false),
    validationTolerance: withDefault(decimal(0.0001, 0.5), 0.02),
  };
}

function zoneSchema() {
  return byFactor((move) => list(move, 2, 2));
}

type ParsedSetup = MonitorSetup & Required<Omit<ProbableZoneInputs, 'indicators' | 'history'>>;

/** The index's average is held: a quarter replaces only a twelfth of its days. */
function adjustmentLine(
  { rules, symmetricAdjustment }: Required<RuleInputs>,
  moves: boolean,
  index?: EquityIndexLevels,
): SymmetricAdjustmentLine {
  const { symmetricAdjustmentLimit: limit, symmetricAdjustmentFormula: formula } = rules.equity;
  if (!moves || limit === 0) return { unbounded: symmetricAdjustment, slope: 0 };
  const isAtLimit = Math.abs(symmetricAdjustment) === limit;
  if (!index) {
    if (!isAtLimit)
      return { unbounded: symmetricAdjustment, slope: formula.slope * (1 + formula.trend) + symmetricAdjustment };
    const problem =
      'is missing: at its limit, the symmetric adjustment does not tell how far the index must move to free it';
    throw new InputError('missing', 'equityIndex', problem);
  }
  const slope = (formula.slope * index.currentIndex) / index.averageIndex;
  const unbounded = slope - formula.slope * (1 + formula.trend);
  const implied = Math.max(-limit, Math.min(limit, unbounded));
  if (Math.abs(implied - symmetricAdjustment) > 0.001) {
    throw new InputError(
      'inconsistent',
      'equityIndex',
      `gives a symmetric adjustment of ${implied}, not ${symmetricAdjustment}`,
    );
  }
  return { unbounded: isAtLimit && implied === symmetricAdjustment ? unbounded : symmetricAdjustment, slope };
}

function baseLevelsOf(
  { date, history, levels, staleAfterDays }: ParsedSetup,
  { weights }: CheckedSetup['indicators'],
): AlignedLevels {
  if (levels || !history) {
    const checked = checkLevels(levels ?? {}, weights);
    return { levels: checked, asOf: Object.fromEntries(Object.keys(checked).map((name) => [name, date])) };
  }
  const aligned = aligner(history, weights)(date);
  for (const [name, last] of Object.entries(aligned.asOf)) {
    if (daysBetween(last, date) <= staleAfterDays) continue;
    const problem = `has no value between ${last} and the calibration of ${date}. Give levels, or raise staleAfterDays`;
    throw new InputError('missing', `history.${name}`, problem);
  }
  return aligned;
}

function zoneOf(given: ParsedSetup, indicators: CheckedSetup['indicators']): MonitorZone {
  const open = Object.entries(indicators.weights).filter(([factor]) => !(factor in (given.zone ?? {})));
  if (open.length > 0 && !given.history)
    throw new InputError('missing', `zone.${open[0][0]}`, 'is missing, and there is no history to take it from');
  const found =
    given.history && zoneFromHistory({ ...indicators, weights: Object.fromEntries(open) }, given.history, given);
  const zone = checkArgument(zoneSchema(), { ...found, ...given.zone }, 'zone');
  if (factorsOf(zone).length === 0)
    throw new InputError('missing', 'zone', 'has no factor. Give a zone, or indicators and a history');
  for (const [factor, [low, high]] of Object.entries(zone)) {
    if (low <= 0 && high >= 0 && low < high) continue;
    throw new InputError(
      'inconsistent',
      `zone.${factor}`,
      `is ${low} to ${high}, expected a range of changes that holds 0`,
    );
  }
  return zone;
}

/** For inputs that were parsed with {@link setupFields}. */
export function checkSetup(parsed: object): CheckedSetup {
  const given = parsed as ParsedSetup;
  const { date, months, staleAfterDays, undertaking = {}, unmonitored = {} } = given;
  const ruleInputs = checkRuleInputs(given);
  // Refuses a date on which no rules were in force, before any work is done.
  if (ruleInputs.rules.isLaw) rulesInForce(date);
  if (!given.indicators && (given.history || given.levels))
    throw new InputError('missing', 'indicators', 'is missing, so no series has a meaning');
  const indicators = resolveIndicators(given.indicators ?? {});
  for (const name of VOLUME_CHARGES) {
    const charge = undertaking.charges?.[name];
    if (!unmonitored[name] || (charge !== undefined && isLoss(charge))) continue;
    throw new InputError('inconsistent', `unmonitored.${name}`, `needs undertaking.charges.${name} as an amount`);
  }
  const { levels: baseLevels, asOf: baseDates } = baseLevelsOf(given, indicators);
  const zone = zoneOf(given, indicators);
  if (given.reextrapolate && !zone.rateLevel && !zone.rateSlope)
    throw new InputError('inconsistent', 'reextrapolate', 'is true, but neither rateLevel nor rateSlope is monitored');
  const moves = Boolean(given.movingSymmetricAdjustment && zone.equity);
  return {
    date,
    validUntil: addMonths(date, months),
    zone,
    indicators,
    ...(given.reextrapolate && { reextrapolate: true }),
    baseLevels,
    baseDates,
    staleAfterDays,
    limits: { scrRatio: 1, mcrRatio: 1, ...given.limits },
    rules: ruleInputs.rules,
    symmetricAdjustmentLine: adjustmentLine(ruleInputs, moves, given.equityIndex),
    undertaking,
    unmonitored,
  };
}

/** For a checked transition. It is left unchecked itself, because a calibration makes one for every other path. */
export function stressOf(
  moves: MonitorTransition,
  { indicators: { rateYears }, reextrapolate }: Pick<CheckedSetup, 'indicators' | 'reextrapolate'>,
): Stress {
  const { rateLevel = 0, rateSlope = 0, sovereignSpread = 0, corporateSpread = 0 } = moves;
  const { equityVolatility = 0, rateVolatility = 0, equityWeight = 0, propertyWeight = 0 } = moves;
  const absolute = { maturities: [1, rateYears], values: [rateLevel - rateSlope / 2, rateLevel + rateSlope / 2] };
  const parts = {
    equity: moves.equity,
    property: moves.property,
    volatilityAdjustment: moves.volatilityAdjustment,
    curve: (rateLevel || rateSlope) && {
      compounding: 'continuous',
      absolute: rateSlope ? absolute : rateLevel,
      ...(reextrapolate && { reextrapolation: { ufrShift: 0 } }),
    },
    spreads: (sovereignSpread || corporateSpread) && { sovereign: sovereignSpread, corporate: corporateSpread },
    volatilities: (equityVolatility || rateVolatility) && { equity: equityVolatility, rates: rateVolatility },
    allocation: (equityWeight || propertyWeight) && { equity: equityWeight, property: propertyWeight },
  };
  return { kind: 'stress', ...Object.fromEntries(Object.entries(parts).filter(([, part]) => part)) };
}

/** A transition, as inputs of `standardFormulaScr`. */
export interface MonitorStress {
  /** Its moves in the market and the asset mix. */
  readonly stress: Stress;
  /** The symmetric adjustment of the equity shock, as a decimal. */
  readonly symmetricAdjustment: number;
}

export function transitionInputs(setup: CheckedSetup, transition: MonitorTransition): MonitorStress {
  return {
    stress: stress(stressOf(transition, setup)),
    symmetricAdjustment: adjustmentAt(setup, transition.equity),
  };
}

/**
 * What to spread into the inputs of `standardFormulaScr` for the full calculation at a transition.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const { scrRatio } = await standardFormulaScr({ market, fund, rules, ...monitorStress(monitor, { equity: -0.1 }) });
 * ```
 */
export function monitorStress(monitor: SolvencyMonitor, transition: MonitorTransition): MonitorStress {
  const checked = checkMonitor(monitor);
  pointOf(transition, factorsOf(checked.zone), 'transition');
  return Object.freeze(transitionInputs(checked, transition));
}
