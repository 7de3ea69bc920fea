import { FUTURE_SCR_PROBLEM, makeFutureScrProblem } from '../capital/future/future-scr-problem.js';
import { MONITOR_PROBLEM, makeMonitorProblem } from '../capital/monitor/monitor-lsmc.js';
import { makeOneYearLossProblem, ONE_YEAR_LOSS_PROBLEM } from '../capital/one-year/one-year-loss-problem.js';
import { FACTOR_PROBLEM, makeFactorProblem } from '../capital/problems/factor-problem.js';
import { FACTOR_SLOPES, makeFactorSlopes } from '../capital/problems/factor-slopes.js';
import type { TaskContext } from '../core/executor.js';

/** Adds the library's own nested problems to what a worker can look up, so that they need no modules. */
export function withLibraryProblems(context: TaskContext): TaskContext {
  return {
    signal: context.signal,
    resolve(reference, field) {
      const parameters = reference.parameters as never;
      if (reference.custom === FUTURE_SCR_PROBLEM) return makeFutureScrProblem(parameters, context);
      if (reference.custom === ONE_YEAR_LOSS_PROBLEM) return makeOneYearLossProblem(parameters, context);
      if (reference.custom === FACTOR_SLOPES) return makeFactorSlopes(parameters, context);
      if (reference.custom === FACTOR_PROBLEM) return makeFactorProblem(parameters, context);
      if (reference.custom === MONITOR_PROBLEM) return makeMonitorProblem(parameters, context);
      return context.resolve(reference, field);
    },
  };
}
