import { readFileSync } from 'node:fs';
import { lsmcScr } from 'solvency-kit';
import { formatResult, resultCharts } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { crossValidatedError } from '../../src/proxy/fit/cross-validation.js';
import { fitProxy } from '../../src/proxy/fit/fit-proxy.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';

const { oneYear } = JSON.parse(readFileSync(new URL('../reference/fund-values.json', import.meta.url), 'utf8'));
const benchmark = { market: benchmarkMarket(), fund: benchmarkFund() };
const short = { market: benchmark.market, fund: benchmarkFund({ horizon: 8, ladderYears: 6 }) };
const small = { budget: 8192, outerPaths: 4096 };
const network = { members: 2, epochs: 60, hiddenLayers: [16] };

test('a network gives the reference value at risk, and its report has every chart', async () => {
  const result = await lsmcScr(benchmark, { budget: 30_000, outerPaths: 16_384, proxy: 'network', network });
  expect(result.proxy.members).toHaveLength(2);
  expectEstimate(result.valueAtRisk, oneYear.valueAtRisk, 1e-4);
  expect(result.valueAtRisk.standardError).toBeLessThan(0.05 * oneYear.valueAtRisk);
  expect(await resultCharts(result)).toHaveLength(3);
});

test("'best' drops whichever kind is crippled, and says why", async () => {
  const flat = await lsmcScr(short, { ...small, proxy: 'best', network, fit: { maxDegree: 0 } });
  expect(flat.proxy.kind).toBe('networkProxy');
  const untrained = await lsmcScr(short, { ...small, proxy: 'best', network: { ...network, learningRate: 1e-9 } });
  expect(untrained.proxy).toEqual((await lsmcScr(short, small)).proxy);
  expect(untrained.crossValidation.polynomial).toBeLessThan(untrained.crossValidation.network);
  expect(formatResult(untrained)).toMatch(/cross.validation/i);
});

test('cross-validation predicts each third from the other two', async () => {
  const data = { inputs: [[0], [1], [2], [3], [4], [5]], outputs: [0, 0, 3, 3, 6, 6] };
  // The other thirds' means are 4.5, 3 and 1.5.
  const error = await crossValidatedError(data, (part) => fitProxy(part, { maxDegree: 0 }));
  expectNear(error, Math.sqrt((4 * 4.5 ** 2) / 6), 1e-12);
});

test('options of the wrong kind of proxy are refused by name', async () => {
  const cases = [
    [{ proxy: 'cubes' }, 'proxy'],
    [{ network }, 'network'],
    [{ proxy: 'network', fit: { maxTerms: 9 } }, 'fit'],
    [{ proxy: 'network', network: { seed: 2 } }, 'network.seed'],
    [{ proxy: 'best', network: { members: 0 } }, 'network.members'],
    [{ proxy: 'best', fittingPoints: 20 }, 'fittingPoints'],
  ];
  for (const [options, field] of cases) await expectInputError(() => lsmcScr(short, options), field);
});
