// S.12.01, the life technical provisions, and each line's totals for the balance sheet.
import { totalOf } from '../../../alm/door.js';
import { LINES_OF_BUSINESS, type LineOfBusiness } from '../../../core/lines-of-business.js';
import type { LineProvisions } from '../../standard/fund-results.js';
import type { SolvencyFigures } from '../../standard/solvency-figures.js';
import { type Ask, type Cell, codes, each, leftOut, less, type Row, type Sheet, total, unknown } from './cells.js';
import { NO_VALUATION, type Source } from './source.js';

/** `transitional` is the line's share of the deduction, as a negative amount. */
type LineFigure = keyof LineProvisions | 'transitional';

export function lineFigure(figures: SolvencyFigures | undefined, line: LineOfBusiness, name: LineFigure): Cell {
  if (!figures?.funds) return NO_VALUATION;
  const { funds, balanceSheet } = figures;
  const sumOf = (own: LineOfBusiness, figure: keyof LineProvisions): number =>
    totalOf(funds, ({ lines }) => lines[own]?.[figure].value ?? 0);
  if (name !== 'transitional') return sumOf(line, name);
  const sizeOf = (own: LineOfBusiness): number => Math.abs(sumOf(own, 'bestEstimate'));
  return 0 - ((balanceSheet.transitional?.value ?? 0) * sizeOf(line)) / (totalOf(LINES_OF_BUSINESS, sizeOf) || 1);
}

/** A line's column, and then those of its contracts without and with options or guarantees. */
export const LINE_COLUMNS = {
  withProfit: ['C0020'],
  unitLinked: ['C0030', 'C0040', 'C0050'],
  otherLife: ['C0060', 'C0070', 'C0080'],
  health: ['C0160', 'C0170', 'C0180'],
} as const;

/** The rows that tell those two kinds of contract apart. */
export const SPLIT_ROWS = ['R0030', 'R0080', 'R0090', 'R0120', 'R0330'];

type LifeLine = keyof typeof LINE_COLUMNS;

function lineRows({ valuation }: Source, line: LifeLine): Row {
  const figure = (name: LineFigure): Cell => lineFigure(valuation, line, name);
  const basic = valuation?.withoutVolatilityAdjustment;
  const provisions = total(figure('bestEstimate'), figure('riskMargin'), figure('transitional'));
  return {
    ...each('R0010 R0020 R0110 R0130 R0280', valuation ? 0 : NO_VALUATION),
    R0030: figure('bestEstimate'),
    R0080: figure('recoverables'),
    R0090: less(figure('bestEstimate'), figure('recoverables')),
    R0100: figure('riskMargin'),
    R0120: figure('transitional'),
    R0200: provisions,
    R0210: less(provisions, figure('recoverables')),
    ...each('R0220 R0300', unknown('The valuation does not keep surrender options or values apart')),
    R0240: figure('guaranteedBenefits'),
    R0250: figure('discretionaryBenefits'),
    R0260: figure('expenses'),
    R0270: figure('premiums'),
    R0330: valuation && !basic ? 0 : figure('bestEstimate'),
    R0340: total(
      ...(['bestEstimate', 'riskMargin'] as const).map((name) => lineFigure(basic ?? valuation, line, name)),
    ),
  };
}

export function lifeProvisions(source: Source, ask: Ask): Sheet {
  const sheet: Sheet = {};
  const put = (row: string, cells: Row): void => {
    sheet[row] = { ...sheet[row], ...cells };
  };
  for (const [line, [column, plain, guaranteed]] of Object.entries(LINE_COLUMNS) as [LifeLine, readonly string[]][]) {
    const rows = lineRows(source, line);
    const none = leftOut('Not told apart, so any amount is among the contracts with options or guarantees');
    const [gross, ceded] = codes('R0030 R0080').map((row) => (plain ? ask(row, plain, none) : none));
    const without: Row = {
      R0030: gross,
      R0080: ceded,
      R0090: gross === none && ceded === none ? none : less(gross, ceded),
      R0120: none,
      R0330: rows.R0330 === 0 ? none : gross,
    };
    for (const [row, cell] of Object.entries(rows)) {
      const isSplit = plain && SPLIT_ROWS.includes(row);
      put(row, isSplit ? { [plain]: without[row], [guaranteed]: less(cell, without[row]) } : { [column]: cell });
      const sum = line === 'health' ? 'C0210' : 'C0150';
      put(row, { [sum]: total(sheet[row][sum] ?? 0, cell) });
    }
  }
  const others = leftOut(
    'Annuities from non-life contracts and accepted reinsurance are not told from direct business',
  );
  for (const row in sheet) put(row, each('C0090 C0100 C0190 C0200', others));
  return sheet;
}
