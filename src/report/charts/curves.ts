import type { Compounding } from '../../core/curve-stress.js';
import type { Curve } from '../../curves/curve.js';
import { zeroRate } from '../../curves/rates.js';
import { traitsOf } from '../../curves/traits.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { type ExtrapolationOptions, shockCurve } from '../../standard-formula/rules/shocks.js';
import { lawTerm } from '../terms.js';
import { DASHES, type Drawing, PALETTE, type Panel, percentTick } from './drawing.js';

export interface CurveSettings extends ExtrapolationOptions {
  readonly rules?: RuleSet;
  readonly years: number;
  readonly compounding: Compounding;
}

export const CURVE_DEFAULTS = { years: 60, compounding: 'annual' } as const;

const rulesTerm = (rules: RuleSet): string => lawTerm(rules) ?? `${rules.name} rules`;

/** Checked curves by name, each as far as it goes. */
export function curvesChart(curves: readonly (readonly [string, Curve])[], settings: CurveSettings): Drawing {
  const { rules, years, compounding, acceptOtherExtrapolation } = settings;
  const alone = curves.length === 1;
  const lines = curves.flatMap(([label, curve], i) => {
    const last = Math.min(years, traitsOf(curve).lastMaturity);
    // Whole years where there are enough, since the law gives its shocks at those.
    const steps = last >= 20 ? Math.floor(last) : 40;
    const maturities = Array.from({ length: steps }, (_, step) =>
      last >= 20 ? step + 1 : (last * (step + 1)) / steps,
    );
    const pointsOf = (drawn: Curve) => maturities.map((maturity) => [maturity, zeroRate(drawn, maturity, compounding)]);
    const shocks = (rules ? (['up', 'down'] as const) : []).map((direction, j) => ({
      label: alone ? `Shocked ${direction}` : j === 0 ? `${label}, shocked` : undefined,
      colour: PALETTE[alone ? j + 1 : i],
      shape: 'dashed' as const,
      points: pointsOf(shockCurve(curve, direction, rules as RuleSet, { acceptOtherExtrapolation })),
    }));
    return [{ label, colour: PALETTE[i], shape: 'line' as const, points: pointsOf(curve) }, ...shocks];
  });
  const plot: Panel['plot'] = (Plot) => ({
    x: { label: 'Maturity in years', zero: true },
    y: { tickFormat: percentTick },
    marks: [
      Plot.ruleY([0]),
      lines.map(({ points, colour, shape }) =>
        Plot.line(points, { stroke: colour, strokeWidth: 2, strokeDasharray: shape === 'dashed' ? DASHES : undefined }),
      ),
    ],
  });
  return {
    name: 'curves',
    title: `Zero ${alone ? 'curve' : 'curves'}${rules ? ` and the shocks of the ${rulesTerm(rules)}` : ''}`,
    description: `Spot rates with ${compounding} compounding.`,
    legend: lines.flatMap(({ label, colour, shape }) => (label === undefined ? [] : [{ label, colour, shape }])),
    panels: [{ heading: 'Zero rate', plot }],
  };
}
