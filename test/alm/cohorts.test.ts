import fc from 'fast-check';
import { generationalTable, periodTable, stress, traceFund, valueFund } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { mortality } from '../support/books.js';
import { flatCurve, stillMarket } from '../support/markets.js';
import { projectPolicyByPolicy } from '../support/policy-by-policy.js';

const market = benchmarkMarket();
const TERMS = [
  { guaranteedRate: 0, reserveLoading: 0.006, guaranteeBasis: 'gross' },
  { guaranteedRate: 0.03, guaranteeYears: 4, laterGuaranteedRate: 0.005, reserveLoading: 0.004 },
  { guaranteedRate: 0.02 },
];

/** Twelve points in three cohorts, with a reserve of 1 in all. */
function bookOf(pointOf, changes) {
  const modelPoints = Array.from({ length: 12 }, (_, i) => ({
    ...TERMS[i % 3],
    reserve: (i + 1) / 78,
    count: 12 - i,
    expensePerPolicy: 4e-5,
    ...pointOf(i),
  }));
  const bond = (nominal, couponRate, maturity, price) => ({
    nominal,
    couponRate,
    maturity,
    marketValue: nominal * price,
    bookValue: nominal * 1.01,
    issuer: 'corporate',
    creditStep: 2,
  });
  return benchmarkFund({
    horizon: 20,
    modelPoints,
    mortality,
    lapseTable: [0.02, 0.03, 0.04, 0.09, 0.05],
    expenseInflation: 0.02,
    assets: {
      bonds: [bond(0.3, 0.045, 3, 1.05), bond(0.4, 0.03, 9, 1.02), bond(0.22, 0.02, 24, 0.9)],
      equities: [{ marketValue: 0.15, bookValue: 0.11, equityClass: 'type1', dividendYield: 0.025 }],
    },
    allocation: { equity: 0.12 },
    ladderYears: 10,
    profitReserveRelease: 0.15,
    profitSharingReserve: [0.01, 0.01, 0.01],
    profitReserveYears: 4,
    legalMinimum: { financial: 0.85, technical: 0.9 },
    capitalisationReserve: 0.005,
    marginPaidAt: 'market',
    ...changes,
  });
}

/** On each path, how far the engine's own funds and best estimate are from the plain projection's. */
async function gaps(fund, paths) {
  const found = [];
  for (let path = 0; path < paths; path++) {
    const trace = await traceFund({ market, fund }, { path });
    // A longer fund's trace has the short rate of this one's last year.
    const { years } = await traceFund({ market, fund: benchmarkFund() }, { path });
    const plain = projectPolicyByPolicy(fund, years.slice(0, fund.horizon));
    found.push([trace.ownFunds - plain.ownFunds, trace.bestEstimate - plain.bestEstimate]);
  }
  return found;
}

const mixed = (i) => ({ age: 35 + 5 * i, seniority: i % 5, ...(i % 4 === 1 && { term: 3 + i }) });
const premiums = (i) => ({ premium: 0.002 * (i % 4), premiumLoading: 0.01 * (i % 2) });
const alike = (i) => ({ age: 50 + 10 * (i % 3), seniority: i % 3 });

test.each([
  ['any ages and terms, with no premiums or dynamic lapses', bookOf(mixed, { dynamicLapse: undefined })],
  ['dynamic lapses and premiums, where a cohort runs off alike', bookOf((i) => ({ ...alike(i), ...premiums(i) }))],
  ['dynamic lapses and any terms, where a cohort has the same rates', bookOf((i) => ({ ...mixed(i), ...alike(i) }))],
  [
    'no legal minimum or time limit',
    bookOf(alike, { legalMinimum: undefined, profitReserveYears: undefined, profitReserveRelease: 0.5 }),
  ],
])('cohorts equal a policy-by-policy projection for %s', async (_, fund) => {
  expect(Math.max(...(await gaps(fund, 12)).flat().map(Math.abs))).toBeLessThan(1e-10);
});

test('with ages from 35 to 90, premiums and dynamic lapses in one cohort, the mean gap is under 0.02% of the reserves', async () => {
  const found = await gaps(
    bookOf((i) => ({ ...mixed(i), ...premiums(i) })),
    64,
  );
  const mean = found.reduce((sum, [gap]) => sum + gap, 0) / found.length;
  expect(Math.abs(mean)).toBeLessThan(2e-4);
  expect(Math.abs(mean)).toBeGreaterThan(1e-10);
});

const plainFund = (point, changes) =>
  benchmarkFund({
    horizon: 5,
    modelPoints: [{ reserve: 100, guaranteedRate: 0, ...point }],
    dynamicLapse: undefined,
    participationRate: 0,
    marginPaidAt: 'market',
    ...changes,
  });
const yearsOf = async (fund, shock) => {
  const trace = await traceFund({ market: stillMarket(flatCurve(0.02)), fund, stress: shock && stress(shock) });
  return [...trace.years, trace.closing];
};

test('policies that have all lapsed pay no premium and cost nothing afterwards', async () => {
  const years = await yearsOf(plainFund({ lapseRate: 1, premium: 10, count: 5, expensePerPolicy: 0.1 }));
  expect(years.map(({ benefits, premiums, expenses }) => [benefits, premiums, expenses])).toEqual([
    [100, 0, 0.5],
    ...Array(4).fill([0, 0, 0]),
  ]);
});

test('a gross guarantee lets the loading eat into the reserve, and a net one does not', async () => {
  const reserveAfter = async (guaranteeBasis) =>
    (await yearsOf(plainFund({ reserveLoading: 0.01, guaranteeBasis })))[0].mathematicalReserve;
  expectNear(await reserveAfter('gross'), 99, 1e-12);
  expectNear(await reserveAfter('net'), 100, 1e-12);
});

test('life stresses change the rates that they name, on the points that they name', async () => {
  const table = periodTable({ firstAge: 60, deathRates: [0.01, 0.02, 0.03, 0.04, 0.05] });
  const fund = plainFund(
    { age: 60, lapseRate: 0.6, count: 10, expensePerPolicy: 0.1 },
    { mortality: table, expenseInflation: 0.02 },
  );
  const staying = async (shock) => (await yearsOf(fund, shock))[1].mathematicalReserve / 100;
  expectNear(await staying({ mortality: { relative: 0.15 } }), 0.9885 * 0.977 * 0.16, 1e-14);
  expectNear(await staying({ mortality: { trend: -0.1 } }), 0.991 * (1 - 0.02 * 0.81) * 0.16, 1e-14);
  expectNear(await staying({ mortality: { firstYear: 0.0015 } }), 0.9885 * 0.98 * 0.16, 1e-14);
  expectNear(await staying({ lapses: { relative: -0.5, maximumFall: 0.2 } }), 0.99 * 0.98 * 0.36, 1e-14);
  expectNear(await staying({ lapses: { relative: 1 } }), 0, 0);
  expectNear(await staying({ lapses: { mass: 0.4 } }), 0.6 * 0.99 * 0.98 * 0.16, 1e-14);
  expectNear(await staying({ lapses: { mass: 0.4 }, modelPoints: [] }), 0.99 * 0.98 * 0.16, 1e-14);
  expectNear(
    (await yearsOf(fund, { expenses: { relative: 0.1, inflation: 0.01 } }))[1].expenses,
    0.396 * 1.1 * 1.03 ** 2,
    1e-14,
  );
  await expectInputError(() => staying({ lapses: { mass: 0.4 }, modelPoints: [1] }), 'stress.modelPoints');
});

test('a mass lapse is paid today, at its reserve', async () => {
  const inputs = {
    market: stillMarket(flatCurve(0.02)),
    fund: plainFund({}),
    stress: stress({ lapses: { mass: 0.4 } }),
  };
  const { bestEstimate, assets } = await valueFund(inputs, { paths: 2 });
  expectNear(bestEstimate.value, 40 + 60 / 1.02 ** 5, 1e-12);
  expectNear(assets, 100, 1e-12);
});

test("a generational table is read down the policyholder's year of birth", async () => {
  const table = generationalTable({
    firstAge: 59,
    firstBirthYear: 1964,
    deathRates: [Array(6).fill(0.5), [null, 0.1, 0.2, 1]],
  });
  const years = await yearsOf(
    plainFund({ age: 60, sex: 'male' }, { mortality: { female: mortality, male: table }, valuationYear: 2025 }),
  );
  for (const [i, benefits] of [10, 18, 72, 0, 0].entries()) expectNear(years[i].benefits, benefits, 1e-12);
  await expectInputError(() => plainFund({ age: 60 }, { mortality: table }), 'fund.valuationYear');
  await expectInputError(
    () => plainFund({ age: 59 }, { mortality: table, valuationYear: 2024 }),
    'fund.modelPoints[0].age',
    /born in 1965/,
  );
});

/** Its bonds are at a latent loss of 15%, so it credits less than the market and dynamic lapses are heavy. */
function fundAtLoss(modelPoints, changes) {
  const total = modelPoints.reduce((sum, { reserve }) => sum + reserve, 0);
  const bond = { nominal: total, couponRate: 0.017, maturity: 10, issuer: 'sovereign', creditStep: 0 };
  const assets = { bonds: [{ ...bond, marketValue: 0.85 * total, bookValue: total }] };
  return benchmarkFund({ modelPoints, assets, ladderYears: 10, marginPaidAt: 'market', ...changes });
}

/** How much own funds change when every point is given a cohort of its own. */
async function gapOfPooling(modelPoints, changes) {
  const apart = modelPoints.map((point, i) => ({ ...point, guaranteedRate: point.guaranteedRate + 1e-9 * i }));
  const rising = benchmarkMarket({ curve: flatCurve(0.035) });
  const [pooled, split] = await Promise.all(
    [modelPoints, apart].map((points) =>
      valueFund({ market: rising, fund: fundAtLoss(points, changes) }, { paths: 64 }),
    ),
  );
  return Math.abs(pooled.ownFunds.value - split.ownFunds.value);
}

test('points that react differently to the market are not pooled', async () => {
  const points = [0, 2].map((lapseFactor) => ({ reserve: 50, guaranteedRate: 0, lapseRate: 0, lapseFactor }));
  expect(await gapOfPooling(points)).toBeLessThan(1e-6);
});

test.each([
  ['a rate that its factor cancels', [{ dynamicLapseRate: 0.3, lapseFactor: 0 }, { lapseFactor: 2 }]],
  [
    'equal products of rate and factor',
    [
      { dynamicLapseRate: 0.3, lapseFactor: 0.5 },
      { dynamicLapseRate: 0.075, lapseFactor: 2 },
    ],
  ],
  ['unlike structural rates', [{ dynamicLapseRate: 0.3, lapseRate: 0.6 }, { dynamicLapseRate: 0.3 }]],
])("the coming year's dynamic lapses keep points apart in a fund with no rule for them: %s", async (_, own) => {
  const points = own.map((point) => ({ reserve: 50, guaranteedRate: 0, ...point }));
  expect(await gapOfPooling(points, { dynamicLapse: undefined })).toBeLessThan(1e-6);
});

test.each([10, 1])(
  'costly policies with a reserve of %d are not pooled with others that leave faster',
  async (reserve) => {
    const points = [
      { reserve: 100 - reserve, guaranteedRate: 0, lapseRate: 0.17 },
      { reserve, guaranteedRate: 0, lapseRate: 0, count: 100, expensePerPolicy: 0.01 },
    ];
    expect(await gapOfPooling(points)).toBeLessThan(1e-6);
  },
);

test("pooling any points changes own funds by under 0.1% of the reserves and ten years' premiums", async () => {
  const share = (most) => fc.integer({ min: 0, max: 100 }).map((step) => (most * step) / 100);
  const point = fc.record(
    {
      reserve: fc.integer({ min: 10, max: 100 }),
      age: fc.integer({ min: 30, max: 95 }),
      lapseRate: fc.oneof(share(0.1), share(0.6)),
      lapseFactor: share(2),
      dynamicLapseRate: share(0.3),
      premium: fc.oneof(share(5), share(30)),
      term: fc.integer({ min: 2, max: 20 }),
    },
    { requiredKeys: ['reserve', 'age', 'lapseRate'], noNullPrototype: true },
  );
  const check = async (drawn) => {
    const points = drawn.map((own) => ({ ...own, guaranteedRate: 0, count: 1, expensePerPolicy: 0.1 }));
    const size = points.reduce((sum, { reserve, premium = 0 }) => sum + reserve + 10 * premium, 0);
    expect(await gapOfPooling(points, { mortality })).toBeLessThan(1e-3 * size);
  };
  await fc.assert(fc.asyncProperty(fc.array(point, { minLength: 2, maxLength: 6 }), check), { seed: 1, numRuns: 60 });
});

test('a point with premiums and no reserve has its dynamic lapses', async () => {
  const [first] = await yearsOf(
    plainFund({ reserve: 0, premium: 10, lapseRate: 0.1, dynamicLapseRate: 0.2 }, { profitSharingReserve: 1 }),
  );
  expectNear(first.premiums, 7, 1e-12);
});

test('policies with no right to surrender stay through every lapse, while a rate of 0 alone does not stop them', async () => {
  const shock = { lapses: { mass: 0.4, relative: 0.5 } };
  const changes = { dynamicLapse: { trigger: -0.01, saturation: -0.015, maximum: 0.2 } };
  const reserves = async (point) => (await yearsOf(plainFund(point, changes), shock))[1].mathematicalReserve;
  expectNear(await reserves({ canSurrender: false }), 100, 1e-12);
  expectNear(await reserves({ lapseRate: 0 }), 60 * (1 - 0.3), 1e-12);
  await expectInputError(
    () => plainFund({ canSurrender: false, lapseRate: 0.1 }),
    'fund.modelPoints[0].lapseRate',
    /canSurrender/,
  );
});

test('a fund of too many cohorts is refused, with the limit', async () => {
  const modelPoints = Array.from({ length: 100_001 }, (_, i) => ({ reserve: 1, guaranteedRate: 1e-7 * i }));
  await expectInputError(
    () => valueFund({ market, fund: benchmarkFund({ modelPoints }) }),
    'fund.modelPoints',
    /limit is 100000/,
  );
});
