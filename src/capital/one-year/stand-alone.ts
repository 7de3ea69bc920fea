// Each factor's own value at risk. A proxy that is fitted over a whole cube is poor along its axes, so it gives only
// the loss's shape there, and direct valuations give its size.
import type { Estimate } from '../../core/estimate.js';
import { pause } from '../../core/turns.js';
import { interpolate } from '../../math/interpolation.js';
import { summarise } from '../../math/statistics/moments.js';
import { quantileIndex } from '../../math/statistics/quantile.js';
import type { CompiledProxy } from '../../proxy/compile.js';
import { type ForecastEstimate, knotsAmong, measureLosses, type ScenarioSample } from '../../proxy/forecast/losses.js';

/** For each point, its value on each of some independent sets of paths, which all the points share. */
type CommonValuer = (points: readonly number[][]) => Promise<number[][]>;

/** What a direct valuation adds to the proxy's change from today, at one value of a factor. */
interface Anchor extends Estimate {
  readonly at: number;
}

const TODAY: Anchor = { at: 0, value: 0, standardError: 0 };

/** Linear between the anchors, and in proportion to the factor beyond them. */
function betweenAnchors(anchors: readonly Anchor[], field: keyof Estimate): (at: number) => number {
  const sorted = [...new Map([...anchors, TODAY].map((anchor) => [anchor.at + 0, anchor])).values()].sort(
    (first, second) => first.at - second.at,
  );
  const [knots, values] = [sorted.map(({ at }) => at), sorted.map((anchor) => anchor[field])];
  return (at) => {
    const nearest = Math.min(knots[knots.length - 1], Math.max(knots[0], at));
    return nearest === 0 ? 0 : (interpolate(knots, values, nearest) * at) / nearest;
  };
}

/** The loss along one factor, where the others stay at 0. */
function axisOf(compiled: CompiledProxy, sample: ScenarioSample, factor: number) {
  const { columns, settings } = sample;
  const column = columns[factor];
  const pointAt = (at: number): number[] => columns.map((_, other) => (other === factor ? at : 0));
  const today = compiled.value(pointAt(0));
  const change = (at: number): number => compiled.value(pointAt(at)) - today;
  const sorted = column.slice().sort();
  const upper = quantileIndex(sorted.length, settings.confidence);
  const tails = [sorted[sorted.length - 1 - upper], sorted[upper]];
  const usualKnots = knotsAmong(sorted);
  return {
    pointAt,
    change,
    tails,
    async measure(anchors: readonly Anchor[]) {
      const [added, noise] = [betweenAnchors(anchors, 'value'), betweenAnchors(anchors, 'standardError')];
      const knots = [...new Set([...usualKnots, ...anchors.map(({ at }) => at)])].sort((a, b) => a - b);
      const table = knots.map((at) => change(at) + added(at));
      const corrected: CompiledProxy = {
        proxy: compiled.proxy,
        value: (point) => interpolate(knots, table, point[0]),
        fittingError: (mix) => Array.from(mix).reduce((sum, [weight, point]) => sum + weight * noise(point[0]), 0),
      };
      const { valueAtRisk, tail } = await measureLosses({ ...sample, compiled: corrected }, [column], TODAY);
      return { valueAtRisk, at: column[tail[0].index] };
    },
  };
}

/**
 * Rough valuations of both tails of each factor show which of its values makes its capital. That value is then
 * valued precisely, and so is any tail that might rival it. Each `fittingError` is the noise of those valuations.
 */
export async function standAloneCapitals(
  compiled: CompiledProxy,
  sample: ScenarioSample,
  { roughly, precisely }: { readonly roughly: CommonValuer; readonly precisely: CommonValuer },
): Promise<{ factor: string; valueAtRisk: ForecastEstimate }[]> {
  const axes: ReturnType<typeof axisOf>[] = [];
  for (const factor of sample.columns.keys()) {
    axes.push(axisOf(compiled, sample, factor));
    await pause(sample.settings.signal);
  }
  const anchorsAt = async (places: readonly number[][], value: CommonValuer): Promise<Anchor[][]> => {
    const points = axes.flatMap(({ pointAt }, factor) => places[factor].map(pointAt));
    const [today, ...moved] = await value([axes[0].pointAt(0), ...points]);
    return axes.map(({ change }, factor) =>
      places[factor].map((at) => {
        const { mean } = summarise((moved.shift() as number[]).map((own, set) => own - today[set] - change(at)));
        return { at, ...mean };
      }),
    );
  };
  const rough = await anchorsAt(
    axes.map(({ tails }) => tails),
    roughly,
  );
  const sign = sample.settings.loss === 'fall' ? -1 : 1;
  const places: number[][] = [];
  const kept: Anchor[][] = [];
  for (const [factor, { measure, change }] of axes.entries()) {
    const { valueAtRisk, at: critical } = await measure(rough[factor]);
    // A rough anchor close to a precise one would only add its noise.
    const apart = rough[factor].filter(({ at }) => Math.abs(at - critical) > Math.abs(at) / 2);
    const mayMatter = ({ at, value, standardError }: Anchor): boolean =>
      sign * (change(at) + value) + 4 * standardError > valueAtRisk.value / 2;
    places.push([critical, ...apart.filter(mayMatter).map(({ at }) => at)]);
    kept.push(apart.filter((anchor) => !mayMatter(anchor)));
  }
  const precise = await anchorsAt(places, precisely);

  const capitals: { factor: string; valueAtRisk: ForecastEstimate }[] = [];
  for (const [factor, { measure }] of axes.entries()) {
    const { valueAtRisk } = await measure([...kept[factor], ...precise[factor]]);
    capitals.push({ factor: compiled.proxy.factors[factor].name, valueAtRisk });
  }
  return capitals;
}
