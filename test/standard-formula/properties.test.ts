import fc from 'fast-check';
import { basicScr, eu2026Rules, eu2027Rules, lifeRisk, marketRisk, totalScr } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectNear } from '../support/assertions.js';
import { nodeAt, nodesOf } from './support.js';

// Every other number is a sum of money.
const UNSCALED = ['creditStep', 'duration', 'rate', 'symmetricAdjustment'];
const scale = (inputs, by) =>
  JSON.parse(JSON.stringify(inputs), (key, value) =>
    typeof value === 'number' && !UNSCALED.includes(key) ? by * value : value,
  );

const amount = fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 1000 }));
const signed = fc.integer({ min: -300, max: 1000 });
const charge = fc.oneof(amount, fc.record({ gross: amount, net: amount }));
const loss = fc.oneof(signed, fc.record({ gross: signed, net: signed }));
const each = (item, ...keys) => Object.fromEntries(keys.map((key) => [key, item]));
const few = (shape) => fc.array(fc.record(shape), { maxLength: 4 });
const name = fc.constantFrom('A', 'B', 'C');
const creditStep = fc.constantFrom(0, 1, 2, 3, 4, 5, 6, 'unrated');
const issuer = fc.constantFrom('sovereign', 'otherSovereign', 'covered', 'corporate');
const rules = fc.constantFrom(eu2026Rules, eu2027Rules);
const lifeRisks = ['mortality', 'longevity', 'disability', 'expense', 'revision', 'catastrophe'];
const volumes = fc.record({ life: amount, nonLife: amount });
const insurer = fc.record({
  market: fc.record({
    interest: fc.record(each(loss, 'up', 'down')),
    equity: fc.record({ losses: fc.record(each(loss, 'type1', 'type2', 'infrastructure')) }),
    property: loss,
    spread: fc.record({ bonds: few({ value: amount, issuer, creditStep, duration: fc.nat(30) }) }),
    concentration: fc.record({
      assets: fc.constant(4000),
      exposures: few({ name, value: amount, issuer, creditStep }),
    }),
    currency: charge,
  }),
  counterparty: fc.record({ type1: few({ name, creditStep, lossGivenDefault: amount }), type2: charge }),
  life: fc.record({ ...each(loss, ...lifeRisks), lapse: fc.record(each(loss, 'up', 'down', 'mass')) }),
  ...each(charge, 'health', 'nonLife'),
  ...each(amount, 'intangibleAssets', 'discretionaryBenefits'),
  operational: fc.record(each(volumes, 'premiums', 'previousPremiums', 'provisions')),
  deferredTax: fc.record({ rate: fc.constant(0.25), netLiability: amount }),
});
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 2027, numRuns: 200 });
const sumOf = (nodes, key) => nodes.reduce((total, node) => total + node[key], 0);

test('the SCR is homogeneous in all amounts', () => {
  check(insurer, rules, fc.constantFrom(0, 0.003, 7, 1e9), (inputs, ruleSet, by) => {
    expectNear(totalScr(scale(inputs, by), ruleSet).total, by * totalScr(inputs, ruleSet).total, by * 1e-9);
  });
});

test('every aggregate lies between zero and the sum of its parts', () => {
  check(insurer, rules, (inputs, ruleSet) => {
    const { total, tree } = totalScr(inputs, ruleSet);
    const aggregates = nodesOf(tree).filter((node) => node.method === 'correlated');
    const within = (key) => (node) => node[key] >= 0 && node[key] <= sumOf(node.children, key) + 1e-9;
    expect(total >= 0 && aggregates.every(within('charge')) && aggregates.every(within('netCharge'))).toBe(true);
  });
});

test('Euler shares add up at every node, gross and net', () => {
  check(insurer, rules, (inputs, ruleSet) => {
    const { total, tree } = totalScr(inputs, ruleSet);
    const gaps = nodesOf(tree)
      .filter((node) => node.children.length > 0)
      .flatMap((node) =>
        ['contribution', 'netContribution', 'share'].map((key) => Math.abs(sumOf(node.children, key) - node[key])),
      );
    expectNear(Math.max(...gaps), 0, 1e-9);
    expect(tree.share).toBe(total === 0 ? 0 : 1);
    expectNear(tree.netCharge, total, 1e-9);
  });
});

test('a contribution is the charge times the derivative of the total', () => {
  const positive = fc.integer({ min: 1, max: 1000 });
  const cases = [
    [lifeRisk, [], [...lifeRisks, 'lapse']],
    [marketRisk, [], ['equity', 'property', 'spread', 'concentration', 'currency']],
    [basicScr, ['modules'], ['market', 'counterparty', 'life', 'health', 'nonLife']],
  ];
  for (const [aggregate, path, keys] of cases) {
    check(fc.record(each(positive, ...keys)), fc.constantFrom(...keys), (inputs, key) => {
      const at = (by) => aggregate({ ...inputs, [key]: by * inputs[key] }, eu2026Rules);
      const derivative = (at(1 + 1e-6).total - at(1 - 1e-6).total) / 2e-6;
      expectNear(nodeAt(at(1).tree, ...path, key).contribution, derivative, 1e-5);
    });
  }
});
