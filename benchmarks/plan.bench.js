// What a five-year plan and a search over three weights cost on the whole insurer, in full calculations.
import { eu2026Rules, optimiseAllocation, projectPlan, standardFormulaScr } from 'solvency-kit';
import { wholeInsurer } from '../examples/support/whole-insurer.js';
import { bestOf, seconds } from './measure.js';
import { figures, goal } from './tables.js';

const inputs = { ...wholeInsurer(), rules: eu2026Rules, symmetricAdjustment: 0 };
const general = inputs.fund.funds[0].fund;

/** A year's sales are the first tenth of a list, as new policies. */
const sales = (points) => points.slice(0, points.length / 10).map((point) => ({ ...point, seniority: 0 }));
const plan = {
  years: 5,
  valuationDate: '2025-12-31',
  newBusiness: [
    {
      fund: 'general',
      multiSupport: sales(general.multiSupport),
      protection: sales(general.protection),
      acquisitionCosts: 8e6,
    },
  ],
  dividends: { payoutRatio: 0.6, minimumRatio: 1.5 },
  debt: [{ amount: 1e8, interestRate: 0.045, tier: 'tier2' }],
};
const search = {
  fundName: 'general',
  weights: { equity: [0.02, 0.25], property: [0.02, 0.15], cash: [0.01, 0.1] },
  objective: 'expectedReturn',
  expectedReturns: { bonds: 0.033, equity: 0.07, property: 0.05, cash: 0.021 },
  minimumRatio: 2,
};

const { unit, planning } = await bestOf(3, {
  unit: () => seconds(() => standardFormulaScr(inputs)),
  planning: () => seconds(() => projectPlan(inputs, plan)),
});
let found;
const searching = await seconds(async () => {
  found = await optimiseAllocation(inputs, search);
});
figures({
  'Seconds for one full calculation': unit,
  'A five-year plan, in full calculations': goal(planning / unit, { atMost: 7 }),
  'A search over three weights, in full calculations': goal(searching / unit, { atMost: 60 }),
  'The allocations that it valued': found.calculations,
  'Its ratio on fresh paths': goal(found.optimum.scrRatio.value, { atLeast: search.minimumRatio }),
});
