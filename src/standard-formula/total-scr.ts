// The SCR: Article 103 of the Directive, with the loss absorption of Articles 205 to 207.
import { decimal, fields, leaf, optional, parse, type Schema } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type BasicScrInputs, basicScrFields, basicScrPart, givenModule } from './basic-scr.js';
import { amount, anyOf, chargeOr, detailForm, objectForm } from './forms.js';
import {
  type CounterpartyExposure,
  type CounterpartyRiskInputs,
  counterpartyFields,
  counterpartyPart,
  type HeldCounterpartyExposures,
} from './modules/counterparty.js';
import { type LifeRiskInputs, lifeFields, lifePart } from './modules/life.js';
import { type MarketRiskInputs, marketFields, marketPart } from './modules/market.js';
import { type OperationalVolumes, operationalFields, operationalPart } from './modules/operational.js';
import type { RuleSet } from './rules/rule-set.js';
import { checkRules } from './rules/rules.js';
import { type CapitalResult, formula, given, isLoss, type Loss, type Part, sum, toResult } from './tree.js';

/** The law gives no formula for tax relief: give the adjustment, or take the rate times the loss up to a limit. */
export type DeferredTaxRelief =
  | {
      /** The amount that tax takes off the SCR: zero or negative, as reported. */
      readonly adjustment: number;
    }
  | {
      /** The tax rate, as a decimal. */
      readonly rate: number;
      /** Deferred tax liabilities less assets before the loss, or 0 if assets are the larger. */
      readonly netLiability: number;
      /** The new deferred tax assets that future taxable profit is shown to support. None by default. */
      readonly recoverableAssets?: number;
    };

/** The charges, as amounts or as what they are worked out from, and what can absorb them. */
export interface TotalScrInputs extends Omit<BasicScrInputs, 'market' | 'counterparty' | 'life'> {
  /** The market charge, or what `marketRisk` takes. */
  readonly market: Loss | MarketRiskInputs;
  /** The counterparty default charge, or what `counterpartyRisk` takes. */
  readonly counterparty: Loss | CounterpartyRiskInputs;
  /** The life underwriting charge, or what `lifeRisk` takes. */
  readonly life: Loss | LifeRiskInputs;
  /** The charge, or the volumes that it is worked out from. */
  readonly operational: number | OperationalVolumes;
  /** The best estimate of future discretionary benefits, which is the most that they can absorb. */
  readonly discretionaryBenefits: number;
  /** The tax relief on the loss. None by default. */
  readonly deferredTax?: DeferredTaxRelief;
  /** A capital add-on set by the supervisor. */
  readonly addOn?: number;
}

/** The SCR, as `total`, and the amounts that make it up. */
export interface TotalScr extends CapitalResult {
  /** The basic SCR, gross of what discretionary benefits absorb. */
  readonly basicScr: number;
  /** The basic SCR, net of what they absorb. */
  readonly netBasicScr: number;
  /** The charge for operational risk. */
  readonly operational: number;
  /** What discretionary benefits take off the SCR: zero or negative. */
  readonly technicalProvisionsAdjustment: number;
  /** What deferred taxes take off the SCR: zero or negative. */
  readonly deferredTaxAdjustment: number;
}

export type TotalScrFigures = Omit<TotalScr, keyof CapitalResult>;

function deferredTaxSchema(): Schema<DeferredTaxRelief> {
  const isRelief = (value: unknown): boolean => Number.isFinite(value) && (value as number) <= 0;
  return anyOf(
    objectForm({ adjustment: leaf<number>(isRelief, { text: '0 or less, as it lowers the SCR', type: 'number' }) }),
    detailForm({ rate: decimal(0, 1), netLiability: amount(), recoverableAssets: optional(amount()) }, ['adjustment']),
  );
}

export function totalScrFields() {
  return {
    ...basicScrFields(),
    market: chargeOr(detailForm(marketFields())),
    counterparty: chargeOr(detailForm(counterpartyFields())),
    life: chargeOr(detailForm(lifeFields())),
    operational: anyOf(amount(), detailForm(operationalFields())),
    discretionaryBenefits: amount(),
    deferredTax: optional(deferredTaxSchema()),
    addOn: optional(amount()),
  };
}

/** Its net charge is what the limits take back from the net basic SCR, so that net charges add up to the SCR too. */
export function provisionsAdjustment(basic: Part, discretionaryBenefits: number): Part {
  const absorbed = basic.gross - basic.net;
  const adjustment = -Math.max(Math.min(absorbed, discretionaryBenefits), 0);
  const inputs = { basicScr: basic.gross, netBasicScr: basic.net, discretionaryBenefits };
  return formula('technicalProvisionsAdjustment', '206', { gross: adjustment, net: absorbed + adjustment }, inputs);
}

function taxAdjustment(input: DeferredTaxRelief | undefined, loss: number): Part {
  const name = 'deferredTaxAdjustment';
  if (!input) return formula(name, '207', 0, { loss, status: 'no relief claimed' });
  if ('adjustment' in input) {
    if (-input.adjustment <= loss) return { ...formula(name, '207', input.adjustment, { loss }), method: 'given' };
    const problem = `is ${input.adjustment}, a relief larger than the loss of ${loss} on which it arises`;
    throw new InputError('inconsistent', 'deferredTax.adjustment', problem);
  }
  const { rate, netLiability, recoverableAssets = 0 } = input;
  const relief = Math.min(rate * loss, netLiability + recoverableAssets);
  return formula(name, '207', -relief, { loss, rate, netLiability, recoverableAssets });
}

export interface ScrBreakdown extends TotalScrFigures {
  readonly total: number;
  /** For `toTree`, `uncoveredRisks` or `toResult`. */
  readonly root: Part;
}

export interface ScrInputs extends Partial<Omit<TotalScrInputs, 'market'>> {
  readonly discretionaryBenefits: number;
  /** A fund's treaties. They join the type 1 exposures, unless an amount stands for those. */
  readonly reinsurers?: readonly CounterpartyExposure[];
  /** Its deposits and derivatives. They count unless type 1 is given, in any form. */
  readonly held?: HeldCounterpartyExposures;
  /** Their sum before tax, which is the loss in place of the diversified one: Article 217. */
  readonly notionalScrs?: number;
}

/** The whole SCR from checked inputs and rules, cheap enough to repeat. What is left out is marked as not covered. */
export function aggregateScr(market: Part, inputs: ScrInputs, rules: RuleSet): ScrBreakdown {
  const { life, reinsurers, held } = inputs;
  const counterparty = inputs.counterparty ?? (reinsurers?.length || held?.exposures.length ? {} : undefined);
  const modules = [
    market,
    isLoss(counterparty)
      ? givenModule('counterparty', counterparty)
      : counterpartyPart(counterparty, rules, 'counterparty', reinsurers, held),
    isLoss(life) ? givenModule('life', life) : lifePart(life, rules),
  ];
  const basic = basicScrPart(modules, inputs, rules);
  const operational =
    typeof inputs.operational === 'object'
      ? operationalPart(inputs.operational, basic.gross, rules, 'operational')
      : given('operational', '204', inputs.operational);
  return scrFromBasic(basic, operational, inputs);
}

/** The steps that follow the basic SCR and operational risk. */
export function scrFromBasic(
  basic: Part,
  operational: Part,
  inputs: Pick<ScrInputs, 'discretionaryBenefits' | 'deferredTax' | 'notionalScrs' | 'addOn'>,
): ScrBreakdown {
  const { notionalScrs } = inputs;
  const provisions = provisionsAdjustment(basic, inputs.discretionaryBenefits);
  const diversified = basic.gross + operational.gross + provisions.gross;
  const taxes = taxAdjustment(inputs.deferredTax, notionalScrs ?? diversified);
  const parts = [basic, operational, provisions, taxes];
  if (notionalScrs !== undefined)
    parts.push(formula('ringFencing', '217', notionalScrs - diversified, { notionalScrs, diversified }));
  if (inputs.addOn !== undefined) parts.push(given('addOn', '37 of the Directive', inputs.addOn));
  const root = sum('scr', '103 of the Directive', parts);
  return {
    total: root.gross,
    basicScr: basic.gross,
    netBasicScr: basic.net,
    operational: operational.gross,
    technicalProvisionsAdjustment: provisions.gross,
    deferredTaxAdjustment: taxes.gross,
    root,
  };
}

export function toTotalScr({ root, ...figures }: ScrBreakdown, rules: RuleSet): TotalScr {
  return toResult(root, rules, figures);
}

/** For checked inputs and rules. */
export function totalScrOf(inputs: TotalScrInputs, rules: RuleSet): TotalScr {
  const { market } = inputs;
  const part = isLoss(market) ? givenModule('market', market) : marketPart(market, rules, 'market');
  return toTotalScr(aggregateScr(part, inputs, rules), rules);
}

function schema(): Schema<TotalScrInputs> {
  return fields(totalScrFields());
}

/**
 * The SCR: the basic SCR, plus operational risk, less what discretionary benefits and deferred taxes absorb.
 * @example
 * ```js
 * const charges = { market: { gross: 100, net: 55 }, counterparty: 10, life: 60, operational: 5 };
 * const deferredTax = { rate: 0.25, netLiability: 12 };
 * const { total, tree } = totalScr({ ...charges, discretionaryBenefits: 80, deferredTax }, rules);
 * ```
 */
export function totalScr(inputs: TotalScrInputs, rules: RuleSet): TotalScr {
  const checked = parse(schema, inputs, '');
  const ruleSet = checkRules(rules, 'rules');
  return totalScrOf(checked, ruleSet);
}
