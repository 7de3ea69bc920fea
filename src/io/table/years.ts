// Ages and terms as people write them, in English, French and German.
import type { Table } from './table.js';

const BEFORE = '(?:age|âge|alter|duration|year|jahr|année)';
const MONTHS = 'm|mo|mths?|months?|mois|monate?';
const YEARS = 'y|yrs?|years?(?: old)?|a|ans?|années?|j|jahre?';
const OPEN = '\\+|(?:and|or) (?:over|above|older|more)|et plus|ou plus|und (?:mehr|älter)|u\\. ?m\\.';
const WORDED = new RegExp(
  `^(?:${BEFORE} ?)?(\\d+(?:[.,]\\d\\d?)?) ?(\\+)? ?(?:(${MONTHS})|${YEARS})?\\.? ?(${OPEN})?$`,
  'i',
);
const INFANCY = /^(?:< ?1|under 1|less than 1|unter 1|moins d['’e] ?(?:1|un))(?: (?:year|jahr|an))?$/i;

function partsOf(text: string): RegExpExecArray | null {
  return text.length < 40 ? WORDED.exec(text.normalize().replace(/\s+/g, ' ')) : null;
}

/** The years of a cell such as `6M`, `10 years`, `Age 65` or `110+`. Undefined for a bare number and for other text. */
export function yearsIn(table: Table, row: number, column: number): number | undefined {
  const cell = table.cell(row, column);
  if (typeof cell !== 'string' || !/[^\d.,]/.test(cell)) return undefined;
  const parts = partsOf(cell);
  if (!parts) return INFANCY.test(cell) ? 0 : undefined;
  return Number(parts[1].replace(',', '.')) / (parts[3] ? 12 : 1);
}

/** Whether a cell stands for its number and all above it, as `110+` does. */
export function isOpenEnded(table: Table, row: number, column: number): boolean {
  const parts = partsOf(String(table.cell(row, column)));
  return Boolean(parts?.[2] ?? parts?.[4]);
}
