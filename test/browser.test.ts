import { benchmarkRules, marketScr } from 'solvency-kit';
import { expect } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { expectNear } from './support/assertions.js';
import { testInBrowser } from './support/browser.js';
import { bundleOf } from './support/bundle.js';

testInBrowser('marketScr runs in Chromium from a bundle, and agrees with Node', async ({ page, errors }) => {
  const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
  await page.addScriptTag({ content: bundleOf('marketScr', { format: 'iife', globalName: 'kit' }) });
  const inBrowser = await page.evaluate((given) => globalThis.kit.marketScr(given, { paths: 2048 }), inputs);
  expectNear(inBrowser.scr.value, (await marketScr(inputs, { paths: 2048 })).scr.value, 1e-13);
  expect(errors).toEqual([]);
});
