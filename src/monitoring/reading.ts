// One reading: the figures, their intervals, and whether they can be trusted.
import { decimal, fields, optional, parse, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Estimate } from '../core/estimate.js';
import { deepFreeze } from '../core/specification.js';
import { inverseNormal } from '../math/normal.js';
import type { EconomicBalanceSheet } from '../standard-formula/economic-position.js';
import { interestDirectionOf } from '../standard-formula/modules/market.js';
import { bothBases } from '../standard-formula/named-losses.js';
import type { RingFencing } from '../standard-formula/ring-fencing.js';
import type { InterestDirection } from '../standard-formula/rules/rule-set.js';
import { lawOn, type RulesRecord, rulesRecord } from '../standard-formula/rules/rules.js';
import type { Part } from '../standard-formula/tree.js';
import { type MonitorFactor, type MonitorTransition, transitionAt } from './factors.js';
import type { MonitorLimits, SolvencyMonitor } from './monitor.js';
import { type MonitorObservation, type Observed, observe } from './observation.js';
import { adjustmentAt, type CompiledMonitor, compileMonitor, type MonitorState } from './position.js';

/** An estimate with the ends of its confidence interval. */
export interface MonitorEstimate extends Estimate {
  /** The lower end of the confidence interval. */
  readonly lower: number;
  /** The upper end of the confidence interval. */
  readonly upper: number;
}

/** What a reader of a ratio should know about it. */
export interface MonitorFlags {
  /** The factors that are outside the zone, where the figures are extrapolated. */
  readonly outsideZone: readonly MonitorFactor[];
  /** The date is after the monitor's `validUntil`. */
  readonly pastAge: boolean;
  /** The monitor's rules are the law, but not on this date. */
  readonly rulesNotInForce: boolean;
  /** For each series whose value is too old, that value's date. */
  readonly stale: Readonly<Record<string, string>>;
  /** The ratios that are under their limit. */
  readonly underLimit: readonly (keyof MonitorLimits)[];
  /** Either interest shock could be the larger, and the SCR jumps between them. The intervals then cover both. */
  readonly nearTie: boolean;
  /** Present when the monitor failed its validation on held-out points. */
  readonly failedValidation?: boolean;
}

const FIGURES = [
  'ownFunds',
  'eligibleOwnFunds',
  'scr',
  'mcr',
  'scrRatio',
  'mcrRatio',
  'basicScr',
  'operational',
] as const;

/** The solvency position on one day. Amounts are in the fund's money, and a ratio of 1.5 is 150%. */
export interface MonitorReading extends Readonly<Record<(typeof FIGURES)[number], MonitorEstimate>> {
  /** That of the observation, if it had one. */
  readonly date?: string;
  /** The change in each factor since the calibration. */
  readonly transition: MonitorTransition;
  /** Each module, and each sub-module such as `market.equity`. */
  readonly modules: Readonly<
    Record<
      string,
      {
        /** Before discretionary benefits absorb any of it, in money. */
        readonly gross: MonitorEstimate;
        /** After they do, in money. */
        readonly net: MonitorEstimate;
      }
    >
  >;
  /** Assets, provisions and own funds after that change. */
  readonly balanceSheet: EconomicBalanceSheet;
  /** Absent when no fund is ring-fenced. */
  readonly ringFencing?: RingFencing;
  /** The change in the SCR for the losses that discretionary benefits absorb: 0 or less. */
  readonly technicalProvisionsAdjustment: number;
  /** The change in the SCR for the losses that tax absorbs: 0 or less. */
  readonly deferredTaxAdjustment: number;
  /** The symmetric adjustment of the equity shock, as a decimal. */
  readonly symmetricAdjustment: number;
  /** Which interest shock is the larger. */
  readonly interestDirection: InterestDirection;
  /** Why the reading may not be trusted, and what else needs attention. */
  readonly flags: MonitorFlags;
  /** Inside the zone and the monitor's age, under rules in force, on fresh values, and with no failed validation. */
  readonly trusted: boolean;
  /** The rule set that was applied, and whether it is the law. */
  readonly rules: RulesRecord;
  /** The risks that the figures leave out. */
  readonly notCovered: readonly string[];
}

/** The options of `monitorReading`. */
export interface MonitorReadingOptions {
  /** Of the intervals: 0.95 by default. */
  readonly confidence?: number;
  /** In place of the monitor's own. */
  readonly limits?: Partial<MonitorLimits>;
}

export function limitsSchema() {
  return fields({ scrRatio: optional(decimal(0, 20)), mcrRatio: optional(decimal(0, 20)) });
}

export function readingOptionFields() {
  return { confidence: withDefault(decimal(0.5, 0.9999), 0.95), limits: optional(limitsSchema()) };
}

function optionsSchema() {
  return fields(readingOptionFields());
}

function modulesOf({ position }: MonitorState): readonly Part[] {
  return position.scr.root.children?.[0].children?.[0].children ?? [];
}

export function directionOf(state: MonitorState): InterestDirection {
  return interestDirectionOf(modulesOf(state)[0]);
}

/** The figures in order, and then the gross and net charge of each module and sub-module. */
function numbersOf(state: MonitorState): number[] {
  const { balanceSheet, eligibleForScr, scr, mcr } = state.position;
  const numbers = [balanceSheet.ownFunds, eligibleForScr, scr.total, mcr, state.scrRatio, state.mcrRatio];
  numbers.push(scr.basicScr, scr.operational);
  for (const module of modulesOf(state)) {
    numbers.push(module.gross, module.net);
    for (const part of module.children ?? []) numbers.push(part.gross, part.net);
  }
  return numbers;
}

/** The standard error of a sum of the outputs' errors, each already multiplied by its weight. */
export function jointError(parts: readonly number[], correlations: Float64Array): number {
  let variance = 0;
  for (let i = 0, size = parts.length; i < size; i++) {
    if (parts[i] !== 0) for (let j = 0; j < size; j++) variance += parts[i] * correlations[i * size + j] * parts[j];
  }
  return Math.sqrt(Math.max(variance, 0));
}

/** How many standard errors from a tie count as near it. */
const TIE_ERRORS = 3;

export function readingAt(
  compiled: CompiledMonitor,
  { date, point, stale }: Observed,
  options: MonitorReadingOptions & { readonly confidence: number },
): MonitorReading {
  const { monitor, factors, ranges, correlations, stateAt } = compiled;
  const { rules } = monitor;
  const changes = compiled.changesAt(point);
  const state = stateAt(point, changes);
  if (!state.position.scr.total)
    throw new InputError('unsolvable', 'observation', 'gives an SCR of 0, which has no ratio');
  const values = numbersOf(state);
  // The delta method, with steps so small that they do not cross a tie.
  const moved = compiled.errorsAt(point).map((error, output) => {
    const nudged = [...changes];
    nudged[output] += error / 1024;
    return error > 0 ? stateAt(point, nudged) : state;
  });
  const errorOf = (of: (other: MonitorState, output: number) => number, value: number): number =>
    jointError(
      moved.map((other, output) => 1024 * (of(other, output) - value)),
      correlations,
    );

  const interestDirection = directionOf(state);
  const [chosen, rival] =
    interestDirection === 'up' ? (['interestUp', 'interestDown'] as const) : (['interestDown', 'interestUp'] as const);
  const lossOf = ({ fund }: MonitorState, name: typeof chosen) => bothBases(fund.losses[name]);
  // A gain counts as no loss. Between two gains, the direction turns when the rival becomes a loss.
  const leadOf = (one: MonitorState): number => {
    const [own, other] = [lossOf(one, chosen).net, lossOf(one, rival).net];
    // Ring-fenced parts follow the whole's worse shock even between two gains.
    if (one.position.ringFencing) return Math.abs(own - other);
    return own > 0 ? own - Math.max(other, 0) : -other;
  };
  const nearTie = leadOf(state) < TIE_ERRORS * errorOf(leadOf, leadOf(state));
  const overtaking = { ...lossOf(state, rival), net: Math.max(lossOf(state, chosen).net * (1 + 1e-12), 1e-100) };
  const others = nearTie ? numbersOf(stateAt(point, changes, { [rival]: overtaking })) : values;

  const multiple = inverseNormal((1 + options.confidence) / 2);
  const movedValues = moved.map(numbersOf);
  const estimates = values.map((value, i): MonitorEstimate => {
    const standardError = errorOf((_, output) => movedValues[output][i], value);
    const half = multiple * standardError;
    // Where the rival shock leaves an SCR of 0, it has no ratio to cover.
    const other = Number.isFinite(others[i]) ? others[i] : value;
    return { value, standardError, lower: Math.min(value, other) - half, upper: Math.max(value, other) + half };
  });
  const next = (): MonitorEstimate => estimates.shift() as MonitorEstimate;
  const figures = Object.fromEntries(FIGURES.map((name) => [name, next()])) as Pick<
    MonitorReading,
    (typeof FIGURES)[number]
  >;
  const modules = modulesOf(state)
    .flatMap(({ name, children = [] }) => [name, ...children.map((part) => `${name}.${part.name}`)])
    .map((name) => [name, { gross: next(), net: next() }]);

  const limits = { ...monitor.limits, ...options.limits };
  const transition = transitionAt(point, factors);
  const failedValidation = monitor.validation?.passed === false;
  const flags = {
    outsideZone: factors.filter((_, i) => point[i] < ranges[i][0] || point[i] > ranges[i][1]),
    pastAge: (date ?? '') > monitor.validUntil,
    rulesNotInForce: rules.isLaw && lawOn(date ?? monitor.date) !== rules.name,
    stale,
    underLimit: (['scrRatio', 'mcrRatio'] as const).filter((name) => state[name] < limits[name]),
    nearTie,
    ...(failedValidation && { failedValidation }),
  };
  const { balanceSheet, scr, ringFencing } = state.position;
  return deepFreeze({
    ...(date && { date }),
    transition,
    ...figures,
    modules: Object.fromEntries(modules),
    balanceSheet,
    ...(ringFencing && { ringFencing }),
    technicalProvisionsAdjustment: scr.technicalProvisionsAdjustment,
    deferredTaxAdjustment: scr.deferredTaxAdjustment,
    symmetricAdjustment: adjustmentAt(monitor, transition.equity),
    interestDirection,
    flags,
    trusted: !(
      failedValidation ||
      flags.outsideZone.length ||
      flags.pastAge ||
      flags.rulesNotInForce ||
      Object.keys(stale).length
    ),
    rules: rulesRecord(rules),
    notCovered: monitor.notCovered,
  });
}

/**
 * Own funds, the requirements and the ratios for one day's market data, or for a transition.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const { scrRatio, trusted, flags } = monitorReading(monitor, { transition: { equity: -0.1 } });
 * ```
 */
export function monitorReading(
  monitor: SolvencyMonitor,
  observation: MonitorObservation,
  options: MonitorReadingOptions = {},
): MonitorReading {
  const compiled = compileMonitor(monitor);
  return readingAt(compiled, observe(compiled, observation), parse(optionsSchema, options, ''));
}
