import { savingsFund } from 'solvency-kit';
import { expect, test } from 'vitest';
import { ageingFund, benchmarkFund } from '../../examples/support/benchmark.js';
import { expectInputError } from '../support/assertions.js';

const points = (changes) => ({ modelPoints: [{ reserve: 1, guaranteedRate: 0.01, ...changes }] });

test.each([
  [
    points({ guaranteedRate: 1.5 }),
    'fund.modelPoints[0].guaranteedRate',
    'range',
    /is 1.5, expected -0.1 to 0.2.*did you mean 0.015/,
  ],
  [points({ reserve: Number.NaN }), 'fund.modelPoints[0].reserve', 'type', /NaN/],
  [points({ reserve: '1' }), 'fund.modelPoints[0].reserve', 'type', /"1"/],
  [points({ lapse: 0.05 }), 'fund.modelPoints[0].lapse', 'unknownKey', /not a known field/],
  [points({ age: 60 }), 'fund.mortality', 'missing', /age/],
  [{ modelPoints: [] }, 'fund.modelPoints', 'range', /empty/],
  [{ ladderYears: undefined }, 'fund.ladderYears', 'missing', /whole number/],
  [{ ladderYears: undefined, ladder: 20 }, 'fund.ladder', 'unknownKey', /fund.ladderYears is missing/],
  [{ horizon: 101 }, 'fund.horizon', 'range', /100/],
  [{ horizon: 2.5 }, 'fund.horizon', 'range', /whole/],
  [{ allocation: { equity: 1.2 } }, 'fund.allocation.equity', 'range', /0 to 1/],
  [{ allocation: { equity: [0.1, 5] } }, 'fund.allocation.equity[1]', 'range', /0.05/],
  [{ allocation: undefined }, 'fund.allocation', 'missing', /object/],
  [{ participationRate: 90 }, 'fund.participationRate', 'range', /0.9/],
  [
    { dynamicLapse: { trigger: -0.05, saturation: -0.01, maximum: 0.3 } },
    'fund.dynamicLapse.saturation',
    'inconsistent',
    /trigger/,
  ],
])('%j is refused at %s', async (changes, field, code, message) => {
  expect((await expectInputError(() => benchmarkFund(changes), field, message)).code).toBe(code);
});

test('a mortality table must cover the whole horizon', () =>
  expectInputError(() => ageingFund(71), 'fund.modelPoints[0].age', /up to age 100.*none at 100/));

test('a fund is frozen, survives JSON, and leaves its input alone', () => {
  const input = points({});
  const fund = benchmarkFund({ ...input, dynamicLapse: undefined });
  expect(Object.isFrozen(fund.modelPoints[0])).toBe(true);
  expect(Object.isFrozen(input.modelPoints[0])).toBe(false);
  expect(savingsFund(JSON.parse(JSON.stringify(fund)))).toStrictEqual(fund);
});

test('a long list is checked as a short one is, and is copied', async () => {
  const point = { reserve: 1, guaranteedRate: 0 };
  const withLast = (last) => benchmarkFund({ modelPoints: [...Array(4999).fill(point), last] });
  await expectInputError(
    () => withLast({ ...point, guaranteedRate: 1.5 }),
    'fund.modelPoints[4999].guaranteedRate',
    /0\.015/,
  );
  await expectInputError(() => withLast({ ...point, colour: undefined }), 'fund.modelPoints[4999].colour');
  await expectInputError(() => withLast({ reserve: 1 }), 'fund.modelPoints[4999].guaranteedRate', /missing/);
  await expectInputError(() => withLast(new Map()), 'fund.modelPoints[4999].reserve');
  const last = { ...point, term: undefined };
  const { modelPoints } = withLast(last);
  last.reserve = 2;
  expect(modelPoints[4999]).toStrictEqual(point);
  expect(Object.isFrozen(modelPoints[4999])).toBe(true);
});
