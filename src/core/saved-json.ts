import { InputError } from './errors.js';

/** What a user saved, given as JSON text or already parsed. It is still to be checked. */
export function parseSaved(saved: string | object, field: string): unknown {
  try {
    return typeof saved === 'string' ? JSON.parse(saved.replace(/^\uFEFF/, '')) : saved;
  } catch (error) {
    throw new InputError('format', field, `is damaged or is not JSON: ${(error as Error).message}`);
  }
}
