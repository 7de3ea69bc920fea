// How the regulation sorts assets. Funds, stresses and the standard formula all speak of them.
import { either, oneOf, type Schema, wholeNumber } from './checks.js';

export const EQUITY_CLASSES = [
  'type1',
  'type2',
  'infrastructure',
  'infrastructureCorporate',
  'strategicType1',
  'strategicType2',
] as const;

/** The two strategic classes take long-term and duration-based equity too, which have the same shock. */
export type EquityClass = (typeof EQUITY_CLASSES)[number];

export const ISSUER_KINDS = ['sovereign', 'otherSovereign', 'covered', 'corporate'] as const;

/** `'sovereign'` is a member state in its own currency, or another issuer that Article 180(2) exempts. */
export type IssuerKind = (typeof ISSUER_KINDS)[number];

/** The credit quality step, from 0 (AAA) to 6. */
export type CreditStep = number | 'unrated';

export function creditStepSchema(): Schema<CreditStep> {
  return either(wholeNumber(0, 6), oneOf('unrated'));
}
