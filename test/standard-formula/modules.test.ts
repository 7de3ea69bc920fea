import { counterpartyRisk, eu2026Rules, lifeRisk, lifeStresses, operationalRisk, stress } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { expectClose } from './support.js';

test('the life module combines its seven risks by their correlations', () => {
  const inputs = { mortality: 1, longevity: 2, disability: 3, expense: 4, revision: 5, lapse: 6, catastrophe: 7 };
  // The squares come to 140, and the rows above the diagonal to 3, 7.5, 11.25, 29, 0 and 10.5.
  expectClose(lifeRisk(inputs, eu2026Rules).total, Math.sqrt(140 + 2 * 61.25));
});

test('the lapse charge is the worst of three on net losses', () => {
  const lapse = { up: { gross: 8, net: 5 }, down: -3, mass: { gross: 20, net: 4 } };
  expect(lifeRisk({ lapse }, eu2026Rules)).toMatchObject({ total: 8, netTotal: 5 });
});

test('the life shocks are valid stresses with the sizes of the law', () => {
  const shocks = lifeStresses(eu2026Rules);
  expect(shocks).toEqual({
    mortality: { mortality: { relative: 0.15 } },
    longevity: { mortality: { relative: -0.2 } },
    expense: { expenses: { relative: 0.1, inflation: 0.01 } },
    lapseUp: { lapses: { relative: 0.5 } },
    lapseDown: { lapses: { relative: -0.5, maximumFall: 0.2 } },
    massLapse: { lapses: { mass: 0.4, groupPensionMass: 0.7 } },
    massLapseGroupPensions: { lapses: { mass: 0.7 } },
    catastrophe: { mortality: { firstYear: 0.0015 } },
  });
  for (const shock of Object.values(shocks)) expect(stress(shock)).toMatchObject(shock);
});

const type1 = (...exposures) => counterpartyRisk({ type1: exposures }, eu2026Rules).total;
const bank = (name, creditStep, lossGivenDefault) => ({ name, creditStep, lossGivenDefault });

test.each([
  [0, 0.00002, 3],
  [1, 0.0001, 3],
  [2, 0.0005, 3],
  [3, 0.0024, 3],
  ['unratedBank', 0.005, 5],
  [4, 0.012, 5],
])('one counterparty of step %s has the variance of a single default', (step, probability, multiple) => {
  expectClose(type1(bank('A', step, 100)), multiple * 100 * Math.sqrt(probability * (1 - probability)));
});

test('past a deviation of 20%, the whole loss given default is charged, and with no exposure nothing is', () => {
  for (const step of [5, 6, 'unrated']) expect(type1(bank('A', step, 100))).toBe(100);
  expect(type1()).toBe(0);
  expect(type1(bank('A', 3, 0), { name: 'B', defaultProbability: 0, lossGivenDefault: 5 })).toBe(0);
});

test('several counterparties have the variance of the common-shock model behind Article 201', () => {
  // Ter Berg's model: given U uniform, a name defaults with probability b + (1 - b) U^(0.25 / b).
  const probabilities = [0.0005, 0.0005, 0.012];
  const losses = [100, 50, 10];
  const bothDefault = (p, q) => {
    const [b, c] = [p, q].map((mean) => (0.25 * mean) / (1.25 - mean));
    const [m, n] = [0.25 / b, 0.25 / c];
    return b * c + (b * (1 - c)) / (n + 1) + (c * (1 - b)) / (m + 1) + ((1 - b) * (1 - c)) / (m + n + 1);
  };
  let variance = 0;
  for (const [i, p] of probabilities.entries()) {
    for (const [j, q] of probabilities.entries())
      variance += losses[i] * losses[j] * ((i === j ? p : bothDefault(p, q)) - p * q);
  }
  expectClose(type1(bank('A', 2, 100), bank('B', 2, 50), bank('C', 4, 10)), 3 * Math.sqrt(variance));
});

test("a name's exposures default together, at their weighted probability", () => {
  const probability = (75 * 0.0001 + 25 * 0.0005) / 100;
  expectClose(type1(bank('A', 1, 75), bank('A', 2, 25)), 300 * Math.sqrt(probability * (1 - probability)));
});

test('a reinsurer loses half of the recoverables and a quarter of the mitigation, less collateral', () => {
  const treaty = (collateral) => ({
    name: 'Re',
    creditStep: 6,
    reinsurance: { recoverables: 100, riskMitigation: 40, collateral },
  });
  expect([undefined, 15, 70].map((collateral) => type1(treaty(collateral)))).toEqual([60, 45, 0]);
});

test('type 2 loses 90% when overdue and 15% otherwise, and joins type 1 at 0.75', () => {
  const { total } = counterpartyRisk({ type1: 10, type2: { overdueReceivables: 10, other: 100 } }, eu2026Rules);
  expectClose(total, Math.sqrt(100 + 1.5 * 240 + 576));
});

test.each([
  [{ name: 'A', lossGivenDefault: 1 }, 'creditStep'],
  [{ name: 'A', creditStep: 1 }, 'lossGivenDefault'],
  [{ ...bank('A', 1, 1), defaultProbability: 0.01 }, 'defaultProbability'],
  [{ name: 'A', lossGivenDefault: 1, defaultProbability: 0.5 }, 'defaultProbability'],
  [bank('A', 'AA', 1), 'creditStep'],
])('the exposure %j is refused at its %s', (exposure, key) =>
  expectInputError(() => type1(exposure), `type1[0].${key}`),
);

const volumes = {
  basicScr: 1000,
  premiums: { life: 1000, unitLinked: 200, nonLife: 100 },
  previousPremiums: { life: 600, unitLinked: 100, nonLife: 50 },
  provisions: { life: 5000, unitLinked: 1000, nonLife: 100 },
  unitLinkedExpenses: 8,
};
const operational = (changes) => operationalRisk({ ...volumes, ...changes }, eu2026Rules).total;

test.each([
  ['premiums and their growth', {}, 32 + 3 + 8 + 1.2 + 2],
  ['premiums that did not grow', { previousPremiums: volumes.premiums }, 35 + 2],
  ['provisions', { provisions: { life: 21_000, unitLinked: 1000, nonLife: 100 } }, 90 + 3 + 2],
  ['provisions, of which a negative one offsets nothing', { provisions: { life: -5000, nonLife: 2000 } }, 60 + 2],
  ['its cap, which spares unit-linked expenses', { basicScr: 100 }, 30 + 2],
])('operational risk is set by %s', (_, changes, expected) => expectClose(operational(changes), expected));

test('operational volumes that do not fit together are refused', async () => {
  await expectInputError(() => operational({ premiums: { life: 1, unitLinked: 2 } }), 'premiums.unitLinked');
  await expectInputError(() => operational({ unitLinkedExpenses: undefined }), 'unitLinkedExpenses');
  await expectInputError(() => operational({ previousPremiums: undefined }), 'previousPremiums');
});
