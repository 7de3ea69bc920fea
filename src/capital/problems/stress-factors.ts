// Risk factors made of stresses: a factor's value multiplies its stress, and a point is the sum of those.
import { type AnyFund, checkStressOn, creditGroup, linesHeldBy, singleFunds } from '../../alm/door.js';
import { EQUITY_CLASSES } from '../../core/asset-classes.js';
import { checkArgument, oneOf } from '../../core/checks.js';
import type { ByMaturity } from '../../core/curve-stress.js';
import { InputError } from '../../core/errors.js';
import { checkStress, isLifeStress, type Stress, type StressInput } from '../../core/stress.js';
import { valueAtMaturity } from '../../curves/curve-stress.js';
import type { FactorMargin } from '../../proxy/forecast/margins.js';

/** The names of the risk factors that need no `stress` of their own. */
export type StandardStressName =
  | 'rates'
  | 'shortRate'
  | 'longRate'
  | 'rateVolatility'
  | 'equityVolatility'
  | 'volatilityAdjustment'
  | 'creditDefault'
  | 'corporateSpread'
  | 'sovereignSpread'
  | 'equity'
  | 'property'
  | 'lapse'
  | 'massLapse'
  | 'mortality'
  | 'mortalityTrend'
  | 'mortalityCatastrophe'
  | 'expense'
  | 'expenseInflation';

function standardStresses(fund: AnyFund): Record<StandardStressName, StressInput> {
  const lines = singleFunds(fund)
    .flatMap(linesHeldBy)
    .flatMap(({ bonds }) => bonds);
  const unitBonds = singleFunds(fund).flatMap(({ unitFunds = [] }) =>
    unitFunds.map(({ issuer = 'sovereign' }) => -creditGroup({ issuer })),
  );
  const rates = (absolute: ByMaturity): StressInput => ({ curve: { compounding: 'annual', absolute } });
  return {
    rates: rates(1),
    shortRate: rates({ maturities: [1, 10], values: [1, 0] }),
    longRate: rates({ maturities: [1, 10], values: [0, 1] }),
    rateVolatility: { volatilities: { rates: 1 } },
    equityVolatility: { volatilities: { equity: 1 } },
    volatilityAdjustment: { volatilityAdjustment: 1 },
    creditDefault: { bondLines: lines.map((line) => -creditGroup(line)), ...(unitBonds.length > 0 && { unitBonds }) },
    corporateSpread: { spreads: { corporate: 1 } },
    sovereignSpread: { spreads: { sovereign: 1 } },
    equity: { equity: 1 },
    property: { property: 1 },
    lapse: { lapses: { relative: 1 } },
    massLapse: { lapses: { mass: 1 } },
    mortality: { mortality: { relative: 1 } },
    mortalityTrend: { mortality: { trend: 1 } },
    mortalityCatastrophe: { mortality: { firstYear: 1 } },
    expense: { expenses: { relative: 1 } },
    expenseInflation: { expenses: { inflation: 1 } },
  };
}

/** A risk factor: a stress, and the distribution of the number that multiplies it. */
export interface StressFactor {
  /** Any name beside `stress`, and otherwise that of a standard one. */
  readonly name: StandardStressName | (string & {});
  /** What a value of 1 does. A value of 0 is today. */
  readonly stress?: StressInput;
  /** Its real-world distribution. */
  readonly margin: FactorMargin;
  /** Its side of the fitting cube. By default from the margin's 0.01% quantile to its 99.99% one, widened to hold 0. */
  readonly range?: readonly number[];
}

/** What is chosen rather than measured, and so is not multiplied. */
const SETTINGS = [
  'kind',
  'compounding',
  'negativeRates',
  'maturities',
  'defaults',
  'maximumFall',
  'discontinuance',
  'modelPoints',
  'points',
];

type Tree = Record<string, unknown>;

/** `total + value * unit`, field by field. */
function addScaled(total: unknown, unit: unknown, value: number): unknown {
  if (typeof unit === 'number') return ((total as number) ?? 0) + value * unit;
  if (Array.isArray(unit)) return unit.map((item, index) => addScaled((total as unknown[])?.[index], item, value));
  const sum = { ...(total as Tree) };
  for (const [key, part] of Object.entries(unit as Tree)) {
    sum[key] = SETTINGS.includes(key) ? part : addScaled(sum[key], part, value);
  }
  return sum;
}

function unitOf({ name, stress }: Pick<StressFactor, 'name' | 'stress'>, fund: AnyFund, field: string): StressInput {
  const standard = standardStresses(fund);
  if (!stress) {
    const names = Object.keys(standard) as StandardStressName[];
    return standard[checkArgument(oneOf(...names), name, `${field}.name`)];
  }
  const unit = checkStress(stress, `${field}.stress`);
  for (const limit of ['minimumRise', 'floor'] as const) {
    if (unit.curve?.[limit] === undefined) continue;
    throw new InputError(
      'inconsistent',
      `${field}.stress.curve.${limit}`,
      "is a limit, which a factor's value cannot scale",
    );
  }
  checkStressOn(fund, unit, `${field}.stress`);
  return unit;
}

function requireOneKindOfCurve(units: readonly StressInput[]): void {
  const settings = units.map(({ curve }) => {
    const again = curve?.reextrapolation;
    return (
      curve && JSON.stringify([curve.compounding, curve.negativeRates ?? 'scaled', Boolean(again), again?.defaults])
    );
  });
  const first = settings.findIndex(Boolean);
  const other = settings.findIndex((setting) => setting && setting !== settings[first]);
  if (other < 0) return;
  const problem = `differs from factors[${first}] in its curve's compounding, negativeRates or reextrapolation, so they cannot be added. Standard rate factors are annual`;
  throw new InputError('inconsistent', `factors[${other}]`, problem);
}

/** Each factor's stress at a value of 1, in forms that add up: one grid of maturities, and equity by class. */
export function unitStresses(factors: readonly Pick<StressFactor, 'name' | 'stress'>[], fund: AnyFund): StressInput[] {
  const units = factors.map((factor, index) => unitOf(factor, fund, `factors[${index}]`));
  requireOneKindOfCurve(units);
  const tables = units.flatMap(({ curve }) => [curve?.relative, curve?.absolute]);
  const knots = tables.flatMap((table) => (typeof table === 'object' ? table.maturities : []));
  const maturities = [...new Set(knots)].sort((a, b) => a - b);
  const onGrid = (table?: ByMaturity): ByMaturity =>
    table !== undefined && maturities.length > 0
      ? { maturities, values: maturities.map((years) => valueAtMaturity(table, years)) }
      : (table as ByMaturity);
  const byClass = units.some(({ equity }) => typeof equity === 'object');
  return units.map(({ curve, equity, ...rest }) => {
    const spelt = byClass && typeof equity === 'number';
    const unit = {
      ...rest,
      curve: curve && { ...curve, relative: onGrid(curve.relative), absolute: onGrid(curve.absolute) },
      equity: spelt ? Object.fromEntries(EQUITY_CLASSES.map((name) => [name, equity])) : equity,
    };
    // Drops the absent fields.
    return JSON.parse(JSON.stringify(unit));
  });
}

/** The sum of the factors' stresses at a point. */
export function stressAt(units: readonly StressInput[], point: ArrayLike<number>): Stress {
  try {
    return checkStress(
      units.reduce<unknown>((total, unit, index) => addScaled(total, unit, point[index]), {}),
      'stress',
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const where = Array.from(point, (value) => Number(value.toPrecision(4))).join(', ');
    throw new InputError('range', 'factors', `reach [${where}], where ${error.message}`);
  }
}

/** Life stresses are applied in turn, since each may touch its own model points. This takes them out of the sum. */
export function splitUnit({ lapses, mortality, expenses, modelPoints, points, ...market }: StressInput) {
  const entries = Object.entries({ lapses, mortality, expenses, modelPoints, points }).filter(([, part]) => part);
  const life: Stress = { ...Object.fromEntries(entries), kind: 'stress' };
  return { market: market as StressInput, life: isLifeStress(life) ? life : undefined };
}

/** The risks that some factor moves. */
export function risksMoved(units: readonly StressInput[]): Record<string, boolean> {
  const any = (...keys: (keyof StressInput)[]): boolean => units.some((unit) => keys.some((key) => unit[key]));
  return {
    'market.interest': any('curve'),
    'market.equity': any('equity'),
    'market.property': any('property'),
    'market.spread': any('spreads', 'bondLines', 'unitBonds'),
    'market.volatility': any('volatilities'),
    ...(any('currencies') && { 'market.currency': true }),
    'life.lapse': any('lapses'),
    'life.mortality': any('mortality'),
    'life.expense': any('expenses'),
  };
}
