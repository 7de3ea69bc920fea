import { OLDEST_AGE } from '../../alm/mortality.js';
import { fields, parse } from '../../core/checks.js';
import { deepFreeze } from '../../core/specification.js';
import type { FileContents } from '../formats/contents.js';
import { columnNumbers, consecutive, openColumns } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields, type ReadReport } from '../table/options.js';

export type ReadLapseTableOptions = ColumnOptions<'seniority' | 'policyYear' | 'lapseRate', 'lapseRate'>;

const NAMES = { seniority: ['ancienneté'], policyYear: [], lapseRate: ['lapse', 'lapses', 'rate', 'surrender rate'] };

function schema() {
  return fields(columnOptionFields(['seniority', 'policyYear', 'lapseRate'], ['lapseRate']));
}

/** Structural lapse rates by seniority from 0, or by policy year from 1, for a fund's `lapseTable`. */
export function readLapseTable(
  contents: FileContents,
  options: ReadLapseTableOptions = {},
): ReadReport & { readonly lapseTable: readonly number[] } {
  const { table, either, need, rules } = openColumns(contents, parse(schema, options, ''), NAMES);
  const [key, column] = either('seniority', 'policyYear') ?? ['seniority', need('seniority')];
  const first = key === 'seniority' ? 0 : 1;
  const steps = consecutive(table, columnNumbers(table, column), first, OLDEST_AGE + first);
  if (steps[0].value !== first) {
    const hint = first === 0 ? '. If it counts policy years from 1, name it with columns.policyYear' : '';
    table.expected(steps[0].row, column, `the table to start at ${first}${hint}`, 'range');
  }
  const rateColumn = need('lapseRate');
  const lapseTable = steps.map(({ row }) => {
    const rate = table.number(row, rateColumn, rules('lapseRate'));
    const what = "0 to 1. For percentages, set units.lapseRate to 'percent'";
    return rate >= 0 && rate <= 1 ? rate : table.expected(row, rateColumn, what, 'range');
  });
  return deepFreeze({ lapseTable, ...table.report() });
}
