// Names and numbers as a reader wants them. Nothing here depends on the locale.
import type { Estimate } from '../core/estimate.js';

/** The keys that lead to a value. A key that a user chose is wrapped, so that it is shown as written. */
export type Path = readonly (string | number | { readonly text: string })[];

const ABBREVIATIONS = /\b(scr|mcr|aic|bic|ufr|lsmc|id)\b/g;
const PERCENTAGES =
  /^(ratio|(scr|mcr|solvency|averageScr|full|minimum)Ratio|expectedReturn|share|shareWithin|shareOfTail|largestGap|confidence|percentile|probability)$/;
const IDENTIFIER = /^[a-z][a-zA-Z\d]*$/;
const SIGNIFICANT_DIGITS = 6;

/** `netBasicScr` as "net basic SCR". A currency's code stays whole. */
export function inWords(key: string): string {
  if (!IDENTIFIER.test(key)) return key;
  if (key === 'pValue') return 'p-value';
  if (key === 'rSquared') return 'R-squared';
  if (key === 'kolmogorovSmirnov') return 'Kolmogorov-Smirnov';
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

function fixed(value: number, decimals: number): string {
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
