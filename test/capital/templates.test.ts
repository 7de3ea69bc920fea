// The supervisor's templates: its checks on a whole insurer, a published filing, and cells that are empty or given.
import { join } from 'node:path';
import readXlsx from 'read-excel-file/node';
import * as kit from 'solvency-kit';
import { resultTables } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { wholeInsurer } from '../../examples/support/whole-insurer.js';
import { checkTemplateOptions } from '../../src/capital/closing/templates/supervisory-templates.js';
import { command, savedInputs, studyFolder } from '../cli/support.js';
import { expectInputError, expectNear } from '../support/assertions.js';

const { supervisoryTemplates, eu2026Rules } = kit;
const CODES = ['S.02.01', 'S.12.01', 'S.22.01', 'S.23.01', 'S.25.01', 'S.26.01', 'S.26.03', 'S.26.06', 'S.28.01'];
const accounts = (capital) => ({ 'S.02.01': { R0120: { C0010: 0 } }, 'S.23.01': { R0010: { C0010: capital } } });
const calculate = (inputs) =>
  kit.standardFormulaScr({ rules: eu2026Rules, symmetricAdjustment: 0, ...inputs }, { paths: 2, sampling: 'plain' });
const withAdjustmentAndWithout = ({ withoutVolatilityAdjustment: basic, ...rest }) => [
  { ...rest, withoutVolatilityAdjustment: basic },
  { ...rest, ...basic },
];

function expectAllChecks(result, capital) {
  const templates = supervisoryTemplates(result, { cells: accounts(capital) });
  expect(templates.checks).toMatchObject({ failures: [], notRun: [] });
  expect(templates.checks.passed).toBeGreaterThan(250);
  return templates;
}

test('every check holds on the whole insurer, with and without ring-fencing and the volatility adjustment', async () => {
  const inputs = wholeInsurer({ points: 12, lines: 10, horizon: 25 });
  const open = kit.combinedFunds({ funds: inputs.fund.funds.map(({ name, fund }) => ({ name, fund })) });
  for (const fund of [inputs.fund, open]) {
    const result = await calculate({ ...inputs, fund });
    const [adjusted, basic] = withAdjustmentAndWithout(result).map((own) => expectAllChecks(own, 2e8));
    // The check that comes before a run knows every cell.
    const cells = structuredClone(Object.fromEntries(CODES.map((code) => [code, adjusted[code]])));
    for (const { template, row, column } of adjusted.emptyCells) cells[template][row][column] = 0;
    expect(() => checkTemplateOptions({ cells })).not.toThrow();
    expect(adjusted['S.25.01'].R0220.C0100).toBe(result.scr.value);
    expectNear(adjusted['S.25.01'].R0120.C0100, result.ringFencing?.adjustment.value ?? 0, 1e-3);
    expect(adjusted['S.22.01'].R0090.C0060).toBe(basic['S.25.01'].R0220.C0100);
    expect(adjusted['S.22.01'].R0010.C0070).toBeGreaterThan(0);
    expect(basic['S.22.01'].R0010.C0070).toBe(0);
    expect(adjusted['S.02.01'].R0790.C0010).toBe(-result.assetsByClass.derivativeLiabilities);
    expect(adjusted['S.02.01'].R0790.C0010).toBeGreaterThan(0);
    expect(adjusted['S.02.01'].R0880.C0010).toBe(5e7);
    expectNear(adjusted['S.26.06'].R0110.C0020, adjusted['S.02.01'].R0710.C0010, 1e-3);
  }
});

// From its report on 2025, in thousands of euros. It publishes no net charges, so the benefits that cap absorption stand in.
const filing = kit.solvencyPosition(
  {
    market: { gross: 1467105, net: 0 },
    counterparty: 3952,
    life: { gross: 1022431, net: 0 },
    operational: 131691,
    discretionaryBenefits: 1026389,
    deferredTax: { adjustment: -127828 },
    mcr: {
      linear: {
        guaranteed: 14819487,
        discretionary: 1255825,
        unitLinked: 8494785,
        otherLife: 374,
        capitalAtRisk: 5550293,
      },
      absoluteFloor: 4000,
    },
    ownFunds: { tier1: 1378477, restrictedTier1: 225359, tier2: 457618 },
  },
  eu2026Rules,
);

test.each([
  ['S.23.01', 'R0540', 'C0010', 2061453],
  ['S.23.01', 'R0550', 'C0010', 1690741],
  ['S.25.01', 'R0100', 'C0110', 1988141],
  ['S.25.01', 'R0220', 'C0100', 965615],
  ['S.28.01', 'R0300', 'C0070', 546375],
  ['S.28.01', 'R0320', 'C0070', 434527],
  ['S.28.01', 'R0330', 'C0070', 241404],
  ['S.28.01', 'R0400', 'C0070', 434527],
])("Crédit Agricole Vita's %s %s %s is met within one unit", (template, row, column, published) => {
  expectNear(supervisoryTemplates(filing)[template][row][column], published, 1);
});

test('a cell that the inputs cannot fill is absent and named, and the checks that need it are not run', () => {
  const templates = supervisoryTemplates(filing);
  expect(templates.checks.failures).toEqual([]);
  expect(Object.values(templates['S.02.01']).flatMap(Object.values)).toEqual([]);
  expect(templates['S.25.01'].R0040.C0040).toBeUndefined();
  const health = { template: 'S.25.01', row: 'R0040', column: 'C0040', reason: 'The calculation had no input for it' };
  expect(templates.emptyCells).toContainEqual(health);
  expect(templates.checks.notRun.map(({ rule }) => rule)).toContain('BV551');
  expect(JSON.parse(JSON.stringify(templates))).toEqual(templates);
  const tables = resultTables(templates);
  for (const code of CODES) expect(tables[code].rows.filter(([, label]) => !label)).toEqual([]);
});

const undertaking = {
  otherAssets: 30,
  otherLiabilities: 90,
  tiers: { restrictedTier1: 60, tier2: 10, ancillaryTier2: 4, tier3: 3 },
  deferredTax: { rate: 0.25, netLiability: -20, recoverableAssets: 25 },
  absoluteFloor: 4,
};
const savings = (changes = {}) => calculate({ ...savedInputs(), undertaking: { ...undertaking, ...changes } });

test('the columns without the transitional are those of a calculation without it', async () => {
  const [measured, plain] = [await savings({ transitional: { deduction: 40 } }), await savings()].map((result) =>
    supervisoryTemplates(result, { cells: accounts(5) }),
  );
  // A new fund holds no cash, which the supervisor queries.
  for (const { checks } of [measured, plain]) expect(checks.failures.map(({ rule }) => rule)).toEqual(['BV716']);
  for (const [row, { C0010 }] of Object.entries(plain['S.22.01']))
    expectNear(measured['S.22.01'][row].C0020, C0010, 1e-9);
  expectNear(measured['S.22.01'].R0010.C0030, 40, 1e-9);
  expectNear(measured['S.12.01'].R0120.C0020, -40, 1e-9);
  const { R0140, R0160, R0400 } = plain['S.23.01'];
  for (const [cell, amount] of [
    [R0140.C0010, 73],
    [R0160.C0050, 20],
    [R0400.C0040, 4],
    [plain['S.02.01'].R0040.C0010, 20],
  ])
    expectNear(cell, amount, 1e-9);
});

test('given cells leave the rest in the rows that held them, and a failed check is listed', async () => {
  const result = await savings();
  const failing = (cells, own = result, tolerance = 0) =>
    supervisoryTemplates(own, { cells, tolerance }).checks.failures.flatMap(({ check, rule }) =>
      rule === 'BV716' ? [] : check,
    );
  const cells = { 'S.02.01': { R0360: { C0010: 12 } }, 'S.26.01': { R0210: { C0020: 200 } } };
  const templates = supervisoryTemplates(result, { cells });
  expect(templates['S.02.01'].R0420.C0010).toBe(18);
  expectNear(templates['S.26.01'].R0210.C0040, 200 - 0.4 * result.assetsByClass.equities, 1e-9);
  expect(failing(cells)).toEqual([]);
  expect(failing({ 'S.02.01': { R0360: { C0010: 31 } } })).toEqual(['S.02.01 R0420 C0010 is at least 0']);

  const statutory = { R0410: 101, R0500: 100, R0880: 60, R0900: 60, R1000: 40 };
  const books = { 'S.02.01': Object.fromEntries(Object.entries(statutory).map(([row, C0020]) => [row, { C0020 }])) };
  expect(failing(books)).toEqual([expect.stringMatching(/^S.02.01 R0500 C0020 = /)]);
  expect(failing(books, result, 1)).toEqual([]);

  const ownFunds = { value: result.balanceSheet.ownFunds.value + 0.001, standardError: 0 };
  expect(failing(accounts(5), { ...result, balanceSheet: { ...result.balanceSheet, ownFunds } })).toEqual([
    'S.02.01 R1000 C0010 = R0500 - R0900',
    'S.23.01 R0760 C0060 = R0700 - R0710 - R0720 - R0730 - R0740',
  ]);
});

test.each([
  [{ 'S.25.01': { R0220: { C0100: 1 } } }, 'cells.S.25.01.R0220.C0100', /the calculation has it/],
  [{ 'S.25.01': { R0999: { C0100: 1 } } }, 'cells.S.25.01.R0999.C0100', /not a cell/],
  [{ 'S.23.01': { R0010: { C0010: '5' } } }, 'cells.S.23.01.R0010.C0010', /number/],
  [{ 'S.23.01': { R0010: 5 } }, 'cells.S.23.01.R0010', /an object/],
])('the cells %j are refused', (cells, field, message) =>
  expectInputError(() => supervisoryTemplates(filing, { cells }), field, message),
);

test('what is not a result is refused', () => expectInputError(() => supervisoryTemplates({ scr: 1 }), 'result'));

test('the command line refuses a mistyped cell before it values anything', async () => {
  // The run itself would refuse these paths.
  const options = { paths: -1, cells: { 'S.23.01': { R0011: { C0010: 5 } } } };
  const folder = studyFolder({ options: { supervisoryTemplates: options } });
  const run = await command(folder, 'run study.json -c supervisoryTemplates --threads 1');
  expect(run.stderr).toMatch(/R0011.C0010 is not a cell of S.23.01/);
});

test('the command line writes a sheet for each template, with the profit in future premiums', async () => {
  const folder = studyFolder({ options: { supervisoryTemplates: { paths: 16, cells: accounts(5) } } });
  const run = await command(folder, 'run study.json -c supervisoryTemplates --threads 1 -o t.xlsx');
  expect(run.status, run.stderr).toBe(0);
  const workbook = await readXlsx(join(folder, 't.xlsx'));
  expect(workbook.slice(0, 9).map(({ sheet }) => sheet)).toEqual(CODES);
  const rows = workbook[CODES.indexOf('S.23.01')].data;
  const cell = (row, column) => rows.find(([code]) => code === row)[rows[0].indexOf(column)];
  expect([cell('R0010', 'C0020'), cell('R0770', 'C0060'), cell('R0030', 'C0010') ?? null]).toEqual([5, 0, null]);
});
