export { type LeastSquaresFit, leastSquares } from './least-squares.js';
export { type SampleSummary, summarise } from './moments.js';
export { inverseNormal, normalCdf, normalDensity } from './normal.js';
export { type RandomStream, randomStream } from './random.js';
export { type RiskMeasureOptions, type RiskMeasures, riskMeasures, type TailScenario } from './risk-measures.js';
export type { Sampling, SamplingOptions, SamplingRecord } from './sampling.js';
export { type SobolOptions, sobolPoints } from './sobol.js';
