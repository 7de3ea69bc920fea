// The formats that release 1.1.0 added. Never edit these files: a new format gets a folder of its own.
// The monitor of format 2 is read in test/monitoring/whole-insurer.test.ts, beside its closed form.
import { readFileSync } from 'node:fs';
import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectEstimate, expectNear } from '../support/assertions.js';

function openWhole(path, load) {
  const text = readFileSync(new URL(`${path}.json`, import.meta.url), 'utf8');
  expect(load(text)).toEqual(JSON.parse(text));
  return load(text);
}

test('proxies that were fitted on slopes have the values of their functions', () => {
  const [quartic, line] = ['polynomial', 'network'].map((kind) => openWhole(`format-2/${kind}-proxy`, kit.loadProxy));
  for (const x of [-0.75, 0, 0.5]) {
    expectNear(kit.evaluateProxy(quartic, [x]), x ** 4, 1e-9);
    expectNear(kit.evaluateProxy(line, [x]), 1 + 2 * x, 3 * line.fit.rootMeanSquareError);
  }
});

test('only a fit on slopes is of format 2, so that release 1.0.0 opens any other', async () => {
  const inputs = Array.from({ length: 32 }, (_, at) => [at]);
  const data = { inputs, outputs: inputs.map(([x]) => Math.sin(x / 9)) };
  const slopes = inputs.map(([x]) => [Math.cos(x / 9) / 9]);
  for (const fit of [kit.fitProxy, (own) => kit.fitNetwork(own, { epochs: 10 })]) {
    expect([(await fit(data)).formatVersion, (await fit({ ...data, slopes })).formatVersion]).toEqual([1, 2]);
  }
});

test('a risk model gives shares the value at risk of the fall that was saved with it', async () => {
  const riskModel = openWhole('format-1-risk-model/risk-model', kit.loadRiskModel);
  const fund = benchmarkFund({
    horizon: 2,
    ladderYears: 2,
    modelPoints: [{ reserve: 1e-6, guaranteedRate: 0 }],
    shareholderAssets: { equities: [{ marketValue: 100, bookValue: 100, equityClass: 'type1' }] },
  });
  const options = { budget: 8192, outerPaths: 8192, standardFormulaPaths: 64, fit: { maxTerms: 6 } };
  const { valueAtRisk } = await kit.internalModelScr({ market: benchmarkMarket(), fund, riskModel }, options);
  expectEstimate(valueAtRisk, -100 * riskModel.moves.find(({ factor }) => factor === 'equity').down.value);
});
