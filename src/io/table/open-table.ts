import type { FileOptions } from './options.js';
import { Table, type TableShape } from './table.js';
import { labelledRows } from './total-label.js';
import { settleLabelledSums, settleMarkedTotals, settleSums } from './totals.js';
import { pickRows } from './where.js';

export interface OpenShape extends TableShape {
  /** The amounts that a total would add up, each as the product of some columns. */
  readonly amounts?: (table: Table) => readonly (readonly number[])[];
}

/** A file's table, with only the rows of data that the options ask for. */
export function openTable(contents: unknown, options: FileOptions, shape: OpenShape = {}): Table {
  const names = [...(shape.names ?? []), ...Object.keys(options.where ?? {})];
  const table = new Table(contents, options, { ...shape, names });
  const unpicked = table.rows;
  pickRows(table);
  const wasPicked = table.rows !== unpicked;
  const amounts = shape.amounts?.(table);
  const labelled = labelledRows(table.rows);
  if (amounts && settleLabelledSums(table, amounts, labelled)) return table;
  settleMarkedTotals(table, labelled.length > 0);
  if (amounts) settleSums(table, amounts, wasPicked ? unpicked : undefined);
  if (table.length === 0) table.refuse('has no rows but totals');
  return table;
}
