// What an auditor needs to follow a solvency position further than the board does.
import type { Estimate } from '../../core/estimate.js';
import type { Basis } from '../basis.js';
import type { Block } from '../brief.js';
import { type DisplayTable, writtenTable } from '../display-table.js';
import { lineRows } from '../kinds/funds.js';
import type { Money } from '../money.js';
import { treeTable } from '../tree-table.js';
import { fixed, formatPercentage, labelOf } from '../wording.js';
import { tierLimitsTable } from './own-funds.js';
import type { Position, Valued } from './position.js';

const both = ({ value, standardError }: Estimate, money: Money): string[] => [value, standardError].map(money.figure);

function provisionsTables({ funds }: Valued, money: Money): DisplayTable[] {
  const rows = lineRows(funds).map((row) => [
    `${row.fund}: ${labelOf([row.line]).toLowerCase()}`,
    ...[row.guaranteedBenefits, row.discretionaryBenefits, row.expenses].map((own) => money.figure(own?.value ?? 0)),
    money.figure(-(row.premiums?.value ?? 0)),
    ...[row.bestEstimate, row.riskMargin, row.recoverables].map((own) => money.figure(own?.value ?? 0)),
  ]);
  const header = [
    'Guaranteed',
    'Discretionary',
    'Expenses',
    'Premiums',
    'Best estimate',
    'Risk margin',
    'Recoverables',
  ];
  const note =
    'Guaranteed and discretionary benefits, expenses and premiums make the best estimate, but for rounding. It is gross of reinsurance.';
  const title = 'Technical provisions by fund and line of business';
  return rows.length > 0 ? [writtenTable(title, [money.unit, ...header], rows, { note })] : [];
}

function ringFencingTables({ ringFencing }: Valued, money: Money): DisplayTable[] {
  if (!ringFencing) return [];
  const rows = [
    ...ringFencing.funds.map(({ name, notionalScr, ownFunds, restriction }) => [
      String(name),
      ...[notionalScr, ownFunds, restriction].map(({ value }) => money.figure(value)),
    ]),
    ['Remaining part', money.figure(ringFencing.remainingScr.value), '', ''],
  ];
  const header = [money.unit, 'Notional SCR', 'Restricted own funds', 'Deducted from tier 1'];
  const note = 'Articles 81, 216 and 217. The notional SCRs make the SCR, but for rounding.';
  return [writtenTable('Ring-fenced funds', header, rows, { note })];
}

function lossesTable({ losses, symmetricAdjustment }: Valued, money: Money): DisplayTable {
  const rows = Object.entries(losses).flatMap(([shock, loss]) => {
    const label = labelOf([shock]) + (/^currency[A-Z]{3}$/.test(shock) ? ' down' : '');
    return loss ? [[label, ...both(loss.gross, money), ...both(loss.net, money)]] : [];
  });
  const header = [money.unit, 'Gross loss', 'Its standard error', 'Net loss', 'Its standard error'];
  const note = `A gain is negative, and counts as no charge. The symmetric adjustment of the equity shocks is ${formatPercentage(symmetricAdjustment)}.`;
  return writtenTable("Simulated losses under the standard formula's shocks", header, rows, { note });
}

function errorsTable({ balanceSheet: sheet, scr, mcr, leakage }: Valued, money: Money): DisplayTable {
  const figures = Object.entries({
    'Best estimate': sheet.bestEstimate,
    'Risk margin': sheet.riskMargin,
    'Excess of assets over liabilities': sheet.ownFunds,
    SCR: scr,
    MCR: mcr,
    Leakage: leakage,
  });
  const { value, standardError } = leakage;
  const share = `${fixed((100 * Math.abs(value)) / sheet.assets.value, 3)}% of the assets`;
  const errors =
    standardError > 0 ? `, and ${fixed(Math.abs(value) / standardError, 1)} standard errors from zero` : '';
  const note = `Leakage is the assets less the present value of all cash flows, which should be nil within two or three standard errors. Here it is ${share}${errors}.`;
  const rows = figures.map(([label, figure]) => [label, ...both(figure, money)]);
  return writtenTable('Sampling errors and the leakage test', [money.unit, 'Value', 'Standard error'], rows, { note });
}

export function workings(position: Position, { money }: Basis): Block[] {
  const { valued } = position;
  return [
    ...(valued ? [errorsTable(valued, money), ...provisionsTables(valued, money)] : []),
    tierLimitsTable(position, money),
    treeTable('The SCR by step and article', position.scr, money),
    ...(valued ? [lossesTable(valued, money), ...ringFencingTables(valued, money)] : []),
    treeTable('The MCR by step and article', position.mcr, money),
  ];
}
