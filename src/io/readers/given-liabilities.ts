// Business modelled elsewhere: a row for each best estimate, or for each year of cash flows.
import { OLDEST_AGE } from '../../alm/fund/mortality.js';
import {
  GIVEN_CHARGES,
  type GivenLiability,
  givenLiabilitySchema,
  marketShockNames,
} from '../../alm/products/given/given-liability.js';
import { checkArgument, parse, wholeNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { LINES_OF_BUSINESS } from '../../core/lines-of-business.js';
import { LIFE_SHOCKS, type LifeShockName } from '../../standard-formula/named-losses.js';
import type { FileContents } from '../formats/contents.js';
import type { RecordLayout, RecordOptions, RecordReport } from '../table/record-options.js';
import { gatherRecords, type InRow } from '../table/records.js';
import { AMOUNT, choiceOf, NAME, YEARS } from './field-layouts.js';

/** The columns of a file of given liabilities. Rows with a `year` and the same `name` make one liability. */
export interface GivenLiabilityRow extends Omit<GivenLiability, 'cashFlows' | 'shockedCashFlows'> {
  /** The year of the cash flow, from 1. */
  readonly year?: number;
  /** Benefits and expenses less premiums at the end of that year, an amount. */
  readonly cashFlow?: number;
  /** What `cashFlow` is under, in a file with rows for each shock. */
  readonly shock?: LifeShockName | 'central';
  /** In its place, a column for each shock, such as "cash flow mortality". */
  readonly shockedCashFlows?: Readonly<Partial<Record<LifeShockName, number>>>;
}

function layout(): RecordLayout<GivenLiabilityRow> {
  const range = [-1e18, 1e18] as const;
  const names = ['cash flow', 'cash flows', 'net cash flow'];
  return {
    name: NAME,
    lineOfBusiness: choiceOf(LINES_OF_BUSINESS, 'lob'),
    year: YEARS,
    // No amount, since one year's flow may well be the sum of others. A total has no year, and is refused for that.
    cashFlow: { type: 'price', names },
    shock: {
      type: 'choice',
      names: ['scenario', 'stress'],
      codes: [['central', 'base', 'best estimate'], ...LIFE_SHOCKS.map((name) => [name] as const)],
    },
    shockedCashFlows: { type: 'price', names, parts: { range, names: LIFE_SHOCKS } },
    bestEstimate: { type: 'amount', names: ['bel'] },
    duration: YEARS,
    losses: {
      type: 'amount',
      names: ['loss'],
      parts: { range, names: [...LIFE_SHOCKS, ...marketShockNames(), ...GIVEN_CHARGES] },
    },
    reserve: AMOUNT,
    premiums: { type: 'amount', names: ['earned premiums'] },
    expenses: AMOUNT,
    capitalAtRisk: AMOUNT,
  };
}

interface Gathered {
  /** What holds for the liability as a whole. */
  readonly terms: Record<string, unknown>;
  /** By shock, each year's flow from index 0, and the row that it came from. */
  readonly flows: Map<string, { readonly value: number; readonly row: number }[]>;
}

function refuse(key: string, problem: string): never {
  throw new InputError('inconsistent', key, problem);
}

function addRow({ terms, flows }: Gathered, given: GivenLiabilityRow, row: number): void {
  const { year, cashFlow, shock = 'central', shockedCashFlows, ...own } = given;
  parse(givenLiabilitySchema, own, '');
  for (const [key, value] of Object.entries(own)) {
    if (JSON.stringify(terms[key] ?? value) !== JSON.stringify(value))
      refuse(key, `differs from an earlier row of the same liability, which has ${JSON.stringify(terms[key])}`);
    terms[key] = value;
  }
  if (cashFlow === undefined && !shockedCashFlows) {
    if (year !== undefined) throw new InputError('missing', 'cashFlow', 'is missing, but the row has a year');
    if (own.bestEstimate === undefined)
      throw new InputError('missing', 'bestEstimate', 'is missing, and the row has no year and cashFlow either');
    if (shock !== 'central') refuse('shock', 'is given beside a best estimate, whose losses have a column each');
    return;
  }
  const at = checkArgument(wholeNumber(1, OLDEST_AGE), year, 'year') - 1;
  for (const [name, value] of [[shock, cashFlow] as const, ...Object.entries(shockedCashFlows ?? {})]) {
    if (value === undefined) continue;
    const series = flows.get(name) ?? [];
    if (series[at]) refuse('year', `is ${year}, for which the liability has a ${name} cash flow already`);
    series[at] = { value, row };
    flows.set(name, series);
  }
}

function liabilityOf({ terms, flows }: Gathered, inRow: InRow): GivenLiability {
  const years = flows.get('central')?.length ?? 0;
  const lists = [...flows].map(([name, series]) => {
    const { row } = series[series.length - 1];
    // A shock's flows that stopped early would count as a gain.
    const gap = Array.from({ length: Math.max(years, series.length) }).findIndex((_, at) => !series[at]);
    if (gap >= 0 || years === 0) {
      const [which, year] = years === 0 ? ['central', 1] : [name, gap + 1];
      const problem = `belongs to a liability with no ${which} cash flow for year ${year}. Write 0 for none`;
      inRow(row, () => refuse('year', problem));
    }
    return [name, series.map(({ value }) => value)];
  });
  const { central: cashFlows, ...shockedCashFlows } = Object.fromEntries(lists);
  return { ...terms, ...(cashFlows && { cashFlows }), ...(lists.length > 1 && { shockedCashFlows }) };
}

function gather(rows: readonly GivenLiabilityRow[], inRow: InRow): GivenLiability[] {
  const liabilities = new Map<string | number | undefined, Gathered>();
  const hasNames = rows.some(({ name, year }) => name !== undefined && year !== undefined);
  for (const [at, row] of rows.entries()) {
    const key = row.year === undefined ? at : row.name;
    const gathered = liabilities.get(key) ?? { terms: {}, flows: new Map() };
    liabilities.set(key, gathered);
    inRow(at, () => {
      if (key === undefined && hasNames)
        throw new InputError('missing', 'name', 'is missing, but other rows of cash flows have one');
      addRow(gathered, row, at);
    });
  }
  return [...liabilities.values()].map((gathered) => liabilityOf(gathered, inRow));
}

/**
 * Cash flows by year and shock, or best estimates with columns such as "loss mortality". One file may have both.
 *
 * @example
 * ```js
 * const file = 'Name,Year,Cash flow,Cash flow mortality\nFuneral,1,120,131\nFuneral,2,80,86';
 * readGivenLiabilities(file).givenLiabilities[0].cashFlows; // [120, 80]
 * ```
 */
export function readGivenLiabilities(
  contents: FileContents,
  options: RecordOptions<GivenLiabilityRow> = {},
): RecordReport & {
  /** The liabilities, in the order of their first rows. */
  readonly givenLiabilities: readonly GivenLiability[];
} {
  return gatherRecords(contents, options, 'givenLiabilities', layout(), gather);
}
