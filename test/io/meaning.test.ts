import { readBonds, readCurve, readHistory, readModelPoints, readNumericTable } from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { sample } from './samples.js';
import { formatted, formula, number, rows, text, workbook } from './workbooks.js';

const refused = (call, message) => expectInputError(call, 'file', message);
const bond = (maturity, rating, options?) =>
  readBonds(
    `marketValue;bookValue;nominal;coupon;maturity;issuer;cqs\n1;1;1;0;${maturity};corporate;${rating}`,
    options,
  ).bonds[0];

describe('ratings', () => {
  const steps = (name) => readBonds(sample(name), { totals: 'keep' }).bonds.map(({ creditStep }) => creditStep);
  test('short-term ratings and suffixes have their steps', () => {
    expect(steps('short-term-ratings.csv')).toEqual([1, 2, 3, 3]);
    expect(steps('rating-suffixes.csv')).toEqual([3, 1, 'unrated']);
  });

  // From the annex of Implementing Regulation (EU) 2016/1800.
  test.each([
    [0, ['AAA', 'Aaa', 'AAAsf', '(P)Aaa', 'Aaa (sf)', '0']],
    [1, ['AA+', 'aa−', 'Aa3', 'AA (low)', 'AA- *-', 'A-1+', 'F1+', 'P-1', 'R-1 (middle)', 'CQS 1']],
    [2, ['A', 'A-', 'A3', 'A2u', 'A+ (stable)', 'A-1', 'F1', 'P-2', 'R-1L', '2.0']],
    [3, ['BBB-', 'Baa 1', 'BBBpi', 'BBB+/Negative', 'A-2', 'A-3', 'F3', 'P-3', 'BBB(EXP)']],
    [4, ['BB', 'Ba2', 'BB+e', 'NP', 'R-4']],
    [5, ['B-', 'B1', 'B /*+']],
    [6, ['CCC+', 'Caa2', 'Ca', 'C', 'D', 'SD', 'RD']],
    ['unrated', ['NR', 'N.R.', 'WR', 'withdrawn', 'Not rated']],
  ])('step %s has its spellings', (step, ratings) => {
    expect(ratings.map((rating) => bond(1, rating).creditStep)).toEqual(ratings.map(() => step));
  });

  test.each(['A/A', 'AA/A1', 'AAAA', 'A4', 'A-4', 'BBB+-', '7', 'u'])('%s is no rating', (rating) =>
    refused(() => bond(1, rating), /codes.creditStep/),
  );

  test("the user's own codes come first", () => {
    expect(bond(1, 'B', { codes: { creditStep: { B: 4 } } }).creditStep).toBe(4);
  });
});

test('a two-digit maturity year lies after the valuation date, unless the bond has just matured', async () => {
  const options = { valuationDate: '2025-12-31', dateOrder: 'dayMonthYear' };
  const years = ['31/12/29', '31/12/75', '31-Dec-15'].map((date) => Math.round(bond(date, 1, options).maturity));
  expect(years).toEqual([4, 50, 90]);
  await refused(() => bond('30/11/25', 1, options), /a date after 2025-12-31/);
  expect(bond('6M', 1, options).maturity).toBe(0.5);
});

test("a curve's year 0 is left out", () => {
  expect(readCurve(sample('curve-with-year-zero.csv'), { compounding: 'annual' })).toMatchObject({
    curve: { maturities: [1, 2, 3], rates: [0.011, 0.013, 0.014] },
    skippedRows: [2],
  });
});

describe('workbooks', () => {
  const column = (cells, options) =>
    readNumericTable(
      workbook({ Data: rows([text('a'), text('b')], ...cells.map((cell) => [number(1), cell])) }, options),
    ).rows.map((row) => row[1]);

  test('formulas that were never calculated are refused, and calculated zeros are not', async () => {
    await refused(
      () => readModelPoints(sample('formula-never-calculated.xlsx')),
      /row 2, column C.*open and save the file/,
    );
    expect(column([formula(0)], {})).toEqual([0]);
    expect(column([formula(0), formula(2)], { properties: '<calcPr fullCalcOnLoad="1"/>' })).toEqual([0, 2]);
  });

  test('a percent sign that is only painted on counts, once', () => {
    for (const options of [{}, { units: { lapseRate: 'percent' } }]) {
      const { modelPoints } = readModelPoints(sample('literal-percent-format.xlsx'), options);
      expect(modelPoints.map(({ lapseRate }) => lapseRate)).toEqual([0.003, 0.005]);
    }
  });

  test.each([
    ['0.0\\%', 0.03],
    ['#,##0.00" %";[Red]-#,##0.00" %"', 0.03],
    ['0"‰"', 0.003],
    ['0" bp"', 0.0003],
    ['0.0%', 3],
    ['0.00_%', 3],
    ['#,##0.00\\ "€";\\-#,##0.00\\ "€"', 3],
    ['_-* #,##0_-;\\-* #,##0_-;_-* "-"_-', 3],
  ])('3 in the format %s is %d', (format, value) => expect(column([formatted(3)], { format })).toEqual([value]));

  test('a minus that is only painted on is refused', () =>
    refused(() => column([formatted(3)], { format: '"-"0.0' }), /shows with a minus/));

  test('bare day numbers count from 1904 where the workbook does', () => {
    expect(readHistory(sample('day-numbers-from-1904.xlsx')).dates).toEqual(['2025-12-29', '2025-12-30', '2025-12-31']);
  });

  test('a label merged down a column holds for its rows, and a number is refused', async () => {
    const sheet = {
      Data: rows(
        ['fund', 'reserve', 'guarantee', 'lapseRate'].map(text),
        [text('x'), number(1), number(0), number(0.1)],
        ['<c/>', number(2), number(0)],
      ),
    };
    const picked = readModelPoints(workbook(sheet, { merges: ['A2:A3'] }), { where: { fund: 'x' } });
    expect(picked.modelPoints).toHaveLength(2);
    await refused(() => readModelPoints(workbook(sheet, { merges: ['D2:D3'] })), /row 3, column D.*merged with D2/);
  });
});
