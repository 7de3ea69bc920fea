// A study's business plan, which starts on the study's own date.
import { InputError } from '../core/errors.js';
import { type ClosingInputs, type ProjectPlanOptions, projectPlan } from '../index.js';
import type { RunContext } from './scenarios.js';

export async function planStudy(
  inputs: ClosingInputs,
  options: ProjectPlanOptions,
  { valuationDate }: RunContext,
): Promise<object> {
  if ('valuationDate' in options)
    throw new InputError(
      'unknownKey',
      'valuationDate',
      'is not a known field. The date stands at the top of the study',
    );
  return projectPlan(inputs, { ...options, valuationDate });
}
