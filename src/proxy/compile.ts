// Turns a proxy's data into functions on typed arrays. They check nothing, so hot loops can call them.
import { termEvaluator } from './basis.js';
import { divisionOf } from './cubes.js';
import type { CubeProxy, FittedProxy, NetworkProxy, PolynomialProxy } from './kinds.js';
import { checkProxy } from './load.js';

/** A weighted sum of a proxy's values, such as a loss: 1 times the base less 1 times a scenario. */
export type PointMix = Iterable<readonly [weight: number, point: ArrayLike<number>]>;

export interface CompiledProxy {
  readonly proxy: FittedProxy;
  value(point: ArrayLike<number>): number;
  /** The standard error that the noise in the fitting points leaves in a mix. A lone network has none to give. */
  fittingError(mix: PointMix): number | undefined;
}

function compilePolynomial(proxy: PolynomialProxy): CompiledProxy {
  const termsAt = termEvaluator(proxy, proxy.terms);
  const coefficients = Float64Array.from(proxy.coefficients);
  const covariance = Float64Array.from(proxy.covariance.flat());
  const gradient = new Float64Array(coefficients.length);
  return {
    proxy,
    value(point) {
      const terms = termsAt(point);
      let sum = 0;
      for (let term = terms.length - 1; term >= 0; term--) sum += coefficients[term] * terms[term];
      return sum;
    },
    fittingError(mix) {
      gradient.fill(0);
      for (const [weight, point] of mix) {
        const terms = termsAt(point);
        for (let term = 0; term < terms.length; term++) gradient[term] += weight * terms[term];
      }
      let variance = 0;
      for (let row = 0, at = 0; row < gradient.length; row++) {
        let sum = 0;
        for (let column = 0; column < row; column++) sum += covariance[at++] * gradient[column];
        variance += gradient[row] * (2 * sum + covariance[at++] * gradient[row]);
      }
      // At a fixed base the variance is zero but for rounding.
      return Math.sqrt(Math.max(variance, 0));
    },
  };
}

function compileCubes(proxy: CubeProxy): CompiledProxy {
  const { factors, selected, divisions, values, standardErrors } = proxy;
  const cubeOf = (point: ArrayLike<number>): number =>
    selected.reduce((cube, factor) => cube * divisions + divisionOf(factors[factor], point[factor], divisions), 0);
  return {
    proxy,
    value: (point) => values[cubeOf(point)],
    fittingError(mix) {
      const weights = new Map<number, number>();
      for (const [weight, point] of mix) weights.set(cubeOf(point), (weights.get(cubeOf(point)) ?? 0) + weight);
      return Math.sqrt([...weights].reduce((sum, [cube, weight]) => sum + (weight * standardErrors[cube]) ** 2, 0));
    },
  };
}

function compileNetwork(proxy: NetworkProxy): CompiledProxy {
  const gated = proxy.activation === 'silu';
  const scaled = new Float64Array(proxy.scaling.length);
  const members = proxy.members.map((layers) =>
    layers.map(({ weights, biases }) => ({
      parameters: Float64Array.from(weights.flatMap((row, unit) => [biases[unit], ...row])),
      values: new Float64Array(biases.length),
    })),
  );
  const results = new Float64Array(members.length);
  const membersAt = (point: ArrayLike<number>): Float64Array => {
    proxy.scaling.forEach(({ centre, scale }, factor) => {
      scaled[factor] = (point[factor] - centre) / scale;
    });
    members.forEach((layers, member) => {
      let inputs = scaled;
      for (let layer = 0; layer < layers.length; layer++) {
        const { parameters, values } = layers[layer];
        for (let unit = 0, at = 0; unit < values.length; unit++) {
          let sum = parameters[at++];
          for (let input = 0; input < inputs.length; input++) sum += parameters[at++] * inputs[input];
          values[unit] = layer === layers.length - 1 ? sum : (gated ? sum : 1) / (1 + Math.exp(-sum));
        }
        inputs = values;
      }
      results[member] = inputs[0];
    });
    return results;
  };
  const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / values.length;
  return {
    proxy,
    value: (point) => meanOf(membersAt(point)),
    // The members share most of their points, so averaging them does not average their noise away: the error is
    // taken as their spread, undivided.
    fittingError(mix) {
      if (members.length < 2) return undefined;
      const sums = new Float64Array(members.length);
      for (const [weight, point] of mix) {
        for (const [member, value] of membersAt(point).entries()) sums[member] += weight * value;
      }
      const mean = meanOf(sums);
      return Math.sqrt(sums.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (sums.length - 1));
    },
  };
}

const compiled = /* @__PURE__ */ new WeakMap<object, CompiledProxy>();

/** Checks and compiles a proxy the first time that it is seen. */
export function compileProxy(given: FittedProxy, field = 'proxy'): CompiledProxy {
  const known = compiled.get(given);
  if (known && known.proxy.checksum === given.checksum) return known;
  const proxy = checkProxy(given, field);
  let result: CompiledProxy;
  if (proxy.kind === 'polynomialProxy') result = compilePolynomial(proxy);
  else result = proxy.kind === 'cubeProxy' ? compileCubes(proxy) : compileNetwork(proxy);
  compiled.set(given, result);
  return result;
}
