// The whole insurer's internal model with 14 factors, against its standard formula.
import { eu2026Rules, internalModelScr, standardFormulaScr } from 'solvency-kit';
import { exampleRiskModel as riskModel } from '../examples/support/risk-model.js';
import { wholeInsurer } from '../examples/support/whole-insurer.js';
import { bestOf, seconds } from './measure.js';
import { figures, goal, percent } from './tables.js';

const inputs = { ...wholeInsurer(), rules: eu2026Rules, symmetricAdjustment: 0 };
const standard = () => seconds(() => standardFormulaScr(inputs));

let result;
const before = await bestOf(2, { standard });
const internal = await seconds(async () => {
  result = await internalModelScr({ ...inputs, riskModel }, { budget: 200_000 });
});
const least = Math.min(before.standard, await standard());
const errorOf = ({ value, standardError }) => goal(standardError / value, { atMost: 0.01 }, percent);
figures({
  'Seconds for `internalModelScr` on 200,000 paths, its standard formula included': internal,
  'That over `standardFormulaScr`': goal(internal / least, { atMost: 15 }),
  'Standard error of the value at risk': errorOf(result.valueAtRisk),
  'Standard error of the SCR': errorOf(result.scr),
  "The SCR over the standard formula's": result.scr.value / result.standardFormula.scr.value,
});
