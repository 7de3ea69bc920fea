/** Pads each column to one width: the first to the left, and the others to the right. */
export function padColumns(rows: readonly (readonly string[])[]): string[][] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => (column > 0 ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))),
  );
}
