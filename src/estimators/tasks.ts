import type { Task } from '../core/executor.js';

export const ESTIMATOR_TASKS: readonly Task<never, never, unknown>[] = [];
