import type { ImprovementScale } from '../../alm/fund/life-tables.js';
import { fields, optional, parse, wholeNumber } from '../../core/checks.js';
import type { FileContents } from '../formats/contents.js';
import { chosenTable } from '../formats/xtbml.js';
import { reported } from '../table/coverage.js';
import { type NamedColumns, openColumns } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields, type ReadReport } from '../table/options.js';
import {
  AGE_NAMES,
  type AgeSeries,
  ageColumnOf,
  agesIn,
  columnSeries,
  gridOf,
  hasYearColumns,
  longSeries,
  openXtbml,
  wideSeries,
  xtbmlReport,
  xtbmlSeries,
  YEARS,
} from './age-series.js';

/** The options of {@link readImprovementScale}. */
export interface ReadImprovementScaleOptions
  extends ColumnOptions<'age' | 'year' | 'rate' | 'trend', 'rate' | 'trend'> {
  /** Which table of an XTbML file that holds several, from 1. */
  readonly table?: number;
}

const NAMES = {
  age: AGE_NAMES,
  year: ['calendar year'],
  rate: ['improvement', 'improvement rate', 'scale'],
  trend: ['F(x)', 'trend function', 'trendfunktion'],
};
/** Past it lie death rates, reduction factors near 1, and percentages. */
const FASTEST = 0.25;

function schema() {
  return fields({
    ...columnOptionFields(['age', 'year', 'rate', 'trend'], ['rate', 'trend']),
    table: optional(wholeNumber(1, 10_000)),
  });
}

function scaleOf(series: readonly AgeSeries[], values: 'rate' | 'trend'): ImprovementScale {
  const cells = series.flatMap(({ key = 0, points }) =>
    points.map(({ age, value, expected }) => {
      const remedy = `For percentages, set units.${values} to 'percent'`;
      if (Math.abs(value) > FASTEST) expected(`a yearly improvement from -${FASTEST} to ${FASTEST}. ${remedy}`);
      // A trend F gives q(x, t) = q(x, t - 1) exp(-F).
      return [key, age, values === 'trend' ? 0 - Math.expm1(-value) : value] as const;
    }),
  );
  const { firstRow, firstColumn: firstAge, rows: rates } = gridOf(cells);
  return { kind: 'improvementScale', firstAge, ...(series[0].key !== undefined && { firstYear: firstRow }), rates };
}

function fromTable(named: NamedColumns<keyof typeof NAMES>, { units }: ReadImprovementScaleOptions): ImprovementScale {
  const { table, either, find, rules } = named;
  const age = ageColumnOf(named);
  const [values = units?.trend ? 'trend' : 'rate', value] = either('rate', 'trend') ?? [];
  if (value === undefined) {
    if (!hasYearColumns(table))
      table.lacks('for rate or trend, nor one for each year', '. Name it with columns.rate or columns.trend');
    return scaleOf(wideSeries(table, age, YEARS, rules(values)), values);
  }
  const key = find('year');
  if (key !== undefined) return scaleOf(longSeries(table, { age, key, value }, YEARS, rules(values)), values);
  return scaleOf([columnSeries(table, agesIn(table, age), value, rules(values))], values);
}

/**
 * Yearly rates of mortality improvement, or exponential trends, by age or by age and calendar year.
 *
 * @example
 * ```js
 * const { improvement } = readImprovementScale('Age,Improvement\n65,1.5%\n66,1.4%\n67,1.3%');
 * ```
 */
export function readImprovementScale(
  contents: FileContents,
  options: ReadImprovementScaleOptions = {},
): ReadReport & {
  /** The scale, with any trends turned into yearly rates. */
  readonly improvement: ImprovementScale;
} {
  const checked = parse(schema, options, '');
  const tables = openXtbml(contents, checked, 'improvement rates');
  if (tables) {
    const points = chosenTable(tables, checked.table).points();
    return reported({ improvement: scaleOf(xtbmlSeries(points, 'year'), 'rate') }, xtbmlReport(points.length));
  }
  const named = openColumns(contents, checked, NAMES);
  return reported({ improvement: fromTable(named, checked) }, named.table.report());
}
