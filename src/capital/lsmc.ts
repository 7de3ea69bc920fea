export type { LsmcTarget } from './factor-problem.js';
export type { LsmcScrOptions } from './lsmc-options.js';
export { type LsmcEstimate, type LsmcScr, lsmcScr } from './lsmc-scr.js';
export type { ScrRegression, ScrRegressionOptions } from './regressed-scr.js';
export type { StandardStressName, StressFactor } from './stress-factors.js';
