import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatResult } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { testInBrowser } from '../support/browser.js';
import { command, emptyFolder, studyFolder } from './support.js';

test("a fault in a study's report is found before the run", async () => {
  const priorClosing = { valuationDate: '2026-12-31', eligibleOwnFunds: 2, scr: 1 };
  const folder = studyFolder({ valuationDate: '2025-12-31', report: { priorClosing } });
  const { status, stderr } = await command(folder, 'run study.json -c standardFormulaScr -o result.json');
  expect([status, existsSync(join(folder, 'result.json'))]).toEqual([2, false]);
  expect(stderr).toContain('report.priorClosing.valuationDate is 2026-12-31');
});

testInBrowser("the whole insurer's report fits the first screen, a phone and four pages", async ({ page }) => {
  const folder = emptyFolder();
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  await command(folder, 'init --insurer');
  const study = JSON.parse(read('study.json'));
  const { result } = JSON.parse(readFileSync('test/saved/format-1-results/results.json', 'utf8')).standardFormula;
  const report = { ...study.report, priorClosing: { file: 'last.json' } };
  const options = { standardFormulaScr: { paths: 64 }, scenarioReport: { years: 3, paths: 512 } };
  writeFileSync(join(folder, 'last.json'), JSON.stringify({ ...result, valuationDate: '2024-12-31' }));
  writeFileSync(join(folder, 'study.json'), JSON.stringify({ ...study, report, options }));
  const run = await command(folder, 'run study.json --threads 1 -o report.html -o result.json');
  expect(run.status, run.stderr).toBe(0);
  expect(formatResult(JSON.parse(read('result.json')))).toMatch(/31 December 2025.*\nInput files\n {2}study\.json/s);

  await page.setViewportSize({ width: 1366, height: 700 });
  await page.setContent(read('report.html'));
  const text = (selector) => page.locator(selector).textContent();
  expect(await text('.facts')).toMatch(/31 December 2025.*EUR million/);
  expect(await text('#summary')).toMatch(/limit of 150%.*31 December 2024.*Tier 1.*Largest risks.*GrossNet/s);
  expect(await text('#workings')).toMatch(/Leakage.*Article/s);
  expect(await text('#calibration')).toContain('Hull-WhiteMean reversion 0.05');
  expect(await text('#martingale-tests')).toContain('512 scenarios of 3 years');
  expect(await text('#input-files')).toContain('last.json (report.priorClosing)');
  const { y, height } = await page.locator('#summary').boundingBox();
  expect(y + height).toBeLessThan(700);

  await page.evaluate(() => document.querySelectorAll('details').forEach((fold) => void fold.setAttribute('open', '')));
  for (const width of [1366, 360]) {
    await page.setViewportSize({ width, height: 700 });
    const beyond = await page.evaluate(() =>
      [...document.querySelectorAll('table, svg, p, li, dl')]
        .filter((element) => element.getBoundingClientRect().right > innerWidth)
        .map((element) => element.textContent.slice(0, 60)),
    );
    expect(beyond, `at ${width} pixels`).toEqual([]);
  }

  await page.addStyleTag({ content: '#evidence, #evidence ~ * { display: none }' });
  const pages = (await page.pdf({ preferCSSPageSize: true })).toString('latin1').match(/\/Type \/Page\b/g);
  expect(pages.length).toBeLessThanOrEqual(4);
});
