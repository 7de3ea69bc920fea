import {
  decimal,
  fields,
  kind,
  list,
  optional,
  parse,
  positive,
  requireSameLength,
  type Schema,
  text,
} from '../core/checks.js';
import { ufrSchema } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { isSealed, seal } from '../core/specification.js';
import { volatilityAdjustmentSchema } from './adjustment-gap.js';
import { rateSchema } from './compounding.js';
import { carryLogPrices, constantForwards, type LogPrices } from './log-prices.js';
import { carryTraits } from './traits.js';
import { HIGHEST_ALPHA } from './wilson-fit.js';

/** A Smith-Wilson curve as EIOPA publishes it: rounded rates, and the parameters that made them. */
export interface PublishedCurve {
  readonly kind: 'publishedCurve';
  /** EIOPA's, such as `EUR_31_12_2020_SWP_LLP_20_EXT_40_UFR_3.75`. */
  readonly identifier: string;
  /** Annual zero rates, for 1, 2 and so on years. */
  readonly rates: readonly number[];
  /** The ultimate forward rate, an annually compounded decimal. */
  readonly ufr: number;
  /** The last maturity that is fitted to quotes, in years. */
  readonly lastLiquidPoint: number;
  /** The maturity by which the forward rate reaches the UFR, in years from today, not from the last liquid point. */
  readonly convergencePoint: number;
  /** The speed of convergence to the UFR, a year. */
  readonly alpha: number;
  /** A decimal a year, already taken off the rates. */
  readonly creditRiskAdjustment: number;
  /** A decimal a year. Only on a curve with the volatility adjustment, which `rates` then include. */
  readonly volatilityAdjustment?: number;
  /** What differs without that adjustment. */
  readonly basic?: {
    /** The basic curve's speed of convergence, a year. */
    readonly alpha: number;
    /** Its annual zero rates, for 1, 2 and so on years. */
    readonly rates: readonly number[];
  };
}

function schema(): Schema<PublishedCurve> {
  const rates = list(rateSchema(), 1, 1000);
  const alpha = decimal(0.001, HIGHEST_ALPHA);
  return fields({
    kind: kind('publishedCurve'),
    identifier: text(),
    rates,
    ufr: ufrSchema(),
    lastLiquidPoint: positive(200),
    convergencePoint: positive(500),
    alpha,
    creditRiskAdjustment: decimal(0, 0.05),
    volatilityAdjustment: optional(volatilityAdjustmentSchema()),
    basic: optional(fields({ alpha, rates })),
  });
}

function yearlyLogPrices(rates: readonly number[]): LogPrices {
  const knots = [0, ...rates.map((_, i) => i + 1)];
  const interpolated = constantForwards(knots, [0, ...rates.map((rate, i) => -Math.log1p(rate) * (i + 1))]);
  return (years) => {
    if (years <= rates.length) return interpolated(years);
    throw new InputError('range', 'curve.rates', `end at ${rates.length} years, but ${years} are needed`);
  };
}

export function checkPublishedCurve(value: unknown, field: string): PublishedCurve {
  if (isSealed<PublishedCurve>(value, 'publishedCurve')) return value;
  const input = parse(schema, value, field);
  const { volatilityAdjustment: spread, basic: unadjusted, ...shared } = input;
  const plain = { ...shared, ...unadjusted };
  const { rates, ufr, lastLiquidPoint, convergencePoint, alpha } = plain;
  if ((spread === undefined) !== (unadjusted === undefined)) {
    const [absent, given] = unadjusted ? ['volatilityAdjustment', 'basic'] : ['basic', 'volatilityAdjustment'];
    throw new InputError('missing', `${field}.${absent}`, `is missing, but ${given} is given`);
  }
  if (lastLiquidPoint > rates.length || lastLiquidPoint >= convergencePoint) {
    const problem = `is ${lastLiquidPoint}, expected a maturity among the rates and before the convergence point`;
    throw new InputError('inconsistent', `${field}.lastLiquidPoint`, problem);
  }
  const traits = {
    extrapolation: { method: 'smithWilson', ufr, lastLiquidPoint, convergencePoint, alpha, alphaSearched: true },
    lastMaturity: rates.length,
  } as const;
  const basic = carryLogPrices(carryTraits(seal(plain), traits), yearlyLogPrices(rates));
  if (spread === undefined) return basic;
  requireSameLength(rates, `${field}.basic.rates`, input.rates, `${field}.rates`);
  const curve = carryTraits(seal(input), { ...traits, adjustment: { basic, spread } });
  return carryLogPrices(curve, yearlyLogPrices(input.rates));
}
