import { checkArgument, decimal, fields, finite, nested, oneOf, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { type Curve, checkCurve } from '../../curves/curve.js';
import { logPricesOf } from '../../curves/log-prices.js';
import {
  type QuotedOption,
  quotedOption,
  quotedPrice,
  requireVolatility,
  type VolatilityConvention,
  volatilitySchema,
} from '../calibration/quoted-option.js';
import { type AnyInstrument, checkAnyInstrument, type Instrument } from './instruments.js';

/** How an option's volatility is quoted. */
export interface VolatilityQuoting {
  /** Today's curve, which gives the forward and the discount. */
  readonly curve: Curve;
  /** Normal for Bachelier's formula, or lognormal for Black's. */
  readonly convention: VolatilityConvention;
  /** Added to the forward rate and the strike under the lognormal convention. 0 by default. */
  readonly shift?: number;
}

function quotingSchema() {
  return fields({
    curve: nested('a curve'),
    convention: oneOf('normal', 'lognormal'),
    shift: withDefault(decimal(0, 0.2), 0),
  });
}

function checkedOption(instrument: AnyInstrument, quoting: VolatilityQuoting): QuotedOption {
  const { curve, convention, shift } = parse(quotingSchema, quoting ?? {}, '');
  if (convention === 'normal' && shift !== 0)
    throw new InputError('inconsistent', 'shift', 'applies only to a lognormal volatility');
  return quotedOption(instrument, logPricesOf(checkCurve(curve, 'curve')), convention, shift, {
    instrument: 'instrument',
    convention: 'convention',
  });
}

/**
 * The volatility that gives this price in Bachelier's or Black's formula. For a cap or floor, one for all periods.
 *
 * @example
 * ```js
 * const option = swaption({ type: 'payer', expiry: 5, tenor: 10, strike: 0.03 });
 * impliedVolatility(option, instrumentPrice(option, market), { curve, convention: 'normal' });
 * ```
 */
export function impliedVolatility(instrument: Instrument, price: number, quoting: VolatilityQuoting): number {
  const checked = checkAnyInstrument(instrument, 'instrument');
  if (checked.notional === 0) throw new InputError('unsolvable', 'instrument.notional', 'is 0, so any volatility fits');
  return requireVolatility(checkedOption(checked, quoting), parse(finite, price, 'price') / checked.notional, 'price');
}

/**
 * The price that a quoted volatility stands for.
 *
 * @example
 * ```js
 * const option = swaption({ type: 'payer', expiry: 5, tenor: 10, strike: 0.03, notional: 1000 });
 * priceFromVolatility(option, 0.007, { curve, convention: 'normal' });
 * ```
 */
export function priceFromVolatility(instrument: Instrument, volatility: number, quoting: VolatilityQuoting): number {
  const checked = checkAnyInstrument(instrument, 'instrument');
  const option = checkedOption(checked, quoting);
  return (
    checked.notional * quotedPrice(option, checkArgument(volatilitySchema(option.convention), volatility, 'volatility'))
  );
}
