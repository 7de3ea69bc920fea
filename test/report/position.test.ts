import { readFileSync } from 'node:fs';
import * as kit from 'solvency-kit';
import { formatResult, htmlReport, resultTables } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { book, results } from './results.js';

// By hand: 50 and 40 at a correlation of a quarter make 71.41 gross, and 25 and 20 make 35.71 net. The SCR is
// 35.71 + 4 = 39.71. Tier 2 counts up to half of that, 19.85, so 79.85 is eligible and the ratio is 201.1%.
const positionWith = (ownFunds) =>
  kit.solvencyPosition(
    {
      market: { gross: 50e6, net: 25e6 },
      life: { gross: 40e6, net: 20e6 },
      counterparty: 0,
      operational: 4e6,
      discretionaryBenefits: 100e6,
      mcr: { linear: 12e6, absoluteFloor: 4e6 },
      ownFunds,
    },
    kit.eu2026Rules,
  );
const position = positionWith({ tier1: 60e6, tier2: 30e6 });
const basis = { valuationDate: '2025-12-31', currency: 'EUR', limits: { scrRatio: 1.5 } };
const lines = (text) => text.split('\n').map((line) => line.trim().replace(/ {2,}/g, ' | '));
const saved = JSON.parse(readFileSync('test/saved/format-1-results/results.json', 'utf8'));

test('the summary leads from the tiers to the ratio, beside the prior closing', () => {
  const priorClosing = { valuationDate: '2024-12-31', eligibleOwnFunds: 72e6, scr: 40e6 };
  const text = formatResult(position, { ...basis, priorClosing });
  expect(text).toContain('Valuation date 31 December 2025. Amounts in EUR million.');
  expect(lines(text)).toEqual(
    expect.arrayContaining([
      'The solvency ratio is 201.1%, 51.1 points above the limit of 150%.',
      'It has risen by 21.1 points from 180.0% on 31 December 2024.',
      'Tier 1, unrestricted | 60.00',
      'Tier 2 | 19.85',
      'Eligible own funds | 79.85 | 72.00',
      'Solvency Capital Requirement (SCR) | 39.71 | 40.00',
      'Market risk | 50.00 | 25.00',
      'Above the limits on tiers | -10.15',
    ]),
  );
});

test('a whole prior result is compared line by line, in the unit that is asked for', () => {
  const priorClosing = positionWith({ tier1: 50e6, tier3: 2e6 });
  const text = formatResult(position, { unit: 'thousands', priorClosing });
  expect(text).toContain('Valuation date not stated. Amounts in thousands, currency not stated.');
  expect(lines(text)).toEqual(expect.arrayContaining(['Tier 2 | 19,854 | 0', 'Tier 3 | 0 | 2,000']));
});

test('a ratio that the rounded amounts miss by a digit is said to be of the unrounded ones', () => {
  // 60.02 over 39.707 is 151.16%, and over the 39.71 that is shown it is 151.146%.
  const note = /Solvency ratio +151\.2%\s+The ratio is of the amounts before rounding/;
  expect(formatResult(positionWith({ tier1: 60.02e6 }))).toMatch(note);
  expect(formatResult(position)).not.toContain('before rounding');
});

test("the calibration names an adjusted curve's method, and each pair that is correlated", async () => {
  const basic = kit.smithWilson({ quotes: 'swap', maturities: [1, 10, 20], rates: [0.02, 0.03, 0.03], ufr: 0.033 });
  const curve = kit.withVolatilityAdjustment(basic, 0.002);
  const market = kit.marketModel({
    rates: kit.hullWhite({ curve, meanReversion: 0.1, volatility: 0.006 }),
    equity: { volatility: 0.15 },
    correlation: 0.1,
    inflation: { swaps: { maturities: [10], rates: [0.02] }, meanReversion: 0.3, volatility: 0.008 },
    correlations: { inflation: { rates: 0.3 } },
  });
  const page = await htmlReport(position, { inputs: { market, rules: kit.eu2026Rules } });
  expect(page).toMatch(/Risk-free curve<.*>Smith-Wilson<.*volatility adjustment 0\.002</);
  expect(page).toContain('Equity and rates 0.1, inflation and rates 0.3');
  expect(page).toContain('the shocks of the EU rules before the 2027 review');
});

test('a ratio under a limit or the law is said to be so', async () => {
  const verdictOf = async (result, limits) =>
    (await htmlReport(result, { limits })).match(/class="verdict (.*?)<\/p>/)[1];
  expect(await verdictOf(position, { scrRatio: 2.5 })).toMatch(/^bad.*48\.9 points below the limit of 250%/);
  expect(await verdictOf(position, { mcrRatio: 6 })).toMatch(/^bad.*MCR ratio is 520\.0%/);
  expect(await verdictOf(positionWith({ tier1: 10e6 }))).toMatch(/^bad.*not cover the SCR.*not cover the MCR/);
  expect(await verdictOf(position)).toMatch(/^good.*legal minimum of 100%/);
});

test('a simulated charge is never shown as given, and a given one is', async () => {
  for (const result of [await results.standardFormula(), saved.standardFormula.result]) {
    const text = formatResult(result, { details: true });
    expect(text).toMatch(/Mass lapse .* Simulated +142\(6\)/);
    expect(text).toMatch(/Counterparty default risk .* Given/);
    expect(text).not.toMatch(/(Spread|Property|equities|rates (up|down)|Mortality|Expense) .* Given|Not explained/);
    const { columns, rows } = resultTables(result)['trees.scr.tree'];
    expect(rows.find(([step]) => step.endsWith('mass'))[columns.indexOf('method')]).toBe('simulated');
  }
});

test.each(Object.keys(saved))('a %s result that 1.0.0 saved keeps its title, sheets, columns and keys', (name) => {
  const { title, columns, figures, result } = saved[name];
  const tables = resultTables(result);
  expect(Object.entries(tables).map(([sheet, table]) => [sheet, ...table.columns].join(' '))).toEqual(columns);
  expect(tables.figures?.rows.map(([key]) => key)).toEqual(figures);
  expect(formatResult(result).split('\n')[0]).toBe(title);
});

test('a failed test of the scenarios is evidence, and a warning on the first screen', async () => {
  const set = await kit.generateScenarios(book.market, { years: 3, paths: 512 });
  const other = { ...book.market, equity: kit.blackScholes({ volatility: 0.5 }) };
  const text = formatResult(position, { scenarioReport: kit.scenarioReport(set, { market: other }) });
  expect(text).toMatch(/Warnings\n.*failed the repricing test.*Eligible own funds over the SCR/s);
  expect(text).toMatch(/Repricing test .* Failed/);
});

test('a basis that cannot be right is refused', async () => {
  const figures = { eligibleOwnFunds: 1, scr: 1 };
  for (const [options, field] of [
    [{ currency: 'euro' }, 'currency'],
    [{ currency: 'USD', inputs: { fund: { currency: 'EUR' } } }, 'currency'],
    [{ limits: { scrRatio: 150 } }, 'limits.scrRatio'],
    [{ priorClosing: { ...figures, scr: 0 } }, 'priorClosing.scr'],
    [{ priorClosing: saved.market.result }, 'priorClosing'],
    [{ ...basis, priorClosing: { ...figures, valuationDate: '2025-12-31' } }, 'priorClosing.valuationDate'],
    [{ scenarioReport: position }, 'scenarioReport'],
  ])
    await expectInputError(() => htmlReport(position, options), field);
});
