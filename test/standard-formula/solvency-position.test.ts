import {
  basicScr,
  eligibleOwnFunds,
  eu2026Rules,
  minimumCapitalRequirement,
  solvencyPosition,
  totalScr,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { expectClose, nodesOf } from './support.js';

const base = { market: { gross: 100, net: 40 }, counterparty: 0, life: 0, operational: 10, discretionaryBenefits: 500 };
const scr = (changes) => totalScr({ ...base, ...changes }, eu2026Rules);

test('intangible assets lose 80%, with no diversification', () => {
  const result = basicScr({ market: 30, counterparty: 0, life: 40, health: 0, intangibleAssets: 10 }, eu2026Rules);
  expectClose(result.total, Math.sqrt(3100) + 8);
  expectClose(result.diversification, 70 - Math.sqrt(3100));
  expect(result.notCovered).toEqual(['nonLife']);
});

test.each([
  ['the gap between gross and net', {}, -60],
  ['no more than they are worth', { discretionaryBenefits: 25 }, -25],
  ['nothing when the net charge is the larger', { market: { gross: 100, net: 120 } }, 0],
])('discretionary benefits absorb %s', (_, changes, adjustment) => {
  expect(scr(changes)).toMatchObject({ technicalProvisionsAdjustment: adjustment, total: 110 + adjustment });
});

test.each([
  [{ rate: 0.25, netLiability: 100 }, -12.5],
  [{ rate: 0.25, netLiability: 4 }, -4],
  [{ rate: 0.25, netLiability: 4, recoverableAssets: 3 }, -7],
  [{ adjustment: -9 }, -9],
  [undefined, 0],
])('with deferred taxes of %j, the relief on the loss that is left is %s', (deferredTax, adjustment) => {
  expect(scr({ deferredTax })).toMatchObject({ deferredTaxAdjustment: adjustment, total: 50 + adjustment });
});

test('operational risk is capped on the gross basic SCR, and an add-on gets no tax relief', () => {
  const volumes = { premiums: { life: 1e4 }, previousPremiums: { life: 1e4 }, provisions: { life: 0 } };
  const result = scr({ operational: volumes, deferredTax: { rate: 0.5, netLiability: 99 }, addOn: 5 });
  expect(result).toMatchObject({ operational: 30, total: 40 });
});

test.each([
  [10, 1, 25, 'floor'],
  [-10, 1, 25, 'floor'],
  [30, 1, 30, 'linear'],
  [60, 1, 45, 'cap'],
  [60, 50, 50, 'absoluteFloor'],
])(
  'beside an SCR of 100, a linear MCR of %s and an absolute floor of %s give %s',
  (linear, absoluteFloor, total, binding) => {
    expect(minimumCapitalRequirement({ scr: 100, linear, absoluteFloor }, eu2026Rules)).toMatchObject({
      total,
      binding,
    });
  },
);

test('the linear MCR weighs each provision, and counts a negative one as zero', () => {
  const linear = { guaranteed: 1000, discretionary: 100, unitLinked: 2000, otherLife: 300, capitalAtRisk: 10_000 };
  const linearOf = (changes) =>
    minimumCapitalRequirement({ scr: 1, linear: { ...linear, ...changes }, absoluteFloor: 0 }, eu2026Rules).linear;
  expectClose(linearOf({}), 37 - 5.2 + 14 + 6.3 + 7);
  expectClose(linearOf({ otherLife: -300, nonLifeComponent: 2 }), 37 - 5.2 + 14 + 7 + 2);
});

test.each([
  [{ tier1: 80, restrictedTier1: 30 }, 110, 108],
  [{ tier1: 80, restrictedTier1: 30, tier2: 45 }, 150, 108],
  [{ tier1: 80, ancillaryTier2: 40, tier3: 20 }, 130, 80],
  [{ tier1: -10, restrictedTier1: 30 }, 20, -2],
])('of %j, %s counts for an SCR of 100 and %s for an MCR of 40', (tiers, forScr, forMcr) => {
  const result = eligibleOwnFunds({ ...tiers, scr: 100, mcr: 40 }, eu2026Rules);
  expectClose(result.forScr.total, forScr);
  expectClose(result.forMcr.ratio, forMcr / 40);
});

const whole = {
  ...base,
  market: { interest: { up: -5, down: { gross: 100, net: 40 } } },
  mcr: { linear: 20, absoluteFloor: 4 },
  ownFunds: { tier1: 75, tier2: 30 },
};

test('a position goes from losses to both ratios, as frozen data that survives JSON', () => {
  const position = solvencyPosition(whole, eu2026Rules);
  expect(position).toMatchObject({ scrRatio: 2, mcrRatio: 3.95, rules: { name: 'eu2026', isLaw: true } });
  expect(position.notCovered).toEqual(expect.arrayContaining(['market.equity', 'health', 'intangibles']));
  expect(JSON.parse(JSON.stringify(position))).toEqual(position);
  for (const node of [position.scr, position.mcr, position.ownFunds.forScr].flatMap(({ tree }) => nodesOf(tree))) {
    expect(Object.isFrozen(node.inputs)).toBe(true);
    expect(node.article).toMatch(/^\d|Annex/);
  }
  expect(Object.isFrozen(whole.market.interest.down)).toBe(false);
});

test.each([
  [{ market: -1 }, 'market', /0 or more/],
  [{ market: { gross: 1, net: -1 } }, 'market.net', /0 or more/],
  [{ market: { equity: { exposures: {} } } }, 'market.equity.symmetricAdjustment', /missing/],
  [{ life: undefined }, 'life', /missing/],
  [{ life: { lapse: { up: 1, down: 1 } } }, 'life.lapse.mass', /missing/],
  [{ counterparty: { type1: [{ name: 'A', creditStep: 1 }] } }, 'counterparty.type1[0].lossGivenDefault', /missing/],
  [{ discretionaryBenefits: undefined }, 'discretionaryBenefits', /missing/],
  [{ deferredTax: { rate: 25, netLiability: 1 } }, 'deferredTax.rate', /0\.25/],
  [{ deferredTax: { adjustment: 9 } }, 'deferredTax.adjustment', /0 or less/],
  [{ deferredTax: { adjustment: -51 } }, 'deferredTax.adjustment', /loss of 50/],
  [{ mcr: { linear: 1 } }, 'mcr.absoluteFloor', /missing/],
  [{ market: 0, operational: 0 }, 'input', /SCR of 0/],
])('%j is refused at %s', (changes, field, message) =>
  expectInputError(() => solvencyPosition({ ...whole, ...changes }, eu2026Rules), field, message),
);
