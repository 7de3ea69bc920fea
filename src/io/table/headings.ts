// What each column is called, in a header of any number of rows, and which columns a name means.
import { columnOf, filled, letterOf, type Row, written } from '../formats/cells.js';
import { plain } from '../formats/exact-text.js';
import { type Grid, isFigure, isLetter, nameKey } from './grid.js';
import { isYearsUnder } from './header-rows.js';
import type { Layout } from './layout.js';

export interface Heading {
  /** From the row of names, or else from the nearest other row of the header, or else the column's letter. */
  readonly name: string;
  readonly isNamed: boolean;
  /** Whether its name spans the next column too, or is the one before's. */
  readonly isGroup: boolean;
  /** The keys of `name`, and of the labels under it. */
  readonly key: string;
  readonly labelKeys: readonly string[];
  readonly labels: readonly string[];
  /** The key in each row of the header from the top. One that is not its own spans it from the left. */
  readonly levels: readonly { readonly key: string; readonly isOwn: boolean }[];
}

/** A title stands in the first column alone, and a row with figures states facts. Neither names columns. */
function namesColumns(row: Row): boolean {
  return filled(row) > (row[0] === undefined ? 0 : 1) && !row.some(isFigure);
}

/** The row of names. A year names its column better than the word above it that spans all years. */
export function namesRow({ header, below: [first] }: Layout): Row {
  if (!first || !isYearsUnder(header, first)) return header;
  return Array.from({ length: Math.max(header.length, first.length) }, (_, column) => first[column] ?? header[column]);
}

export function headingsOf(layout: Layout, { exact }: Grid, width: number): Heading[] {
  const { header, above, below } = layout;
  const names = namesRow(layout);
  const textOf = (row: Row, column: number): string => exact.get(row)?.get(column) ?? plain(written(row[column]));
  const upper = above.filter(namesColumns);
  const lower = below.filter((row) => row[0] === undefined || filled(row) > 1 || header[0] !== undefined);
  const adjacent = above.slice(above.findLastIndex((row) => !namesColumns(row)) + 1).reverse();
  const rows = [...upper, header, ...lower];
  const spanning = rows.map(() => '');
  return Array.from({ length: width }, (_, column) => {
    let startsGroup = false;
    const levels = rows.map((row, level) => {
      const key = nameKey(textOf(row, column));
      // A group ends where one above it does.
      if (key || startsGroup) spanning[level] = key;
      startsGroup ||= key !== '' && level < rows.length - 1 && nameKey(textOf(row, column - 1)) !== key;
      return { key: spanning[level], isOwn: key !== '' };
    });
    const labels = lower.map((row) => textOf(row, column)).filter(Boolean);
    const named = textOf(names, column) || labels[0] || adjacent.map((row) => textOf(row, column)).find(Boolean);
    const name = named ?? letterOf(column);
    const spansNext = column + 1 < width && ['', name].includes(textOf(names, column + 1));
    const isGroup = spansNext || !textOf(names, column) || textOf(names, column - 1) === name;
    return {
      name,
      isNamed: named !== undefined,
      isGroup,
      key: nameKey(name),
      labels,
      labelKeys: labels.map(nameKey),
      levels,
    };
  });
}

/** Whether a key is made of some of a column's levels from the top down, ending in one of its own. */
function spells(key: string, levels: Heading['levels']): boolean {
  let rests = new Set([key]);
  for (const level of levels) {
    if (level.isOwn && rests.has(level.key)) return true;
    const shorter = [...rests].filter((rest) => rest.startsWith(level.key)).map((rest) => rest.slice(level.key.length));
    rests = new Set([...rests, ...shorter]);
  }
  return false;
}

type Test = (heading: Heading, column: number) => boolean;

/** The tests of a column that a reader knows by these names, the surest first. */
export function knownAs(names: readonly string[], mayUseLabels: (heading: Heading) => boolean): Test[] {
  const keys = names.map(nameKey);
  return [
    ({ key }) => key === keys[0],
    ({ key }) => keys.includes(key),
    (heading) => mayUseLabels(heading) && heading.labelKeys.some((key) => keys.includes(key)),
  ];
}

/** The tests of a column that the user names: by its name, its letter, or its names in several rows. */
export function chosenAs(name: string): Test[] {
  const wanted = nameKey(name);
  return [
    (heading) => heading.name === name,
    ({ key }) => key === wanted,
    (_, column) => isLetter(name) && column === columnOf(name),
    ({ levels }) => wanted !== '' && spells(wanted, levels),
  ];
}
