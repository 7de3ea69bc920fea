// The processes that a plan may name.
import type { TaskContext } from '../../core/executor.js';
import { customIndex, customRates } from './custom-process.js';
import { gaussianRates } from './gaussian-rates.js';
import { hestonIndex } from './heston-index.js';
import { importedCredit, importedIndex, importedRates } from './imported-paths.js';
import { intensity } from './intensity.js';
import { lognormalIndex } from './lognormal-index.js';
import { priceIndex } from './price-index.js';
import type { Process, ProcessPlan } from './process.js';

type AnyProcess = Process<unknown, unknown, unknown>;

const PROCESSES: Readonly<Record<string, (parameters: never, context: TaskContext) => AnyProcess>> = {
  gaussianRates,
  lognormalIndex,
  hestonIndex,
  intensity,
  priceIndex,
  customRates,
  customIndex,
  importedRates,
  importedIndex,
  importedCredit,
};

export function processOf({ kind, parameters }: ProcessPlan, context: TaskContext): AnyProcess {
  return PROCESSES[kind](parameters as never, context);
}
