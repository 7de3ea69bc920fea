// Charges and margins of one or two policies on a flat curve with no volatility, against sums written out here.
import { combinedFunds, eu2026Rules, lifeFund, periodTable, standardFormulaScr } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectNear } from '../support/assertions.js';
import { flatCurve, stillMarket } from '../support/markets.js';

const RATE = 0.03;
const market = stillMarket(flatCurve(RATE));
const rules = { horizon: 12, allocation: { equity: 0 }, ladderYears: 5, participationRate: 1, profitReserveRelease: 1 };
const capitalOf = (fund) =>
  standardFormulaScr({ market, fund, rules: eu2026Rules, symmetricAdjustment: 0 }, { paths: 2 });

test('the extra survivors of a with-profit annuity earn bonuses, so its net longevity loss is above the gross one', async () => {
  const [death, years, technicalRate] = [0.1, 10, 0.01];
  const mortality = periodTable({ firstAge: 80, deathRates: [...Array(years).fill(death), 1] });
  const annuities = [{ age: 80, amount: 1, technicalRate, profitSharing: true }];
  const { losses } = await capitalOf(lifeFund({ ...rules, mortality, annuities }));

  const reserveAt = (date) => (date >= years ? 0 : ((1 - death) / (1 + technicalRate)) * (1 + reserveAt(date + 1)));
  let [gross, net, level] = [0, 0, 1];
  for (let year = 1; year <= years; year++) {
    const [before, alive] = [(1 - 0.8 * death) ** (year - 1), (1 - 0.8 * death) ** year];
    const [opening, closing] = [before * reserveAt(year - 1), alive * reserveAt(year)];
    gross += (alive - (1 - death) ** year) / (1 + RATE) ** year;
    // Shareholders make good each year's technical loss, and all the interest above the technical rate buys bonuses.
    net += (level * (alive + closing - opening * (1 + technicalRate))) / (1 + RATE) ** year;
    level *= 1 + ((RATE - technicalRate) * opening) / closing;
  }
  expect(net).toBeGreaterThan(1.1 * gross);
  expectNear(losses.longevity.gross.value, gross, 1e-10);
  expectNear(losses.longevity.net.value, net, 1e-10);
});

test("given unit-linked business bears a quarter of its expenses as operational risk, in its own fund's margin", async () => {
  const fundOf = (expenses) =>
    lifeFund({ ...rules, givenLiabilities: [{ lineOfBusiness: 'unitLinked', cashFlows: [50, 50], expenses }] });
  const funds = [8, 24].map((expenses) => ({ name: `spends ${expenses}`, fund: fundOf(expenses) }));
  const result = await capitalOf(combinedFunds({ funds }));
  expectNear(result.trees.scr.operational, 0.25 * 32, 1e-12);
  // Half the liability is left in the second year.
  const margin = 0.06 * 0.25 * (1 / (1 + RATE) + 0.5 / (1 + RATE) ** 2);
  for (const [at, expenses] of [8, 24].entries())
    expectNear(result.funds[at].lines.unitLinked.riskMargin.value, margin * expenses, 1e-10);
});
