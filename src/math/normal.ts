import { show } from '../core/checks.js';
import { InputError } from '../core/errors.js';

// Rational approximations: the numerator's coefficients and then the denominator's, each from the constant term up.

// Wichura's algorithm AS 241 (1988), for |p - 1/2| up to 0.425, then for sqrt(-ln p) up to 5, then beyond.
export const QUANTILE_CENTRE: readonly number[] = [
  3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946, 45921.95393154987, 67265.7709270087,
  33430.57558358813, 2509.0809287301227, 1, 42.31333070160091, 687.1870074920579, 5394.196021424751, 21213.794301586597,
  39307.89580009271, 28729.085735721943, 5226.495278852854,
];
export const QUANTILE_TAIL: readonly number[] = [
  1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045, 1.2704582524523684, 0.2417807251774506,
  0.022723844989269184, 0.0007745450142783414, 1, 2.053191626637759, 1.6763848301838038, 0.6897673349851,
  0.14810397642748008, 0.015198666563616457, 0.0005475938084995345, 1.0507500716444169e-9,
];
const QUANTILE_FAR_TAIL: readonly number[] = [
  6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487, 0.026532189526576124,
  0.0012426609473880784, 0.000027115555687434876, 2.0103343992922881e-7, 1, 0.599832206555888, 0.1369298809227358,
  0.014875361290850615, 0.0007868691311456133, 0.000018463183175100548, 1.421511758316446e-7, 2.0442631033899397e-15,
];

// Cody's approximations (1969), for |x| up to 0.67449, then up to the root of 32, then beyond.
const CDF_CENTRE: readonly number[] = [
  18154.98125334356, 1067.6894854603709, 161.02823106855587, 2.2352520354606837, 0.06568233791820745, 45507.78933502673,
  10260.932208618979, 976.0985517377767, 47.202581904688245, 1,
];
const CDF_TAIL: readonly number[] = [
  9842.714838383978, 11602.65143764735, 6848.190450536283, 2494.5375852903726, 597.2702763948002, 93.50665613217785,
  8.883149794388377, 0.39894151208813466, 1.0765576773720192e-8, 19685.429676859992, 38912.00328609327,
  34900.95272114598, 18615.571640885097, 6485.558298266761, 1519.3775994075547, 235.387901782625, 22.266688044328117, 1,
];
const CDF_FAR_TAIL: readonly number[] = [
  0.00002911287495116879, 0.0014216191932278934, 0.022235277870649807, 0.12740116116024736, 0.215898534057957,
  0.023073441764940174, 0.00007297515550839662, 0.0037823963320275824, 0.06598813786892856, 0.4682382124808651,
  1.284260096144911, 1,
];

const DENSITY_AT_ZERO = 0.3989422804014327;

function rational(coefficients: readonly number[], x: number): number {
  const terms = coefficients.length / 2;
  let numerator = 0;
  let denominator = 0;
  for (let power = terms - 1; power >= 0; power--) {
    numerator = numerator * x + coefficients[power];
    denominator = denominator * x + coefficients[terms + power];
  }
  return numerator / denominator;
}

function requireNumber(x: number): void {
  if (typeof x !== 'number' || Number.isNaN(x)) throw new InputError('type', 'x', `is ${show(x)}, expected a number`);
}

/**
 * The standard normal density.
 *
 * @example
 * ```js
 * normalDensity(0); // 0.3989
 * ```
 */
export function normalDensity(x: number): number {
  requireNumber(x);
  if (Math.abs(x) > 40) return 0;
  // The square of the rounded part is exact, which keeps the relative error small far out.
  const rounded = Math.trunc(x * 16) / 16;
  return DENSITY_AT_ZERO * Math.exp(-0.5 * rounded * rounded) * Math.exp(-0.5 * (x - rounded) * (x + rounded));
}

/**
 * The standard normal distribution function, with a relative error near 1e-15 in the lower tail too.
 *
 * @example
 * ```js
 * normalCdf(1.96); // 0.975
 * ```
 */
export function normalCdf(x: number): number {
  requireNumber(x);
  const size = Math.abs(x);
  if (size <= 0.67448975) return 0.5 + x * rational(CDF_CENTRE, x * x);
  const inverseSquare = 1 / (x * x);
  const scaled =
    size * size <= 32
      ? rational(CDF_TAIL, size)
      : (DENSITY_AT_ZERO - inverseSquare * rational(CDF_FAR_TAIL, inverseSquare)) / size;
  const tail = (scaled * normalDensity(size)) / DENSITY_AT_ZERO;
  return x < 0 ? tail : 1 - tail;
}

/**
 * The standard normal quantile of a probability strictly between 0 and 1, with a relative error near 1e-15.
 *
 * @example
 * ```js
 * inverseNormal(0.995); // 2.5758
 * ```
 */
export function inverseNormal(probability: number): number {
  if (typeof probability !== 'number' || !(probability > 0 && probability < 1)) {
    const problem = `is ${show(probability)}, expected a number strictly between 0 and 1`;
    throw new InputError(Number.isFinite(probability) ? 'range' : 'type', 'probability', problem);
  }
  const centred = probability - 0.5;
  if (Math.abs(centred) <= 0.425) return centred * rational(QUANTILE_CENTRE, 0.180625 - centred * centred);
  const distance = Math.sqrt(-Math.log(centred < 0 ? probability : 1 - probability));
  const size = distance <= 5 ? rational(QUANTILE_TAIL, distance - 1.6) : rational(QUANTILE_FAR_TAIL, distance - 5);
  return centred < 0 ? -size : size;
}
