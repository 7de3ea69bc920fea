// Outside its cube a polynomial soon runs wild, and a heavy tail draws scenarios several ranges out.
import type { CompiledProxy, PointMix } from '../compile.js';
import { isOutsideCube } from '../factors.js';

/** The share of a range over which the slope is taken. A fit is least sure at the very edge, so a tangent would not do. */
const DEPTH = 1 / 8;

/** The same proxy inside its cube, and a straight line from the cube's nearest point outside it. */
export function straightBeyondCube(compiled: CompiledProxy): CompiledProxy {
  const { proxy } = compiled;
  const { factors } = proxy;
  const insideMix = (weight: number, point: ArrayLike<number>): PointMix => {
    if (!isOutsideCube(factors, point)) return [[weight, point]];
    const edge = factors.map(({ range: [low, high] }, at) => Math.max(low, Math.min(high, point[at])));
    const excesses = factors.map(({ range: [low, high] }, at) => Math.abs(point[at] - edge[at]) / (high - low));
    const steps = Math.max(...excesses) / DEPTH;
    return [
      [weight * (1 + steps), edge],
      [-weight * steps, edge.map((value, at) => value - (point[at] - value) / steps)],
    ];
  };
  return {
    proxy,
    value(point) {
      if (!isOutsideCube(factors, point)) return compiled.value(point);
      return [...insideMix(1, point)].reduce((sum, [weight, inside]) => sum + weight * compiled.value(inside), 0);
    },
    fittingError: (mix) => compiled.fittingError([...mix].flatMap(([weight, point]) => [...insideMix(weight, point)])),
  };
}
