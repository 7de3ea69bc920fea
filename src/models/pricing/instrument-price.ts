import { fields, nested, optional, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { checkStress, type Stress, type StressInput } from '../../core/stress.js';
import { hasLogPrices } from '../../curves/log-prices.js';
import { type AnyMarketModel, checkMarket } from '../market-model.js';
import { type AnyRateModel, checkRateModel } from '../rate-model.js';
import { type AnyInstrument, checkAnyInstrument } from './instruments.js';
import { priceToday } from './pricer.js';
import { type PricingBasis, pricingBasis } from './pricing-basis.js';

/** The options of a price in closed form. */
export interface InstrumentPriceOptions {
  /** Its `curve`, `equity`, `property`, `spreads` and `volatilities` apply. The main index counts as type 1 equity. */
  readonly stress?: StressInput;
}

function optionsSchema() {
  return fields({ stress: optional(nested('a stress')) });
}

/** From a user's market model or rate model. */
export function checkedBasis(market: unknown, field: string, stress?: Stress): PricingBasis {
  if (hasLogPrices(market)) {
    const problem = 'is a curve, expected a market model or a rate model such as hullWhite({ curve, ... })';
    throw new InputError('type', field, problem);
  }
  const ratesAlone = typeof market === 'object' && market !== null && 'curve' in market;
  return pricingBasis(ratesAlone ? { rates: checkRateModel(market, field) } : checkMarket(market, field), stress);
}

/** From the `market` and `options` of a call that prices. */
export function stressedBasis(market: unknown, options: InstrumentPriceOptions): PricingBasis {
  const { stress } = parse(optionsSchema, options, '');
  return checkedBasis(market, 'market', stress ? checkStress(stress, 'stress') : undefined);
}

/**
 * Today's price, in closed form. A rate model alone will do for an instrument that needs no index.
 *
 * @example
 * ```js
 * const bond = zeroCouponBond({ maturity: 10, notional: 100 });
 * const stress = { curve: { compounding: 'annual', absolute: 0.01 } };
 * const loss = instrumentPrice(bond, market) - instrumentPrice(bond, market, { stress });
 * ```
 */
export function instrumentPrice(
  instrument: AnyInstrument,
  market: AnyMarketModel | AnyRateModel,
  options: InstrumentPriceOptions = {},
): number {
  const checked = checkAnyInstrument(instrument, 'instrument');
  return priceToday(checked, stressedBasis(market, options));
}
