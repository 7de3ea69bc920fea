// A template's row as a line of a portfolio, by its Complementary Identification Code (CIC).
import type { Holdings } from '../../../alm/assets/holdings.js';
import { bondFields } from '../../../alm/assets/lines.js';
import type { CreditStep, IssuerKind } from '../../../core/asset-classes.js';
import { fields, parse } from '../../../core/checks.js';
import { creditStepOf } from '../ratings.js';
import { bondTermsOf, type Reading, TERM_FIELDS, yearsTo } from './bonds.js';
import { equityClassOf, publicIssuerOf } from './issuers.js';
import type { Field, Template } from './template.js';

/** Why a row can be no line, and the field that shows it. */
export interface Obstacle {
  readonly field: Field;
  readonly reason: string;
}

/** Government and corporate bonds, term deposits, and loans other than mortgages and those on policies. */
const BONDS = /^(?:[12].|7[34]|8[125])$/;

const bondSchema = () => fields(bondFields());

export function currencyOf(template: Template, row: number, field: Field): string {
  return template.code(row, field, /^[A-Z]{3}$/, 'a currency such as EUR');
}

function firstOf(template: Template, row: number, ...names: Field[]): string | undefined {
  return names.map((field) => template.text(row, field)).find(Boolean);
}

/** Names come before codes, since the holder's own lines name their groups. */
const groupOf = (template: Template, row: number) =>
  firstOf(template, row, 'groupName', 'groupCode', 'issuerName', 'issuerCode');

export function lineOf({ template, scale }: Reading, row: number) {
  const name = firstOf(template, row, 'name', 'code') ?? `row ${template.table.rowNumber(row)}`;
  const marketValue = scale * template.amount(row, 'marketValue');
  const issuerGroup = groupOf(template, row) ?? name;
  return { name, marketValue, bookValue: marketValue, issuerGroup, currency: currencyOf(template, row, 'currency') };
}

function stepOf({ template, assume }: Reading, row: number): CreditStep {
  const text = template.text(row, 'creditStep')?.replace(/[.,]0+$/, '');
  if (text === undefined) assume(row, 'An issuer with no credit step (field 59) is unrated');
  if (text === undefined || text === '9') return 'unrated';
  if (/^[0-6]$/.test(text)) return Number(text);
  return creditStepOf(text) ?? template.expected(row, 'creditStep', '0 to 6, or 9 for no rating');
}

function issuerOf({ template, assume }: Reading, row: number, kind: string, currency: string): IssuerKind {
  const covered = template.code(row, 'covered', /^(?:N?C)?$/, 'C or NC');
  if (covered === 'C' || (kind === '27' && covered === '')) return 'covered';
  if (kind === '22') assume(row, 'A convertible bond is taken without its right to convert');
  if (kind[0] !== '1') return 'corporate';
  const country = template.code(row, 'country', /^[A-Z]{2}$/, "the issuer's country, such as FR");
  const [issuer, assumption] = publicIssuerOf(kind, country, currency);
  if (assumption) assume(row, assumption);
  return issuer;
}

function bondOf(reading: Reading, row: number, kind: string): Holdings | Obstacle {
  const { template } = reading;
  if (/^defaulted$/i.test(template.text(row, 'redemptionType') ?? ''))
    return { field: 'redemptionType', reason: 'a bond in default' };
  if (yearsTo(reading, row, 'maturity') <= 0) return { field: 'maturity', reason: 'a bond that has matured' };
  const line = lineOf(reading, row);
  const issuer = issuerOf(reading, row, kind, line.currency);
  const bond = { ...line, ...bondTermsOf(reading, row), issuer, creditStep: stepOf(reading, row) };
  const cellOf = (key: string) => {
    const field = key === 'couponRate' && bond.couponType === 'floating' ? 'margin' : TERM_FIELDS[key];
    return { row, column: template.find(field) ?? template.column('marketValue') };
  };
  template.table.locating(() => parse(bondSchema, bond, ''), cellOf, 'couponUnit');
  return { bonds: [bond] };
}

function cashOf(reading: Reading, row: number): Holdings {
  const { name, marketValue, currency } = lineOf(reading, row);
  if (marketValue < 0) {
    reading.assume(row, "An overdraft is taken as in the holder's currency");
    return { cash: marketValue };
  }
  const bank = groupOf(reading.template, row);
  if (!bank) reading.assume(row, 'Cash with no bank (field 46) is taken as at a bank of its own');
  return { deposits: [{ name, marketValue, currency, counterparty: bank ?? name, creditStep: stepOf(reading, row) }] };
}

function equityOf(reading: Reading, row: number, listingCountry: string): Holdings {
  const { template } = reading;
  const zone = template.code(row, 'listingZone', /^(?:[0-3](?:[.,]0+)?)?$/, '0 to 3').slice(0, 1);
  const isUnlisted = template.text(row, 'category')?.toUpperCase() === '3X';
  const equityClass = isUnlisted ? 'type2' : equityClassOf(zone, listingCountry);
  const rated = template.has(row, 'creditStep') && { creditStep: stepOf(reading, row) };
  return { equities: [{ ...lineOf(reading, row), equityClass, ...rated }] };
}

export function positionOf(reading: Reading, row: number): Holdings | Obstacle {
  const cic = reading.template.code(row, 'cic', /^[A-Z]{2}[0-9A-F]\d$/, 'a CIC such as FR11');
  const kind = cic.slice(2);
  const line = lineOf(reading, row);
  if (kind === '71' || kind === '72') return cashOf(reading, row);
  if (/^[A-F]/.test(kind)) return { field: 'cic', reason: 'a derivative' };
  if (line.marketValue < 0) return { field: 'marketValue', reason: 'a short position or a liability' };
  if (BONDS.test(kind)) return bondOf(reading, row, kind);
  if (kind[0] === '3') return equityOf(reading, row, cic.slice(0, 2));
  // Each building is its own exposure, whoever manages it.
  if (kind[0] === '9') return { properties: [{ ...line, issuerGroup: line.name }] };
  if (kind[0] !== '4') return { field: 'cic', reason: 'an asset of a kind that has no line' };
  reading.assume(row, 'A fund within the fund is not looked through, so it is type 2 equity');
  // Only a line can carry its currency.
  const holdings = { equities: [{ ...line, issuerGroup: line.name, equityClass: 'type2' as const }] };
  return { funds: [{ name: line.name, marketValue: line.marketValue, ...(line.marketValue > 0 && { holdings }) }] };
}
