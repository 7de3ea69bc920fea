// Market risk concentrations: Articles 182 to 187.
import { type CreditStep, creditStepSchema, ISSUER_KINDS, type IssuerKind } from '../../core/asset-classes.js';
import { fields, list, oneOf, optional, type Schema, text } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { amount, chargeOr, detailForm } from '../forms.js';
import type { RuleSet } from '../rules/rule-set.js';
import { correlated, formula, given, isLoss, type Loss, type Part } from '../tree.js';
import { requireOneSpelling } from './names.js';
import { countsAsCovered, requireCreditStep } from './spread.js';

/** A holding that counts towards a single name's concentration. */
export interface ConcentrationExposure {
  /** The corporate group or the building. Exposures of one name are added up, but covered bonds only within a credit step. */
  readonly name: string;
  /** Its market value. */
  readonly value: number;
  /** The kind of issuer, which sets the threshold and the factor. Equity counts as `'corporate'`. */
  readonly issuer: IssuerKind | 'property';
  /** Its credit quality step. An exempt sovereign and a property need none. */
  readonly creditStep?: CreditStep;
}

/** The sub-module's charge, or the exposures that it is worked out from. */
export type ConcentrationRiskInput =
  | Loss
  | {
      /** The calculation base of Article 184(2): all assets but those that it leaves out. */
      readonly assets: number;
      /** The holdings, whose values are part of `assets`. */
      readonly exposures: readonly ConcentrationExposure[];
    };

export function concentrationSchema(): Schema<ConcentrationRiskInput> {
  const issuer = oneOf(...ISSUER_KINDS, 'property');
  const exposure = fields({ name: text(), value: amount(), issuer, creditStep: optional(creditStepSchema()) });
  return chargeOr(detailForm({ assets: amount(), exposures: list(exposure, 0) }));
}

interface SingleName {
  readonly name: string;
  readonly issuer: ConcentrationExposure['issuer'];
  /** For the higher threshold of the best covered bonds. */
  readonly qualifies: boolean;
  value: number;
  valueTimesStep: number;
}

/**
 * Covered bonds of any credit step stand apart from a name's other exposures (Article 187(1)), and take their own step
 * rather than a mean (EIOPA's Q&A 1454 and 1506).
 */
function singleNames(exposures: readonly ConcentrationExposure[], rules: RuleSet, field: string): SingleName[] {
  requireOneSpelling(exposures, 'name', field);
  const names = new Map<string, SingleName>();
  for (const [i, exposure] of exposures.entries()) {
    const step = requireCreditStep(exposure, `${field}[${i}]`);
    const { name, issuer } = exposure;
    const key = `${issuer === 'covered' ? step : ''} ${issuer} ${name}`;
    const qualifies = countsAsCovered(issuer, step, rules);
    const single = names.get(key) ?? { name, issuer, qualifies, value: 0, valueTimesStep: 0 };
    single.value += exposure.value;
    single.valueTimesStep += exposure.value * (step === 'unrated' ? rules.concentration.unratedStep : step);
    names.set(key, single);
  }
  return [...names.values()];
}

function termsOf({ issuer, qualifies, value, valueTimesStep }: SingleName, { concentration }: RuleSet) {
  if (issuer === 'property') return concentration.property;
  if (issuer === 'sovereign') return { threshold: 0, factor: 0 };
  // The mean step is rounded up, but not for a rounding error in a mean that is whole.
  const creditStep = value > 0 ? Math.ceil(valueTimesStep / value - 1e-10) + 0 : 0;
  return {
    creditStep,
    threshold: qualifies ? concentration.coveredThreshold : concentration.thresholds[creditStep],
    factor: concentration[issuer === 'otherSovereign' ? 'otherSovereignFactors' : 'factors'][creditStep],
  };
}

export function concentrationPart(input: ConcentrationRiskInput | undefined, rules: RuleSet, field: string): Part {
  if (isLoss(input)) return given('concentration', '183', input);
  const { assets, exposures } = input;
  const listed = exposures.reduce((total, { value }) => total + value, 0);
  if (listed > assets * (1 + 1e-9)) {
    const problem = `is ${assets}, less than the ${listed} of exposures that are part of it`;
    throw new InputError('inconsistent', `${field}.assets`, problem);
  }
  const names = singleNames(exposures, rules, `${field}.exposures`).map((single) => {
    const { name, issuer, value } = single;
    const terms = termsOf(single, rules);
    const excess = Math.max(0, value - terms.threshold * assets);
    const article = issuer === 'corporate' ? '184 to 186' : '187';
    return formula(name, article, terms.factor * excess, { issuer, value, ...terms, excess });
  });
  return { ...correlated('concentration', '183', names), inputs: { assets } };
}
