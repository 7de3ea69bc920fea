// The supervisor's templates as a table each, and the two figures that are reported with them.
import type { FuturePremiumProfit } from '../../capital/closing/future-premium-profit.js';
import { TEMPLATE_CODES, type TemplateCode } from '../../capital/closing/templates/cells.js';
import type { SupervisoryTemplates } from '../../capital/closing/templates/supervisory-templates.js';
import type { TimeValueOfGuarantees } from '../../capital/closing/time-value.js';
import type { Estimate } from '../../core/estimate.js';
import { amountHeadline } from '../brief.js';
import type { Drawing } from '../charts/drawing.js';
import { changeBars } from '../charts/series.js';
import { waterfall } from '../charts/waterfalls.js';
import type { Table } from '../tabulate.js';
import { inWords } from '../wording.js';
import type { Presentation } from './shapes.js';
import { templatesBrief } from './template-brief.js';
import { templateLabels } from './template-labels.js';

export const SHEETS = TEMPLATE_CODES.join(' ');

function listTable(name: string, columns: readonly string[], rows: Table['rows']): Table {
  return { path: [name], layout: 'list', columns: columns.map((column) => [column]), rows };
}

function templateTable(result: SupervisoryTemplates, template: TemplateCode): Table {
  const labels = templateLabels(template);
  const columns = [...labels.keys()].filter((code) => code.startsWith('C'));
  const rows = Object.entries(result[template]).map(([row, cells]) => [
    row,
    labels.get(row),
    ...columns.map((column) => cells[column]),
  ]);
  return listTable(template, ['row', 'item', ...columns], rows);
}

/** A line for each template and reason, with the rows that lack the same columns together. */
function emptyTable({ emptyCells }: SupervisoryTemplates): Table {
  const joined = (items: readonly (readonly string[])[], at: number): string[][] => {
    const merged = new Map<string, string[]>();
    for (const item of items) {
      const key = String(item.toSpliced(at, 1));
      const earlier = merged.get(key);
      merged.set(key, earlier ? item.with(at, `${earlier[at]} ${item[at]}`) : [...item]);
    }
    return [...merged.values()];
  };
  const cells = emptyCells.map(({ template, row, column, reason }) => [template, row, column, reason]);
  const rows = joined(joined(cells, 2), 1).map(([template, own, columns, reason]) => [
    template,
    columns,
    `${own}: ${reason}`,
  ]);
  return listTable('emptyCells', ['template', 'columns', 'rows'], rows);
}

/** Each of `rows` adds to the last total, but for the `totals`. One that starts with a minus sign takes away. */
function rowWaterfall(result: SupervisoryTemplates, template: TemplateCode, rows: string, totals: string) {
  const labels = templateLabels(template);
  return rows.split(' ').flatMap((signed) => {
    const row = signed.replace('-', '');
    const cells = result[template][row] ?? {};
    const amount = cells.C0010 ?? cells.C0040 ?? cells.C0060 ?? cells.C0100;
    if (amount === undefined) return [];
    return {
      label: `${row} ${labels.get(row)}`,
      amount: signed === row ? amount : -amount,
      isTotal: totals.includes(row),
    };
  });
}

function templateCharts(result: SupervisoryTemplates): Drawing[] {
  const rows = 'R0010 R0020 R0030 R0040 R0050 R0060 R0070 R0100 R0130 R0140 R0120 R0150 R0210 R0220';
  const scr = rowWaterfall(result, 'S.25.01', rows, 'R0100 R0220');
  const own = rowWaterfall(
    result,
    'S.23.01',
    'R0700 -R0720 -R0740 R0140 R0290 R0400 R0500 R0540',
    'R0700 R0290 R0500 R0540',
  );
  return [
    waterfall('waterfall', 'S.25.01: the SCR, step by step', 'Risks are gross of the loss that benefits absorb.', scr),
    waterfall(
      'own-funds',
      'S.23.01: own funds, step by step',
      'The last total is after the limits on tiers.',
      own,
      true,
    ),
  ];
}

export function supervisoryTemplates(result: SupervisoryTemplates): Presentation {
  const columns = TEMPLATE_CODES.flatMap((template) =>
    [...templateLabels(template)].flatMap(([code, label]) => (code.startsWith('C') ? [[template, code, label]] : [])),
  );
  const { passed, failures, notRun } = result.checks;
  const lists = [
    listTable(
      'failedChecks',
      ['reported', 'expected', 'rule', 'check'],
      failures.map(({ reported, expected, rule, check }) => [reported, expected, rule, check]),
    ),
    listTable(
      'checksNotRun',
      ['needs', 'rule', 'check'],
      notRun.map(({ needs, rule, check }) => [needs, rule, check]),
    ),
  ];
  return {
    title: 'Supervisory templates',
    method: [
      "Cells are the calculation's figures at their estimates' values, with no errors. The checks read the cells alone. An empty cell whose amount is in another counts as nothing, and a check that needs any other empty cell is not run.",
    ],
    size: result['S.23.01'].R0580?.C0010 ?? 1,
    brief: (basis) => templatesBrief(result, basis),
    tables: [
      ...TEMPLATE_CODES.map((template) => templateTable(result, template)),
      listTable('checks', ['passed', 'failed', 'notRun'], [[passed, failures.length, notRun.length]]),
      ...lists.filter(({ rows }) => rows.length > 0),
      emptyTable(result),
      listTable('columns', ['template', 'column', 'meaning'], columns),
    ],
    charts: () => templateCharts(result),
  };
}

function barChart(name: string, title: string, bars: readonly { label: string; change: Estimate }[]): Drawing[] {
  const description = 'Each with its 95% interval.';
  return bars.length > 0 ? [{ ...changeBars(bars, title, 'Present value'), name, description }] : [];
}

export function timeValue({ timeValue: whole, funds }: TimeValueOfGuarantees): Presentation {
  const byLine = funds.flatMap(({ name, lines }) =>
    Object.entries(lines).map(([line, figures]) => ({ fund: name, line, ...figures })),
  );
  const bars = byLine.map(({ fund, line, timeValue }) => ({ label: `${fund}: ${inWords(line)}`, change: timeValue }));
  return {
    title: 'Time value of options and guarantees',
    method: [
      'The best estimate less the certainty equivalent, which is its value in the same market with no volatility.',
    ],
    size: Math.max(...[whole, ...bars.map(({ change }) => change)].map(({ value }) => Math.abs(value))),
    amounts: /\.(timeValue|certaintyEquivalent|costToShareholders)$/,
    brief: (basis) => ({ headlines: [amountHeadline('Time value of options and guarantees', whole, basis)] }),
    digest: { byLine },
    main: /^byLine$/,
    charts: () => barChart('time-value', 'Time value by fund and line of business', bars),
  };
}

export function futurePremiumProfit({ profit, groups }: FuturePremiumProfit): Presentation {
  const bars = groups.map((group) => ({ label: group.name, change: group.profit }));
  const title = 'Expected profit in future premiums';
  return {
    title,
    method: [
      "Each group's policies are made paid-up by themselves, on the same paths. Its profit is the rise in the best estimate, and the total leaves out the groups that make a loss.",
    ],
    size: Math.max(profit.value, ...bars.map(({ change }) => Math.abs(change.value))),
    amounts: /\.(profit|\w+BestEstimate)$/,
    brief: (basis) => ({ headlines: [amountHeadline(title, profit, basis)] }),
    charts: () => barChart('future-premiums', 'Profit in future premiums by group', bars),
  };
}
