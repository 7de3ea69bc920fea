// Which of the standard formula's shocks a model's factors take the place of.
import type { StressInput } from '../../core/stress.js';
import { EQUITY_BUCKETS } from '../../standard-formula/modules/equity.js';
import { EQUITY_SHOCKS, type ShockName } from '../../standard-formula/named-losses.js';
import type { StressFactor } from '../problems/stress-factors.js';

function shocksOf(unit: StressInput, { name, stress }: StressFactor): ShockName[] {
  const { curve, equity, property, spreads, bondLines, currencies = {}, lapses, mortality, expenses } = unit;
  const classes = Object.entries(EQUITY_SHOCKS).map(([shock, bucket]) => [
    shock,
    typeof equity === 'object' ? equity[EQUITY_BUCKETS[bucket][0]] : equity,
  ]);
  const foreign = Object.entries(currencies).flatMap(([code, size]) => [
    [`currency${code}`, size],
    [`currency${code}Up`, size],
  ]);
  // Defaults alone say nothing of spreads that widen.
  const isDefaults = !stress && name === 'creditDefault';
  const deathRates = mortality?.relative || mortality?.trend;
  const moved = {
    interestUp: curve,
    interestDown: curve,
    ...Object.fromEntries([...classes, ...foreign]),
    property,
    spread: spreads?.corporate || (!isDefaults && bondLines?.some(Boolean)),
    mortality: deathRates,
    longevity: deathRates,
    catastrophe: mortality?.firstYear,
    expense: expenses?.relative || expenses?.inflation,
    lapseUp: lapses?.relative,
    lapseDown: lapses?.relative,
    massLapse: lapses?.mass,
  };
  return Object.keys(moved).filter((shock) => moved[shock]) as ShockName[];
}

/** The units share one grid of maturities. */
function stillRateWarnings(units: readonly StressInput[]): string[] {
  const tables = units
    .flatMap(({ curve }) => [curve?.absolute, curve?.relative])
    .filter((table) => typeof table === 'object');
  const still = tables[0]?.maturities.filter((_, at) => tables.every(({ values }) => values[at] === 0)) ?? [];
  const warning = `The factors that replace the interest shocks never move the ${still.join('-year or ')}-year rate. That part of the curve has no charge.`;
  return still.length > 0 ? [warning] : [];
}

const MARKET_RISKS = /^(?:interest|equity|property|spread|currency)/;

/** A shock of the standard formula that an internal model replaces. */
export interface ModelledShock {
  /** Its name, such as `'interestUp'`. */
  readonly shock: ShockName;
  /** Those that stand for it. */
  readonly factors: readonly string[];
}

/** Those of `shocks` that some factor stands for, and a warning where the factors reach only some policies or rates. */
export function modelledShocks(
  factors: readonly StressFactor[],
  units: readonly StressInput[],
  shocks: readonly ShockName[],
): { modelled: ModelledShock[]; warnings: string[] } {
  const each = units.map((unit, index) => shocksOf(unit, factors[index]));
  const modelled = shocks.filter((shock) => each.some((own) => own.includes(shock)));
  const onAll = each.flatMap((own, index) => (units[index].points || units[index].modelPoints ? [] : own));
  const partly = modelled.filter((shock) => !MARKET_RISKS.test(shock) && !onAll.includes(shock));
  const warning = `The factors that replace the shocks ${partly.join(', ')} touch only the policies that they name. Any others have no charge for those risks.`;
  const factorsFor = (shock: ShockName): string[] =>
    factors.flatMap(({ name }, index) => (each[index].includes(shock) ? name : []));
  return {
    modelled: modelled.map((shock) => ({ shock, factors: factorsFor(shock) })),
    warnings: [...(partly.length > 0 ? [warning] : []), ...stillRateWarnings(units)],
  };
}
