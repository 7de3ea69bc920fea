import {
  counterpartyRisk,
  deriveRules,
  eu2026Rules,
  eu2027Rules,
  lifeRisk,
  marketRisk,
  symmetricAdjustmentOf,
  totalScr,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { expectClose, nodeAt } from './support.js';

const risk = (inputs) => marketRisk(inputs, eu2026Rules);
const others = { equity: 100, property: 50, spread: 80, concentration: 20, currency: 30 };

test.each([
  ['up', eu2026Rules, 242.177621],
  ['up', eu2027Rules, 242.177621],
  ['down', eu2026Rules, 285.744641],
  ['down', eu2027Rules, 278.657496],
])('the %s shock brings its own correlation matrix (case %#)', (direction, rules, expected) => {
  const result = marketRisk({ ...others, interest: { up: 60, down: 60, [direction]: 100 } }, rules);
  expectNear(result.total, expected, 1e-6);
  expect(result.interestDirection).toBe(direction);
  expectNear(result.tree.diversification, 380 - expected, 1e-6);
});

test('the direction is chosen on net losses, and the gross charge follows it', () => {
  const result = risk({ ...others, interest: { up: { gross: 500, net: 20 }, down: { gross: 100, net: 30 } } });
  expect(result.interestDirection).toBe('down');
  expectNear(result.total, 285.744641, 1e-6);
  expect(nodeAt(result.tree, 'interest')).toMatchObject({ charge: 100, netCharge: 30, inputs: { scenario: 'down' } });
  expect(nodeAt(result.tree, 'interest', 'up')).toMatchObject({ charge: 500, share: 0 });
});

test('a tie goes to the larger gross loss, then to the downward shock, and a gain is no loss', () => {
  expect(risk({ interest: { up: { gross: 9, net: -1 }, down: { gross: 5, net: 0 } } }).total).toBe(9);
  expect(risk({ interest: { up: 5, down: 5 } }).interestDirection).toBe('down');
  expect(risk({ interest: { up: -5, down: -7 } }).total).toBe(0);
});

test('interest losses are added over currencies before the direction is chosen', () => {
  const interest = [
    { currency: 'EUR', up: 10, down: 12 },
    { currency: 'USD', up: 5, down: -4 },
  ];
  expect(risk({ interest })).toMatchObject({ total: 15, interestDirection: 'up' });
});

test.each([
  ['type1', 44],
  ['type2', 54],
  ['infrastructure', 33.85],
  ['infrastructureCorporate', 40.6],
  ['strategicType1', 22],
  ['strategicType2', 22],
])('with an adjustment of 5 points, 100 of %s equity loses %s', (name, expected) => {
  expectClose(risk({ equity: { exposures: { [name]: 100 }, symmetricAdjustment: 0.05 } }).total, expected);
});

test('type 2 and infrastructure equity are added, then combined with type 1 at 0.75', () => {
  const exposures = { type1: 100, strategicType1: 50, type2: 100, strategicType2: 50, infrastructure: 100 };
  const expected = Math.sqrt(50 ** 2 + 1.5 * 50 * 90 + 90 ** 2);
  expectClose(risk({ equity: { exposures, symmetricAdjustment: 0 } }).total, expected);
  expectClose(risk({ equity: { losses: { type1: 50, type2: 60, infrastructureCorporate: 30 } } }).total, expected);
});

test.each([
  [100, eu2026Rules, -0.04],
  [118, eu2026Rules, 0.05],
  [132, eu2026Rules, 0.1],
  [132, eu2027Rules, 0.12],
  [50, eu2026Rules, -0.1],
  [50, eu2027Rules, -0.13],
])(
  'an index of %s against an average of 100 gives its symmetric adjustment (case %#)',
  (currentIndex, rules, expected) => {
    expectClose(symmetricAdjustmentOf({ currentIndex, averageIndex: 100 }, rules), expected);
  },
);

const bondLoss = (issuer, creditStep, duration) =>
  risk({ spread: { bonds: [{ value: 100, issuer, creditStep, duration }] } }).total;

test.each([
  ['corporate', 0, [2.7, 5.5, 8, 10.5, 14.5]],
  ['corporate', 1, [3.3, 6.7, 9.5, 12, 16]],
  ['corporate', 2, [4.2, 8.4, 11.5, 14, 18]],
  ['corporate', 3, [7.5, 15.5, 22, 27, 32.5]],
  ['corporate', 4, [13.5, 27.5, 38.6, 45, 49.1]],
  ['corporate', 5, [22.5, 45.9, 59.5, 62, 66]],
  ['corporate', 6, [22.5, 45.9, 59.5, 62, 66]],
  ['corporate', 'unrated', [9, 18.4, 25.9, 31.9, 38]],
  ['covered', 0, [2.1, 4.5, 7, 9.5, 13.5]],
  ['covered', 1, [2.7, 5.5, 8, 10.5, 14.5]],
  ['covered', 2, [4.2, 8.4, 11.5, 14, 18]],
  ['otherSovereign', 1, [0, 0, 0, 0, 0]],
  ['otherSovereign', 2, [3.3, 6.7, 9.4, 11.9, 15.9]],
  ['otherSovereign', 3, [4.2, 8.4, 11.5, 14, 18]],
  ['otherSovereign', 4, [7.5, 15.5, 22, 27, 32.5]],
  ['otherSovereign', 6, [13.5, 27.5, 38.6, 45, 49]],
  ['sovereign', undefined, [0, 0, 0, 0, 0]],
])('a %s bond of step %s loses its percentages at durations 3, 7, 12, 17 and 25', (issuer, step, expected) => {
  for (const [i, years] of [3, 7, 12, 17, 25].entries()) expectClose(bondLoss(issuer, step, years), expected[i]);
});

test('a duration counts as at least 1, a band includes its upper edge, and a bond loses at most its value', () => {
  expectClose(bondLoss('corporate', 3, 0.2), 2.5);
  expectClose(bondLoss('corporate', 4, 20), 46.5);
  expectNear(bondLoss('corporate', 4, 20 + 1e-9), 46.6, 1e-8);
  expect(bondLoss('corporate', 6, 100)).toBe(100);
  expect(risk({ spread: { bonds: 5, securitisations: 2, creditDerivatives: 1 } }).total).toBe(8);
});

const held = (name, value, issuer, creditStep) => ({ name, value, issuer, creditStep });
const concentration = (...exposures) => risk({ concentration: { assets: 1000, exposures } }).total;

test("concentration adds up a name's exposures, rounds its mean step up, and takes names as independent", () => {
  const [a, b] = [held('A', 40, 'corporate', 2), held('A', 10, 'corporate', 3)];
  expectClose(concentration(a, b), 0.27 * 35);
  expectClose(concentration(a, { ...b, name: 'B' }), 0.21 * 10);
  expectClose(concentration(a, held('B', 25, 'corporate', 'unrated')), Math.hypot(2.1, 7.3));
  expectClose(concentration(...[0.1, 0.2, 40.3].map((value) => held('A', value, 'corporate', 3))), 0.27 * 25.6);
});

test('covered bonds, buildings and sovereigns have their own concentration terms', () => {
  expectClose(concentration(held('A', 200, 'covered', 0), held('A', 30, 'corporate', 2)), 0.12 * 50);
  expectClose(concentration(held('Tower', 150, 'property'), held('France', 800, 'sovereign')), 0.12 * 50);
  expectClose(concentration(held('C', 115, 'otherSovereign', 3)), 0.21 * 100);
});

test("covered bonds stand apart from their issuer's other debt at every credit step", () => {
  const senior = held('A', 30, 'corporate', 2);
  expect(concentration(held('A', 30, 'covered', 2), senior)).toBe(0);
  // Below step 1 they have the ordinary threshold and factor of their own step, and leave the senior debt's alone.
  expectClose(concentration(held('A', 50, 'covered', 2), senior), 0.21 * 20);
  expectClose(concentration(held('A', 25, 'covered', 4), senior), 0.73 * 10);
  expectClose(concentration(held('A', 25, 'covered', 'unrated'), senior), 0.73 * 10);
});

test("one issuer's covered bonds add up only within a credit step", () => {
  const covered = (value, step) => held('A', value, 'covered', step);
  expectClose(concentration(covered(100, 0), covered(100, 0)), 0.12 * 50);
  expectClose(concentration(covered(160, 0), covered(25, 'unrated')), Math.hypot(0.12 * 10, 0.73 * 10));
  expectClose(concentration(covered(40, 2), covered(20, 3)), Math.hypot(0.21 * 10, 0.27 * 5));
});

test('property loses a quarter, and currencies add up with no offset', () => {
  expect(risk({ property: { exposure: 80 } }).total).toBe(20);
  const currency = [
    { currency: 'USD', exposure: 100 },
    { currency: 'GBP', exposure: -40 },
    { currency: 'CHF', up: { gross: 9, net: 1 }, down: { gross: 3, net: 2 } },
  ];
  expect(risk({ currency })).toMatchObject({ total: 38, netTotal: 37 });
});

test('what is left out is listed', () => {
  expect(risk({ ...others, spread: { bonds: [], creditDerivatives: 0 } }).notCovered).toEqual([
    'interest',
    'spread.securitisations',
  ]);
});

const bond = { value: 1, issuer: 'corporate', creditStep: 2, duration: 5 };
const dollars = { currency: 'USD', exposure: 1 };

test.each([
  [{ interest: 100 }, 'interest', /up, down/],
  [{ interest: { up: 1 } }, 'interest.down', /missing/],
  [{ interest: { up: { gross: 1 }, down: 1 } }, 'interest.up.net', /missing/],
  [{ interest: { up: Number.NaN, down: 1 } }, 'interest.up', /NaN/],
  [{ equity: -1 }, 'equity', /0 or more/],
  [{ equity: '100' }, 'equity', /"100"/],
  [{ equity: null }, 'equity', /null/],
  [{ equity: { exposures: { type1: 1 } } }, 'equity.symmetricAdjustment', /missing/],
  [{ equity: { exposures: { type1: 1 }, symmetricAdjustment: 3.3 } }, 'equity.symmetricAdjustment', /0\.033/],
  [{ equity: { exposures: { type1: 1 }, symmetricAdjustment: 0.12 } }, 'equity.symmetricAdjustment', /0\.1/],
  [{ equity: { exposures: { type3: 1 } } }, 'equity.exposures.type3', /not a known/],
  [{ equity: { exposure: { type1: 1 } } }, 'equity.exposure', /exposures is missing/],
  [{ equity: { losses: {}, exposures: {} } }, 'equity.exposures', /not a known/],
  [{ spread: { bonds: [bond, { ...bond, creditStep: 7 }] } }, 'spread.bonds[1].creditStep', /0 to 6/],
  [{ spread: { bonds: [{ ...bond, creditStep: undefined }] } }, 'spread.bonds[0].creditStep', /unrated/],
  [{ spread: { bonds: [{ ...bond, value: -1 }] } }, 'spread.bonds[0].value', /0 or more/],
  [{ concentration: { assets: 1, exposures: [held('A', 2, 'corporate', 1)] } }, 'concentration.assets', /less than/],
  [{ currency: [dollars, dollars] }, 'currency[1].currency', /repeats USD/],
  [{ currency: [{ ...dollars, up: 1 }] }, 'currency[0].up', /not a known/],
  [{ equities: 1 }, 'equities', /not a known/],
  [{ equity: 1e200 }, 'input', /overflows/],
])('%j is refused at %s', (inputs, field, message) => expectInputError(() => risk(inputs), field, message));

test('a name in two spellings, or a blank one, is refused, since it would split or join exposures', async () => {
  const held = (...names) => ({
    concentration: {
      assets: 1000,
      exposures: names.map((name) => ({ name, value: 30, issuer: 'corporate', creditStep: 2 })),
    },
  });
  expectNear(risk(held('Acme', 'Acme')).total, 0.21 * 30, 1e-12);
  await expectInputError(() => risk(held('Acme', 'ACME ')), 'concentration.exposures[1].name', /earlier "Acme"/);
  await expectInputError(() => risk(held('Acme', ' ')), 'concentration.exposures[1].name', /blank/);
  const currency = ['USD', 'usd'].map((code) => ({ currency: code, up: 1, down: -1 }));
  await expectInputError(() => risk({ currency }), 'currency[1].currency', /capitals/);
  await expectInputError(() => risk({ interest: currency }), 'interest[1].currency', /capitals/);
  const type1 = ['Big Bank', 'BigBank'].map((name) => ({ name, creditStep: 2, lossGivenDefault: 50 }));
  await expectInputError(() => counterpartyRisk({ type1 }, eu2026Rules), 'type1[1].name', /spaces/);
});

test('a promise or a map is not taken for a module with no risks', async () => {
  const [promise, map] = [Promise.resolve({ property: 5 }), new Map([['type1', 100]])];
  const scr = { market: 1, counterparty: 1, life: 1, operational: 0, discretionaryBenefits: 0 };
  for (const module of ['market', 'counterparty', 'life'])
    await expectInputError(() => totalScr({ ...scr, [module]: promise }, eu2026Rules), module, /await/);
  for (const call of [marketRisk, counterpartyRisk, lifeRisk])
    await expectInputError(() => call(promise, eu2026Rules), 'input', /await/);
  for (const form of ['losses', 'exposures'])
    await expectInputError(() => risk({ equity: { [form]: map } }), `equity.${form}`, /plain object/);
  await expectInputError(() => deriveRules(eu2026Rules, new Map([['property', 0.1]])), 'changes');
});
