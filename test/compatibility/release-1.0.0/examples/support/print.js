export function withError({ value, standardError }, digits = 5) {
  return `${value.toFixed(digits)} ± ${standardError.toFixed(digits)}`;
}

/** Prints rows of the same keys as aligned columns. Estimates show their standard error. */
export function printTable(title, rows) {
  const show = (cell) => (typeof cell === 'object' ? withError(cell) : String(cell));
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(show))];
  const widths = lines[0].map((_, i) => Math.max(...lines.map((line) => line[i].length)));
  const pad = (cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  console.log(`\n${title}\n${lines.map((line) => `  ${line.map(pad).join('   ')}`).join('\n')}`);
}

/** The columns that the studies of the market SCR share. */
export function scrColumns({ ownFunds, equity, interestUp, interestDown, scr }) {
  return { 'own funds': ownFunds, equity, up: interestUp, down: interestDown, SCR: scr };
}
