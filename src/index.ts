export * from './alm/index.js';
export * from './capital/index.js';
export { InputError, type InputErrorCode } from './core/errors.js';
export type { Estimate } from './core/estimate.js';
export type { CustomReference, Executor } from './core/executor.js';
export { type InlineExecutorOptions, inlineExecutor } from './core/inline-executor.js';
export type { RunOptions, RunRecord, Seed } from './core/run.js';
export {
  type ByMaturity,
  type Compounding,
  type CurveStress,
  type Stress,
  type StressInput,
  stress,
} from './core/stress.js';
export { version } from './core/version.generated.js';
export * from './curves/index.js';
export * from './math/index.js';
export * from './models/index.js';
export * from './standard-formula/index.js';
