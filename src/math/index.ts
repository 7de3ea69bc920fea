/**
 * Random streams, Sobol points, risk measures and least squares.
 * @module
 */

export type { CorrelationMatrix } from './correlation.js';
export { type LeastSquaresFit, leastSquares } from './linear/least-squares.js';
export { inverseNormal, normalCdf, normalDensity } from './normal.js';
export type { PathLayout } from './normal-sampler.js';
export { type RandomStream, randomStream } from './random.js';
export type { Sampling, SamplingOptions, SamplingRecord } from './sampling.js';
export { type SobolPointsOptions, sobolPoints } from './sobol.js';
export type { Estimated } from './statistics/figures.js';
export type { HistogramBin } from './statistics/histogram.js';
export { type SampleSummary, summarise } from './statistics/moments.js';
export {
  type RiskMeasures,
  type RiskMeasuresOptions,
  riskMeasures,
  type TailScenario,
} from './statistics/risk-measures.js';
