import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resultTables } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { command, studyFolder } from './support.js';

test("a plan starts on the study's date, and its result comes back from JSON as tables", async () => {
  const options = { projectPlan: { years: 1, paths: 4, sampling: 'plain' } };
  const folder = studyFolder({ valuationDate: '2026-12-31', rules: 'eu2026', options });
  const { status, stderr } = await command(folder, 'run study.json -c projectPlan --threads 1 -o plan.json');
  expect(status, stderr).toBe(0);
  const { solvency } = resultTables(JSON.parse(readFileSync(join(folder, 'plan.json'), 'utf8')));
  expect(solvency.rows.map((row) => row.slice(0, 3).join(' '))).toEqual(['today 0 eu2026', 'central 1 eu2027']);
});
