// The columns of the fields that several readers have.
import { OLDEST_AGE } from '../../alm/fund/mortality.js';
import type { InsuredLives, LapseTerms, WithdrawalTerms } from '../../alm/products/policy.js';
import { EQUITY_CLASSES, ISSUER_KINDS } from '../../core/asset-classes.js';
import type { FieldLayout, RecordLayout } from '../table/record-options.js';
import { creditStepOf } from './ratings.js';

export const AMOUNT: FieldLayout = { type: 'amount' };
export const RATIO: FieldLayout = { type: 'ratio' };
export const YEARS: FieldLayout = { type: 'years' };
export const NAME: FieldLayout = { type: 'text', names: ['id'] };
export const TERM: FieldLayout = { type: 'years', names: ['remaining term'] };
export const PREMIUM: FieldLayout = { type: 'amount', names: ['annual premium'] };
export const RESERVE: FieldLayout = { type: 'amount', required: true, names: ['reserves', 'mathematical reserve'] };

export const YES_OR_NO: FieldLayout = {
  type: 'choice',
  codes: [
    [true, 'yes', 'y', '1', 'oui', 'vrai', 'ja', 'wahr'],
    [false, 'no', 'n', '0', 'non', 'faux', 'nein', 'falsch'],
  ],
};

export const INSURED: RecordLayout<InsuredLives> = {
  name: NAME,
  count: { type: 'amount', names: ['policies', 'policy count', 'number of policies'] },
  age: YEARS,
  sex: {
    type: 'choice',
    names: ['gender', 'sexe'],
    codes: [
      ['female', 'f', 'w', 'woman', 'femme', 'weiblich'],
      ['male', 'm', 'h', 'man', 'homme', 'männlich'],
    ],
  },
  mortalityTable: { type: 'text' },
  mortalityFactor: RATIO,
  seniority: YEARS,
  expensePerPolicy: { type: 'price' },
};

export const LAPSES: RecordLayout<LapseTerms> = {
  lapseRate: { type: 'ratio', parts: { range: [0, 1], years: [1, OLDEST_AGE], mayBeOne: true } },
  lapseFactor: RATIO,
  canSurrender: YES_OR_NO,
  isGroupPension: YES_OR_NO,
};

export const WITHDRAWALS: RecordLayout<WithdrawalTerms> = {
  withdrawalRate: RATIO,
  surrenderCharge: RATIO,
  surrenderChargeYears: YEARS,
};

export const CREDIT_STEP: FieldLayout = {
  type: 'choice',
  // Not "rating": in-house scales use numbers too, and often start at 1.
  names: ['credit quality step', 'cqs'],
  codes: [[0], [1], [2], [3], [4], [5], [6], ['unrated']],
  decode: creditStepOf,
};

export function currencyCodeOf(text: string): string | undefined {
  return /^[a-z]{3}$/i.test(text) ? text.toUpperCase() : undefined;
}

export const CURRENCY: FieldLayout = {
  type: 'choice',
  names: ['ccy', 'currency code'],
  decode: currencyCodeOf,
  expected: 'a currency such as USD',
};

export const PAYMENTS_PER_YEAR: FieldLayout = {
  // No total adds it up.
  type: 'price',
  names: ['coupon frequency', 'payment frequency', 'frequency'],
  codes: [
    [1, 'annual', 'annually', 'yearly'],
    [2, 'semi-annual', 'semi-annually', 'half-yearly'],
    [4, 'quarterly'],
    [12, 'monthly'],
  ],
};

export function choiceOf(values: readonly string[], ...names: string[]): FieldLayout {
  return { type: 'choice', names, codes: values.map((value) => [value]) };
}

export function issuerLayout(): FieldLayout {
  return choiceOf(ISSUER_KINDS, 'issuer kind', 'issuer type');
}

export function equityClassLayout(): FieldLayout {
  return choiceOf(EQUITY_CLASSES, 'class');
}

export function required(layout: FieldLayout): FieldLayout {
  return { ...layout, required: true };
}

/** The layout with these fields read only on request. */
export function withOnRequest<T>(layout: RecordLayout<T>, keys: readonly (keyof T)[]): RecordLayout<T> {
  return { ...layout, ...Object.fromEntries(keys.map((key) => [key, { ...layout[key], onRequest: true }])) };
}
