import type { Cell } from './cells.js';

export const DATE_ORDERS = ['dayMonthYear', 'monthDayYear', 'yearMonthDay'] as const;
/** The order of the three numbers of a date such as 03/04/25. */
export type DateOrder = (typeof DATE_ORDERS)[number];

/** An ISO date, or one for each order of day, month and year that makes sense of the cell. */
export type DateReadings = string | Partial<Record<DateOrder, string>>;

/** English, French and German, without accents. */
const MONTHS = [
  /^jan(v|uary?|vier)?$/,
  /^(feb(ruary?)?|fev(r|rier)?)$/,
  /^(mar(ch|s|z)?|mrz)$/,
  /^a[pv]r(il)?$/,
  /^ma[yi]$/,
  /^(jun[ei]?|juin)$/,
  /^(jul[yi]?|juil(l|let)?)$/,
  /^(aug(ust)?|aout)$/,
  /^sep(t|tember|tembre)?$/,
  /^o[ck]t(ober|obre)?$/,
  /^nov(ember|embre)?$/,
  /^de[cz](ember|embre)?$/,
];
const TIME = /[t ]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?: ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?))?$/;

/** What a cell does not say about its date. */
export interface Calendar {
  /** The earliest that a two-digit year can mean: 1969 by default. */
  readonly firstYear?: number;
  /** Whether day numbers count from 1904. */
  readonly from1904?: boolean;
}

/** The ISO date of a spreadsheet's day number. */
export function dateOfSerial(serial: number, from1904 = false): string | undefined {
  // Excel counts a 29 February 1900 that never was.
  const days = Math.floor(serial + 1e-8) + (from1904 ? 1462 : serial < 60 ? 1 : 0);
  if (!(serial >= 0 && days < 2_958_466)) return undefined;
  return new Date((days - 25_569) * 86_400_000).toISOString().slice(0, 10);
}

function dateOfParts(year: string, month: string | number, day: string, firstYear: number): string | undefined {
  if (!/^(\d\d|[12]\d{3})$/.test(year) || !/^\d\d?$/.test(day) || !/^\d\d?$/.test(String(month))) return undefined;
  const fullYear = year.length === 4 ? Number(year) : firstYear + ((Number(year) + 10_000 - firstYear) % 100);
  const date = new Date(Date.UTC(fullYear, Number(month) - 1, Number(day)));
  return date.getUTCMonth() === Number(month) - 1 ? date.toISOString().slice(0, 10) : undefined;
}

/** Undefined for a cell that is no date. A time of day is left out, and no time zone is applied. */
export function dateReadings(cell: Cell, { firstYear = 1969, from1904 }: Calendar = {}): DateReadings | undefined {
  const isoDate = (year: string, month: string | number, day: string) => dateOfParts(year, month, day, firstYear);
  if (typeof cell === 'object' && !('date' in cell)) return undefined;
  const written = typeof cell === 'object' ? cell.date : String(cell);
  if (written.length > 60) return undefined;
  const text = written.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().replace(TIME, '');
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (compact) return isoDate(compact[1], compact[2], compact[3]);
  // Five digits span 1927 to 2173, and keep a year or a row number from passing for a day number.
  if (/^[1-9]\d{4}([.,]\d+)?$/.test(text)) return dateOfSerial(Number(text.replace(',', '.')), from1904);

  const parts = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, '')
    .replace(/(?<=\d)(st|nd|rd|th|er)\b/, '')
    .replace(/^(\d\d?)([a-z]+)(\d+)$/, '$1 $2 $3')
    .split(/[-/., ]+/);
  if (parts.length !== 3) return undefined;
  const [first, second, third] = parts;
  const monthOf = (name: string): number => MONTHS.findIndex((month) => month.test(name)) + 1;
  if (/^\d{4}$/.test(first)) return isoDate(first, monthOf(second) || second, third);
  if (monthOf(first)) return isoDate(third, monthOf(first), second);
  if (monthOf(second)) return isoDate(third, monthOf(second), first);
  const readings = {
    dayMonthYear: isoDate(third, second, first),
    monthDayYear: isoDate(third, first, second),
    yearMonthDay: isoDate(first, second, third),
  };
  return Object.values(readings).some(Boolean) ? readings : undefined;
}

/** A date in any spelling but a bare number. */
export function looksLikeDate(cell: Cell): boolean {
  return typeof cell !== 'number' && !/^[\d]+([.,]\d+)?$/.test(String(cell)) && dateReadings(cell) !== undefined;
}
