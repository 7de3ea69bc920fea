import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as kit from 'solvency-kit';
import { writeXlsx } from 'solvency-kit/io';
import { curveChart, formatResult, htmlReport, resultCharts, resultTables } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { exampleBook } from '../../examples/support/book.js';
import { expectInputError } from '../support/assertions.js';
import { testInBrowser } from '../support/browser.js';
import { book, FORMULA, MARKUP, monitor, namedProxy, results } from './results.js';

const { curve } = book.market.rates;
const textsOf = ({ svg }) => [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
const chartsOf = async (name) =>
  resultCharts(await results[name](), name === 'days' ? { inputs: { monitor: await monitor() } } : {});

const EXPECTED = {
  standardFormula: ['Solvency position under the standard formula', 'waterfall', 'waterfall-market', 'risk-margin'],
  market: ['Market SCR', 'waterfall'],
  valuation: ['Valuation of the fund', 'cash-flows'],
  distribution: ['Distribution of own funds', 'own-funds-distribution'],
  future: ['Expected market SCR at year 3', 'levels'],
  profile: ['Expected market SCR by year', 'scr-over-time'],
  sensitivities: ['Sensitivities of the expected market SCR', 'sensitivities'],
  slopes: ['Sensitivities of own funds and the best estimate', 'key-rates'],
  nested: ['One-year value at risk, by nested simulation', 'loss-distribution'],
  lsmc: [
    'One-year value at risk, by least-squares Monte Carlo',
    'loss-distribution',
    'proxy-validation',
    'proxy-profiles',
  ],
  replicated: ['Value at risk, by a replicating portfolio', 'replication-fit'],
  scenarios: ['Scenario set', 'fan-equity', 'fan-property', 'fan-shortRates', 'fan-deflators'],
  martingale: ['Martingale test', 'martingale-test'],
  profiles: ['Profiles of a proxy', 'proxy-profiles'],
  reading: ['Monitor reading', 'waterfall'],
  days: ['The solvency ratio, day by day', 'daily-ratio', 'zone', 'daily-split'],
  split: ['The change in the ratio, split by risk', 'ratio-split'],
};
const drawn = {};
const charts = (name) => (drawn[name] ??= chartsOf(name));

test.each(Object.keys(EXPECTED))(
  'a %s result is recognised, and has its charts',
  { timeout: 120_000 },
  async (name) => {
    const [title, ...names] = EXPECTED[name];
    const result = await results[name]();
    const text = formatResult(result, { details: true });
    expect(text.split('\n')[0]).toBe(title);
    expect(text).not.toMatch(/undefined|NaN|\[object/);
    expect(formatResult(JSON.parse(JSON.stringify(result)), { details: true })).toBe(text);
    expect((await charts(name)).map((chart) => chart.name)).toEqual(expect.arrayContaining(names));
    for (const { svg } of await charts(name)) expect(svg).not.toMatch(/undefined|NaN|Infinity/);
  },
);

test('the tables of a solvency position fit a workbook', async () => {
  const result = await results.standardFormula();
  const tables = resultTables(result);
  expect(tables.figures.rows[0]).toEqual(['scr', result.scr.value, result.scr.standardError]);
  await expect(writeXlsx(tables)).resolves.toBeInstanceOf(Uint8Array);
});

test("the main table of a fund's slopes holds them, and the key rates follow by the basis point", async () => {
  const { ownFunds, bestEstimate } = await results.slopes();
  const [main, keyRates] = Object.values(resultTables(await results.slopes()));
  const cells = (...slopes) => slopes.flatMap(({ value, standardError }) => [value, standardError]);
  expect(main.rows).toHaveLength(13);
  expect(main.rows).toContainEqual(['rates', ...cells(ownFunds.rates, bestEstimate.rates)]);
  expect(main.rows).toContainEqual([
    'equityVolatility',
    ...cells(ownFunds.volatilities.equity, bestEstimate.volatilities.equity),
  ]);
  expect(keyRates.rows[2].slice(0, 2)).toEqual([3, ownFunds.zeroRates[2].value / 1e4]);
});

test('a waterfall has each charge, the diversification and the total, to one scale', async () => {
  const [chart] = await resultCharts(kit.marketRisk({ property: 50, spread: 30 }, kit.eu2026Rules));
  // At a correlation of a half, 50 and 30 make 70.
  expect(textsOf(chart).slice(-4)).toEqual(['+50', '+30', '-10', '70']);
  const bars = [...chart.svg.slice(chart.svg.indexOf('aria-label="bar"')).matchAll(/<rect [^>]+>/g)].map(([rect]) =>
    [/ x="(.+?)"/, / width="(.+?)"/].map((attribute) => Number(rect.match(attribute)[1])),
  );
  const [[zero, fifty]] = bars;
  const amounts = bars.map(([x, width]) => [x - zero, width].map((length) => Math.round((50 * length) / fifty)));
  expect(amounts).toEqual([
    [0, 50],
    [50, 30],
    [70, 10],
    [0, 70],
  ]);
});

test('the parts of a result, and the plainer calculations, are recognised by themselves', async () => {
  const [lsmc, replicated, { trees }] = [
    await results.lsmc(),
    await results.replicated(),
    await results.standardFormula(),
  ];
  const { levels, scr } = await results.future();
  const cases = [
    [{ scrRatio: 2, ...trees }, 'waterfall'],
    [trees.mcr, 'waterfall'],
    [trees.riskMargin, 'risk-margin'],
    [lsmc.forecast, 'loss-distribution'],
    [lsmc.validation, 'proxy-validation'],
    [{ outOfSample: replicated.fit.inSample, stresses: [] }, 'replication-fit'],
    [{ estimates: [scr], levels }, 'levels'],
    [curve, 'curves'],
    [lsmc.proxy, undefined],
    [await monitor(), undefined],
  ];
  for (const [result, name] of cases) {
    expect(formatResult(result, { details: true })).not.toMatch(/^Result|undefined|NaN|\[object/);
    expect((await resultCharts(result))[0]?.name).toBe(name);
  }
}, 60_000);

test('a record of results has the charts of each, and any other data has none', async () => {
  const market = await results.market();
  const both = await resultCharts({ before: market, after: market });
  expect(both.map(({ name, title }) => [name, title])).toEqual([
    ['waterfall', 'Before: Market SCR, step by step'],
    ['waterfall-2', 'After: Market SCR, step by step'],
  ]);
  expect(await resultCharts({ scr: 1, profile: [], tree: { name: 'oak' } })).toEqual([]);
});

test('a result of zeros, one reading and a short curve still draw', async () => {
  const days = (await results.days()).slice(0, 1);
  const short = kit.zeroCurve({ maturities: [1, 5], rates: [0.01, 0.02], compounding: 'annual' });
  const all = [
    ...(await resultCharts(kit.marketRisk({ property: 0 }, kit.eu2026Rules))),
    ...(await resultCharts(days, { inputs: { monitor: await monitor() } })),
    await curveChart(short),
  ];
  expect(all).toHaveLength(5);
  for (const { svg } of all) expect(svg).not.toMatch(/undefined|NaN|Infinity/);
});

test("a reading's flags and a rule set that is not the law are warnings", async () => {
  expect(formatResult(await results.reading())).toContain('Warnings\n  - Equity outside the zone.');
  expect(formatResult(await results.market())).toContain('are not the law');
  expect(formatResult(await results.standardFormula())).not.toContain('Warnings');
});

test('a proxy that overlooked a term is reported with a warning', async () => {
  const { proxy, fitting } = await namedProxy();
  expect(formatResult(proxy)).toMatch(/Warnings\n.*overlooked/);
  expect(formatResult(await kit.fitProxy(fitting, { lookAhead: true }))).not.toContain('Warnings');
});

test('bad input names its field', async () => {
  const set = await kit.generateScenarios(
    { ...book.market, property: undefined, propertyCorrelations: undefined },
    { years: 1, paths: 64 },
  );
  const days = (await results.days()).map((day) => ({ ...day, scrRatio: { ...day.scrRatio, value: 1 } }));
  await expectInputError(() => resultCharts({ ...set }), 'result');
  await expectInputError(() => curveChart({}), 'curves');
  await expectInputError(() => curveChart({ mine: 3 }), 'curves.mine');
  await expectInputError(() => curveChart(curve, { rules: kit.eu2027Rules }), 'curve', /extrapolated/);
  await expectInputError(() => htmlReport({}, { inputs: [] }), 'inputs');
  await expectInputError(() => htmlReport({}, { inputs: { fund: Promise.resolve() } }), 'inputs.fund', /await/);
  await expectInputError(async () => resultCharts(days, { inputs: { monitor: await monitor() } }), 'inputs.monitor');
});

test('the CommonJS build imports Plot, and draws the same chart', { timeout: 60_000 }, async () => {
  const built = readFileSync(new URL('../../dist/cjs/report/index.js', import.meta.url), 'utf8');
  expect(built).toContain('import("@observablehq/plot")');
  const script = `require('solvency-kit/report').curveChart(${JSON.stringify(curve)}).then(({ svg }) => console.log(svg))`;
  const output = execFileSync(process.execPath, ['--no-experimental-require-module', '-e', script], {
    encoding: 'utf8',
  });
  expect(output.trim()).toBe((await curveChart(curve)).svg);
});

testInBrowser(
  'a report opens from a file, keeps names as text and asks for nothing',
  async ({ page, requests, errors }) => {
    const folder = mkdtempSync(join(tmpdir(), 'report-'));
    const open = async (name, content) => {
      writeFileSync(join(folder, name), content);
      await page.goto(pathToFileURL(join(folder, name)).href);
    };
    try {
      const rules = kit.deriveRules(kit.eu2026Rules, { name: MARKUP });
      const inputs = { ...book, rules, fund: exampleBook(), [MARKUP]: FORMULA, rule: () => 0 };
      const result = {
        ...(await results.standardFormula()),
        seed: FORMULA,
        warnings: [`</li>${MARKUP}<img src=a.png>`],
      };
      const title = `</title>${MARKUP} ${FORMULA} é`;
      const html = await htmlReport(result, { title, inputs });
      expect(html.length).toBeLessThan(300_000);
      await open('report.html', html);
      const text = (selector) => page.locator(selector).textContent();
      expect([await page.title(), await text('h1')]).toEqual([title, title]);
      expect(await page.locator('b, img, script, link').count()).toBe(0);
      expect(await text('#warnings li')).toBe(result.warnings[0]);
      expect(await text('#run')).toContain(`Seed${FORMULA}`);
      expect(await text('#run')).toContain(`Version${kit.version}`);
      expect(await text('#not-covered li')).toBe('Intangible asset risk');
      expect(await text('#method')).toContain('same risk-neutral paths');
      expect(await text('#errors')).toContain('Sobol');
      expect(await text('#summary')).toContain(`(SCR)${(result.scr.value / 1e6).toFixed(1)}`);
      expect(await text('#inputs')).toContain(`${MARKUP}${FORMULA}`);
      expect(await text('[data-chart=curves]')).toContain(`shocks of the ${MARKUP} rules`);
      await page.locator('#inputs').getByText('Fund', { exact: true }).first().click();
      await page.getByText('Fund, model points (summarised)').click();
      expect(await page.getByText('A summary of 10,000 rows').isVisible()).toBe(true);

      const named = await curveChart({ [MARKUP]: curve, [FORMULA]: curve, 'nul\u0000': curve }, { title });
      await open('named.svg', named.svg);
      const labels = await page.evaluate(() =>
        [...document.querySelectorAll('text')].map((label) => label.textContent),
      );
      expect(labels).toEqual(expect.arrayContaining([title, MARKUP, FORMULA]));

      // Each chart is well-formed XML, and no text of it is cut off by its edge.
      const all = [named, ...(await Promise.all(Object.keys(EXPECTED).map(charts))).flat()];
      const faults = await page.evaluate((given) => {
        const root = document.documentElement;
        return given.flatMap(({ name, svg }) => {
          const parsed = new DOMParser().parseFromString(svg, 'image/svg+xml');
          if (parsed.querySelector('parsererror')) return [`${name} is not XML`];
          root.replaceChildren(...parsed.documentElement.childNodes);
          const [width, height] = ['width', 'height'].map((side) => Number(parsed.documentElement.getAttribute(side)));
          return [...root.querySelectorAll('text')].flatMap((label) => {
            const { left, right, top, bottom } = label.getBoundingClientRect();
            return left < 0 || top < 0 || right > width || bottom > height ? [`${name}: ${label.textContent}`] : [];
          });
        });
      }, all);
      expect(faults).toEqual([]);
      expect(requests).toEqual(['report.html', 'named.svg'].map((name) => pathToFileURL(join(folder, name)).href));
      expect(errors).toEqual([]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
);
