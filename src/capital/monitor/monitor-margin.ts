// The risk margin jumps with the worst lapse shock, as the reference SCR does. Their ratio is smooth, so that is fitted.
import { factorsOf } from '../../monitoring/factors.js';
import { type ReferenceCharges, referenceScr } from '../../standard-formula/economic-position.js';
import { type EstimatedFigures, estimated, plainFigures } from './monitor-figures.js';
import type { MonitorAnchor, Sample } from './monitor-fit.js';

export interface FittingFigures extends EstimatedFigures {
  /** The risk margin for each unit of the reference SCR, which the other figures cannot show where that SCR is 0. */
  readonly marginPerScr: number;
}

/** By sub-module, later years' SCRs can outlast today's. A ratio that grows more than this is no smoother than the margin. */
const MOST_GROWTH = 3;

/** The anchor and results with the risk margin as a multiple of the reference SCR, or as they are where it is none. */
export function followingScr(
  anchor: MonitorAnchor,
  points: Sample['points'],
  results: readonly FittingFigures[],
  referenceCharges: ReferenceCharges,
): { anchor: MonitorAnchor; results: readonly EstimatedFigures[] } {
  const { base, undertaking, rules, levels, zone } = anchor;
  if (!levels.riskMargin) return { anchor, results };
  const ratios = results.map((figures) => {
    const scr = referenceScr(plainFigures(figures, base), undertaking, rules, referenceCharges);
    const margin = estimated(figures.riskMargin).value;
    return scr > 0 || margin > 0 ? margin / scr : figures.marginPerScr;
  });
  const baseScr = referenceScr(base, undertaking, rules, referenceCharges);
  const hasRatio = baseScr > 0 || base.riskMargin > 0;
  // Where the base has no ratio, the nearest point's stands in.
  const widths = factorsOf(zone).map((name) => (zone[name] as number[]).reduce((low, high) => high - low));
  const distances = points.map((point) => Math.hypot(...point.map((move, i) => move / widths[i])));
  const nearest = distances.reduce((best, distance, index) => (distance < distances[best] ? index : best), 0);
  const baseRatio = hasRatio ? base.riskMargin / baseScr : ratios[nearest];
  const isSteady = baseRatio > 0 && baseRatio < Infinity && ratios.every((ratio) => ratio <= MOST_GROWTH * baseRatio);
  if (!isSteady) return { anchor, results };
  const unit = baseScr || 1;
  return {
    anchor: {
      ...anchor,
      marginFollowsScr: true,
      referenceCharges,
      ...(!hasRatio && { marginPerScr: baseRatio }),
      // Its noise is that of the reference SCR, which the losses carry.
      levels: { ...levels, riskMargin: estimated(hasRatio ? base.riskMargin : baseRatio) },
    },
    results: results.map((figures, index) => ({ ...figures, riskMargin: unit * ratios[index] })),
  };
}
