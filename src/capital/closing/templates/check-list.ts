// The supervisor's arithmetic checks. Their factors are the law's, whatever rules the calculation had.
import { SOLVENCY_ONLY } from './balance-sheet.js';
import { codes, type Sheet, type TemplateCode } from './cells.js';
import { GUARANTEE_ROWS } from './long-term-guarantees.js';
import { LINE_COLUMNS, SPLIT_ROWS } from './provisions.js';
import type { Check, Reader } from './run-checks.js';

const { max, min } = Math;

function formula(cell: string, text: string, expected: Check['expected'], rule?: string): Check {
  return { cell, rule, text: `= ${text}`, expected };
}

/** A sum such as `'R0500 - R0900'` or `'0.45 * R0310'`. */
function sum(cell: string, text: string, rule?: string): Check {
  const terms = text.replaceAll(' - ', ' + -1 * ').split(' + ');
  const product = (term: string, read: Reader): number =>
    term.split(' * ').reduce((result, part) => result * (Number(part) || read(part)), 1);
  return formula(cell, text, (read) => terms.reduce((result, term) => result + product(term, read), 0), rule);
}

/** Each line is a row, an equals sign and a sum. */
function sums(template: TemplateCode, columns: string, lines: readonly string[], rule?: string): Check[] {
  return codes(columns).flatMap((column) =>
    lines.map((line) => sum(`${template} ${line.slice(0, 5)} ${column}`, line.slice(8), rule)),
  );
}

const added = (list: string): string => codes(list).join(' + ');

function notNegative(cell: string): Check {
  return { cell, text: 'is at least 0', expected: () => 0, relation: 'atLeast' };
}

function balanceSheetChecks(sheet: Sheet): Check[] {
  const lines = [
    `R0070 = ${added('R0080 R0090 R0100 R0130 R0180 R0190 R0200 R0210')}`,
    'R0100 = R0110 + R0120',
    `R0130 = ${added('R0140 R0150 R0160 R0170')}`,
    'R0270 = R0280 + R0310 + R0340',
    'R0310 = R0320 + R0330',
    `R0500 = ${added('R0030 R0040 R0050 R0060 R0070 R0220 R0230 R0270 R0350 R0360 R0370 R0380 R0390 R0400 R0410 R0420')}`,
    'R0600 = R0610 + R0650',
    'R0610 = R0620 + R0630 + R0640',
    'R0650 = R0660 + R0670 + R0680',
    'R0690 = R0700 + R0710 + R0720',
    'R0850 = R0860 + R0870',
    `R0900 = ${added('R0510 R0600 R0690 R0740 R0750 R0760 R0770 R0780 R0790 R0800 R0810 R0820 R0830 R0840 R0850 R0880')}`,
    'R1000 = R0500 - R0900',
  ];
  const hasStatutory = typeof sheet.R0500.C0020 === 'number';
  const statutory = lines.filter((line) => hasStatutory && !SOLVENCY_ONLY.some((row) => line.includes(row)));
  const margin = (row: string, estimate: string): Check => ({
    cell: `S.02.01 ${row} C0010`,
    rule: 'BV711-712',
    text: `is above 0 where ${estimate} is not 0`,
    expected: (read) => (read(estimate) === 0 ? undefined : 0),
    relation: 'above',
  });
  return [
    ...sums('S.02.01', 'C0010', lines, 'BV313-330'),
    ...sums('S.02.01', 'C0020', statutory, 'BV313-330'),
    margin('R0680', 'R0670'),
    margin('R0720', 'R0710'),
    { cell: 'S.02.01 R0410 C0010', rule: 'BV716', text: 'is above 0', expected: () => 0, relation: 'above' },
    // These take what the other rows leave, so they alone show that too much was given.
    ...codes('R0100 R0110 R0150 R0420 R0880').map((row) => notNegative(`S.02.01 ${row} C0010`)),
  ];
}

function provisionChecks(sheet: Sheet): Check[] {
  const { withProfit, unitLinked, otherLife, health } = LINE_COLUMNS;
  /** The cells that make up some rows of some lines. */
  const cells = (rows: string, lines: readonly (readonly string[])[], prefix = ''): string[] =>
    lines.flatMap(([column, ...parts]) =>
      codes(rows).flatMap((row) =>
        (parts.length > 0 && SPLIT_ROWS.includes(row) ? parts : [column]).map((own) => `${prefix}${row} ${own}`),
      ),
    );
  const byLine = [withProfit, unitLinked, otherLife, health].flatMap((line) => {
    const [of, [column]] = [(rows: string, sign = ' + ') => cells(rows, [line]).join(sign), line];
    return [
      sum(`S.12.01 R0200 ${column}`, of('R0010 R0030 R0100 R0110 R0120 R0130'), 'BV250'),
      sum(`S.12.01 R0210 ${column}`, `R0200 - ${of('R0020 R0080', ' - ')}`),
      sum(`S.12.01 R0240 ${column}`, `${of('R0030')} - R0250 - R0260 + R0270 + R0280`),
      ...cells('R0090', [line], 'S.12.01 ').map((cell) => sum(cell, 'R0030 - R0080')),
    ];
  });
  const totals = Object.keys(sheet)
    .filter((row) => !['R0220', 'R0300'].includes(row) || typeof sheet[row].C0150 === 'number')
    .flatMap((row) => {
      const [life, accepted] = [
        [withProfit, unitLinked, otherLife, ['C0090'], ['C0100']],
        [['C0190'], ['C0200']],
      ];
      return [
        sum(`S.12.01 ${row} C0150`, cells(row, life).join(' + '), 'BV242, BV244'),
        sum(`S.12.01 ${row} C0210`, cells(row, [health, ...accepted]).join(' + '), 'BV242, BV244'),
      ];
    });
  const ties = (
    [
      ['R0650 R0660 R0670 R0680 R0330', [withProfit, otherLife]],
      ['R0690 R0700 R0710 R0720 R0340', [unitLinked]],
      ['R0610 R0620 R0630 R0640 R0320', [health]],
    ] as const
  ).flatMap(([rows, lines]) =>
    ['R0200', 'R0010 R0110', 'R0030 R0120', 'R0100 R0130', 'R0020 R0080'].map((own, at) =>
      sum(`S.02.01 ${codes(rows)[at]} C0010`, cells(own, lines, 'S.12.01 ').join(' + '), 'BV379-391'),
    ),
  );
  return [...byLine, ...totals, ...ties];
}

function guaranteeChecks(): Check[] {
  const impacts = codes(GUARANTEE_ROWS).flatMap((row) => [
    sum(`S.22.01 ${row} C0030`, 'C0020 - C0010'),
    sum(`S.22.01 ${row} C0050`, 'C0040 - C0020'),
    sum(`S.22.01 ${row} C0070`, 'C0060 - C0040', 'BV852'),
    sum(`S.22.01 ${row} C0090`, 'C0080 - C0060'),
    sum(`S.22.01 ${row} C0100`, added('C0030 C0050 C0070 C0090')),
  ]);
  return [
    ...impacts,
    sum('S.22.01 R0010 C0010', 'S.02.01 R0510 + S.02.01 R0600 + S.02.01 R0690', 'BV719'),
    sum('S.22.01 R0020 C0010', 'S.23.01 R0290', 'BV849'),
    ...sums('S.22.01', 'C0010', [
      'R0030 = S.02.01 R1000',
      'R0040 = S.23.01 R0740 C0060',
      'R0050 = S.23.01 R0540',
      'R0090 = S.25.01 R0220 C0100',
      'R0100 = S.23.01 R0550',
      'R0110 = S.28.01 R0400 C0070',
    ]),
    ...sums('S.22.01', 'C0010 C0020 C0040 C0060 C0080', ['R0050 = R0060 + R0070 + R0080']),
  ];
}

function ownFundsChecks(sheet: Sheet): Check[] {
  const totals = Object.entries(sheet).flatMap(([row, { C0010, ...tiers }]) =>
    C0010 !== undefined && Object.keys(tiers).length > 0
      ? sum(`S.23.01 ${row} C0010`, Object.keys(tiers).join(' + '))
      : [],
  );
  const eligible = (cell: string, text: string, expected: Check['expected']): Check =>
    formula(`S.23.01 ${cell}`, text, expected, 'BV542-546');
  const limits = (
    [
      ['R0540', 'R0500', 0.5, 'R0580'],
      ['R0550', 'R0510', 0.2, 'R0600'],
    ] as const
  ).flatMap(([row, available, share, requirement]) => [
    sum(`S.23.01 ${row} C0020`, available, 'BV542-546'),
    eligible(`${row} C0030`, `max(0, min(0.25 * C0020, ${available}))`, (read) =>
      max(0, min(0.25 * read('C0020'), read(available))),
    ),
    eligible(
      `${row} C0040`,
      `min(${share} * ${requirement} C0010, ${available} + ${available} C0030 - C0030)`,
      (read) => min(share * read(`${requirement} C0010`), read(available) + read(`${available} C0030`) - read('C0030')),
    ),
  ]);
  const items = 'R0010 R0030 R0040 R0050 R0070 R0090 R0110 R0160 R0180';
  return [
    ...totals,
    ...limits,
    eligible('R0540 C0050', 'min(0.5 * R0580 C0010 - C0040, 0.15 * R0580 C0010, R0500)', (read) =>
      min(0.5 * read('R0580 C0010') - read('C0040'), 0.15 * read('R0580 C0010'), read('R0500')),
    ),
    sum('S.23.01 R0760 C0060', 'R0700 - R0710 - R0720 - R0730 - R0740', 'BV551'),
    sum('S.23.01 R0140 C0010', 'S.02.01 R0870', 'BV139'),
    ...sums('S.23.01', 'C0010', [
      'R0130 = R0760 C0060',
      'R0160 = S.02.01 R0040',
      `R0290 = ${added(items)} + R0130 + R0140 - R0220 - R0230`,
      'R0500 = R0290 + R0400',
      'R0510 = R0290 - R0290 C0050',
      'R0580 = S.25.01 R0220 C0100',
      'R0600 = S.28.01 R0400 C0070',
    ]),
    ...sums('S.23.01', 'C0060', [
      'R0700 = S.02.01 R1000 C0010',
      'R0710 = S.02.01 R0390 C0010',
      `R0730 = ${codes(items).join(' C0010 + ')} C0010`,
    ]),
    formula('S.23.01 R0620 C0010', 'R0540 / R0580', (read) => read('R0540') / read('R0580')),
    formula('S.23.01 R0640 C0010', 'R0550 / R0600', (read) => read('R0550') / read('R0600')),
  ];
}

function requirementChecks(sheet: Sheet): Check[] {
  const basic = [`R0100 = ${added('R0010 R0020 R0030 R0040 R0050 R0060 R0070')}`];
  return [
    ...sums('S.25.01', 'C0030 C0040 C0110', basic),
    ...sums('S.25.01', 'C0030', ['R0010 = S.26.01 R0800 C0060', 'R0030 = S.26.03 R0900 C0060']),
    ...sums('S.25.01', 'C0040', ['R0010 = S.26.01 R0800 C0080', 'R0030 = S.26.03 R0900 C0080']),
    ...sums('S.25.01', 'C0100', [
      'R0130 = S.26.06 R0340 C0020',
      'R0150 = R0640 C0130',
      `R0200 = R0100 C0040 + ${added('R0120 R0130 R0140 R0150 R0160')}`,
      'R0220 = R0200 + R0210',
      ...(typeof sheet.R0410.C0100 === 'number' ? ['R0200 = R0410 + R0420 + R0430 - R0440'] : []),
    ]),
    formula('S.25.01 R0140 C0100', '-max(0, min(R0100 C0040 - R0100 C0030, R0460))', (read) => {
      return -max(0, min(read('R0100 C0040') - read('R0100 C0030'), read('R0460')));
    }),
    sum('S.25.01 R0640 C0130', added('R0650 R0660 R0670 R0680'), 'BV1051'),
  ];
}

function moduleChecks(template: TemplateCode, sheet: Sheet, worst: string, lines: readonly string[]): Check[] {
  const shocks = Object.keys(sheet)
    .filter((row) => 'C0050' in sheet[row])
    .flatMap((row) =>
      [codes('C0060 C0050'), codes('C0080 C0070')].map(([charge, owed]) =>
        formula(
          `${template} ${row} ${charge}`,
          `max(0, (C0020 - C0030) - (C0040 - ${owed}))`,
          (read) => max(0, read('C0020') - read('C0030') - (read('C0040') - read(owed))),
          'BV574-575, BV584-599',
        ),
      ),
    );
  const [row, ...rivals] = codes(worst);
  const largest = formula(`${template} ${row} C0060`, `max(${rivals.join(', ')})`, (read) => max(...rivals.map(read)));
  return [...shocks, largest, ...sums(template, 'C0060 C0080', lines)];
}

function operationalChecks(): Check[] {
  const cell = (row: string): string => `S.26.06 ${row} C0020`;
  const grown = (now: number, before: number): number => now + max(0, now - 1.2 * before);
  return [
    formula(
      cell('R0130'),
      '0.0045 * max(0, R0100) + 0.03 * max(0, R0120)',
      (read) => 0.0045 * max(0, read('R0100')) + 0.03 * max(0, read('R0120')),
      'BV650',
    ),
    formula(
      cell('R0260'),
      '0.04 * (R0200 + max(0, R0200 - 1.2 * R0230)) + 0.03 * (R0220 + max(0, R0220 - 1.2 * R0250))',
      (read) => 0.04 * grown(read('R0200'), read('R0230')) + 0.03 * grown(read('R0220'), read('R0250')),
      'BV652',
    ),
    formula(cell('R0300'), 'max(R0130, R0260)', (read) => max(read('R0130'), read('R0260'))),
    formula(cell('R0320'), 'min(R0300, R0310)', (read) => min(read('R0300'), read('R0310'))),
    ...sums('S.26.06', 'C0020', ['R0310 = 0.3 * S.25.01 R0100 C0040', 'R0340 = R0320 + 0.25 * R0330']),
  ];
}

function minimumChecks(): Check[] {
  return [
    sum(
      'S.28.01 R0200 C0040',
      '0.037 * R0210 C0050 - 0.052 * R0220 C0050 + 0.007 * R0230 C0050 + 0.021 * R0240 C0050 + 0.0007 * R0250 C0060',
    ),
    ...codes('R0210 R0220 R0230 R0240').map((row) => notNegative(`S.28.01 ${row} C0050`)),
    ...sums('S.28.01', 'C0070', [
      'R0300 = R0010 C0010 + R0200 C0040',
      'R0310 = S.25.01 R0220 C0100',
      'R0320 = 0.45 * R0310',
      'R0330 = 0.25 * R0310',
    ]),
    formula('S.28.01 R0340 C0070', 'min(max(R0300, R0330), R0320)', (read) =>
      min(max(read('R0300'), read('R0330')), read('R0320')),
    ),
    formula('S.28.01 R0400 C0070', 'max(R0340, R0350)', (read) => max(read('R0340'), read('R0350'))),
  ];
}

export function checksOf(sheets: Readonly<Record<TemplateCode, Sheet>>): Check[] {
  return [
    ...balanceSheetChecks(sheets['S.02.01']),
    ...provisionChecks(sheets['S.12.01']),
    ...guaranteeChecks(),
    ...ownFundsChecks(sheets['S.23.01']),
    ...requirementChecks(sheets['S.25.01']),
    ...moduleChecks('S.26.01', sheets['S.26.01'], 'R0100 R0110 R0120', [
      'R0400 = R0410 + R0420 + R0450',
      'R0600 = R0610 + R0620',
      `R0800 = ${added('R0100 R0200 R0300 R0400 R0500 R0600 R0700')}`,
    ]),
    ...moduleChecks('S.26.03', sheets['S.26.03'], 'R0400 R0410 R0420 R0430', [
      `R0900 = ${added('R0100 R0200 R0300 R0400 R0500 R0600 R0700 R0800')}`,
    ]),
    ...operationalChecks(),
    ...minimumChecks(),
  ];
}
