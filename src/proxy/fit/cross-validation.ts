import { pause } from '../../core/turns.js';
import { compileProxy } from '../compile.js';
import type { ProxyData } from '../data.js';
import type { FittedProxy } from '../kinds.js';

const FOLDS = 3;

export type ValueData = Pick<ProxyData, 'factors' | 'inputs'> & { readonly outputs: readonly number[] };

/**
 * The root mean square error at each point, of a fit that did not see it. It includes the outputs' own noise.
 * A fold is a run of neighbours in the list, since a run of Sobol points covers the cube and every third one may not.
 */
export async function crossValidatedError(
  { factors, inputs, outputs }: ValueData,
  fit: (data: ValueData) => Promise<FittedProxy>,
  signal?: AbortSignal,
): Promise<number> {
  let squares = 0;
  for (let fold = 0; fold < FOLDS; fold++) {
    const [first, end] = [fold, fold + 1].map((edge) => Math.floor((edge * inputs.length) / FOLDS));
    const isKept = (_: unknown, at: number): boolean => at < first || at >= end;
    const compiled = compileProxy(
      await fit({ factors, inputs: inputs.filter(isKept), outputs: outputs.filter(isKept) }),
    );
    for (let at = first; at < end; at++) {
      squares += (compiled.value(inputs[at]) - outputs[at]) ** 2;
      if (at % 256 === 0) await pause(signal);
    }
  }
  return Math.sqrt(squares / inputs.length);
}
