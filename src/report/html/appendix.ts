// The folded tables: every input, and every figure of the result.
import type { CombinedFunds } from '../../alm/fund/specification.js';
import type { Fields } from '../data.js';
import { displayTable } from '../display.js';
import type { DisplayTable } from '../display-table.js';
import { has, listOf } from '../kinds/shapes.js';
import { type Table, tabulate } from '../tabulate.js';
import { labelOf } from '../wording.js';
import { folded, tableMarkup } from './tables.js';

/** A mortality table or a published curve is listed in full. */
export const MOST_INPUT_ROWS = 150;

/** The tables of one field, such as the fund's, fold together. */
export function foldedTables(tables: readonly Table[], display: (table: Table) => DisplayTable): string[] {
  const fieldOf = ({ path }: Table): string => labelOf(path.slice(0, 1));
  const fold = (table: Table): string => {
    const shown = display(table);
    return folded(shown.note && !table.root ? `${shown.title} (summarised)` : shown.title, tableMarkup(shown));
  };
  return [...new Set(tables.map(fieldOf))].map((field) => {
    const own = tables.filter((table) => fieldOf(table) === field).map(fold);
    return own.length > 1 ? folded(field, own.join('\n')) : own[0];
  });
}

/** As a list, combined funds would share each table, and a summary would mix their points. */
function withFundsByName(inputs: Fields): Fields {
  const { fund } = inputs;
  if (!has<CombinedFunds>(fund, { funds: listOf('name', 'fund') })) return inputs;
  const funds = fund.funds.map(({ name, fund: own, ...terms }) => [name, { ...terms, ...own }]);
  return { ...inputs, fund: { ...fund, funds: Object.fromEntries(funds) } };
}

export function foldedInputs(inputs: Fields): string[] {
  return foldedTables(tabulate(withFundsByName(inputs), 'settings'), (table) => displayTable(table, MOST_INPUT_ROWS));
}
