import { distributionTask } from '../alm/distribution.js';
import { cohortFactorTask } from '../alm/point-values.js';
import { rollTask } from '../alm/project-fund.js';
import { traceTask } from '../alm/trace.js';
import { valuationTask } from '../alm/valuation-task.js';
import { yearEndAssetsTask } from '../capital/year-end-scenarios.js';
import type { Task } from '../core/executor.js';
import { ESTIMATOR_TASKS } from '../estimators/tasks.js';
import { scenarioTask } from '../models/scenario-task.js';

/** Everything that a worker can be asked to run. */
export const TASKS: readonly Task<never, never, unknown>[] = [
  ...ESTIMATOR_TASKS,
  distributionTask,
  cohortFactorTask,
  rollTask,
  scenarioTask,
  traceTask,
  valuationTask,
  yearEndAssetsTask,
];
