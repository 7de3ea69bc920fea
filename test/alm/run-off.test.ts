import { discountFactor, projectFund, traceFund, valueFund } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund } from '../../examples/support/benchmark.js';
import { exampleBook } from '../../examples/support/book.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, stillMarket } from '../support/markets.js';

const curve = flatCurve(0.03);
const market = stillMarket(curve);
const value = (inputs) => valueFund(inputs, { paths: 2 });
const fundOf = (changes) =>
  benchmarkFund({ allocation: { equity: 0 }, dynamicLapse: undefined, marginPaidAt: 'market', ...changes });

test.each([5, 5.1, 5.5, 5.9])('a par bond of %f years earns its coupon once in every year', async (maturity) => {
  let price = discountFactor(curve, maturity);
  for (let years = maturity; years > 1e-9; years--) price += 0.03 * discountFactor(curve, years);
  const terms = { nominal: 1, couponRate: 0.03, maturity, issuer: 'sovereign', creditStep: 0 };
  const fund = fundOf({
    horizon: 5,
    modelPoints: [{ reserve: price, guaranteedRate: 0 }],
    assets: { bonds: [{ ...terms, marketValue: price, bookValue: price }] },
    participationRate: 1,
  });
  for (const { creditedRate } of (await traceFund({ market, fund })).years) expectNear(creditedRate, 0.03, 2e-4);
});

test('the legal minimum gives the last to leave the whole profit-sharing reserve', async () => {
  const fund = fundOf({
    horizon: 5,
    modelPoints: [{ reserve: 1, guaranteedRate: 0, term: 1 }],
    profitSharingReserve: 0.3,
    participationRate: 0.5,
    legalMinimum: { financial: 0.85, technical: 0.9 },
  });
  const { bestEstimate, leakage } = await value({ market, fund });
  expectNear(bestEstimate.value, (1.3 + 0.85 * 0.03 * 1.3) / 1.03, 1e-12);
  expectNear(leakage.value, 0, 1e-12);
});

test('a point with premiums and no reserve is worth what one with a tiny reserve is', async () => {
  const [none, tiny] = await Promise.all(
    [0, 1e-10].map((reserve) => {
      const modelPoints = [{ reserve, guaranteedRate: 0, premium: 1, lapseRate: 0.05 }];
      return value({ market, fund: fundOf({ horizon: 10, modelPoints, profitSharingReserve: 0.3 }) });
    }),
  );
  expectNear(none.ownFunds.value, tiny.ownFunds.value, 1e-8);
  expectNear(none.leakage.value, 0, 1e-12);
});

const book = exampleBook({ points: 30, bonds: 20, horizon: 40 });

test('a rolled book of bonds with broken maturities credits what the book would have', async () => {
  const [whole, rest] = [
    await value({ market, fund: book }),
    await value(await projectFund({ market, fund: book }, { stresses: [{}] })),
  ];
  for (const year of [0, 1, 2]) {
    expectNear(rest.years[year].creditedRate.value, whole.years[year + 1].creditedRate.value, 2e-4);
  }
});

test.each([{ volatilityAdjustment: 0.001 }, { lapses: { mass: 0.3 } }])(
  'a year under %j accounts for all the assets',
  async (stress) => {
    // The curve's response to the adjustment is exact at 10 bp.
    // A ladder of one year is priced alike on the forward curve and with the adjustment added afresh.
    const fund = { ...book, ladderYears: 1 };
    const later = await projectFund({ market, fund }, { stresses: [stress] });
    const [{ deflator, benefits, expenses, premiums, massLapseBenefits }] = later.projectedYears;
    const { assets } = await value({ market, fund });
    const left = (await value(later)).assets;
    expectNear(massLapseBenefits + deflator * (left + benefits + expenses - premiums), assets, 1e-10 * assets);
  },
);

test('a book rolls on past the last age of its table', async () => {
  const modelPoints = [119, 50].map((age) => ({ reserve: 1, guaranteedRate: 0, age, sex: 'male' }));
  const fund = fundOf({ modelPoints, mortality: book.mortality });
  const later = await projectFund({ market, fund }, { stresses: [{}, {}, {}] });
  expect(later.fund.modelPoints.map(({ age }) => age)).toEqual([53]);
});

test("a later year's stress names today's model points", async () => {
  const modelPoints = [1, 9, 9].map((term, i) => ({ name: `${i}`, reserve: 1, guaranteedRate: 0, term }));
  const inputs = { market, fund: fundOf({ modelPoints }) };
  const leaving = (index) => ({ stresses: [{}, { lapses: { mass: 1 }, modelPoints: [index] }] });
  const names = async (index) =>
    (await projectFund(inputs, leaving(index))).fund.modelPoints.flatMap(({ name, reserve }) =>
      reserve > 0 ? name : [],
    );
  expect([await names(0), await names(1), await names(2)]).toEqual([['1', '2'], ['2'], ['1']]);
  await expectInputError(() => projectFund(inputs, leaving(3)), 'stresses[1].modelPoints');
});

test('a path falls short exactly when its claims are more than its assets', async () => {
  const shortfalls = async (lapseRate, cash) => {
    const fund = fundOf({
      horizon: 2,
      modelPoints: [{ reserve: 100, guaranteedRate: 0, lapseRate }],
      assets: { cash },
    });
    return (await value({ market, fund })).shortfallPaths;
  };
  // At 3%, 60 has grown to 61.8 when the claims are paid.
  expect([await shortfalls(0.61, 60), await shortfalls(0.62, 60), await shortfalls(1, 100)]).toEqual([0, 2, 0]);
});

test('structural and dynamic lapses that add up to 1 leave nobody to credit', async () => {
  const modelPoints = [{ reserve: 100, guaranteedRate: 0, lapseRate: 0.7, dynamicLapseRate: 0.3 }];
  const { years } = await traceFund({ market, fund: fundOf({ horizon: 3, modelPoints, profitSharingReserve: 5 }) });
  expect(years[0]).toMatchObject({ mathematicalReserve: 0, creditedRate: 0 });
});
