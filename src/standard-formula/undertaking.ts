// What the rest of an undertaking adds to its funds, and the check of it.
import { decimal, fields, finite, optional, type Schema, wholeNumber } from '../core/checks.js';
import { amount, anyOf, chargeOr, detailForm, objectForm } from './forms.js';
import { type ConcentrationRiskInput, concentrationSchema } from './modules/concentration.js';
import { type CounterpartyRiskInputs, counterpartyFields } from './modules/counterparty.js';
import { type MarketRiskInputs, marketFields } from './modules/market.js';
import { type OperationalVolumes, operationalFields } from './modules/operational.js';
import { type OwnFundsTiers, tierFields } from './own-funds.js';
import type { Loss } from './tree.js';

/** Each is the whole undertaking's, in place of any that a fund gives. One that neither gives is in `notCovered`. */
export interface OtherCharges {
  readonly concentration?: ConcentrationRiskInput;
  readonly currency?: MarketRiskInputs['currency'];
  /** A fund's reinsurers join the type 1 exposures, unless an amount stands for those. Any `type1` replaces its deposits and derivatives. */
  readonly counterparty?: Loss | CounterpartyRiskInputs;
  readonly disability?: Loss;
  readonly revision?: Loss;
  readonly health?: Loss;
  readonly nonLife?: Loss;
  /** The charge, or the earned premiums of the last two years. By default both are the model points' premiums. */
  readonly operational?: number | Omit<OperationalVolumes, 'provisions'>;
}

/** Those that pass with the policies to the reference undertaking of the risk margin. */
export interface ReferenceCharges extends Omit<OtherCharges, 'concentration' | 'currency' | 'counterparty'> {
  readonly counterparty?: Loss;
}

export interface DeferredTax {
  readonly rate: number;
  /**
   * Liabilities less assets, before the tax on any transitional deduction. By default the rate times the excess of
   * Solvency II net assets over book net assets.
   */
  readonly netLiability?: number;
  /** The most deferred tax assets, today and after a loss, that future taxable profit supports. 0 by default. */
  readonly recoverableAssets?: number;
}

/** The deduction from technical provisions: today's, or that of 2016 with the calendar year of the valuation. */
export type Transitional = { readonly deduction: number } | { readonly initial: number; readonly year: number };

/** What the rest of the undertaking adds to the fund. An absent amount is 0. */
export interface Undertaking {
  readonly charges?: OtherCharges;
  /** At market value, and not shocked. Intangible assets come on top, with their own charge. */
  readonly otherAssets?: number;
  readonly intangibleAssets?: number;
  /** Subordinated debt included. */
  readonly otherLiabilities?: number;
  /** Items that count on top of the excess of assets over liabilities, such as subordinated debt. */
  readonly tiers?: Omit<OwnFundsTiers, 'tier1'>;
  /** The share of the profit-sharing reserve that counts as surplus funds, up to the discretionary benefits. */
  readonly surplusFundsShare?: number;
  readonly deferredTax?: DeferredTax;
  /** The MCR's floor, in the unit of the other amounts. */
  readonly absoluteFloor?: number;
  /** Net of reinsurance, in place of the fund's own. */
  readonly capitalAtRisk?: number;
  /** The non-life component of the linear MCR, by Article 250. */
  readonly nonLifeMinimumCapital?: number;
  /** They leave tier 1, but not the excess of assets over liabilities. */
  readonly foreseeableDividends?: number;
  readonly transitional?: Transitional;
}

export function undertakingSchema(): Schema<Undertaking> {
  const [charge, held] = [optional(chargeOr()), optional(amount())];
  const { provisions: __, ...volumes } = operationalFields();
  const { tier1: _, ...tiers } = tierFields();
  const charges = fields({
    concentration: optional(concentrationSchema()),
    currency: marketFields().currency,
    counterparty: optional(chargeOr(detailForm(counterpartyFields()))),
    disability: charge,
    revision: charge,
    health: charge,
    nonLife: charge,
    operational: optional(anyOf(amount(), detailForm(volumes))),
  });
  return fields({
    charges: optional(charges),
    otherAssets: held,
    intangibleAssets: held,
    otherLiabilities: held,
    tiers: optional(fields(tiers)),
    surplusFundsShare: optional(decimal(0, 1)),
    deferredTax: optional(fields({ rate: decimal(0, 1), netLiability: optional(finite()), recoverableAssets: held })),
    absoluteFloor: held,
    capitalAtRisk: held,
    nonLifeMinimumCapital: held,
    foreseeableDividends: held,
    transitional: optional(
      anyOf(
        objectForm({ deduction: amount() }),
        detailForm({ initial: amount(), year: wholeNumber(2016, 2200) }, ['deduction']),
      ),
    ),
  });
}

/** The share of the first deduction falls by a sixteenth at each year's end: Article 308d of the Directive. */
export function transitionalDeduction(transitional: Transitional = { deduction: 0 }): number {
  if ('deduction' in transitional) return transitional.deduction;
  return (transitional.initial * Math.max(0, 2032 - transitional.year)) / 16;
}
