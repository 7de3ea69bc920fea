import { InputError } from 'solvency-kit';
import { expect } from 'vitest';

export function expectNear(actual, expected, tolerance, label = 'value') {
  expect(Math.abs(actual - expected), `${label}: ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** Within four standard errors, plus whatever error the expected value has of its own. */
export function expectEstimate({ value, standardError }, expected, allowance = 0, label = 'estimate') {
  expectNear(value, expected, allowance + 4 * standardError, label);
}

/** The call, synchronous or not, fails with an InputError on this field. */
export async function expectInputError(call, field, message = /./) {
  const error = await (async () => call())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error, `an InputError on ${field}, but got ${error}`).toBeInstanceOf(InputError);
  expect(error.field, error.message).toBe(field);
  expect(error.message).toContain(field);
  expect(error.message).toMatch(message);
  return error;
}
