import { printable } from './wording.js';

/** A part is one of those that make up the row above it. */
export type RowStyle = 'total' | 'part' | 'rounding';

/** A table as a person reads it, for text and HTML alike. */
export interface DisplayTable {
  readonly title: string;
  readonly header: readonly string[];
  /** Whether each column holds numbers, which are set to the right. */
  readonly numeric: readonly boolean[];
  /** A row's first cell starts with two spaces for each level. */
  readonly rows: readonly (readonly string[])[];
  readonly styles?: readonly (RowStyle | undefined)[];
  readonly note?: string;
}

/** A table whose cells are written already. Columns that hold only figures are set to the right. */
export function writtenTable(
  title: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
  more: Pick<DisplayTable, 'note' | 'styles'> = {},
): DisplayTable {
  const isFigure = (cell: string): boolean => /^([-+]?[\d,.]+%?( ± [\d,.]+%?)?)?$/.test(cell);
  const numeric = header.map((name, at) => at > 0 && name !== 'Article' && rows.every((row) => isFigure(row[at])));
  return { title, header, numeric, rows, ...more };
}

export function printableTable({ title, header, rows, note, ...rest }: DisplayTable): DisplayTable {
  const cells = rows.map((row) => row.map(printable));
  return {
    ...rest,
    title: printable(title),
    header: header.map(printable),
    rows: cells,
    note: note && printable(note),
  };
}
