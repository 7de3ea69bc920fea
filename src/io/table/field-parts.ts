// A field that is a list, or numbers by name, has a column for each part: "lapse rate 1", "mix bonds".
import { show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { nameKey } from './grid.js';
import { consecutive } from './named-columns.js';
import { HEADER, type NumberRules, type Table } from './table.js';

/** The words that all the columns start with, the columns of a list in order, or a column for each name. */
export type ColumnGroupSource = string | readonly string[] | Readonly<Record<string, string>> | null;

export interface Parts {
  /** Of each number. */
  readonly range: readonly [least: number, most: number];
  /** The first and the last year that a list may have. Without them, the parts go by name. */
  readonly years?: readonly [first: number, last: number];
  /** The names that there may be. Any by default. */
  readonly names?: readonly string[];
  /** Where names have a form: the proper spelling of one, or undefined for other text. */
  readonly nameOf?: (text: string) => string | undefined;
  /** Whether one number, under the field's bare name, may stand for the list. */
  readonly mayBeOne?: boolean;
}

export interface PartColumns {
  /** Undefined for the column of the one number. */
  readonly parts: readonly (string | undefined)[];
  readonly columns: readonly number[];
}

export function partNamesIn(source: ColumnGroupSource | undefined): readonly string[] {
  return typeof source === 'string' ? [source] : Object.values(source ?? {});
}

/** What follows one of the prefixes in a column's name, without a unit. "Mixed" does not start with the word "mix". */
function restOf(name: string, prefixes: ReadonlySet<string>): string | undefined {
  const text = name.replace(/\s*(?:\(%\)|\[%\]|%)$/, '');
  for (let end = Math.min(text.length, 80); end > 0; end--) {
    const isInWord = /^(?:\p{L}\p{Ll}|\p{Lu}\p{Lu})/u.test(text.slice(end - 1));
    if (isInWord || !/[\p{L}\p{N}]/u.test(text[end - 1]) || !prefixes.has(nameKey(text.slice(0, end)))) continue;
    const rest = text.slice(end).replace(/^[\s_.:/-]+/, '');
    return /^[([](.*)[)\]]$/.exec(rest)?.[1] ?? rest;
  }
}

function foundColumns(table: Table, key: string, prefixes: readonly string[], layout: Parts): PartColumns {
  const { years, names, mayBeOne, nameOf = String } = layout;
  const keys = new Set(prefixes.map(nameKey));
  const found = new Map<string | undefined, number>();
  for (const column of table.columns) {
    const rest = restOf(table.name(column), keys);
    if (rest === undefined) continue;
    if (rest === '' && !names && !mayBeOne) {
      const example = show(`${table.name(column)} ${years?.[0] ?? 'name'}`);
      const remedy = `Or name the columns with columns.${key}, where null leaves the field out`;
      table.fail(HEADER, column, `needs a ${years ? 'year' : 'name'} after it, as in ${example}. ${remedy}`);
    }
    const year = /^(?:(?:year|y|t)[ _]?)?0*(\d+)$/i.exec(rest)?.[1];
    const part = years ? year : names ? names.find((name) => nameKey(name) === nameKey(rest)) : nameOf(rest);
    if (part === undefined && !(mayBeOne && rest === '')) continue;
    if (found.has(part)) table.fail(HEADER, column, `repeats ${table.place(HEADER, found.get(part) as number)}`);
    found.set(part, column);
  }
  if (!years) return { parts: [...found.keys()], columns: [...found.values()] };
  const cells = [...found].flatMap(([part, column]) => (part ? { value: Number(part), row: HEADER, column } : []));
  const sorted = consecutive(table, cells, ...years);
  if (sorted.length > 0 && sorted[0].value !== years[0])
    table.expected(HEADER, sorted[0].column, `${key} to start at year ${years[0]}`, 'range');
  const parts = [...(found.has(undefined) ? [undefined] : []), ...sorted.map(({ value }) => String(value))];
  return { parts, columns: parts.map((part) => found.get(part) as number) };
}

/** `names` are those that the field goes by. */
export function partColumns(
  table: Table,
  key: string,
  names: readonly string[],
  layout: Parts,
  source: ColumnGroupSource | undefined,
): PartColumns {
  const option = `columns.${key}`;
  if (source === undefined) return foundColumns(table, key, names, layout);
  if (typeof source !== 'string') {
    const parts = Object.keys(source ?? {}).map((name) => {
      const part = layout.nameOf ? layout.nameOf(name) : name;
      if (part === undefined)
        throw new InputError('unknownKey', `${option}.${name}`, `is not a name that ${key} can have`);
      return part;
    });
    return { parts, columns: partNamesIn(source).map((name) => table.chosen(name, option)) };
  }
  const found = foundColumns(table, key, [source], layout);
  if (found.columns.length > 0) return found;
  if (layout.mayBeOne) return { parts: [undefined], columns: [table.chosen(source, option)] };
  return table.lacks(`that starts with ${show(source)}, which ${option} names`);
}

/** A list ends at its last filled cell, and an empty cell leaves a name out. */
export function partsReader(table: Table, { parts, columns }: PartColumns, layout: Parts, rules: NumberRules) {
  const [least, most] = layout.range;
  function numberAt(row: number, column: number): number {
    const value = table.number(row, column, rules);
    if (value >= least && value <= most) return value;
    const hint = rules.isAmount || value < least ? '' : `. For percentages, set ${rules.unitOption} to 'percent'`;
    return table.expected(row, column, `${least} to ${most}${hint}`, 'range');
  }
  const ones = parts[0] === undefined ? 1 : 0;
  return (row: number): unknown => {
    const isFilled = (column: number): boolean => table.cell(row, column) !== undefined;
    if (!layout.years) {
      const entries = columns.flatMap((column, at) => (isFilled(column) ? [[parts[at], numberAt(row, column)]] : []));
      return Object.freeze(Object.fromEntries(entries));
    }
    const listed = columns.slice(ones, Math.max(ones, columns.findLastIndex(isFilled) + 1));
    if (listed.length === 0) return numberAt(row, columns[0]);
    if (ones > 0 && isFilled(columns[0])) table.fail(row, columns[0], 'is given beside rates by year', 'inconsistent');
    return Object.freeze(listed.map((column) => numberAt(row, column)));
  };
}
