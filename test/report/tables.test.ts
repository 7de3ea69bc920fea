import { eu2026Rules, marketRisk } from 'solvency-kit';
import { writeCsv, writeXlsx } from 'solvency-kit/io';
import { formatResult, resultTables } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { FORMULA, MARKUP } from './results.js';

test('an estimate is rounded to its error, and a ratio is a percentage', () => {
  const result = {
    netScr: { value: 1234.5678, standardError: 1.234 },
    scrRatio: { value: 1.87654, standardError: 0.0123 },
    passed: true,
    notCovered: ['life'],
    seed: 20251231,
  };
  expect(formatResult(result, { title: 'Mine' }).split('\n')).toEqual([
    'Mine',
    '',
    'Figures',
    '  Figure        Value   Standard error',
    '  Net SCR     1,234.6              1.2',
    '  SCR ratio    187.7%             1.2%',
    '  Passed          yes',
    '',
    'Not covered',
    '  - Life underwriting risk',
    '',
    'Run',
    '  Figure      Value',
    '  Seed     20251231',
  ]);
});

test('small, huge, exact and infinite figures are all told apart from zero', () => {
  const exact = { value: 0.125, standardError: 1e-18 };
  const text = formatResult({ tiny: -2.5e-9, huge: 3e20, round: 1200, exact, infinite: Infinity, absent: null });
  for (const line of [/Tiny +-2\.50e-9/, /Huge +3\.00e\+20/, /Round +1,200/, /Exact +0\.125 /, /Infinity/, /none/]) {
    expect(text).toMatch(line);
  }
});

test('plain tables are unrounded, with a column for each part of an estimate', () => {
  const scr = { value: 1 / 3, standardError: 0.1 };
  expect(resultTables({ scr, count: 2, years: [{ year: 1, scr }, { year: 2 }], warnings: ['Few paths'] })).toEqual({
    figures: {
      columns: ['figure', 'value', 'standardError'],
      rows: [
        ['scr', 1 / 3, 0.1],
        ['count', 2, null],
      ],
    },
    years: {
      columns: ['year', 'scr.value', 'scr.standardError'],
      rows: [
        [1, 1 / 3, 0.1],
        [2, null, null],
      ],
    },
    notes: { columns: ['kind', 'note'], rows: [['warnings', 'Few paths']] },
  });
});

test('every number of an unknown shape lands in a table', () => {
  let last = 1000;
  const next = () => ++last;
  const many = (length, make = next) => Array.from({ length }, () => make());
  const result = {
    matrix: many(3, () => many(20)),
    typed: Float64Array.from(many(5)),
    paired: { first: many(4), second: many(4) },
    rows: many(2, () => ({ index: next(), row: next(), inner: many(2, () => ({ index: next(), deep: many(17) })) })),
    mixed: [next(), { value: next() }, [next()], { value: next(), standardError: next(), probability: next() }],
    keyed: { up: { name: next() }, down: { name: next() } },
  };
  const cells = new Set(Object.values(resultTables(result)).flatMap(({ rows }) => rows.flat()));
  for (let number = 1001; number <= last; number++) expect(cells, `number ${number}`).toContain(number);
});

test("a tree's steps keep their path, charge and article", () => {
  const { tree } = resultTables(marketRisk({ property: 30, spread: 40 }, eu2026Rules));
  const row = (step) =>
    Object.fromEntries(tree.columns.map((name, i) => [name, tree.rows.find(([path]) => path === step)[i]]));
  expect(row('market / property')).toMatchObject({ charge: 30, article: '174' });
  // Property and spread have a correlation of a half.
  expect(row('market').charge).toBeCloseTo(Math.sqrt(900 + 1600 + 1200), 12);
});

test('a long list is summarised in text, which says so, and is whole in the plain tables', () => {
  const points = Array.from({ length: 1000 }, (_, i) => ({ reserve: i + 1, sex: i < 300 ? 'female' : 'male' }));
  const text = formatResult({ points });
  expect(text).toContain('A summary of 1,000 rows');
  expect(text).toMatch(/Reserve +1,000 +1 +500\.5 +1,000 +500,500/);
  expect(text).toContain('female: 300; male: 700');
  expect(resultTables({ points }).points.rows).toHaveLength(1000);
});

test("users' names stay as written, and cannot steer a terminal or a spreadsheet", async () => {
  const result = {
    lines: [{ name: MARKUP }, { name: FORMULA }, { name: 'a\u001b[2J\nb' }],
    'a/b': [{ x: 1 }],
    'A?b': [{ x: 2 }],
  };
  const text = formatResult(result);
  expect(text).toContain(`  ${MARKUP}\n  ${FORMULA}\n  a\\u001b[2J\\u000ab`);
  const tables = resultTables({ ...result, ['x'.repeat(50)]: [{ ratio: Infinity }] });
  expect(tables.lines.rows.slice(0, 2)).toEqual([[MARKUP], [FORMULA]]);
  expect(writeCsv(tables.lines)).toContain("'=1+1");
  expect(Object.keys(tables)).toHaveLength(4);
  await expect(writeXlsx(tables)).resolves.toBeInstanceOf(Uint8Array);
});

test('what is not a result is refused, rather than shown as empty', async () => {
  const loop = { inner: {} };
  loop.inner = loop;
  await expectInputError(() => formatResult(Promise.resolve({})), 'result', /await/);
  await expectInputError(() => resultTables({ parts: [new Map()] }), 'result.parts[0]', /a map/);
  await expectInputError(() => formatResult(undefined), 'result');
  await expectInputError(() => formatResult(loop), 'result', /holds itself/);
  await expectInputError(() => formatResult({}, { detail: true }), 'detail');
});
