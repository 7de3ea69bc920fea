import { eu2026Rules, futureScr, marketScr, nestedExpectation, nestedScr, oneYearLossProblem } from 'solvency-kit';
import { expect, test } from 'vitest';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { expectEstimate } from '../support/assertions.js';

const inputs = {
  market: { ...bookMarket(), riskPremia: {} },
  fund: exampleBook({ points: 4, bonds: 10, horizon: 8 }),
};
const ruled = { ...inputs, rules: eu2026Rules, symmetricAdjustment: 0.02 };

test('a book with bond lines and property has its charges today, and all of them later', async () => {
  const { profile } = await futureScr(ruled, { year: [0, 2], budget: 4096 });
  const today = await marketScr(ruled, { paths: 2048 });
  for (const name of ['equity', 'interest', 'property', 'spread', 'scr']) {
    expectEstimate(profile[0][name], today[name].value, 4 * today[name].standardError + 1e-9 * today.assets, name);
    expect(profile[1][name].value / today[name].value, name).toBeGreaterThan(0.2);
    expect(profile[1][name].value / today[name].value, name).toBeLessThan(2);
  }
});

test("a book's own funds are a martingale over the first year, and its property risk is named", async () => {
  const { ownFunds, valueAtRisk, risksSimulated } = await nestedScr(inputs, { budget: 10_000, confidence: 0.9 });
  const { estimates } = await nestedExpectation(oneYearLossProblem(inputs), { outerPaths: 1024, innerPaths: 4 });
  expectEstimate(estimates[0], 0);
  expect(estimates[0].standardError).toBeLessThan(0.02 * Math.abs(ownFunds.value));
  expect(valueAtRisk.value).toBeGreaterThan(0);
  expect(risksSimulated).toEqual(['market.interest', 'market.equity', 'market.property']);
});
