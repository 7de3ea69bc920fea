import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resultTables } from 'solvency-kit/report';
import { expect, test, vi } from 'vitest';
import * as z from 'zod';
import { checkDates } from '../../src/cli/dates.js';
import { resolvePart } from '../../src/cli/inputs.js';
import { studySchemaText } from '../../src/cli/schema.js';
import { Sources } from '../../src/cli/sources.js';
import { say } from '../../src/cli/terminal.js';
import { expectInputError } from '../support/assertions.js';
import { FILES, insurer, UNDERTAKING, WRITTEN } from './insurer.js';
import { command, savedStudy, studyFolder } from './support.js';

vi.mock('../../src/cli/terminal.js', () => ({ say: vi.fn() }));

const inline = insurer((file) => WRITTEN[file]);
const resolved = (fund) => resolvePart('fund', fund, new Sources(studyFolder({}, FILES)));

test('every list and table of combined funds comes from a file or is written out', () => {
  expect(resolved(insurer())).toEqual(inline);
  expect(resolved(inline)).toEqual(inline);
  const schema = z.fromJSONSchema(JSON.parse(studySchemaText()));
  const stress = { lapses: { mass: 0.1, discontinuance: 'paidUp' }, points: [{ fund: 'general', list: 'protection' }] };
  for (const fund of [insurer(), inline, insurer().funds[0].fund])
    expect(schema.safeParse({ formatVersion: 1, fund, stress, undertaking: UNDERTAKING }).error).toBeUndefined();
  expect(schema.safeParse({ formatVersion: 1, fund: { ...savedStudy().fund, annuities: [] } }).success).toBe(false);
});

test('a life fund must say its kind, and a column that is read on request gets a note', async () => {
  await expectInputError(() => resolved({ annuities: [] }), 'fund.kind', /"lifeFund" beside annuities/);
  resolved({ modelPoints: { file: 'savings.csv' } });
  expect(say).toHaveBeenCalledWith(expect.stringMatching(/"allFields": true.*"surrender charge" as surrenderCharge/));
});

test("each fund's year and the transitional's are those of the study", async () => {
  const check = (inputs) => () => checkDates({ valuationDate: '2023-12-31' }, inputs, new Sources('.'));
  await expectInputError(check({ fund: inline }), 'fund.funds[0].fund.valuationYear', /is 2026/);
  await expectInputError(check({ undertaking: UNDERTAKING }), 'undertaking.transitional.year', /is 2025/);
});

test('a study with a product of its own runs to the ratios, which are reported by fund and line', async () => {
  const options = { standardFormulaScr: { paths: 64 } };
  const folder = studyFolder({ fund: insurer(), undertaking: UNDERTAKING, options }, FILES);
  const flags = '-c standardFormulaScr --threads 1 --module products.js -o result.json -o result.html';
  const { status, stderr } = await command(folder, `run study.json ${flags}`);
  expect(status, stderr).toBe(0);
  const result = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  expect(result.inputFiles).toContainEqual(
    expect.objectContaining({
      field: 'fund.funds[1].fund.mortalityTables.annuities.scale',
      path: 'scale.csv',
      rowsRead: 2,
    }),
  );

  const tables = resultTables(result);
  const column = (table, name) => tables[table].rows.map((row) => row[tables[table].columns.indexOf(name)]);
  const total = (table, name) => column(table, `${name}.value`).reduce((sum, value) => sum + value);
  expect(tables.provisions.rows.map(([fund, line]) => `${fund} ${line}`)).toEqual([
    'general withProfit',
    'general unitLinked',
    'general otherLife',
    'pensions otherLife',
  ]);
  for (const name of ['bestEstimate', 'riskMargin', 'recoverables'])
    expect(total('provisions', name)).toBeCloseTo(result.balanceSheet[name].value, 6);
  const [guaranteed, discretionary, expenses, premiums] = [
    'guaranteedBenefits',
    'discretionaryBenefits',
    'expenses',
    'premiums',
  ].map((name) => total('bestEstimateParts', name));
  expect(guaranteed + discretionary + expenses - premiums).toBeCloseTo(result.balanceSheet.bestEstimate.value, 6);

  const [shown, folded] = readFileSync(join(folder, 'result.html'), 'utf8').split('<section id="inputs">');
  for (const words of [
    'Technical provisions by fund',
    'Notional SCR',
    'Transitional deduction',
    'Without surplus funds',
  ])
    expect(shown).toContain(words);
  expect(folded).toContain('Fund, pensions, annuities');

  const { funds: _, ...older } = result;
  expect(Object.keys(resultTables(older))).toEqual(
    Object.keys(tables).filter((name) => !/^(provisions|bestEstimateParts|funds)$/.test(name)),
  );
});
