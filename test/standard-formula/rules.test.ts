import {
  basicScr,
  benchmarkRules,
  deriveRules,
  eu2026Rules,
  eu2027Rules,
  marketRisk,
  rulesInForce,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { expectClose } from './support.js';

const copyOf = (rules) => JSON.parse(JSON.stringify(rules));
const property = (rules) => marketRisk({ property: { exposure: 100 } }, rules);

test('the new rules apply from 30 January 2027', () => {
  for (const date of ['2024-02-29', '2026-12-31', '2027-01-29']) expect(rulesInForce(date)).toBe(eu2026Rules);
  for (const date of ['2027-01-30', '2040-01-01']) expect(rulesInForce(date)).toBe(eu2027Rules);
});

test.each([
  '2027-02-29',
  '2027-13-01',
  '30/01/2027',
  '2027-1-30',
  '2027-01-30T00:00Z',
  '2015-12-31',
  new Date(0),
  2027,
  undefined,
])('%s is not a valuation date', (date) => expectInputError(() => rulesInForce(date), 'date'));

test('a derived rule set changes only what it is told to, and is not the law', () => {
  const rules = deriveRules(eu2027Rules, { property: 0.15, equity: { type1: 0.3 } });
  expect(property(rules)).toMatchObject({ total: 15, rules: { name: 'eu2027 (derived)', isLaw: false } });
  expect(rules.equity).toEqual({ ...eu2027Rules.equity, type1: 0.3 });
  expect(Object.isFrozen(rules.equity)).toBe(true);
  expect(property(copyOf(rules))).toEqual(property(rules));
  expect(property(deriveRules(rules, { name: 'what if' })).rules).toEqual({ name: 'what if', isLaw: false });
  expect(deriveRules(rules, { interest: { down: { floor: undefined } } }).interest.down).not.toHaveProperty('floor');
});

test('a faithful copy is still the law, whatever the order of its keys', () => {
  for (const law of [eu2026Rules, eu2027Rules]) {
    const reordered = Object.fromEntries(Object.entries(copyOf(law)).reverse());
    expect(property(reordered).rules).toEqual({ name: law.name, isLaw: true });
  }
});

test('a copy that was edited is not the law, though its flag says so', () => {
  const edited = copyOf(eu2027Rules);
  expect(property(edited).rules.isLaw).toBe(true);
  edited.interest.down.absolute.values[30] += 1e-6;
  const { floor: _, ...unfloored } = eu2027Rules.interest.down;
  for (const rules of [
    edited,
    { ...eu2026Rules, property: 0.2 },
    { ...eu2026Rules, name: 'eu2027' },
    { ...eu2026Rules, name: 'ours' },
    { ...eu2027Rules, interest: { ...eu2027Rules.interest, down: unfloored } },
    { ...benchmarkRules, isLaw: true },
    { ...deriveRules(eu2026Rules, { property: 0.2 }), name: 'eu2026', isLaw: true },
  ]) {
    expect(property(rules).rules.isLaw).toBe(false);
    expect(property(rules).rules.name).not.toMatch(/^eu\d+$/);
  }
});

/** The first three modules correlated like this, and the others independent. */
function basic(a, b, c) {
  const rows = [
    [1, a, b, 0, 0],
    [a, 1, c, 0, 0],
    [b, c, 1, 0, 0],
    [0, 0, 0, 1, 0],
    [0, 0, 0, 0, 1],
  ];
  return { correlations: { basic: rows } };
}

test('a singular correlation matrix works', () => {
  const ones = { market: 1, counterparty: 1, life: 1 };
  expectClose(basicScr(ones, deriveRules(eu2026Rules, basic(1, 1, 1))).total, 3);
  const { tree } = basicScr(ones, deriveRules(eu2026Rules, basic(-0.5, -0.5, -0.5)));
  expect(tree.children[0].children[0]).toMatchObject({ charge: 1, contribution: 0, share: 0 });
  expect(tree.charge).toBe(0);
});

test.each([
  [basic(0.9, 0.9, -0.9), 'correlations.basic', /impossible.*-0\.8/],
  [basic(-0.75, -0.75, -0.75), 'correlations.basic', /impossible/],
  [basic(25, 0, 0), 'correlations.basic[0][1]', /0\.25/],
  [{ correlations: { life: [[1]] } }, 'correlations.life', /7/],
  [{ equity: { type1: 39 } }, 'equity.type1', /0\.39/],
  [{ riskMargin: { costOfCapital: 4.75 } }, 'riskMargin.costOfCapital', /0\.0475/],
  [{ equity: { typeOne: 0.3 } }, 'equity.typeOne', /not a known/],
  [{ spread: { unrated: { base: [0] } } }, 'spread.unrated.base', /expected 4/],
  [{ minimumCapital: { floor: 0.5 } }, 'minimumCapital.floor', /cap/],
  [{ isLaw: true }, 'isLaw', /never/],
])('the change %j is refused at %s', (changes, field, message) =>
  expectInputError(() => deriveRules(eu2026Rules, changes), `changes.${field}`, message),
);

test('an impossible matrix in a copy, and absent rules, are refused too', async () => {
  const correlations = { ...eu2026Rules.correlations, ...basic(0.9, 0.9, -0.9).correlations };
  await expectInputError(() => property({ ...eu2026Rules, correlations }), 'rules.correlations.basic', /impossible/);
  await expectInputError(() => property(undefined), 'rules');
});
