import { expect, test } from 'vitest';
import { generalFund } from '../../examples/support/insurer.js';
import { allLiabilities, interpolateLiabilities, sectionsOf } from '../../src/alm/door.js';
import { checkFund } from '../../src/alm/fund/fund.js';
import { stress } from '../../src/core/stress.js';
import { atOnce } from '../../src/core/turns.js';

test('benefits that sum deaths and surrenders are interpolated closely when both move', () => {
  const fund = checkFund(generalFund({ points: 100, bonds: 2 }), 'fund');
  const factors = [(mass) => ({ lapses: { mass } }), (firstYear) => ({ mortality: { firstYear } })];
  const under = (moves) =>
    allLiabilities(fund, { stresses: moves.map(([factor, value]) => stress(factors[factor](value))), splitBy: [] });
  const ranges = [
    [0, 0.3],
    [0, 0.002],
  ];
  const interpolated = atOnce(interpolateLiabilities(atOnce(under([])), ranges, under));
  const section = sectionsOf(fund).findIndex(({ list }) => list === 'protection');
  const firstBenefits = ([{ cohorts }]) => cohorts[section].terms.benefits[1];
  const point = [0.25, 0.0018];
  const exact = firstBenefits(atOnce(under([...point.entries()])));
  expect(Math.abs(firstBenefits(interpolated(point)) / exact - 1)).toBeLessThan(1e-3);
});
