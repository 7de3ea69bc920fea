// The sensitivities that insurers publish beside their ratio.
import type { CurveStress } from '../../core/curve-stress.js';
import type { StressInput } from '../../core/stress.js';
import {
  basicCurve,
  type Curve,
  checkCurve,
  extrapolationOf,
  stressCurve,
  volatilityAdjustmentOf,
  withVolatilityAdjustment,
} from '../../curves/curve.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { smithWilson } from '../../curves/smith-wilson.js';
import { traitsOf } from '../../curves/traits.js';
import { curveOf } from '../../models/market.js';
import { symmetricAdjustmentOf } from '../../standard-formula/modules/equity.js';
import type { Closing } from './closing.js';

/** A change to today's position, for `ratioSensitivities`. */
export interface SensitivityCase {
  /** What results call it. No two may have the same. */
  readonly name: string;
  /** In place of today's curve, with any volatility adjustment. Assets keep their market values. It comes before `stress`. */
  readonly curve?: Curve;
  /** Applied today, before the standard formula's own shocks. Its change of the curve reprices the assets too. */
  readonly stress?: StressInput;
  /** In place of today's symmetric adjustment of the equity shock, as a decimal. */
  readonly symmetricAdjustment?: number;
  /** Takes the adjustment off the curve, with the assets at the same market values. */
  readonly withoutVolatilityAdjustment?: boolean;
}

/** The name of a sensitivity that insurers usually publish. */
export type CustomarySensitivity =
  | 'ratesUp'
  | 'ratesDown'
  | 'ufrDown'
  | 'equityDown'
  | 'propertyDown'
  | 'corporateSpreadsUp'
  | 'sovereignSpreadsUp'
  | 'volatilitiesUp'
  | 'lapsesUp'
  | 'mortalityDown'
  | 'expensesUp'
  | 'noVolatilityAdjustment';

type Changes = Omit<SensitivityCase, 'name'>;

const wholeYears = (count: number): number[] => Array.from({ length: count }, (_, year) => year + 1);

const parallel = (absolute: number): CurveStress => ({ compounding: 'annual', absolute });

function stressBetween(from: Curve, to: Curve): CurveStress {
  const [before, after] = [logPricesOf(from), logPricesOf(to)];
  const maturities = wholeYears(Math.min(200, traitsOf(to).lastMaturity));
  const values = maturities.map((years) => (before(years) - after(years)) / years);
  return { compounding: 'continuous', absolute: { maturities, values } };
}

/**
 * `curve` with the change between two smooth fits. A published curve stays one: its forward rates are flat within each
 * year and the short rate follows them, so a smooth curve through the same points would move values by itself.
 */
function withChange(curve: Curve, before: Curve, after: Curve, ufr: number): Curve {
  const spread = volatilityAdjustmentOf(curve);
  const basics = [basicCurve(curve), basicCurve(before), basicCurve(after)] as const;
  if (curve.kind === 'adjustedCurve')
    return withVolatilityAdjustment(withChange(...basics, ufr), curve.volatilityAdjustment);
  let source = basics[0];
  while (source.kind === 'stressedCurve') source = source.base;
  if (source.kind !== 'publishedCurve') return stressCurve(after, stressBetween(before, curve));
  const { identifier, alpha, rates } = source;
  const ratesOf = (curves: readonly Curve[]): number[] => {
    const [own, from, to] = curves.map(logPricesOf);
    return wholeYears(rates.length).map((years) => Math.expm1((from(years) - to(years) - own(years)) / years));
  };
  const moved = { ...source, identifier: `${identifier}, moved`, ufr, rates: ratesOf([curve, before, after]) };
  const adjustment = spread !== undefined && { volatilityAdjustment: spread, basic: { alpha, rates: ratesOf(basics) } };
  return checkCurve({ ...moved, ...adjustment }, 'market.rates.curve');
}

/** The curve as it would be published after a move of its liquid annual zero rates and of its ultimate forward rate. */
function movedCurve(curve: Curve, shift: number, ufrShift: number): { moved: Curve; stress: CurveStress } {
  const [extrapolation, spread] = [extrapolationOf(curve), volatilityAdjustmentOf(curve)];
  const adjusted = (basic: Curve): Curve => (spread ? withVolatilityAdjustment(basic, spread) : basic);
  if (extrapolation.method !== 'smithWilson') {
    const stress = { ...parallel(shift), ...(extrapolation.method === 'eu2027' && { reextrapolation: { ufrShift } }) };
    return { moved: adjusted(stressCurve(basicCurve(curve), stress)), stress };
  }
  const { ufr, lastLiquidPoint, convergencePoint, alpha, alphaSearched } = extrapolation;
  const today = logPricesOf(basicCurve(curve));
  const liquid = [...wholeYears(Math.ceil(lastLiquidPoint) - 1), lastLiquidPoint];
  // Both are fitted here, so that whatever a fit through whole years misses cancels.
  const [before, after] = [0, 1].map((moved) => {
    const rates = liquid.map((years) => Math.expm1(-today(years) / years) + moved * shift);
    const terms = { ufr: ufr + moved * ufrShift, convergencePoint, ...(!alphaSearched && { alpha }) };
    return adjusted(smithWilson({ quotes: 'zero', maturities: liquid, rates, ...terms }));
  });
  return { moved: withChange(curve, before, after, ufr + ufrShift), stress: stressBetween(before, after) };
}

/** No market trades the extrapolation: assets meet the whole shift at every maturity, and no change of the ultimate rate. */
function rateMove({ market }: Closing, shift: number, ufrShift: number): Changes {
  const today = curveOf(market);
  const { moved, stress } = movedCurve(today, shift, ufrShift);
  if (market.kind === 'importedMarket' || extrapolationOf(today).method === 'none')
    return { stress: { curve: stress } };
  if (shift === 0) return { curve: moved };
  return { curve: stressCurve(moved, parallel(-shift)), stress: { curve: parallel(shift) } };
}

/** The index falls with the shares, and its three-year average does not. */
function equityMove({ rules, symmetricAdjustment }: Closing, equity: number): Changes {
  const { symmetricAdjustmentLimit, symmetricAdjustmentFormula: terms } = rules.equity;
  if (symmetricAdjustmentLimit === 0 || terms.slope === 0) return { stress: { equity } };
  const currentIndex = (1 + equity) * (1 + terms.trend + symmetricAdjustment / terms.slope);
  return { stress: { equity }, symmetricAdjustment: symmetricAdjustmentOf({ currentIndex, averageIndex: 1 }, rules) };
}

/** Each gives its changes, or why the closing cannot take it. */
export const CUSTOMARY: Readonly<Record<CustomarySensitivity, (closing: Closing) => Changes | string>> = {
  ratesUp: (closing) => rateMove(closing, 0.005, 0),
  ratesDown: (closing) => rateMove(closing, -0.005, 0),
  ufrDown: (closing) =>
    extrapolationOf(curveOf(closing.market)).method === 'none'
      ? 'the curve has no ultimate forward rate'
      : rateMove(closing, 0, -0.0015),
  equityDown: (closing) => equityMove(closing, -0.25),
  propertyDown: () => ({ stress: { property: -0.25 } }),
  corporateSpreadsUp: () => ({ stress: { spreads: { corporate: 0.005 } } }),
  sovereignSpreadsUp: () => ({ stress: { spreads: { sovereign: 0.005 } } }),
  volatilitiesUp: ({ market }) =>
    market.kind === 'importedMarket'
      ? 'imported scenarios have their own volatilities'
      : { stress: { volatilities: { rates: 0.25, equity: 0.25, property: 0.25 } } },
  lapsesUp: () => ({ stress: { lapses: { relative: 0.1 } } }),
  mortalityDown: () => ({ stress: { mortality: { relative: -0.05 } } }),
  expensesUp: () => ({ stress: { expenses: { relative: 0.1 } } }),
  noVolatilityAdjustment: ({ market }) =>
    volatilityAdjustmentOf(curveOf(market))
      ? { withoutVolatilityAdjustment: true }
      : 'the curve has no volatility adjustment',
};
