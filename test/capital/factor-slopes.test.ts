import { expect, test } from 'vitest';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { factorProblem } from '../../src/capital/problems/factor-problem.js';
import { factorSlopes } from '../../src/capital/problems/factor-slopes.js';
import { unitStresses } from '../../src/capital/problems/stress-factors.js';
import { valueOuterScenarios } from '../../src/estimators/value-scenarios.js';
import { summarise } from '../../src/math/statistics/moments.js';

// Each factor's value at the point, and a move of about a standard deviation.
const FACTORS = {
  shortRate: [0.004, 0.01],
  longRate: [-0.005, 0.01],
  rateVolatility: [0.1, 0.2],
  corporateSpread: [0.005, 0.005],
  equity: [-0.2, 0.15],
  lapse: [0.2, 0.2],
  massLapse: [0.05, 0.1],
  mortality: [-0.05, 0.1],
  expense: [0.03, 0.1],
};

test('the slopes at a point of the factors are those of bumps on the same paths', async () => {
  const fund = exampleBook({ points: 20, bonds: 20, horizon: 12 });
  const names = Object.keys(FACTORS).map((name) => ({ name }));
  const model = { market: bookMarket(), fund, target: 'ownFunds', units: unitStresses(names, fund) };
  const [point, moves] = [0, 1].map((at) => Object.values(FACTORS).map((pair) => pair[at]));
  // Copies of a point have independent paths, and the same ones in each call.
  const [request, options, copies] = [{ innerPaths: 64 }, { seed: 1 }, (own) => Array(32).fill(own)];
  const valuesAt = async (own) =>
    (await valueOuterScenarios(factorProblem(model), { ...request, normals: copies(own) }, options)).map(
      ({ means }) => means[0],
    );
  const expectAgreement = (ours, theirs, share) => {
    const gap = summarise(ours.map((own, copy) => own - theirs[copy])).mean;
    expect(Math.abs(gap.value)).toBeLessThan(3 * gap.standardError + share * Math.abs(summarise(theirs).mean.value));
  };

  const valued = await factorSlopes(model, copies(point), request, options);
  expectAgreement(
    valued.map(({ value }) => value),
    await valuesAt(point),
    0,
  );
  for (const [factor, move] of moves.entries()) {
    const [down, up] = [-0.1, 0.1].map((share) => point.with(factor, point[factor] + share * move));
    const [low, high] = [await valuesAt(down), await valuesAt(up)];
    const bumps = high.map((value, copy) => (value - low[copy]) / (0.2 * move));
    expectAgreement(
      valued.map(({ slopes }) => slopes[factor]),
      bumps,
      0.02,
    );
  }
});
