// The points of each product, one a row.
import { OLDEST_AGE } from '../../alm/fund/mortality.js';
import { type Annuity, annuityFields } from '../../alm/products/annuities/annuity.js';
import { type CustomPoint, customProductSchema } from '../../alm/products/custom/custom-product.js';
import { type MultiSupportPoint, multiSupportFields } from '../../alm/products/multi-support/multi-support-point.js';
import { type ProtectionPoint, protectionFields } from '../../alm/products/protection/protection-point.js';
import { type ModelPoint, modelPointFields } from '../../alm/products/savings/model-point.js';
import { type UnitAccount, type UnitLinkedPoint, unitLinkedFields } from '../../alm/products/unit-linked/unit-point.js';
import { fields, parse } from '../../core/checks.js';
import type { Shape } from '../../core/records.js';
import type { FileContents } from '../formats/contents.js';
import type { RecordLayout, RecordOptions, RecordReport } from '../table/record-options.js';
import { readRecords } from '../table/records.js';
import {
  AMOUNT,
  INSURED,
  LAPSES,
  PREMIUM,
  RATIO,
  RESERVE,
  required,
  TERM,
  WITHDRAWALS,
  withOnRequest,
  YEARS,
  YES_OR_NO,
} from './field-layouts.js';

const UNIT_ACCOUNT: RecordLayout<UnitAccount> = {
  account: { type: 'amount', required: true, names: ['account value', 'unit value', 'fund value'] },
  mix: { type: 'ratio', parts: { range: [0, 1] } },
  fee: RATIO,
  commission: RATIO,
};

function savingsLayout(): RecordLayout<ModelPoint> {
  const { name, count, expensePerPolicy, ...life } = INSURED;
  return {
    name,
    reserve: RESERVE,
    count,
    guaranteedRate: { type: 'ratio', required: true, names: ['guarantee', 'guarantee rate'] },
    guaranteeYears: YEARS,
    laterGuaranteedRate: RATIO,
    guaranteeBasis: { type: 'choice', codes: [['net'], ['gross']] },
    ...life,
    lapseRate: RATIO,
    lapseFactor: LAPSES.lapseFactor,
    dynamicLapseRate: RATIO,
    canSurrender: LAPSES.canSurrender,
    isGroupPension: LAPSES.isGroupPension,
    ...WITHDRAWALS,
    term: TERM,
    premium: PREMIUM,
    premiumYears: YEARS,
    premiumLoading: RATIO,
    reserveLoading: RATIO,
    premiumCommission: RATIO,
    reserveCommission: RATIO,
    expensePerPolicy,
  };
}

function checkBy(shape: () => Shape): (point: object) => void {
  const schema = () => fields(shape());
  return (point) => parse(schema, point, '');
}

/**
 * One model point of savings a row.
 *
 * @example
 * ```js
 * const { modelPoints } = readModelPoints('Reserve,Guaranteed rate,Lapse rate\n1000,1.5%,5%\n400,0%,3%');
 * ```
 */
export function readModelPoints(
  contents: FileContents,
  options: RecordOptions<ModelPoint> = {},
): RecordReport & {
  /** A point for each row, in the file's order. */
  readonly modelPoints: readonly ModelPoint[];
} {
  const layout = withOnRequest<ModelPoint>(savingsLayout(), [
    'mortalityTable',
    'withdrawalRate',
    'surrenderCharge',
    'surrenderChargeYears',
    'premiumYears',
    'premiumCommission',
    'reserveCommission',
  ]);
  return readRecords(contents, options, 'modelPoints', layout, checkBy(modelPointFields));
}

/**
 * One point a row, with a column such as "mix bonds" for each unit fund.
 *
 * @example
 * ```js
 * const file = 'Reserve,Guaranteed rate,Account,Mix growth,Mix bonds\n700,1%,300,60%,40%';
 * const { multiSupport } = readMultiSupport(file);
 * ```
 */
export function readMultiSupport(
  contents: FileContents,
  options: RecordOptions<MultiSupportPoint> = {},
): RecordReport & {
  /** A point for each row, in the file's order. */
  readonly multiSupport: readonly MultiSupportPoint[];
} {
  const layout: RecordLayout<MultiSupportPoint> = {
    ...savingsLayout(),
    ...UNIT_ACCOUNT,
    unitPremiumShare: RATIO,
    switchToUnits: RATIO,
    switchToEuro: RATIO,
  };
  return readRecords(contents, options, 'multiSupport', layout, checkBy(multiSupportFields));
}

/**
 * One point a row, with a column such as "mix bonds" for each unit fund.
 *
 * @example
 * ```js
 * const { unitLinked } = readUnitLinked('Account,Fee,Mix growth,Mix bonds\n500,0.8%,60%,40%');
 * ```
 */
export function readUnitLinked(
  contents: FileContents,
  options: RecordOptions<UnitLinkedPoint> = {},
): RecordReport & {
  /** A point for each row, in the file's order. */
  readonly unitLinked: readonly UnitLinkedPoint[];
} {
  const layout: RecordLayout<UnitLinkedPoint> = {
    ...INSURED,
    ...UNIT_ACCOUNT,
    ...LAPSES,
    ...WITHDRAWALS,
    term: TERM,
    deathFloor: { type: 'amount', names: ['gmdb'] },
    maturityFloor: { type: 'amount', names: ['gmmb', 'gmab'] },
    rollUp: RATIO,
  };
  return readRecords(contents, options, 'unitLinked', layout, checkBy(unitLinkedFields));
}

/**
 * One point a row. An indexation is a rate or the word "inflation".
 *
 * @example
 * ```js
 * const { annuities } = readAnnuities('Age,Sex,Amount,Indexation\n67,female,12000,inflation\n72,male,9000,2%');
 * ```
 */
export function readAnnuities(
  contents: FileContents,
  options: RecordOptions<Annuity> = {},
): RecordReport & {
  /** A point for each row, in the file's order. */
  readonly annuities: readonly Annuity[];
} {
  const layout: RecordLayout<Annuity> = {
    ...INSURED,
    age: required(YEARS),
    amount: { type: 'amount', required: true, names: ['annual amount', 'annual annuity'] },
    firstPaymentYear: YEARS,
    lastPaymentYear: YEARS,
    indexation: { type: 'ratio', names: ['escalation'], codes: [['inflation']] },
    secondAge: { type: 'years', names: ['spouse age'] },
    secondSex: { ...INSURED.sex, names: ['spouse sex', 'spouse gender'] },
    reversion: { type: 'ratio', names: ['reversion rate'] },
    firstAlone: RATIO,
    secondAlone: RATIO,
    technicalRate: RATIO,
    profitSharing: YES_OR_NO,
    reserveMortalityFactor: RATIO,
    pastBonuses: RATIO,
  };
  return readRecords(contents, options, 'annuities', layout, checkBy(annuityFields));
}

/**
 * One point a row, with surrender values in columns from "surrender value 0", which is today's.
 *
 * @example
 * ```js
 * const { protection } = readProtection('Age,Term,Sum assured,Premium\n40,20,100000,250');
 * ```
 */
export function readProtection(
  contents: FileContents,
  options: RecordOptions<ProtectionPoint> = {},
): RecordReport & {
  /** A point for each row, in the file's order. */
  readonly protection: readonly ProtectionPoint[];
} {
  const layout: RecordLayout<ProtectionPoint> = {
    ...INSURED,
    age: required(YEARS),
    term: TERM,
    // The fund takes a point without it, but a file without it has far more likely named it otherwise.
    deathBenefit: { type: 'amount', required: true, names: ['sum assured', 'sum insured'] },
    loanRate: RATIO,
    maturityBenefit: AMOUNT,
    premium: PREMIUM,
    premiumYears: YEARS,
    premiumLoading: RATIO,
    premiumCommission: RATIO,
    ...LAPSES,
    surrenderValues: {
      type: 'amount',
      names: ['surrender value'],
      parts: { range: [0, 1e18], years: [0, OLDEST_AGE] },
    },
    surrenderShare: RATIO,
    boundary: { type: 'years', names: ['contract boundary'] },
    technicalRate: RATIO,
    profitSharing: YES_OR_NO,
    reserveMortalityFactor: RATIO,
    pastBonuses: RATIO,
  };
  return readRecords(contents, options, 'protection', layout, checkBy(protectionFields));
}

/**
 * The points of a product of your own, with a column such as "state account" for each number of the state.
 *
 * @example
 * ```js
 * readCustomPoints('Term,Reserve,State account\n10,1000,1000').points[0].state; // { account: 1000 }
 * ```
 */
export function readCustomPoints(
  contents: FileContents,
  options: RecordOptions<CustomPoint> = {},
): RecordReport & {
  /** A point for each row, in the file's order. */
  readonly points: readonly CustomPoint[];
} {
  const layout: RecordLayout<CustomPoint> = {
    ...INSURED,
    ...LAPSES,
    term: required(TERM),
    state: { type: 'price', required: true, parts: { range: [-1e18, 1e18] } },
    reserve: RESERVE,
    surrenderValue: AMOUNT,
    premiums: AMOUNT,
    capitalAtRisk: AMOUNT,
  };
  const check = (point: object) =>
    parse(customProductSchema, { name: 'any', contract: { custom: 'any' }, points: [point] }, '');
  return readRecords(contents, options, 'points', layout, check);
}
