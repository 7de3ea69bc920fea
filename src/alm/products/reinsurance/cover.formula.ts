import type { MarketView } from '../../../models/dynamics/market-views.js';
import type { ProductFlows } from '../../engine/accounts.js';

/** `recovered` has what each treaty pays as the year starts, less its premium. */
export function recoverCover(
  _state: object,
  terms: { readonly recovered: readonly number[] },
  { own, treaties }: ProductFlows,
  market: MarketView,
): void {
  for (let treaty = 0; treaty < treaties.length; treaty++) {
    treaties[treaty] += terms.recovered[treaty] / market.discount;
    own.recoveries += terms.recovered[treaty] / market.discount;
  }
}
