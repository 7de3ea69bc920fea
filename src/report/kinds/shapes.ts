import { isRecord } from '../../core/guards.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import type { Basis } from '../basis.js';
import type { Brief } from '../brief.js';
import type { Drawing } from '../charts/drawing.js';
import { type Fields, hasFields } from '../data.js';
import type { Table } from '../tabulate.js';

/** What the outputs need to know of a result, beyond its shape. */
export interface Presentation {
  readonly title: string;
  readonly method?: readonly string[];
  /** The names of the tables that matter most, besides its own figures. The rest are details. By default all matter. */
  readonly main?: RegExp;
  /** Figures picked from a result that is too wide to read, which come before its own. */
  readonly digest?: Fields;
  /** Tables that come first. Each takes the place of the field of its name. */
  readonly tables?: readonly Table[];
  /** What the result says only in a flag. */
  readonly warnings?: readonly string[];
  /** What is not covered, and the rules, where the result keeps them in one of its parts. */
  readonly inherited?: Fields;
  /** The result as the tables show it, where that says more than the result itself. */
  readonly annotated?: object;
  /** Of a model or a curve, whose `kind` says which it is. That of a calculation is only its title. */
  readonly showsKind?: boolean;
  /** The valuation date, where the result has its own. */
  readonly date?: string;
  /** The amount that matters most, which chooses the unit. Without it, no amount is scaled. */
  readonly size?: number;
  /** The names of the amounts in its main tables, besides the usual ones. */
  readonly amounts?: RegExp;
  brief?(basis: Basis): Brief;
  charts?(monitor?: SolvencyMonitor): Drawing[];
}

/** A field that must be there, or pass a test. */
export type Shape = Readonly<Record<string, true | ((value: unknown) => boolean)>>;

export const listOf =
  (...keys: string[]) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.length > 0 && value.every((item) => hasFields(item, ...keys));
export const holding =
  (...keys: string[]) =>
  (value: unknown): boolean =>
    hasFields(value, ...keys);

export function has<T>(result: unknown, shape: Shape): result is T {
  if (!isRecord(result)) return false;
  return Object.entries(shape).every(([key, test]) => (test === true ? result[key] !== undefined : test(result[key])));
}
