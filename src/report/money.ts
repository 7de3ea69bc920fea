// How one output writes its amounts: all in one unit, to the same number of decimals.
import { fixed } from './wording.js';

/** What a displayed amount counts: single units of the currency, or thousands, millions or billions of them. */
export type AmountUnit = 'one' | 'thousands' | 'millions' | 'billions';

export const UNIT_SIZES: Readonly<Record<AmountUnit, number>> = {
  one: 1,
  thousands: 1e3,
  millions: 1e6,
  billions: 1e9,
};

export interface Money {
  /** Such as "EUR million". Empty for single units of a currency that is not stated. */
  readonly unit: string;
  readonly isScaled: boolean;
  /** How many single units the unit counts. */
  readonly scale: number;
  /** The last displayed digit, as an amount. */
  readonly step: number;
  /** The amount as it is displayed, in steps. */
  steps(amount: number): number;
  /** Such as "1,235.6". */
  figure(amount: number): string;
  /** Such as "EUR 1,235.6 million". */
  phrase(amount: number): string;
}

const DIGITS = 4;
const MOST_DECIMALS = 12;

function unitFor(size: number): AmountUnit {
  if (size >= 1e11) return 'billions';
  return size >= 1e7 ? 'millions' : size >= 1e5 ? 'thousands' : 'one';
}

/** `size`, such as the SCR, gets four digits, which is what a ratio needs to be worked out again from the display. */
export function moneyOf(size: number, currency?: string, chosen?: AmountUnit): Money {
  const usable = Math.abs(size) > 0 && Number.isFinite(size) ? Math.abs(size) : 1;
  const name = chosen ?? unitFor(usable);
  const scale = UNIT_SIZES[name];
  const decimals = Math.min(MOST_DECIMALS, Math.max(0, DIGITS - 1 - Math.floor(Math.log10(usable / scale))));
  const step = scale / 10 ** decimals;
  const word = name === 'one' ? '' : name.slice(0, -1);
  const joined = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' ');
  const steps = (amount: number): number => Math.sign(amount) * Math.round(Math.abs(amount) / step);
  const figure = (amount: number): string => fixed(steps(amount) / 10 ** decimals, decimals);
  return {
    unit: currency ? joined(currency, word) : word && name,
    isScaled: scale > 1,
    scale,
    step,
    steps,
    figure,
    phrase: (amount) => joined(currency, figure(amount), word),
  };
}
