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
