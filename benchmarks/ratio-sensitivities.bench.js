// What the twelve customary sensitivities of the whole insurer cost, with their base, in full calculations.
import { eu2026Rules, ratioSensitivities, standardFormulaScr } from 'solvency-kit';
import { wholeInsurer } from '../examples/support/whole-insurer.js';
import { bestOf, seconds } from './measure.js';
import { figures, goal } from './tables.js';

const inputs = { ...wholeInsurer(), rules: eu2026Rules, symmetricAdjustment: 0 };
const options = { paths: 4096 };
let result;
const best = await bestOf(2, {
  full: () => seconds(() => standardFormulaScr(inputs, options)),
  twelve: () =>
    seconds(async () => {
      result = await ratioSensitivities(inputs, options);
    }),
});
const { base, sensitivities } = result;
if (sensitivities.length !== 12) throw new Error(`There are ${sensitivities.length} sensitivities, not twelve`);

const errors = sensitivities.map(({ change }) => 100 * change.scrRatio.standardError);
figures({
  'Seconds for twelve sensitivities and their base': best.twelve,
  'That in full calculations': goal(best.twelve / best.full, { atMost: 12 }),
  'Standard error of the ratio, in points': 100 * base.scrRatio.standardError,
  'The least of those of its changes': Math.min(...errors),
  'The greatest': Math.max(...errors),
});
