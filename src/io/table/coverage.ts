// What a study's outputs say of a file, beyond what a reader's result lists. It is kept beside that result.
import { deepFreeze } from '../../core/specification.js';
import type { ReadReport } from './options.js';

export interface Coverage {
  /** Rows of data, or the values of an XTbML table. */
  readonly rowsRead: number;
  /** In the order of `unusedColumns`, whose names may repeat. */
  readonly unusedLetters: readonly string[];
}

export interface FullReport extends ReadReport, Coverage {}

const coverages = /* @__PURE__ */ new WeakMap<object, Coverage>();

/** A reader's frozen result: what it read, then what it left out. */
export function reported<T extends object>(read: T, report: FullReport): T & ReadReport {
  const { rowsRead, unusedLetters, ...listed } = report;
  const result = deepFreeze({ ...read, ...listed });
  coverages.set(result, { rowsRead, unusedLetters });
  return result;
}

export function coverageOf(result: object): Coverage | undefined {
  return coverages.get(result);
}
