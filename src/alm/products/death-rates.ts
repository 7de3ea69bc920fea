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

/** One table's rates, shared between lives that are alike. */
class RatesByLife {
  private readonly selectYears: number;
  private readonly found: (DeathRates | undefined)[];

  constructor(
    private readonly mortality: LifeMortality | undefined,
    private readonly valuationYear: number,
  ) {
    const sexes = ['female', 'male'] as const;
    this.selectYears = mortality ? Math.max(...sexes.map((sex) => selectYears(tableFor(mortality, sex)))) : 0;
    this.found = new Array(2 * YEARS * (this.selectYears + 1)).fill(undefined);
  }

  private lookUp({ age = 0, sex, seniority = 0 }: Life): DeathRates {
    if (!this.mortality) return { rates: new Float64Array(YEARS), lifetime: Infinity };
    const table = tableFor(this.mortality, sex);
    const rates = Float64Array.from(deathRatesAhead(table, age, this.valuationYear, YEARS, seniority));
    return { rates, lifetime: rates.indexOf(1) + 1 || Infinity };
  }

  of(life: Life): DeathRates {
    const { age = 0, sex, seniority = 0 } = life;
    const key = 2 * (age + YEARS * Math.min(seniority, this.selectYears)) + (sex === 'male' ? 1 : 0);
    this.found[key] ??= this.lookUp(life);
    return this.found[key];
  }
}

const known = /* @__PURE__ */ new WeakMap<Fund, Map<LifeMortality | undefined, RatesByLife>>();

/** Looks up the death rates of a list's points. A closure would not be inlined in the loops over a million of them. */
export class DeathRateFinder {
  private readonly usual: RatesByLife;

  constructor(
    private readonly fund: Fund,
    private readonly list: string,
  ) {
    this.usual = this.inTable();
  }

  private inTable(name?: string): RatesByLife {
    const { fund } = this;
    const [mortality, tables] = [mortalityOf(fund, this.list, name), known.get(fund) ?? new Map()];
    if (!tables.has(mortality))
      known.set(fund, tables.set(mortality, new RatesByLife(mortality, fund.valuationYear ?? 0)));
    return tables.get(mortality);
  }

  of(life: Life): DeathRates {
    return (life.mortalityTable === undefined ? this.usual : this.inTable(life.mortalityTable)).of(life);
  }
}
