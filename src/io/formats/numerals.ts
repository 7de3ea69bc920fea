// Numbers as people write them. Nothing here leans on parseFloat, which reads "0,035" as 0.

/** What stands between a number's whole part and its decimals. */
export type DecimalMark = '.' | ',';

export interface Numeral {
  /** The reading under each decimal mark, where there is one, as text that `Number` takes. */
  readonly '.': string | undefined;
  readonly ',': string | undefined;
  readonly isPercentage: boolean;
  readonly currency?: string;
}

const PLAIN = /^-?\d+(?:[.,](?:\d{1,2}|\d{4,}))?$/;
const CURRENCY = /[€$£]|EUR|USD|GBP|CHF/;
// Groups of three, or the Indian 12,34,567.
const WITH_POINT = /^(\d*|[1-9]\d{0,2}(?:([, '])\d{3})(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[-+]?\d+)?$/i;
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}(?:([. '])\d{3})(?:\2\d{3})*)(?:,(\d*))?(e[-+]?\d+)?$/i;

function reading(pattern: RegExp, sign: string, digits: string): string | undefined {
  const [, whole = '', , fraction = '', exponent = ''] = pattern.exec(digits) ?? [];
  // Scientific notation has no thousands, so 1.234E-05 is not in doubt.
  if (whole + fraction === '' || (exponent && /\D/.test(whole))) return undefined;
  return `${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`;
}

/** Undefined for text that is no number under either mark. */
export function numeral(text: string): Numeral | undefined {
  if (PLAIN.test(text)) {
    if (text.includes(',')) return { '.': undefined, ',': text.replace(',', '.'), isPercentage: false };
    return { '.': text, ',': text.includes('.') ? undefined : text, isPercentage: false };
  }
  if (text.length > 100) return undefined;
  let digits = text
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/\s/g, ' ')
    .replaceAll('’', "'");
  const currency = CURRENCY.exec(digits)?.[0];
  if (currency) {
    const [before, after] = [digits.slice(0, digits.indexOf(currency)), digits.slice(digits.indexOf(currency))];
    if (/\d/.test(before) && /\d/.test(after)) return undefined;
    digits = (before + after.slice(currency.length)).trim();
  }
  const isPercentage = /%\)?$/.test(digits);
  if (isPercentage) digits = digits.replace(/ ?%/, '');
  const negative = /^(?:-(.*)|\((.*)\)|(.*)-)$/.exec(digits);
  digits = (negative ? (negative[1] ?? negative[2] ?? negative[3]) : digits.replace(/^\+/, '')).trim();
  const sign = negative ? '-' : '';
  const [point, comma] = [reading(WITH_POINT, sign, digits), reading(WITH_COMMA, sign, digits)];
  return (point ?? comma) ? { '.': point, ',': comma, isPercentage, currency } : undefined;
}

/** The decimal mark that a numeral proves, by having no reading under the other. */
export function provenMark(parsed: Numeral | undefined): DecimalMark | undefined {
  if (!parsed || (parsed['.'] && parsed[','])) return undefined;
  return parsed['.'] ? '.' : ',';
}

/** Times a power of ten, on the decimal digits, so that 1.1% is the same double as 0.011. */
export function shifted(value: string | number, power: number): number {
  if (power === 0) return Number(value) + 0;
  const [digits, exponent = 0] = String(value).split(/e/i);
  return Number(`${digits}e${Number(exponent) + power}`) + 0;
}

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/**
 * What {@link shifted} gives for bare digits with at most a minus and this decimal mark, and NaN for any other text.
 * Most cells of a large file are such. Up to 15 digits both operands are exact, so their quotient is rounded rightly.
 */
export function bareNumber(text: string, mark: DecimalMark | undefined, power: number): number {
  const markCode = mark === undefined ? -1 : mark.charCodeAt(0);
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let digits = 0;
  let markAt = -1;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === markCode && markAt < 0 && at > start) markAt = at;
    else return Number.NaN;
  }
  if (text.length === start || text.length > 100) return Number.NaN;
  const exponent = power - (markAt < 0 ? 0 : text.length - markAt - 1);
  if (digits >= 1e15 || exponent < -15) return shifted(text.replace(',', '.'), power);
  const value = exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent];
  return start === 1 ? 0 - value : value;
}
