// The normal or Student's distribution with one side wider than the other, as in Hansen (1994). It is moved and scaled
// back to the mean and the variance of the symmetric one. Callers check arguments: a skew needs a finite variance.
import { inverseNormal } from './normal.js';
import { inverseStudent, logGamma } from './student.js';

/** Without degrees of freedom, the normal's. */
export function studentVariance(freedom?: number): number {
  return freedom ? freedom / (freedom - 2) : 1;
}

function logPeak(freedom?: number): number {
  if (!freedom) return -Math.log(2 * Math.PI) / 2;
  return logGamma((freedom + 1) / 2) - logGamma(freedom / 2) - Math.log(freedom * Math.PI) / 2;
}

/** The mean of the two joined halves, and their standard deviation over the symmetric one. */
function joinedHalves(skew: number, freedom?: number): { centre: number; stretch: number } {
  const centre = 4 * skew * Math.exp(logPeak(freedom)) * (freedom ? freedom / (freedom - 1) : 1);
  return { centre, stretch: Math.sqrt(1 + 3 * skew ** 2 - centre ** 2 / studentVariance(freedom)) };
}

export function skewedQuantile(skew: number, freedom?: number): (probability: number) => number {
  const symmetric = freedom ? (probability: number) => inverseStudent(probability, freedom) : inverseNormal;
  if (skew === 0) return symmetric;
  const { centre, stretch } = joinedHalves(skew, freedom);
  return (probability) => {
    const joined =
      probability < (1 - skew) / 2
        ? (1 - skew) * symmetric(probability / (1 - skew))
        : -(1 + skew) * symmetric((1 - probability) / (1 + skew));
    return (joined - centre) / stretch;
  };
}

export function skewedLogDensity(skew: number, freedom?: number): (value: number) => number {
  const { centre, stretch } = skew === 0 ? { centre: 0, stretch: 1 } : joinedHalves(skew, freedom);
  const peak = logPeak(freedom) + Math.log(stretch);
  return (value) => {
    const joined = centre + stretch * value;
    const square = (joined / (joined < 0 ? 1 - skew : 1 + skew)) ** 2;
    return peak - (freedom ? (freedom + 1) * Math.log1p(square / freedom) : square) / 2;
  };
}
