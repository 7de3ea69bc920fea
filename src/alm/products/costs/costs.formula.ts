import type { CostRates, ProductFlows } from '../../engine/accounts.js';

/** The engine applies the rates, once it knows the year's flows. */
export function incurCosts(_state: object, terms: CostRates & { readonly fixed: number }, flows: ProductFlows): void {
  const { own, costs } = flows;
  own.expenses += terms.fixed;
  costs.onReserves += terms.onReserves;
  costs.onPremiums += terms.onPremiums;
  costs.onClaims += terms.onClaims;
  costs.investment += terms.investment;
}
