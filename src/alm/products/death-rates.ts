// Which mortality table a point follows, and its rates.
import { deathRatesAhead, type LifeMortality, type LifeTable, selectYears } from '../fund/life-tables.js';
import { OLDEST_AGE, type Sex } from '../fund/mortality.js';
import type { Fund } from '../fund/specification.js';
import type { InsuredLives } from './policy.js';

export type Life = Pick<InsuredLives, 'age' | 'sex' | 'mortalityTable' | 'seniority'>;

export interface DeathRates {
  /** For each coming year. They stop where the table does, unless at a rate of 1. */
  readonly rates: Float64Array;
  /** The first year with a rate of 1, or Infinity where the table has none. */
  readonly lifetime: number;
}

export function mortalityOf(
  { mortality, mortalityTables = {} }: Fund,
  list: string,
  name?: string,
): LifeMortality | undefined {
  if (Object.hasOwn(mortalityTables, name ?? list)) return mortalityTables[name ?? list];
  return name === undefined ? mortality : undefined;
}

export function tableFor(mortality: LifeMortality, sex?: Sex): LifeTable {
  return 'kind' in mortality ? mortality : mortality[sex as Sex];
}

const YEARS = OLDEST_AGE + 1;

const known = /* @__PURE__ */ new WeakMap<Fund, Map<LifeMortality | undefined, (life: Life) => DeathRates>>();

function finderOn(mortality: LifeMortality | undefined, valuationYear: number): (life: Life) => DeathRates {
  const none = { rates: new Float64Array(YEARS), lifetime: Infinity };
  if (!mortality) return () => none;
  const select = Math.max(selectYears(tableFor(mortality, 'female')), selectYears(tableFor(mortality, 'male')));
  const found = new Array<DeathRates | undefined>(2 * YEARS * (select + 1)).fill(undefined);
  return ({ age = 0, sex, seniority = 0 }) => {
    const key = 2 * (age + YEARS * Math.min(seniority, select)) + (sex === 'male' ? 1 : 0);
    let own = found[key];
    if (!own) {
      const rates = Float64Array.from(deathRatesAhead(tableFor(mortality, sex), age, valuationYear, YEARS, seniority));
      own = found[key] = { rates, lifetime: rates.indexOf(1) + 1 || Infinity };
    }
    return own;
  };
}

/** Looks up the death rates of a list's points, and shares them between lives that are alike. */
export function deathRateFinder(fund: Fund, list: string): (life: Life) => DeathRates {
  const finders = known.get(fund) ?? new Map();
  known.set(fund, finders);
  const finderOf = (name?: string): ((life: Life) => DeathRates) => {
    const mortality = mortalityOf(fund, list, name);
    if (!finders.has(mortality)) finders.set(mortality, finderOn(mortality, fund.valuationYear ?? 0));
    return finders.get(mortality);
  };
  const usual = finderOf();
  return (life) => (life.mortalityTable === undefined ? usual : finderOf(life.mortalityTable))(life);
}
