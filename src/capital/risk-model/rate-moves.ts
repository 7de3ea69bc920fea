// What the components together do to the rate at each maturity.
import { max, min, quantile, sampleStandardDeviation, sum } from 'simple-statistics';
import type { Estimate } from '../../core/estimate.js';
import { drawScenarios, type FactorCopula, SCRAMBLES } from '../../proxy/forecast/copula.js';
import type { CurveComponent } from './components.js';
import { type ExtremeMoves, type FittedMargin, TAIL } from './fit-margin.js';
import type { FitSettings } from './fit-options.js';
import { unbiasedDeviation } from './overlap.js';

/** The one-year moves of one annual zero rate, as decimals. */
export interface RateMoves extends ExtremeMoves {
  /** In years. */
  readonly maturity: number;
  /** The history's. */
  readonly standardDeviation: number;
  /** The share of that variance which the kept components carry. */
  readonly share: number;
}

/** With heavy tails, this many leave the simulation an error of about 1%. */
const GROUP_SIZE = 4096;
/** The spread between these parts of the scenarios gives the simulation's error. */
const PARTS = 4;

/** The components are the copula's first factors, and `fits` theirs. */
export async function rateMoves(
  components: readonly CurveComponent[],
  fits: readonly FittedMargin[],
  { correlation = [], degreesOfFreedom }: Omit<FactorCopula, 'margins'>,
  changes: readonly number[][],
  settings: FitSettings,
): Promise<RateMoves[]> {
  const names = components.map(({ name }) => name);
  const copula = {
    margins: Object.fromEntries(names.map((name, at) => [name, fits[at].margin])),
    correlation: names.map((_, row) => correlation[row].slice(0, names.length)),
    degreesOfFreedom,
  };
  const columns = await drawScenarios(copula, names, GROUP_SIZE, settings);
  const size = (SCRAMBLES * GROUP_SIZE) / PARTS;
  return (settings.indicators.rates?.maturities ?? []).map((maturity, at) => {
    const loadings = components.map((component) => component.loadings[at]);
    const simulated = Array.from(columns[0], (_, row) =>
      loadings.reduce((total, loading, k) => total + loading * columns[k][row], 0),
    );
    const variance = sum(loadings.map((loading) => loading ** 2));
    const move = (side: 'down' | 'up'): Estimate => {
      const probability = side === 'down' ? TAIL : 1 - TAIL;
      const parts = Array.from({ length: PARTS }, (_, part) =>
        quantile(simulated.slice(part * size, (part + 1) * size), probability),
      );
      // To first order, each component passes on the error of its own move by its part of the variance.
      const errors = loadings.map((loading, k) => {
        const own = fits[k].moves[loading > 0 === (side === 'up') ? 'up' : 'down'];
        return (own.standardError * loading ** 2) / Math.sqrt(variance || 1);
      });
      const standardError = Math.hypot(...errors, sampleStandardDeviation(parts) / Math.sqrt(PARTS));
      return { value: quantile(simulated, probability), standardError };
    };
    const seen = changes.map((change) => change[at]);
    const standardDeviation = unbiasedDeviation(seen, 12 / settings.stepMonths);
    const extremes = { down: move('down'), up: move('up'), lowestSeen: min(seen), highestSeen: max(seen) };
    return { maturity, standardDeviation, share: variance / standardDeviation ** 2, ...extremes };
  });
}
