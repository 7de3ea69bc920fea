// Spread risk: Articles 175, 176 and 180.
import { type CreditStep, creditStepSchema, ISSUER_KINDS, type IssuerKind } from '../../core/asset-classes.js';
import { fields, numberIn, oneOf, optional, type Schema, text } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { amount, chargeOr, detailForm, listForm, lossOr } from '../forms.js';
import type { RuleSet, SpreadBands } from '../rules/rule-set.js';
import { formula, given, isLoss, type Loss, type Part, sum } from '../tree.js';

/** A bond or a loan, for the spread charge. */
export interface SpreadExposure {
  /** What the result's tree calls it. By default its place in the list. */
  readonly name?: string;
  /** The market value. */
  readonly value: number;
  /** The kind of issuer, which chooses the table of loss rates. */
  readonly issuer: IssuerKind;
  /** Its credit quality step. An exempt sovereign needs none. */
  readonly creditStep?: CreditStep;
  /** The modified duration, in years. */
  readonly duration: number;
}

/** The sub-module's charge, or its three components. */
export type SpreadRiskInput =
  | Loss
  | {
      /** The loss on bonds and loans, or a list of them. */
      readonly bonds: Loss | readonly SpreadExposure[];
      /** The charge on securitisation positions, by Article 178. */
      readonly securitisations?: Loss;
      /** The charge on credit derivatives, by Article 179. */
      readonly creditDerivatives?: Loss;
    };

export function spreadSchema(): Schema<SpreadRiskInput> {
  const bond = fields({
    name: optional(text()),
    value: amount(),
    issuer: oneOf(...ISSUER_KINDS),
    creditStep: optional(creditStepSchema()),
    duration: numberIn(0, 200),
  });
  const charge = optional(chargeOr());
  return chargeOr(
    detailForm({ bonds: lossOr(listForm('bonds', bond)), securitisations: charge, creditDerivatives: charge }),
  );
}

/** Whether a bond gets the treatment of a covered one, which only the best credit steps do. */
export function countsAsCovered(issuer: string, creditStep: CreditStep, rules: RuleSet): boolean {
  return issuer === 'covered' && creditStep !== 'unrated' && creditStep < rules.spread.covered.length;
}

function bandsOf(issuer: IssuerKind, creditStep: CreditStep, rules: RuleSet): SpreadBands {
  if (creditStep === 'unrated') return rules.spread.unrated;
  if (countsAsCovered(issuer, creditStep, rules)) return rules.spread.covered[creditStep];
  return rules.spread[issuer === 'otherSovereign' ? issuer : 'corporate'][creditStep];
}

/** The share of its value that a bond of this modified duration loses. */
export function spreadLossRate(issuer: IssuerKind, creditStep: CreditStep, duration: number, rules: RuleSet): number {
  if (issuer === 'sovereign') return 0;
  const { from, base, slope } = bandsOf(issuer, creditStep, rules);
  const years = Math.max(duration, rules.spread.minimumDuration);
  let band = from.length - 1;
  while (band > 0 && years <= from[band]) band--;
  return Math.min(base[band] + slope[band] * (years - from[band]), 1);
}

/** A forgotten rating is not the same as none, so only an issuer whose rating cannot matter may leave it out. */
export function requireCreditStep(exposure: { issuer: string; creditStep?: CreditStep }, field: string): CreditStep {
  if (exposure.creditStep !== undefined) return exposure.creditStep;
  if (exposure.issuer === 'sovereign' || exposure.issuer === 'property') return 'unrated';
  throw new InputError(
    'missing',
    `${field}.creditStep`,
    "is missing, expected a whole number from 0 to 6, or 'unrated'",
  );
}

export function spreadLossPart(loss: Loss | undefined): Part {
  return given('spread', '175', loss);
}

export function spreadPart(input: SpreadRiskInput | undefined, rules: RuleSet, field: string): Part {
  if (isLoss(input)) return spreadLossPart(input);
  const bondPart = (bond: SpreadExposure, i: number): Part => {
    const { name = `bonds[${i}]`, ...inputs } = bond;
    const creditStep = requireCreditStep(bond, `${field}.bonds[${i}]`);
    const lossRate = spreadLossRate(bond.issuer, creditStep, bond.duration, rules);
    return formula(name, bond.issuer === 'corporate' ? '176' : '180', bond.value * lossRate, { ...inputs, lossRate });
  };
  return sum('spread', '175', [
    isLoss(input.bonds) ? given('bonds', '176', input.bonds) : sum('bonds', '176', input.bonds.map(bondPart)),
    given('securitisations', '178', input.securitisations),
    given('creditDerivatives', '179', input.creditDerivatives),
  ]);
}
