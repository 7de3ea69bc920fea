// The risks that a monitor can follow, and what a move in each means.
import { decimal, fields, optional, parse, type Schema } from '../core/checks.js';
import { InputError } from '../core/errors.js';

/** The widest move of each factor. Anything beyond is taken for a percentage or a wrong series. */
const LIMITS = {
  equity: [-0.95, 1],
  rateLevel: [-0.05, 0.05],
  rateSlope: [-0.05, 0.05],
  sovereignSpread: [-0.1, 0.1],
  corporateSpread: [-0.1, 0.1],
  property: [-0.95, 1],
  equityVolatility: [-0.95, 5],
  rateVolatility: [-0.95, 5],
  volatilityAdjustment: [-0.05, 0.05],
  equityWeight: [-1, 1],
  propertyWeight: [-1, 1],
} as const;

/** The name of a factor that a monitor can follow. */
export type MonitorFactor = keyof typeof LIMITS;

export const MONITOR_FACTORS = /* @__PURE__ */ Object.keys(LIMITS) as MonitorFactor[];

/** Changes since the calibration: relative for prices and volatilities, and added for the rest. One left out is 0. */
export type MonitorTransition = Readonly<Partial<Record<MonitorFactor, number>>>;

/** The lowest and highest change in each monitored factor. */
export type MonitorZone = Readonly<Partial<Record<MonitorFactor, readonly number[]>>>;

export function isRelative(factor: MonitorFactor): boolean {
  return /^(equity|property)$|Volatility/.test(factor);
}

/** An object with an optional field for each factor, built on the schema of that factor's move. */
export function byFactor<T>(item: (move: Schema<number>) => Schema<T>): Schema<Partial<Record<MonitorFactor, T>>> {
  return fields(
    Object.fromEntries(
      MONITOR_FACTORS.map((name) => [name, optional(item(decimal(LIMITS[name][0], LIMITS[name][1])))]),
    ),
  );
}

export function factorsOf(zone: MonitorZone): MonitorFactor[] {
  return MONITOR_FACTORS.filter((name) => zone[name]);
}

function transitionSchema(): Schema<MonitorTransition> {
  return byFactor((move) => move);
}

/** A transition as one number for each of the monitored factors. */
export function pointOf(transition: unknown, factors: readonly MonitorFactor[], field: string): number[] {
  const moves = parse(transitionSchema, transition, field);
  const other = MONITOR_FACTORS.find((name) => moves[name] && !factors.includes(name));
  if (other) throw new InputError('inconsistent', `${field}.${other}`, `is not monitored, only ${factors.join(', ')}`);
  return factors.map((name) => moves[name] ?? 0);
}

export function transitionAt(point: ArrayLike<number>, factors: readonly MonitorFactor[]): MonitorTransition {
  return Object.fromEntries(factors.map((name, index) => [name, point[index]]));
}

/** The transition that makes one move and then another. */
export function composeMoves(first: readonly number[], second: readonly number[], factors: readonly MonitorFactor[]) {
  return first.map((move, i) => move + second[i] + (isRelative(factors[i]) ? move * second[i] : 0));
}
