import {
  checkArgument,
  fields,
  finite,
  flag,
  list,
  nested,
  optional,
  parse,
  requireSameLength,
  show,
  text,
  withDefault,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import type { ProxyData } from './data.js';
import { checkDesign, type ProxyDesign } from './design.js';
import { longList } from './points.js';

/** The names of the results' columns. Other columns are not read. */
export interface SystemResultColumns {
  /** `'scenario'` by default. */
  readonly scenario?: string;
  /** `'value'` by default. */
  readonly value?: string;
  /** Tells a scenario's inner simulations apart. Without it each scenario has one row. */
  readonly inner?: string;
  /** The market value of the assets, for validation. */
  readonly assets?: string;
  /** The value's own noise, where a scenario has one row. */
  readonly standardError?: string;
  /** Lets scenarios differ in their number of inner simulations, which then become the weights. */
  readonly unequalCounts?: boolean;
}

/** Results as a file reader gives them. */
export interface SystemResults {
  /** The columns' names. */
  readonly columns: readonly string[];
  /** One for each result, with a cell for each column. */
  readonly rows: readonly ArrayLike<string | number>[];
}

function recordsOf(results: unknown): ArrayLike<Record<string, unknown>> {
  if (typeof results !== 'object' || results === null || !('rows' in results))
    return checkArgument(longList(), results, 'results');
  const columns = checkArgument(list(text()), (results as SystemResults).columns, 'results.columns');
  const repeat = columns.findIndex((name, index) => columns.indexOf(name) < index);
  if (repeat >= 0)
    throw new InputError('inconsistent', `results.columns[${repeat}]`, `repeats ${show(columns[repeat])}`);
  return Array.from(checkArgument(longList<ArrayLike<unknown>>(), results.rows, 'results.rows'), (row, index) => {
    requireSameLength(row ?? [], `results.rows[${index}]`, columns, 'results.columns');
    return Object.fromEntries(columns.map((name, column) => [name, row[column]]));
  });
}

const columnsSchema = () =>
  fields({
    scenario: withDefault(text(), 'scenario'),
    value: withDefault(text(), 'value'),
    inner: optional(text()),
    assets: optional(text()),
    standardError: optional(text()),
    unequalCounts: withDefault(flag(), false),
  });

/**
 * Joins another system's results to a design by scenario id, in any order, and averages the inner simulations.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const design = fittingDesign({ factors, count: 16 });
 * const results = designRows(design).map(({ scenario, equity }) => ({ scenario, value: 100 + 40 * equity }));
 * const proxy = await fitProxy(joinResults(design, results));
 * ```
 */
export function joinResults(
  design: ProxyDesign,
  results: readonly object[] | SystemResults,
  columns: SystemResultColumns = {},
): ProxyData {
  const { factors, scenarios } = checkDesign(design);
  const names = parse(columnsSchema, columns, '');
  if (names.inner && names.standardError) {
    throw new InputError('inconsistent', 'standardError', 'cannot go with inner, whose spread gives the error');
  }
  const tallies = new Map(
    scenarios.map(({ id }) => [
      String(id),
      { rows: new Map<string, number>(), mean: 0, squares: 0, assets: 0, error: 0 },
    ]),
  );
  const rows = recordsOf(results);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const field = (name: string): string => `results[${index}].${name}`;
    if (typeof row !== 'object' || row === null) checkArgument(nested('a record'), row, `results[${index}]`);
    const numberAt = (name: string): number =>
      Number.isFinite(row[name]) ? (row[name] as number) : checkArgument(finite(), row[name], field(name));
    const labelAt = (name: string): string =>
      Number.isFinite(row[name]) || typeof row[name] === 'string'
        ? String(row[name])
        : checkArgument(text(), row[name], field(name));
    const id = labelAt(names.scenario);
    const tally = tallies.get(id);
    if (!tally)
      throw new InputError('inconsistent', field(names.scenario), `is ${show(id)}, which is not in the design`);
    const inner = names.inner ? labelAt(names.inner) : '';
    if (tally.rows.has(inner)) {
      const what = names.inner ? `, inner simulation ${inner},` : '';
      const hint = names.inner ? '' : '. If the rows are inner simulations, name their column with inner';
      const problem = `repeats scenario ${id}${what} of results[${tally.rows.get(inner)}]${hint}`;
      throw new InputError('inconsistent', field(names.inner ?? names.scenario), problem);
    }
    const count = tally.rows.set(inner, index).size;
    const step = numberAt(names.value) - tally.mean;
    tally.mean += step / count;
    tally.squares += (step * step * (count - 1)) / count;
    if (names.assets) tally.assets += (numberAt(names.assets) - tally.assets) / count;
    if (names.standardError) tally.error = numberAt(names.standardError);
    else if (count > 1) tally.error = Math.sqrt(tally.squares / (count - 1) / count);
  }

  const joined = [...tallies.values()];
  const counts = joined.map((tally) => tally.rows.size);
  const missing = scenarios.filter((_, index) => counts[index] === 0).map(({ id }) => id);
  if (missing.length > 0) {
    const more = missing.length > 5 ? ` and ${missing.length - 5} more` : '';
    throw new InputError('missing', 'results', `has no row for scenario ${missing.slice(0, 5).join(', ')}${more}`);
  }
  const odd = counts.findIndex((count) => count !== counts[0]);
  if (odd >= 0 && !names.unequalCounts) {
    const problem = `has ${counts[odd]} inner simulations for scenario ${scenarios[odd].id} but ${counts[0]} for scenario ${scenarios[0].id}`;
    throw new InputError('inconsistent', 'results', `${problem}. If none is missing, set unequalCounts`);
  }
  const hasErrors = names.standardError !== undefined || counts.every((count) => count > 1);
  return deepFreeze({
    factors,
    inputs: scenarios.map(({ point }) => point),
    outputs: joined.map(({ mean }) => mean),
    ...(odd >= 0 && { weights: counts }),
    ...(hasErrors && { standardErrors: joined.map(({ error }) => error) }),
    ...(names.assets && { assets: joined.map(({ assets }) => assets) }),
  });
}
