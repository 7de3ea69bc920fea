import type { Task } from '../core/executor.js';
import { levelTask } from './levels.js';
import { lossTask } from './quantile/scenario-losses.js';
import { chosenTask } from './value-scenarios.js';

export const ESTIMATOR_TASKS: readonly Task<never, never, unknown>[] = [levelTask, lossTask, chosenTask];
