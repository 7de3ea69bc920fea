// A template's cells while it is being filled: each is a number, or a gap that says why it is not.

export const TEMPLATE_CODES = [
  'S.02.01',
  'S.12.01',
  'S.22.01',
  'S.23.01',
  'S.25.01',
  'S.26.01',
  'S.26.03',
  'S.26.06',
  'S.28.01',
] as const;

/** The code of a template that `supervisoryTemplates` fills, such as `'S.23.01'`. */
export type TemplateCode = (typeof TEMPLATE_CODES)[number];

export interface Gap {
  readonly reason: string;
  /** False where the other cells add up without it. Otherwise whatever depends on it is unknown too. */
  readonly isUnknown: boolean;
}

export type Cell = number | Gap;
export type Row = Record<string, Cell>;
export type Sheet = Record<string, Row>;

/** Reads a cell that the user may give, and that other cells depend on. */
export type Ask = (row: string, column: string, otherwise: Cell) => Cell;

export function unknown(reason: string): Gap {
  return { reason, isUnknown: true };
}

export function leftOut(reason: string): Gap {
  return { reason, isUnknown: false };
}

export function within(place: string): Gap {
  return leftOut(`Not told apart, so any amount is in ${place}`);
}

/** A formula of some cells. One that is left out counts as nothing, as it does for the supervisor. */
export function derive(cells: readonly Cell[], formula: (...amounts: number[]) => number): Cell {
  const blocking = cells.find((cell) => typeof cell !== 'number' && cell.isUnknown);
  return blocking ?? formula(...cells.map((cell) => (typeof cell === 'number' ? cell : 0))) + 0;
}

export function total(...cells: Cell[]): Cell {
  return derive(cells, (...amounts) => amounts.reduce((sum, amount) => sum + amount, 0));
}

export function less(whole: Cell, ...parts: Cell[]): Cell {
  return derive([whole, total(...parts)], (first, second) => first - second);
}

export function codes(list: string): string[] {
  return list.split(' ');
}

/** The same cell under each of some codes. */
export function each(list: string, cell: Cell): Row {
  return Object.fromEntries(codes(list).map((code) => [code, cell]));
}

/** Cells by row, as the rows of one column. */
export function inColumn(column: string, cells: Row): Sheet {
  return Object.fromEntries(Object.entries(cells).map(([row, cell]) => [row, { [column]: cell }]));
}

export function joinSheets(...sheets: Sheet[]): Sheet {
  const joined: Sheet = {};
  for (const sheet of sheets) for (const row in sheet) joined[row] = { ...joined[row], ...sheet[row] };
  return joined;
}

/** A row that takes what the user does not give to the `others`, which are otherwise empty. */
export function withRemainder(ask: Ask, column: string, row: string, whole: Cell, others: string): Row {
  const parts = codes(others).map((other): [string, Cell] => [other, ask(other, column, within(row))]);
  return { ...Object.fromEntries(parts), [row]: less(whole, ...parts.map(([, cell]) => cell)) };
}
