import { combinedFunds, lifeFund, periodTable, savingsFund, standardFormulaScr } from 'solvency-kit';
import { describe, expect, test } from 'vitest';
import { bookMarket, exampleBook, mortality } from '../../examples/support/book.js';
import { annuityPoint, loanPoint } from '../../examples/support/insurer.js';
import { expectNear } from '../support/assertions.js';
import { flatCurve, stillMarket } from '../support/markets.js';
import { endowment, law, quotaShare, rolledMargin, some } from '../support/rolled-margin.js';

const market = stillMarket(flatCurve(0.02));
const terms = { allocation: { equity: 0 }, ladderYears: 5, participationRate: 0.9, profitReserveRelease: 0.5 };
const fundOf = (policies) => lifeFund({ horizon: 6, mortality: mortality(86), ...terms, ...policies });
const run = (fund, rest = {}) => standardFormulaScr({ market, fund, ...law, ...rest }, { paths: 2 });
const marginOf = async (...given) => (await run(...given)).balanceSheet.riskMargin.value;

const loans = some(100, (random, i) => ({ ...loanPoint(random, 1e7), term: 2 + (i % 4) }));
const annuities = some(100, (random) => annuityPoint(random, 1e5, { firstPaymentYear: 1, lastPaymentYear: 9 }));

test.each([2, 40])(
  "an annuity's margin is that of its longevity charges for life, with a horizon of %i",
  async (horizon) => {
    const deathRates = Array.from({ length: 101 }, (_, age) => (age === 100 ? 1 : 0.0001 * 1.085 ** age));
    const annuityAt = (age, factor) =>
      age === 100 ? 0 : ((1 - factor * deathRates[age]) * (1 + annuityAt(age + 1, factor))) / 1.02;
    let [expected, alive] = [0, 1];
    for (let age = 70; age < 100; alive *= 1 - deathRates[age++]) {
      const longevity = annuityAt(age, 0.8) - annuityAt(age, 1);
      const operational = Math.min(0.3 * longevity, 0.0045 * annuityAt(age, 1));
      expected += (0.06 * alive * (longevity + operational)) / 1.02 ** (age - 69);
    }
    const fund = fundOf({
      horizon,
      mortality: periodTable({ firstAge: 0, deathRates }),
      annuities: [{ age: 70, amount: 1 }],
    });
    expectNear((await marginOf(fund)) / expected, 1, 1e-9);
  },
);

describe('against rolling the fund forward', () => {
  const cover = { kind: 'massLapseCover', reinsurer: 'Other', creditStep: 3, attachment: 0.1, detachment: 0.4 };
  const books = {
    'reinsured loan cover': {
      protection: loans,
      reinsurance: [
        { ...quotaShare, covers: ['protection'], commission: 0.3 },
        { ...cover, limit: 5e5, years: 2 },
      ],
    },
    'new endowments, which have no reserve yet': {
      protection: some(5, (random, i) => {
        const point = endowment(random, i);
        return { ...point, term: 5, premium: 0.23 * point.deathBenefit };
      }),
    },
    'given liabilities with their own charges': {
      givenLiabilities: [
        { cashFlows: [9, 8, 7, 6, 5], shockedCashFlows: { longevity: [9, 8.2, 7.5, 7, 6.5] }, losses: { revision: 1 } },
        { lineOfBusiness: 'nonLife', cashFlows: [20, 5], premiums: 15, losses: { nonLife: 4 } },
      ],
    },
  };
  test.each(Object.keys(books))('%s are within 3%', async (name) => {
    const fund = fundOf(books[name]);
    expectNear((await marginOf(fund)) / (await rolledMargin({ market, fund }, 2)), 1, 0.03);
  });
});

test('a reinsurer stays in the later years beside listed exposures, and an amount takes its place', async () => {
  const fund = fundOf({ annuities, reinsurance: [{ ...quotaShare, covers: ['annuities'] }] });
  const bank = { type1: [{ name: 'Bank', creditStep: 3, lossGivenDefault: 1e9 }] };
  const [alone, listed, none] = await Promise.all(
    [undefined, bank, 0].map((counterparty) => marginOf(fund, { undertaking: { charges: { counterparty } } })),
  );
  expectNear(listed / alone, 1, 1e-9);
  expect(alone).toBeGreaterThan(3 * none);
});

test('reordering, splitting and scaling the points change nothing', async () => {
  const thirds = (point, names) =>
    [1, 2].map((part) => ({ ...point, ...Object.fromEntries(names.map((name) => [name, part * point[name]])) }));
  const tripled = {
    annuities: annuities.toReversed().flatMap((point) => thirds(point, ['amount', 'count'])),
    protection: loans.toReversed().flatMap((point) => thirds(point, ['deathBenefit', 'premium', 'count'])),
  };
  expectNear((await marginOf(fundOf(tripled))) / (await marginOf(fundOf({ annuities, protection: loans }))), 3, 1e-8);
});

test('funds share the margin in proportion to those that they have alone', async () => {
  const funds = [fundOf({ annuities }), fundOf({ protection: loans })];
  const [first, second] = await Promise.all(funds.map((fund) => marginOf(fund)));
  const both = await run(combinedFunds({ funds: funds.map((fund, at) => ({ name: `fund ${at}`, fund })) }));
  const [own, other] = both.funds.map(({ lines }) => lines.otherLife.riskMargin.value);
  expectNear(own / other / (first / second), 1, 0.01);
  expectNear((own + other) / both.trees.riskMargin.total, 1, 1e-12);
  expect(own + other).toBeLessThan(first + second);
});

test('savings have the same margin in either kind of fund', async () => {
  const { kind: _, ...book } = exampleBook({ points: 12, bonds: 6, horizon: 15 });
  const [asSavings, asLife] = await Promise.all(
    [savingsFund, lifeFund].map((make) =>
      standardFormulaScr({ market: bookMarket(), fund: make(book), ...law }, { paths: 64 }),
    ),
  );
  const [own, other] = [asLife, asSavings].map(({ balanceSheet }) => balanceSheet.riskMargin);
  expectNear(own.value / other.value, 1, 0.01);
  expectNear(own.standardError / other.standardError, 1, 0.1);
});
