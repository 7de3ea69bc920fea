import { benchmarkRules, eu2026Rules, marketScr, standardFormulaScr } from 'solvency-kit';
import { expect } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { wholeInsurer } from '../examples/support/whole-insurer.js';
import { expectNear } from './support/assertions.js';
import { testInBrowser } from './support/browser.js';
import { bundleOf } from './support/bundle.js';

// scripts/check-package.js names a project that has the package installed. Otherwise the bundle is of this build.
const folder = process.env.SOLVENCY_KIT_INSTALLED_IN;

testInBrowser('a fund and a whole insurer run in Chromium, and agree with Node', async ({ page, errors }) => {
  const content = bundleOf('marketScr, standardFormulaScr', { folder, format: 'iife', globalName: 'kit' });
  await page.addScriptTag({ content });

  const fund = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
  const { scr } = await page.evaluate((given) => globalThis.kit.marketScr(given, { paths: 2048 }), fund);
  expectNear(scr.value, (await marketScr(fund, { paths: 2048 })).scr.value, 1e-13);

  const insurer = { ...wholeInsurer({ points: 100, lines: 40 }), rules: eu2026Rules, symmetricAdjustment: 0 };
  const { scrRatio } = await page.evaluate((given) => globalThis.kit.standardFormulaScr(given, { paths: 64 }), insurer);
  expectNear(scrRatio.value, (await standardFormulaScr(insurer, { paths: 64 })).scrRatio.value, 1e-9);
  expect(errors).toEqual([]);
});
