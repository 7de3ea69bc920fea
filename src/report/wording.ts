// Names and numbers as a reader wants them. Nothing here depends on the locale.
import type { Estimate } from '../core/estimate.js';
import { hasNamedChildren, stepTerm, TERMS } from './terms.js';

/** The keys that lead to a value. A key that a user chose is wrapped, so that it is shown as written. */
export type Path = readonly (string | number | { readonly text: string })[];

const ABBREVIATIONS = /\b(scr|mcr|aic|bic|ufr|llfr|lsmc|id)\b/g;
const PERCENTAGES =
  /^(ratio|(scr|mcr|solvency|averageScr|full|minimum)Ratio|expectedReturn|share|shareWithin|shareOfTail|largestGap|confidence|percentile|probability)$/;
const IDENTIFIER = /^[a-z][a-zA-Z\d]*$/;
const SIGNIFICANT_DIGITS = 6;

/** `netBasicScr` as "net basic SCR". A currency's code stays whole. */
export function inWords(key: string): string {
  if (!IDENTIFIER.test(key)) return key;
  const term = TERMS.get(key);
  if (term) return term;
  const spaced = key.replace(
    /[A-Z]{3}(?![a-z])|[A-Z]|\d+/g,
    (start) => ` ${start.length > 1 ? start : start.toLowerCase()}`,
  );
  return spaced.replace(ABBREVIATIONS, (short) => short.toUpperCase());
}

export function capitalised(text: string): string {
  return text.replace(/^[a-z]/, (first) => first.toUpperCase());
}

/** Such as "Balance sheet, own funds". */
export function labelOf(path: Path): string {
  const words = path.map((key) => {
    if (typeof key === 'number') return ` [${key}]`;
    return `, ${typeof key === 'string' ? inWords(key) : key.text}`;
  });
  const label = words.join('').replace(/^,? /, '');
  return typeof path[0] === 'string' && IDENTIFIER.test(path[0]) ? capitalised(label) : label;
}

/** A step of a tree, such as "Mass lapse" for `mass` under `lapse`. */
export function stepLabel(name: string, parent?: string): string {
  return hasNamedChildren(parent) ? name : (stepTerm(name, parent) ?? capitalised(inWords(name)));
}

/** A risk that is not covered, such as `market.currency`. A sentence stays as it is. */
export function riskLabel(path: string): string {
  if (!/^[\w.]+$/.test(path)) return path;
  const names = path.split('.');
  const [module, ...parts] = names.map((name, at) => stepTerm(name, names[at - 1]) ?? capitalised(inWords(name)));
  return parts.length > 0 ? `${module}: ${parts.join(', ').toLowerCase()}` : module;
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ');

/** Such as "31 December 2025". */
export function formatDate(date: string): string {
  const [year, month, day] = date.split('-').map(Number);
  return `${day} ${MONTHS[month - 1]} ${year}`;
}

/** Such as `balanceSheet.ownFunds`. */
export function nameOf(path: Path): string {
  const keys = path.map((key) =>
    typeof key === 'number' ? `[${key}]` : `.${typeof key === 'string' ? key : key.text}`,
  );
  return keys.join('').replace(/^\./, '');
}

export function isPercentage(path: Path): boolean {
  const last = path.at(-1);
  return typeof last === 'string' && PERCENTAGES.test(last);
}

const exponentOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)));

export function fixed(value: number, decimals: number): string {
  const [whole, fraction] = Math.abs(value).toFixed(Math.max(0, decimals)).split('.');
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
  return value < 0 && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

/** Six significant digits by default, and every digit before the point. */
export function formatNumber(value: number, digits = SIGNIFICANT_DIGITS): string {
  if (value === 0) return '0';
  if (!Number.isFinite(value)) return String(value);
  const exponent = exponentOf(value);
  if (exponent < -5 || exponent > 14) return value.toExponential(2);
  return fixed(value, digits - 1 - exponent).replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');
}

export function formatPercentage(value: number): string {
  return `${formatNumber(100 * value, 4)}%`;
}

/** A solvency ratio, such as "263.6%". */
export const formatRatio = (ratio: number): string => `${fixed(100 * ratio, 1)}%`;

/** A change in one, such as "+4.2". */
export const formatPoints = (change: number): string => signed(fixed(100 * change, 1));

export const signed = (figure: string): string => (/^[^-]*[1-9]/.test(figure) ? `+${figure}` : figure);

/** The error to two significant digits, and the value to the same place. */
export function formatEstimate({ value, standardError }: Estimate, percentage = false): [value: string, error: string] {
  const [scale, unit] = percentage ? [100, '%'] : [1, ''];
  const [figure, error] = [scale * value, scale * standardError];
  const decimals = 1 - exponentOf(error);
  // An error that is nil, or mere rounding, says nothing about how many digits to show.
  if (!(Math.abs(decimals) <= 9 && error > 1e-9 * Math.abs(figure))) {
    return [formatNumber(figure) + unit, formatNumber(error, 2) + unit];
  }
  return [fixed(figure, decimals) + unit, fixed(error, decimals) + unit];
}

/** Spells out the characters that would break a line, steer a terminal, reorder text or be refused by XML. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
