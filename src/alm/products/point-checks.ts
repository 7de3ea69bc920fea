// What must hold between a point and its fund's tables.
import { InputError } from '../../core/errors.js';
import { inSlices, type Steps } from '../../core/turns.js';
import { lapseRatesAhead } from '../fund/lapse-table.js';
import { isSelect, needsValuationYear } from '../fund/life-tables.js';
import type { Fund } from '../fund/specification.js';
import { DeathRateFinder, type Life, mortalityOf, tableFor } from './death-rates.js';
import type { InsuredLives, LapseTerms, TraditionalTerms, WithdrawalTerms } from './policy.js';

/** A table whose name is the list's but for its case, punctuation or plural. */
function misnamedTable({ mortalityTables = {} }: Fund, list: string): string | undefined {
  const stem = (name: string): string => name.toLowerCase().replace(/[\s_-]|(ies|y|s)$/g, '');
  if (Object.hasOwn(mortalityTables, list)) return undefined;
  return Object.keys(mortalityTables).find((name) => stem(name) === stem(list));
}

/** Checks the points of one list. Its errors name the point that `each` is on. */
export class PointChecks {
  private index = 0;
  private readonly deathRates: DeathRateFinder;
  private readonly usual: ReturnType<typeof mortalityOf>;
  private readonly misnamed: string | undefined;

  /** Errors call the fund `field`, and the list `place`. */
  constructor(
    readonly fund: Fund,
    private readonly list: string,
    private readonly field: string,
    private readonly place = `${field}.${list}`,
  ) {
    this.deathRates = new DeathRateFinder(fund, list);
    this.usual = mortalityOf(fund, list);
    this.misnamed = misnamedTable(fund, list);
  }

  each<Point>(points: readonly Point[], check: (point: Point) => void): Steps<void> {
    const checkSome = (first: number, end: number): void => {
      for (this.index = first; this.index < end; this.index++) check(points[this.index]);
    };
    return inSlices(points.length, checkSome, 16_384);
  }

  private name(key: string): string {
    return `${this.place}[${this.index}].${key}`;
  }

  missing(key: string, because: string): never {
    throw new InputError('missing', this.name(key), `is missing, but ${because}`);
  }

  inconsistent(key: string, problem: string): never {
    throw new InputError('inconsistent', this.name(key), problem);
  }

  /** The life must have a death rate for each of some years, or until its table ends with a rate of 1. */
  life(life: Life, years: number, keys = ['age', 'sex']): void {
    const { fund, field } = this;
    const { age, mortalityTable } = life;
    if (this.misnamed !== undefined && mortalityTable === undefined)
      throw new InputError(
        'inconsistent',
        `${field}.mortalityTables.${this.misnamed}`,
        `is not followed by ${this.place}[${this.index}], which names no table. Call it ${this.list}, or something unlike that`,
      );
    const mortality = mortalityTable === undefined ? this.usual : mortalityOf(fund, this.list, mortalityTable);
    if (!mortality) {
      if (mortalityTable !== undefined)
        this.inconsistent('mortalityTable', `is '${mortalityTable}', which is not in ${field}.mortalityTables`);
      if (age === undefined) return;
      throw new InputError('missing', `${field}.mortality`, `is missing, but ${this.name(keys[0])} is given`);
    }
    if (age === undefined) this.missing(keys[0], 'the fund has a mortality table');
    if (!('kind' in mortality) && life.sex === undefined)
      this.missing(keys[1], 'the fund has a mortality table for each sex');
    const table = tableFor(mortality, life.sex);
    const byBirth = needsValuationYear(table);
    if (byBirth && fund.valuationYear === undefined)
      throw new InputError(
        'missing',
        `${field}.valuationYear`,
        'is missing, but a generational table needs years of birth',
      );
    if (life.seniority === undefined && isSelect(table)) this.missing('seniority', 'the mortality table is select');
    const { rates, lifetime } = this.deathRates.of(life);
    if (rates.length >= years || lifetime < Infinity) return;
    const born = byBirth ? ` for those born in ${(fund.valuationYear as number) - age}` : '';
    const needed = years < Infinity ? `up to age ${age + years - 1}` : 'for life, up to a rate of 1';
    this.inconsistent(
      keys[0],
      `is ${age}, which needs death rates ${needed}, but the table has none at ${age + rates.length}${born}`,
    );
  }

  expenses({ expensePerPolicy, count }: InsuredLives): void {
    if (expensePerPolicy && count === undefined) this.missing('count', 'an expense is given for each policy');
  }

  bonuses({ pastBonuses, profitSharing }: TraditionalTerms & { readonly profitSharing?: boolean }): void {
    if (pastBonuses && !profitSharing) this.inconsistent('pastBonuses', 'is given, but the point shares no profit');
  }

  lapses(point: InsuredLives & LapseTerms & WithdrawalTerms): void {
    const { lapseRate, canSurrender, seniority, age } = point;
    const { lapseTable, lapseTableByAge } = this.fund;
    if (point.surrenderChargeYears !== undefined && point.surrenderCharge === undefined)
      this.missing('surrenderCharge', 'surrenderChargeYears is given');
    if (canSurrender === false) {
      const key = [lapseRate].flat().some(Boolean) ? 'lapseRate' : point.withdrawalRate ? 'withdrawalRate' : undefined;
      if (key) this.inconsistent(key, `is ${point[key]}, but canSurrender is false`);
      return;
    }
    if (lapseRate !== undefined || !(lapseTable || lapseTableByAge)) return;
    if (seniority === undefined) this.missing('seniority', "the point follows the fund's lapse table");
    if (!lapseTableByAge) return;
    if (age === undefined) this.missing('age', "the point follows the fund's lapse table by age");
    const covered = lapseRatesAhead(lapseTableByAge, age, seniority, 1).length;
    if (covered === 0)
      this.inconsistent('age', `is ${age}, but the lapse table has no rate there at a seniority of ${seniority}`);
  }
}
