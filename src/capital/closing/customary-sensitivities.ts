// The sensitivities that insurers publish beside their ratio.
import type { CurveStress } from '../../core/curve-stress.js';
import type { StressInput } from '../../core/stress.js';
import { basicCurve, type Curve, extrapolationOf, volatilityAdjustmentOf } from '../../curves/curve.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { smithWilson } from '../../curves/smith-wilson.js';
import { curveOf } from '../../models/market.js';
import { symmetricAdjustmentOf } from '../../standard-formula/modules/equity.js';
import type { Closing } from './closing.js';

export interface Sensitivity {
  readonly name: string;
  /** Applied today, before the standard formula's own shocks. */
  readonly stress?: StressInput;
  /** In place of today's. */
  readonly symmetricAdjustment?: number;
  /** Takes the adjustment off the curve, with the assets at the same market values. */
  readonly withoutVolatilityAdjustment?: boolean;
}

const wholeYears = (count: number): number[] => Array.from({ length: count }, (_, year) => year + 1);

/** Moves the annual zero rates of the liquid part and the ultimate forward rate, and extrapolates again by the curve's own method. */
function curveMove(curve: Curve, shift: number, ufrShift: number): CurveStress {
  const extrapolation = extrapolationOf(curve);
  const parallel = { compounding: 'annual', absolute: shift } as const;
  if (extrapolation.method === 'none') return parallel;
  if (extrapolation.method === 'eu2027') return { ...parallel, reextrapolation: { ufrShift } };
  const { ufr, lastLiquidPoint, convergencePoint, alpha, alphaSearched } = extrapolation;
  const [today, liquid] = [
    logPricesOf(basicCurve(curve)),
    [...wholeYears(Math.ceil(lastLiquidPoint) - 1), lastLiquidPoint],
  ];
  // Both are fitted here, so that whatever a fit through whole years misses cancels.
  const [before, after] = [0, 1].map((moved) => {
    const rates = liquid.map((years) => Math.expm1(-today(years) / years) + moved * shift);
    const terms = { ufr: ufr + moved * ufrShift, convergencePoint, ...(!alphaSearched && { alpha }) };
    return logPricesOf(smithWilson({ quotes: 'zero', maturities: liquid, rates, ...terms }));
  });
  const maturities = wholeYears(200);
  const values = maturities.map((years) => (before(years) - after(years)) / years);
  return { compounding: 'continuous', absolute: { maturities, values } };
}

/** The index falls with the shares, and its three-year average does not. */
function equityMove({ rules, symmetricAdjustment }: Closing, equity: number): Omit<Sensitivity, 'name'> {
  const { symmetricAdjustmentLimit, symmetricAdjustmentFormula: terms } = rules.equity;
  if (symmetricAdjustmentLimit === 0 || terms.slope === 0) return { stress: { equity } };
  const currentIndex = (1 + equity) * (1 + terms.trend + symmetricAdjustment / terms.slope);
  return { stress: { equity }, symmetricAdjustment: symmetricAdjustmentOf({ currentIndex, averageIndex: 1 }, rules) };
}

/** Each gives its changes, or why the closing cannot take it. */
export const CUSTOMARY = {
  ratesUp: ({ market }) => ({ stress: { curve: curveMove(curveOf(market), 0.005, 0) } }),
  ratesDown: ({ market }) => ({ stress: { curve: curveMove(curveOf(market), -0.005, 0) } }),
  ufrDown: ({ market }) =>
    extrapolationOf(curveOf(market)).method === 'none'
      ? 'the curve has no ultimate forward rate'
      : { stress: { curve: curveMove(curveOf(market), 0, -0.0015) } },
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
} satisfies Record<string, (closing: Closing) => Omit<Sensitivity, 'name'> | string>;

export type CustomarySensitivity = keyof typeof CUSTOMARY;
