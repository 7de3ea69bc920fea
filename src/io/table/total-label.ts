import type { Row } from '../formats/cells.js';

const TOTAL = /^(?:grand |sub-?|sous-)?(?:totals?|totaux|totale|sum|somme|summe|gesamt\w*)\b/i;

/** Spares the pattern nearly all cells: G, S or T in either case. */
function mayStartTotal(text: string): boolean {
  const initial = text.charCodeAt(0) | 32;
  return initial === 103 || initial === 115 || initial === 116;
}

export function totalLabel(row: Row): string | undefined {
  for (const cell of row) if (typeof cell === 'string' && mayStartTotal(cell) && TOTAL.test(cell)) return cell;
  return undefined;
}

/** Whether a label says nothing but "total", unlike a company's name. */
export const isBare = (label: string | undefined): boolean =>
  label !== undefined && !/\w/.test(label.replace(TOTAL, ''));

/** How spreadsheets label the subtotal of a group: "North Total", "Nord Ergebnis". */
const GROUP_TOTAL = /[ -](?:(?:sub)?totals?|ergebnis|summe|gesamt)$|^zwischensumme/i;
const STATISTIC =
  /^(?:(?:weighted )?(?:average|mean)|moyenne|mittelwert|durchschnitt|min(?:imum)?|max(?:imum)?|check)$/i;

/** The rows with a label that starts or ends like a total's. Only their amounts can tell if they are totals. */
export function labelledRows(rows: readonly Row[]): number[] {
  const found: number[] = [];
  for (let row = 0; row < rows.length; row++) {
    for (const cell of rows[row]) {
      if (typeof cell !== 'string') continue;
      // Nearly all cells are short, or end in a digit.
      const mayEndTotal = cell.length > 6 && cell.charCodeAt(cell.length - 1) > 64;
      if (!(mayStartTotal(cell) && TOTAL.test(cell)) && !(mayEndTotal && GROUP_TOTAL.test(cell))) continue;
      found.push(row);
      break;
    }
  }
  return found;
}

export const isStatistic = (row: Row): boolean => row.some((cell) => typeof cell === 'string' && STATISTIC.test(cell));
