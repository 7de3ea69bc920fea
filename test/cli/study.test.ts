// In this process and on the sources, since a process for each of these cases would take minutes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as built from 'solvency-kit';
import { writeCsv, writeXlsx } from 'solvency-kit/io';
import { beforeEach, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { checkFund } from '../../src/alm/fund/fund.js';
import { CALCULATIONS } from '../../src/cli/calculations.js';
import { resolvePart } from '../../src/cli/inputs.js';
import { readJson } from '../../src/cli/json.js';
import { studySchemaText } from '../../src/cli/schema.js';
import { Sources } from '../../src/cli/sources.js';
import { starterFiles } from '../../src/cli/starter.js';
import { loadStudy, studyParts } from '../../src/cli/study.js';
import { checkMarket } from '../../src/models/market-model.js';
import { sampleSheets, workbookBytes } from '../io/eiopa-sample.js';
import { savedInputs, savedStudy, studyFolder } from './support.js';

vi.mock('../../src/cli/terminal.js', () => ({ say: vi.fn() }));
const { say } = await import('../../src/cli/terminal.js');
beforeEach(() => void say.mockClear());

const schema = z.fromJSONSchema(JSON.parse(studySchemaText()));

/** Resolves one part, which the JSON Schema must take too. */
function resolved(part, value, files = {}) {
  const result = resolvePart(part, value, new Sources(studyFolder({}, files)));
  expect(schema.safeParse({ formatVersion: 1, [part]: value }).error).toBeUndefined();
  return result;
}

function curveOf(curve, files) {
  const { market } = savedStudy();
  return resolved('market', { ...market, rates: { ...market.rates, curve } }, files).rates.curve;
}

test("a curve comes from EIOPA's workbook, or from zero rates under an adjustment", () => {
  const files = { 'rfr.xlsx': workbookBytes(sampleSheets()), 'zero.csv': 'maturity,rate\n1,0.01\n30,0.02\n' };
  const eiopa = curveOf(
    { kind: 'eiopaWorkbook', file: 'rfr.xlsx', currency: 'GBP', withVolatilityAdjustment: true },
    files,
  );
  expect(built.zeroRate(eiopa, 10, 'annual')).toBeCloseTo(0.0435, 12);
  const basic = { kind: 'zeroCurve', file: 'zero.csv', compounding: 'annual' };
  const adjusted = curveOf({ kind: 'adjustedCurve', basic, volatilityAdjustment: 0.001 }, files);
  expect(adjusted.basic).toMatchObject({ maturities: [1, 30], rates: [0.01, 0.02], compounding: 'annual' });
});

test('discount factors and continuous rates are never taken for quotes', () => {
  const quotes = (rates) => ({ kind: 'smithWilson', quotes: 'swap', ufr: 0.033, rates: { file: 'q.csv', ...rates } });
  const files = { 'q.csv': 'maturity,discount factor\n1,0.98\n2,0.95\n' };
  expect(() => curveOf(quotes({}), files)).toThrow(/q\.csv \(market\.rates\.curve\.rates\) has discount factors/);
  expect(() => curveOf(quotes({ compounding: 'continuous' }), files)).toThrow(
    /^market\.rates\.curve\.rates\.compounding/,
  );
});

test("a fund's tables come from the sheets of one workbook", async () => {
  const book = await writeXlsx({
    Points: [{ reserve: 10, guaranteedRate: 0.01, lapsRate: 0.1 }],
    Women: { age: [60, 61], qx: [0.1, 1] },
    Men: { age: [60, 61], qx: [0.2, 1] },
    Buildings: [{ marketValue: 3, bookValue: 2 }],
  });
  const sheet = (name) => ({ file: 'book.xlsx', sheet: name });
  const parts = {
    modelPoints: sheet('Points'),
    mortality: { female: sheet('Women'), male: sheet('Men') },
    shareholderAssets: { properties: sheet('Buildings') },
  };
  expect(resolved('fund', { ...savedStudy().fund, ...parts }, { 'book.xlsx': book })).toMatchObject({
    modelPoints: [{ reserve: 10, guaranteedRate: 0.01 }],
    mortality: { female: { deathRates: [0.1, 1] }, male: { deathRates: [0.2, 1] } },
    shareholderAssets: { properties: [{ marketValue: 3, bookValue: 2 }] },
  });
  expect(say.mock.calls).toEqual([[expect.stringMatching(/\(fund\.modelPoints\): columns not used: "lapsRate"$/)]]);
});

test('a market comes from scenario files, and a fault names the file among them', async () => {
  const set = await built.generateScenarios(savedInputs().market, {
    years: 1,
    paths: 8,
    sampling: 'plain',
    maturities: [1, 5],
  });
  const { deflators, equity, zeroCurves } = built.scenarioArrays(set);
  const files = {
    'd.csv': writeCsv({ columns: ['0', '1'], rows: deflators }),
    'e.csv': writeCsv({ columns: ['0', '1'], rows: equity }),
    ...Object.fromEntries(zeroCurves.rates.map((rows, i) => [`z${i}.csv`, writeCsv({ columns: ['1', '5'], rows })])),
  };
  const names = {
    deflators: { file: 'd.csv' },
    equity: { file: 'e.csv' },
    zeroCurves: [{ file: 'z0.csv' }, { file: 'z1.csv' }],
  };
  const market = {
    kind: 'importedMarket',
    acceptFailedTest: true,
    scenarios: { files: names, compounding: 'continuous' },
  };
  expect(resolved('market', market, files).scenarios).toMatchObject({ scenarios: 8, times: [0, 1] });
  const damaged = { ...files, 'z1.csv': files['z1.csv'].replace(/\n[^,]*/, '\n1x') };
  expect(() => resolved('market', market, damaged)).toThrow(
    /z1\.csv \(market\.scenarios\.files\.zeroCurves\[1\]\) row 2/,
  );
});

test('rules go by name or by date', () => {
  expect(resolved('rules', 'benchmark').name).toBe('benchmark');
  expect(resolved('rules', { inForce: '2027-01-30' })).toMatchObject({ name: 'eu2027', isLaw: true });
  expect(() => resolved('rules', { inForce: '30/01/2027' })).toThrow(/^rules\.inForce is/);
  expect(() => resolved('rules', { name: 'eu2026', inForce: '2027-01-30' })).toThrow(/exactly one/);
});

test("a fault names the file's row, also when the library finds it later", () => {
  const { fund } = savedStudy();
  const files = { 'data/points.csv': 'PM,TMG\n1000,0.01\n500,1.5\n' };
  expect(() => resolved('fund', fund, files)).toThrow(
    /points\.csv \(fund\.modelPoints\) row 3, column B \("TMG"\) is 1\.5/,
  );
  const sources = new Sources(studyFolder());
  resolvePart('fund', fund, sources);
  const late = sources.locate(new built.InputError('range', 'fund.modelPoints[1].age', 'is too high'));
  expect(late.message).toMatch(/^fund\.modelPoints\[1\]\.age is too high \(record 2 of .*points\.csv\)$/);
});

test.each([
  ['{\n  "a": 1,\n}', '"}" is not expected at line 3, column 1'],
  ['{\n  "a": yes }', '"y" is not expected at line 2, column 8'],
  ['{ "file": "data\\points.csv" }', '"p" is not expected at line 1, column 17'],
  ['{ "a": [1,', 'it ends too soon'],
  ['{ "a": { "b": "}" }, "b": 1,\n"a": 2 }', 'gives "a" again at line 2, column 1'],
])('the JSON %j is refused with its place', (text, message) => {
  expect(() => readJson(join(studyFolder({}, { 'bad.json': text }), 'bad.json'))).toThrow(message);
});

test('a study cannot name a module or a Redis', () => {
  expect(() => loadStudy(join(studyFolder({ modules: ['./rules.js'] }), 'study.json'))).toThrow(
    /^modules is not a known/,
  );
  const options = { marketScr: { executor: { connection: 'elsewhere' } } };
  expect(() => loadStudy(join(studyFolder({ options }), 'study.json'))).toThrow(/^options.marketScr.executor is not/);
});

test("a risk model's scenarios come from a file, by the factors' names", () => {
  const factors = [{ name: 'equity' }, { name: 'rates' }];
  const files = { 'year.csv': 'rates,equity\n0.01,-0.2\n-0.005,0.1\n' };
  expect(resolved('riskModel', { factors, scenarios: { file: 'year.csv' } }, files).scenarios).toEqual([
    [-0.2, 0.01],
    [0.1, -0.005],
  ]);
});

test('every calculation that takes no stress refuses one', async () => {
  const { market, fund } = savedInputs();
  for (const name of ['nestedScr', 'lsmcScr', 'replicatedScr', 'calibrateMonitor']) {
    const { call, parts } = CALCULATIONS[name];
    expect(parts).toContain('stress');
    await expect(call({ market, fund, stress: { equity: -0.1 } }, {})).rejects.toMatchObject({ field: 'stress' });
  }
});

test('a study that Windows saved as UTF-16 opens', () => {
  const bytes = Buffer.from(`\ufeff${JSON.stringify(savedStudy())}`, 'utf16le');
  expect(loadStudy(join(studyFolder({}, { 'study.json': bytes }), 'study.json'))).toEqual(savedStudy());
});

/** Copies with one key removed, added or given a value of the wrong type, wherever `enter` lets it go. */
function* mutations(value, enter, path = '') {
  yield [`${path}.stray`, { ...value, stray: 1 }];
  for (const [key, child] of Object.entries(value)) {
    const name = `${path}.${key}`;
    yield [`no ${name}`, { ...value, [key]: undefined }];
    yield [`${name} as true`, { ...value, [key]: true }];
    if (typeof child !== 'object' || Array.isArray(child) || !enter(name)) continue;
    for (const [label, changed] of mutations(child, enter, name)) yield [label, { ...value, [key]: changed }];
  }
}

test('the JSON Schema and the checks agree on studies with one change each', () => {
  const folder = studyFolder({}, starterFiles());
  const path = join(folder, 'study.json');
  const passesChecks = (text) => {
    writeFileSync(path, text);
    try {
      const study = loadStudy(path);
      const part = (name) => study[name] && resolvePart(name, study[name], new Sources(folder));
      for (const name of ['rules', 'history']) part(name);
      if (study.market) checkMarket(part('market'), 'market');
      if (study.fund) checkFund(part('fund'), 'fund');
      return true;
    } catch (error) {
      if (error.name !== 'InputError') throw error;
      return error.message;
    }
  };
  const starter = JSON.parse(readFileSync(path, 'utf8'));
  const isOpen = (name) => /^\.(options\..*|undertaking|monitor|history)$|\.(columns|units)$/.test(name);
  const stricter: string[] = [];
  let count = 0;
  for (const [key, value] of Object.entries(starter)) {
    for (const [label, study] of mutations({ formatVersion: 1, [key]: value }, (name) => !isOpen(name))) {
      const text = JSON.stringify(study);
      const [bySchema, byChecks] = [schema.safeParse(JSON.parse(text)).success, passesChecks(text)];
      if (!bySchema) expect(byChecks, label).not.toBe(true);
      else if (byChecks !== true) stricter.push(label);
      count++;
    }
  }
  expect(count).toBeGreaterThan(150);
  expect([schema.safeParse(starter).success, schema.safeParse(savedStudy()).success]).toEqual([true, true]);
  // What only the library knows: a kind of curve's own fields, and what the files' contents call for.
  expect(stricter.filter((label) => !label.includes('.curve.'))).toEqual([
    'no .fund.mortality',
    'no .fund.assets.bonds',
  ]);
});

test('the JSON Schema and the manual list every part and calculation', () => {
  const { properties } = JSON.parse(studySchemaText());
  expect(Object.keys(properties)).toEqual(expect.arrayContaining(studyParts()));
  const manual = readFileSync('docs/reference/command-line.md', 'utf8');
  for (const name of [...Object.keys(properties), ...Object.keys(CALCULATIONS)])
    expect(manual).toContain(`\`${name}\``);
});
