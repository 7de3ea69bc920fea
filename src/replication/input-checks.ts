import { InputError } from '../core/errors.js';

export function requireOneEach(values: ArrayLike<unknown>, field: string, scenarios: number): void {
  if (values.length === scenarios) return;
  const problem = `has ${values.length} items, expected one for each of ${scenarios} scenarios`;
  throw new InputError('inconsistent', field, problem);
}

/** Refuses the first of some fields that is given where it would be ignored. */
export function refuseBeside(reason: string, given: object): void {
  const stray = Object.entries(given).find(([, value]) => value !== undefined);
  if (stray) throw new InputError('inconsistent', stray[0], `is given, but has no meaning ${reason}`);
}
