import type { LogPrices } from '../../curves/log-prices.js';
import type { InterestRateCap, Swaption } from '../pricing/instruments.js';
import { quotedOption } from './quoted-option.js';

/** The forward swap rate over an option's periods, whatever its own strike. */
export function atTheMoneyRate(option: Swaption | InterestRateCap, logPrices: LogPrices): number {
  const { terms } = quotedOption(option, logPrices, 'normal', 0, { instrument: 'instrument', convention: '' });
  const floating = terms.reduce((sum, { annuity, forward }) => sum + annuity * forward, 0);
  return floating / terms.reduce((sum, { annuity }) => sum + annuity, 0);
}
