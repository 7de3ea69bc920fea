import { slopeTask } from '../alm/slopes/slope-task.js';
import { distributionTask } from '../alm/valuation/distribution.js';
import { rollTask } from '../alm/valuation/project-fund.js';
import { traceTask } from '../alm/valuation/trace.js';
import { valuationTask } from '../alm/valuation/valuation-task.js';
import { yearEndAssetsTask } from '../capital/one-year/year-end-scenarios.js';
import type { Task } from '../core/executor.js';
import { ESTIMATOR_TASKS } from '../estimators/tasks.js';
import { scenarioTask } from '../models/scenarios/scenario-task.js';

/** Everything that a worker can be asked to run. */
export const TASKS: readonly Task<never, never, unknown>[] = [
  ...ESTIMATOR_TASKS,
  distributionTask,
  rollTask,
  scenarioTask,
  slopeTask,
  traceTask,
  valuationTask,
  yearEndAssetsTask,
];
