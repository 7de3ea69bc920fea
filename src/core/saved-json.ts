// What users save: JSON with a format version. `test/saved` keeps a file of each format that must go on opening.
import { show } from './checks.js';
import { InputError } from './errors.js';

/** What a user saved, given as JSON text or already parsed. It is still to be checked. */
export function parseSaved(saved: string | object, field: string): unknown {
  try {
    return typeof saved === 'string' ? JSON.parse(saved.replace(/^\uFEFF/, '')) : saved;
  } catch (error) {
    throw new InputError('format', field, `is damaged or is not JSON: ${(error as Error).message}`);
  }
}

/** Asked before any other check, since a later format may have fields that this one would call misspelt. */
export function requireFormat(
  { formatVersion }: { readonly formatVersion?: unknown },
  known: number,
  field: string,
): void {
  if (formatVersion === known) return;
  const problem =
    typeof formatVersion === 'number' && formatVersion > known
      ? `is ${formatVersion}, but this library reads up to version ${known}. Install a newer solvency-kit`
      : `is ${formatVersion === undefined ? 'missing' : show(formatVersion)}, expected ${known}`;
  throw new InputError('format', field ? `${field}.formatVersion` : 'formatVersion', problem);
}
