import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as kit from 'solvency-kit';
import { readScenarioSet } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { resolvePart } from '../../src/cli/inputs.js';
import { studySchemaText } from '../../src/cli/schema.js';
import { Sources } from '../../src/cli/sources.js';
import { command, savedStudy, studyFolder } from './support.js';

const curve = { kind: 'zeroCurve', maturities: [60], rates: [0.03], compounding: 'annual' };
const rates = kit.hullWhite({ curve, meanReversion: 0.07, volatility: 0.009 });
const truth = kit.marketModel({ rates, equity: kit.blackScholes({ volatility: 0.18 }), correlation: 0.3 });
const volatilityOf = (option, convention) =>
  kit.impliedVolatility(option, kit.instrumentPrice(option, truth), { curve, convention });
const swaption = (expiry, tenor) =>
  volatilityOf(kit.swaption({ type: 'payer', expiry, tenor, strike: 0.03 }), 'normal');
const call = kit.indexOption({ index: 'equity', type: 'call', expiry: 10, strike: 1 });
const files = {
  'swaptions.csv': `Expiry,2Y,10Y\n${[1, 10].map((years) => `${years}Y,${swaption(years, 2)},${swaption(years, 10)}`).join('\n')}`,
  'index.csv': `expiry,moneyness,vol\n10,1,${volatilityOf(call, 'lognormal')}`,
  'spreads.csv': 'maturity,spread\n1,0.005\n3,0.007\n5,0.0083\n10,0.01',
  'inflation.csv': 'maturity,rate\n1,0.018\n10,0.02',
};
const options = { file: 'index.csv', dividendYield: 0 };
const market = {
  rates: { kind: 'hullWhite', curve, drift: 'yearly', swaptions: { file: 'swaptions.csv', convention: 'normal' } },
  equity: { options },
  correlation: 0.3,
  indices: { world: { options } },
  credit: { corporate: { spreads: { file: 'spreads.csv' }, recovery: 0.4, fixed: { volatility: 0.05 } } },
  inflation: { swaps: { file: 'inflation.csv' }, meanReversion: 0.3, volatility: 0.008 },
  correlations: { world: { equity: 0.8, rates: 0.3 } },
};
const schema = z.fromJSONSchema(JSON.parse(studySchemaText()));

test('a study finds the parameters behind its quotes, lists their files, and writes its report and scenarios', async () => {
  const study = { market, options: { scenarioReport: { years: 3, paths: 256, maturities: [1, 2, 3] } } };
  expect(schema.safeParse({ ...savedStudy(), ...study }).error).toBeUndefined();
  const folder = studyFolder(study, files);
  const run = await command(
    folder,
    'run study.json -c scenarioReport --threads 1 -o r.json -o r.html --scenarios s.csv',
  );
  expect(run.status, run.stderr).toBe(0);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const report = JSON.parse(read('r.json'));
  const fitted = (name) => report.fittedParameters.filter(({ part }) => part === name).map((found) => found.fitted);
  expect(['rates', 'equity', 'world'].flatMap(fitted)).toEqual(
    [0.07, 0.009, 0.18, 0.18].map((x) => expect.closeTo(x, 6)),
  );
  expect(report.inputFiles.slice(1).map(({ field, rowsRead }) => [field, rowsRead])).toEqual([
    ['market.rates.swaptions', 2],
    ['market.equity.options', 1],
    ['market.inflation.swaps', 2],
    ['market.indices.world.options', 1],
    ['market.credit.corporate.spreads', 4],
  ]);
  for (const title of [
    'The fit to the quotes: corporate',
    'Martingale test',
    'Repricing test',
    'Realised correlations',
  ])
    expect(read('r.html')).toContain(title);
  const { scenarios } = readScenarioSet(read('s.csv'), {
    curve,
    compounding: 'continuous',
    groupSize: report.groupSize,
  });
  expect(kit.martingaleTest(scenarios).further['world.index'][2].mean).toEqual(report.martingale.world[2].mean);
});

test('the scenarios never replace a file of quotes', async () => {
  const folder = studyFolder({ market }, files);
  const run = await command(folder, 'run study.json -c scenarioReport --scenarios spreads.csv');
  expect([run.status, run.stderr]).toEqual([2, 'error: --scenarios spreads.csv would overwrite an input\n']);
});

test("a fault beside quotes is named by the study's field", () => {
  const folder = studyFolder({}, files);
  const resolve = (change) => () => resolvePart('market', { ...market, ...change }, new Sources(folder));
  expect(resolve({ equity: { options, volatility: 0.2 } })).toThrow(/^market\.equity\.volatility .*"fixed"/);
  expect(resolve({ equity: { options: 'index.csv' } })).toThrow(/^market\.equity\.options is a string/);
  expect(resolve({ equity: { kind: 'heston', options } })).toThrow(/^market\.correlation is 0\.3/);
  expect(resolve({ correlation: undefined })).toThrow(/^market\.correlation /);
  expect(resolve({ rates: { ...market.rates, swaptions: { file: 'swaptions.csv' } } })).toThrow(
    /^market\.rates\.swaptions\.convention is missing/,
  );
});

test('the schema takes every model written out', () => {
  const intensity = { initialIntensity: 0.01, longTermIntensity: 0.02, meanReversion: 0.3, volatility: 0.08 };
  const variance = { initialVariance: 0.03, longTermVariance: 0.05, meanReversion: 0.8, varianceVolatility: 0.4 };
  const volatilities = [0.01, { starts: [0, 2], values: [0.008, 0.007] }];
  const written = kit.marketModel({
    rates: kit.g2PlusPlus({ curve, meanReversions: [0.5, 0.04], volatilities, correlation: -0.3 }),
    equity: kit.heston({ ...variance, correlation: -0.7, subSteps: 4 }),
    correlation: 0,
    credit: { sovereign: kit.squareRootIntensity({ ...intensity, recovery: 0.4 }) },
    inflation: kit.gaussianInflation({ swaps: { maturities: [1], rates: [0.02] }, meanReversion: 0, volatility: 0.01 }),
    riskPremia: { further: { sovereign: 0.1 } },
  });
  expect(schema.safeParse({ formatVersion: 1, market: JSON.parse(JSON.stringify(written)) }).error).toBeUndefined();
});
