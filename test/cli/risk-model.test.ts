import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as kit from 'solvency-kit';
import { formatResult, resultCharts } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { randomWalks, WALK_OPTIONS } from '../support/histories.js';
import { command, studyFolder } from './support.js';

test('one study fits a risk model to a file, takes it to an SCR and back-tests it, with tables and charts', async () => {
  const { index } = randomWalks(6, 'study');
  const options = {
    fitRiskModel: { factors: WALK_OPTIONS.factors },
    internalModelScr: { budget: 4096, outerPaths: 4096, standardFormulaPaths: 64 },
    backtestRiskModel: { budget: 4096, pathsPerYear: 128, outerPaths: 4096 },
  };
  const folder = studyFolder(
    { history: { index: { file: 'index.csv' } }, riskModel: { file: 'model.json' }, options },
    {
      'model.json': '{}',
      'index.csv': ['date,value', ...index.dates.map((date, at) => `${date},${index.values[at]}`)].join('\n'),
    },
  );
  const fit = await command(folder, 'run study.json -c fitRiskModel -o model.json');
  expect(fit.status, fit.stderr).toBe(0);
  const model = kit.loadRiskModel(readFileSync(join(folder, 'model.json'), 'utf8'));
  expect(model.factors).toEqual((await kit.fitRiskModel({ index }, options.fitRiskModel)).factors);

  const capital = await command(folder, 'run study.json -c internalModelScr --format json');
  expect(capital.status, capital.stderr).toBe(0);
  expect(Object.keys(JSON.parse(capital.stdout).contributions)).toEqual(['equity', 'remainder']);

  const run = await command(folder, 'run study.json -c backtestRiskModel --format json');
  expect(run.status, run.stderr).toBe(0);
  const backtest = JSON.parse(run.stdout);
  expect(formatResult(backtest)).toMatch(/Back-test of the risk model.*Percentile.*2023-12-31 +2024-12-31/s);
  const saved = kit.loadRiskModel(readFileSync('test/saved/format-1-risk-model/risk-model.json', 'utf8'));
  expect(formatResult(saved)).toMatch(/Risk model.*Rate moves.*Margins.*Tests/s);
  const charts = await resultCharts({ saved, backtest });
  expect(charts.map(({ name }) => name).join(' ')).toBe(
    'rate-moves curve-components factor-history margin-quantiles copula-correlations replayed-losses replayed-percentiles',
  );
  for (const { svg } of charts) expect(svg).not.toContain('NaN');
});
