import { show } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Estimate } from '../core/estimate.js';
import { isList, isRecord } from '../core/guards.js';

export type Figure = number | Pick<Estimate, 'value' | 'standardError'>;

export type Fields = Readonly<Record<string, unknown>>;

const DEEPEST = 64;

/** A value and its error, with at most the parts of that error beside them. */
export function isEstimate(value: unknown): value is Estimate {
  if (!isRecord(value) || typeof value.value !== 'number' || typeof value.standardError !== 'number') return false;
  return Object.keys(value).every((key) => /^(value|bias|lower|upper|\w+Error)$/.test(key) && isScalar(value[key]));
}

export function isScalar(value: unknown): value is string | number | boolean | null | undefined {
  return value === null || value === undefined || ['string', 'number', 'boolean'].includes(typeof value);
}

export function hasFields(value: unknown, ...keys: string[]): value is Fields {
  return isRecord(value) && keys.every((key) => value[key] !== undefined);
}

/** Refuses what a table would show as empty, such as a promise or a map, and data that holds itself. */
export function checkPlain(root: unknown, field: string, { allowOpaque = false } = {}): void {
  const path: string[] = [];
  const visit = (value: unknown): void => {
    if (isScalar(value)) return;
    if (path.length > DEEPEST) throw new InputError('range', field, `holds itself, or is over ${DEEPEST} levels deep`);
    if (!isList(value) && !isRecord(value)) {
      // Inputs may hold a management rule or a signal, which a table can only name.
      if (allowOpaque && !(value instanceof Promise)) return;
      throw new InputError('type', field + path.join(''), `is ${show(value)}, expected plain data`);
    }
    if (ArrayBuffer.isView(value)) return;
    for (const [key, child] of Object.entries(value)) {
      if (isScalar(child)) continue;
      path.push(isList(value) ? `[${key}]` : `.${key}`);
      visit(child);
      path.pop();
    }
  };
  visit(root);
}

/** Any result as a record. A bare number, estimate or list gets the one field `result`. */
export function checkResult(result: unknown): Fields {
  if (typeof result !== 'number' && (typeof result !== 'object' || result === null)) {
    throw new InputError(result === undefined ? 'missing' : 'type', 'result', `is ${show(result)}, expected a result`);
  }
  checkPlain(result, 'result');
  return isRecord(result) && !isEstimate(result) ? result : { result };
}
