/**
 * What only the root, `solvency-kit`, exports: errors, stresses and the options of a run.
 * @module
 */
export type { CreditStep, EquityClass, IssuerKind } from './asset-classes.js';
export type { ByMaturity, Compounding, CurveStress, Reextrapolation, SmoothingParameters } from './curve-stress.js';
export { InputError, type InputErrorCode } from './errors.js';
export type { Estimate } from './estimate.js';
export type { CustomReference, Executor } from './executor.js';
export { type InlineExecutorOptions, inlineExecutor } from './inline-executor.js';
export type { RunOptions, RunRecord, Seed } from './run.js';
export { type PointSelection, type Stress, type StressInput, stress } from './stress.js';
export { version } from './version.generated.js';
