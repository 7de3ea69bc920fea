import { fields, oneOf, optional, parse } from '../../core/checks.js';
import { type Compounding, compoundingSchema } from '../../core/curve-stress.js';
import { InputError } from '../../core/errors.js';
import { discountCurve, type ZeroCurve, zeroCurve } from '../../curves/zero-curve.js';
import type { FileContents } from '../formats/contents.js';
import { reported } from '../table/coverage.js';
import {
  ascending,
  headerYears,
  type Located,
  openColumns,
  rowsOf,
  timeColumns,
  yearsAt,
} from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields, type ReadReport } from '../table/options.js';
import type { NumberRules, Table } from '../table/table.js';

/** The options of {@link readCurve}. */
export interface ReadCurveOptions extends ColumnOptions<'maturity' | 'rate' | 'discountFactor', 'rate'> {
  /** How the file's rates are compounded. Required for rates. */
  readonly compounding?: Compounding;
  /** Past the last maturity the curve refuses to answer (`'none'`, the default), or keeps its last forward rate. */
  readonly extrapolation?: 'none' | 'flatForward';
}

const NAMES = {
  maturity: ['maturities', 'maturity years', 'term', 'tenor', 'year', 'years', 'maturité', 'laufzeit'],
  rate: ['rates', 'zero rate', 'spot rate', 'spot', 'taux'],
  discountFactor: ['discount factors', 'df'],
};

function schema() {
  return fields({
    ...columnOptionFields(['maturity', 'rate', 'discountFactor'], ['rate']),
    compounding: optional(compoundingSchema()),
    extrapolation: optional(oneOf('none', 'flatForward')),
  });
}

/** A curve in one row. A scenario generator repeats today's in every row. */
function rateInEveryRow(table: Table, column: number, rules: NumberRules): Located {
  const value = table.number(0, column, rules);
  const other = rowsOf(table).find((row) => table.number(row, column, rules) !== value);
  if (other !== undefined) table.expected(other, column, `one curve, so ${value} as above`, 'inconsistent');
  return { value, row: 0, column };
}

/**
 * Zero rates or discount factors by maturity, down two columns or with the maturities in the header.
 *
 * @example
 * ```js
 * const { curve } = readCurve('Maturity,Rate\n1,2.2%\n10,2.9%\n20,3.2%', { compounding: 'annual' });
 * ```
 */
export function readCurve(
  contents: FileContents,
  options: ReadCurveOptions = {},
): ReadReport & {
  /** The curve through the file's points. */
  readonly curve: ZeroCurve;
} {
  const checked = parse(schema, options, '');
  const { compounding, extrapolation } = checked;
  const { table, need, either, rules } = openColumns(contents, checked, NAMES, { numericHeader: true });
  // With two columns, a header of numbers is more likely the first point of a curve that has none.
  const isWide = !checked.columns && timeColumns(table).length > 2 && either('rate', 'discountFactor') === undefined;
  let [key, times, values]: ['rate' | 'discountFactor', Located[], Located[]] = ['rate', [], []];
  if (isWide) {
    times = ascending(table, headerYears(table));
    values = times.map(({ column }) => rateInEveryRow(table, column, rules('rate')));
  } else {
    const timeColumn = need('maturity');
    const found = either('rate', 'discountFactor') ?? (['rate', need('rate')] as const);
    const column = found[1];
    key = found[0];
    times = ascending(
      table,
      rowsOf(table).map((row) => yearsAt(table, row, timeColumn)),
    );
    const valueRules = key === 'rate' ? rules(key) : {};
    values = times.map(({ row }) => ({ value: table.number(row, column, valueRules), row, column }));
  }
  // At year 0 every curve has a discount factor of 1, and a rate means nothing.
  if (times[0].value === 0 && times.length > 1 && (key === 'rate' || values[0].value === 1)) {
    if (key === 'rate' && !isWide) table.skip(times[0].row);
    [times, values] = [times.slice(1), values.slice(1)];
  }
  if (key === 'rate' && !compounding) {
    throw new InputError('missing', 'compounding', "is missing, expected 'annual' or 'continuous' for a file of rates");
  }
  if (key !== 'rate' && checked.units?.rate) {
    throw new InputError('inconsistent', 'units.rate', 'is given, but the file has discount factors');
  }
  const [maturities, numbers] = [times, values].map((cells) => cells.map(({ value }) => value));
  const curve = table.locating(
    () =>
      key === 'rate' && compounding
        ? zeroCurve({ maturities, rates: numbers, compounding, extrapolation })
        : discountCurve({ maturities, discountFactors: numbers, extrapolation }),
    (path) => (path.includes('maturities') ? times : values)[Number(/\[(\d+)\]/.exec(path)?.[1])],
    'units.rate',
  );
  return reported({ curve }, table.report());
}
