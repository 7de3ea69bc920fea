import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { smallClosing } from '../support/closings.js';
import { command, studyFolder } from './support.js';

test('a study is analysed against the study that it names', async () => {
  const few = { paths: 4 };
  const options = { analysisOfChange: few };
  const last = { formatVersion: 1, ...smallClosing, rules: 'eu2026', options };
  const movements = { years: 0, dividendPaid: 2 };
  const now = {
    ...last,
    symmetricAdjustment: 0,
    movements: { opening: { file: 'last.json' }, ...movements },
  };
  const folder = studyFolder({}, { 'last.json': JSON.stringify(last), 'now.json': JSON.stringify(now) });
  const run = await command(folder, 'run now.json --threads 1 -c analysisOfChange -f json');
  const { steps, inputFiles } = JSON.parse(run.stdout);
  const closing = { ...smallClosing, symmetricAdjustment: 0 };
  expect(steps).toEqual((await kit.analysisOfChange({ opening: smallClosing, closing, ...movements }, few)).steps);
  expect(inputFiles.map(({ path }) => path)).toEqual(['now.json', 'last.json']);
});
