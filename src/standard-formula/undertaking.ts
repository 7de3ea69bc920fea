// What the rest of an undertaking adds to its funds, and the check of it.
import { decimal, fields, finite, optional, type Schema, wholeNumber } from '../core/checks.js';
import { amount, anyOf, chargeOr, detailForm, objectForm } from './forms.js';
import { type ConcentrationRiskInput, concentrationSchema } from './modules/concentration.js';
import { type CounterpartyRiskInputs, counterpartyFields } from './modules/counterparty.js';
import { type MarketRiskInputs, marketFields } from './modules/market.js';
import { type OperationalVolumes, operationalFields } from './modules/operational.js';
import { type OwnFundsTiers, tierFields } from './own-funds.js';
import type { Loss } from './tree.js';

/**
 * Charges that you give. Each is the whole undertaking's, in place of any that a fund gives. One that neither gives is
 * in `notCovered`.
 */
export interface UndertakingCharges {
  /** The concentration charge, or the exposures behind it. */
  readonly concentration?: ConcentrationRiskInput;
  /** The currency charge, or each foreign currency's losses or exposure. */
  readonly currency?: MarketRiskInputs['currency'];
  /**
   * The counterparty default charge, or the exposures behind it. A fund's reinsurers join the type 1 exposures, unless
   * an amount stands for those. Any `type1` replaces its deposits and derivatives.
   */
  readonly counterparty?: Loss | CounterpartyRiskInputs;
  /** The life module's disability and morbidity charge. */
  readonly disability?: Loss;
  /** The life module's revision charge. */
  readonly revision?: Loss;
  /** The health underwriting charge. */
  readonly health?: Loss;
  /** The non-life underwriting charge. */
  readonly nonLife?: Loss;
  /** The charge, or the earned premiums of the last two years. By default both are the model points' premiums. */
  readonly operational?: number | Omit<OperationalVolumes, 'provisions'>;
}

/** The charges that pass with the policies to the reference undertaking of the risk margin. */
export interface ReferenceCharges extends Omit<UndertakingCharges, 'concentration' | 'currency' | 'counterparty'> {
  /** The default charge on the counterparties that are closely tied to the policies. */
  readonly counterparty?: Loss;
}

/** What sets the deferred tax on the balance sheet, and the relief that it gives to the SCR. */
export interface DeferredTaxBasis {
  /** The tax rate, as a decimal. */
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
export type TransitionalDeduction =
  | {
      /** Today's amount. */
      readonly deduction: number;
    }
  | {
      /** The amount of 2016, which falls by a sixteenth at each year's end. */
      readonly initial: number;
      /** The calendar year of the valuation. */
      readonly year: number;
    };

/** What the rest of the undertaking adds to the fund. An absent amount is 0. */
export interface Undertaking {
  /** The charges that you work out yourself, such as health and non-life. */
  readonly charges?: UndertakingCharges;
  /** The market value of assets that are outside every fund. They are not shocked. */
  readonly otherAssets?: number;
  /** The value of intangible assets. They come on top of `otherAssets`, and have their own charge. */
  readonly intangibleAssets?: number;
  /** The amount that is owed beside the policies, subordinated debt included. */
  readonly otherLiabilities?: number;
  /** Items that count on top of the excess of assets over liabilities, such as subordinated debt. */
  readonly tiers?: Omit<OwnFundsTiers, 'tier1'>;
  /** The share of the profit-sharing reserve that counts as surplus funds, up to the discretionary benefits. */
  readonly surplusFundsShare?: number;
  /** The tax rate and position. Without it there is no deferred tax, and no relief. */
  readonly deferredTax?: DeferredTaxBasis;
  /** The MCR's floor, in the unit of the other amounts. */
  readonly absoluteFloor?: number;
  /** The capital at risk of the MCR, net of reinsurance, in place of the fund's own. */
  readonly capitalAtRisk?: number;
  /** The non-life component of the linear MCR, by Article 250. */
  readonly nonLifeMinimumCapital?: number;
  /** The amount of dividends that are foreseen. It leaves tier 1, but not the excess of assets over liabilities. */
  readonly foreseeableDividends?: number;
  /** The transitional deduction from technical provisions, by Article 308d of the Directive. */
  readonly transitional?: TransitionalDeduction;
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
export function transitionalDeduction(transitional: TransitionalDeduction = { deduction: 0 }): number {
  if ('deduction' in transitional) return transitional.deduction;
  return (transitional.initial * Math.max(0, 2032 - transitional.year)) / 16;
}
