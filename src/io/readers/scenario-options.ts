// What `readScenarioSet` takes, and what its two layouts give.

import { fields, finite, leaf, list, nested, oneOf, optional, positive, text, wholeNumber } from '../../core/checks.js';
import { type Compounding, compoundingSchema } from '../../core/curve-stress.js';
import { dateSchema } from '../../core/dates.js';
import { isRecord } from '../../core/guards.js';
import { MAXIMUM_VALUES, type ScenarioSeriesName, SERIES } from '../../models/scenarios/scenario-data.js';
import { cutFields, type ScenarioSetInput } from '../../models/scenarios/scenario-set.js';
import type { FileContents } from '../formats/contents.js';
import { DATE_ORDERS, type DateOrder } from '../formats/dates.js';
import type { Located } from '../table/named-columns.js';
import { type ColumnUnit, eachOf, type FileOptions, fileOptionFields, unitSchema } from '../table/options.js';
import type { NumberRules, Table } from '../table/table.js';

/** A file, alone or with options of its own, such as its sheet. */
export type ScenarioFile =
  | FileContents
  | (FileOptions & {
      /** The file's text or bytes. */
      readonly contents: FileContents;
    });

/** In each file a row is a scenario. The header holds the dates, or a curve's maturities. */
export interface ScenarioFiles {
  /** The discount from each date to today. */
  readonly deflators: ScenarioFile;
  /** The total-return index of equity, from any level. */
  readonly equity: ScenarioFile;
  /** The total-return index of property, from any level. */
  readonly property?: ScenarioFile;
  /** The short rate, a continuously compounded decimal. */
  readonly shortRates?: ScenarioFile;
  /** One file for each date, from 0. */
  readonly zeroCurves?: readonly ScenarioFile[];
  /** In place of `zeroCurves`: the prices of bonds that pay 1. */
  readonly zeroCouponPrices?: readonly ScenarioFile[];
}

/** With the value of a bank account, whose inverse is the deflator. */
export interface NumeraireScenarioFiles extends Omit<ScenarioFiles, 'deflators'> {
  /** The bank account's value at each date. */
  readonly numeraire: ScenarioFile;
}

/** A column's name or letter for each maturity in years: `{ 1: 'ZCB_1', 10: 'ZCB_10' }`. */
export type ColumnsByMaturity = Readonly<Record<number, string>>;

/** The options of {@link readScenarioSet}. */
export interface ReadScenarioSetOptions
  extends FileOptions,
    Pick<ScenarioSetInput, 'curve' | 'measure' | 'groupSize' | 'scenarios' | 'years' | 'equityClasses' | 'credit'> {
  /** Of the zero curves, and required with them. Prices need none. */
  readonly compounding?: Compounding;
  /** In one long file, your own names for the columns, or their letters. */
  readonly columns?: { readonly [Key in 'scenario' | 'time' | 'numeraire' | ScenarioSeriesName]?: string };
  /** In one long file, the columns of the zero curve, as rates or as prices. */
  readonly curveColumns?:
    | {
        /** The columns of zero rates. */
        readonly zeroCurves: ColumnsByMaturity;
      }
    | {
        /** The columns of the prices of bonds that pay 1. */
        readonly zeroCouponPrices: ColumnsByMaturity;
      };
  /** What a bare number counts, such as `'percent'`. Decimals by default. */
  readonly units?: {
    /** The unit of the short rates. */
    readonly shortRates?: ColumnUnit;
    /** The unit of the zero rates. */
    readonly zeroCurves?: ColumnUnit;
  };
  /** For times that count steps: 12 for months. */
  readonly stepsPerYear?: number;
  /** The ISO date from which calendar dates are counted. By default the first of them. */
  readonly valuationDate?: string;
  /** Needed when no date in the file tells day from month. */
  readonly dateOrder?: DateOrder;
  /** Today's values, for files that start at a later date. */
  readonly initialValues?: { readonly [Key in 'equity' | 'property' | 'shortRates']?: number };
  /** The maturities, in years, of files of curves that have no header. */
  readonly maturities?: readonly number[];
}

export const FILE_SERIES = [...SERIES, 'numeraire'] as const;
export type FileSeries = (typeof FILE_SERIES)[number];
export type CurvePart = 'zeroCurves' | 'zeroCouponPrices';

export const SCENARIO_NAMES = ['scenarios', 'simulation', 'sim', 'trial', 'path', 'scenario id', 'scenario number'];

/** A table of the set, with one row a scenario, that remembers where each value stood. */
export interface Block {
  readonly table: Table;
  /** Dates or maturities, in years. */
  readonly headings: readonly Located[];
  readonly values: number[][];
  locate(scenario: number, index: number): { row: number; column: number };
}

export interface Blocks {
  readonly series: Partial<Record<FileSeries, Block>>;
  /** By names such as `inflation.index`. */
  readonly further?: Readonly<Record<string, Block>>;
  /** One for each date. */
  readonly curves?: { readonly part: CurvePart; readonly blocks: readonly Block[] };
  /** Whether the times are steps of a length that nobody gave, and were taken for years. */
  readonly guessedYears?: boolean;
}

export function rulesOf(part: FileSeries | CurvePart, { units }: ReadScenarioSetOptions): NumberRules {
  return part === 'shortRates' || part === 'zeroCurves' ? { unit: units?.[part], unitOption: `units.${part}` } : {};
}

export function scenarioOptionsSchema() {
  const isByMaturity = (value: unknown): boolean =>
    isRecord(value) &&
    Object.keys(value).length > 0 &&
    Object.entries(value).every(([years, name]) => Number(years) > 0 && typeof name === 'string');
  const byMaturity = leaf(isByMaturity, { text: "columns by maturity, such as { 10: 'ZCB_10' }" });
  return fields({
    ...fileOptionFields(),
    ...cutFields(),
    curve: optional(nested('a curve')),
    equityClasses: optional(nested('names of indices by class')),
    credit: optional(nested('credit models')),
    measure: optional(oneOf('riskNeutral', 'realWorld')),
    groupSize: optional(wholeNumber(1, MAXIMUM_VALUES)),
    compounding: optional(compoundingSchema()),
    columns: optional(fields(eachOf(['scenario', 'time', ...FILE_SERIES], text()))),
    curveColumns: optional(fields(eachOf(['zeroCurves', 'zeroCouponPrices'], byMaturity))),
    units: optional(fields(eachOf(['shortRates', 'zeroCurves'], unitSchema()))),
    stepsPerYear: optional(wholeNumber(1, 366)),
    valuationDate: optional(dateSchema()),
    dateOrder: optional(oneOf(...DATE_ORDERS)),
    initialValues: optional(fields({ ...eachOf(['equity', 'property'], positive()), shortRates: optional(finite()) })),
    maturities: optional(list(positive(), 1, 2000)),
  });
}
