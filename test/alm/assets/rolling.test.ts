import { instrumentPrice, projectFund, standardFormulaScr, valueFund } from 'solvency-kit';
import { test } from 'vitest';
import { bookMarket, exampleBook } from '../../../examples/support/book.js';
import { expectNear } from '../../support/assertions.js';
import { DERIVATIVES, fundWith, HOLDINGS, market, rules } from './holdings.js';

const few = { paths: 64 };
const assetsOf = async (inputs, stress = {}) => (await valueFund({ ...inputs, stress }, few)).assets;

test('what is not an option earns the forward rate in a projected year', async () => {
  const { runningFloating, runningLinked, called, custom } = HOLDINGS;
  const bonds = [runningFloating, runningLinked, called].flatMap(([assets]) => assets.bonds);
  const { runningSwap, runningInflationSwap, creditBond, indexHolding } = DERIVATIVES;
  const derivatives = [runningSwap, runningInflationSwap, creditBond, indexHolding];
  const today = { market, fund: fundWith({ cash: 100 }, { shareholderAssets: { bonds, derivatives, ...custom[0] } }) };
  const stress = { curve: { compounding: 'continuous', absolute: 0.01 }, equity: -0.3, spreads: { corporate: 0.01 } };
  const later = await projectFund(today, { stresses: [stress] });
  const [{ benefits, deflator }] = later.projectedYears;
  expectNear((await assetsOf(later)) + benefits, (await assetsOf(today, stress)) / deflator, 1e-9);
});

test("an option quoted at the model's price rolls as one with no quote, in a fund too", async () => {
  const { put } = DERIVATIVES;
  const quoted = { ...put, marketValue: instrumentPrice(put.instrument, market) };
  const holdings = { cash: 100, derivatives: [quoted] };
  const rolled = async (assets) =>
    assetsOf(
      await projectFund({ market, fund: fundWith(assets, { allocation: { equity: 0, cash: 1 } }) }, { stresses: [{}] }),
    );
  const expected = await rolled({ cash: 100, derivatives: [put] });
  expectNear(await rolled(holdings), expected, 1e-9);
  expectNear(
    await rolled({ funds: [{ name: 'hedged', marketValue: 100 + quoted.marketValue, holdings }] }),
    expected,
    1e-9,
  );
});

test("reinvestment in today's mix keeps the spread charge within a quarter of today's share of the assets", async () => {
  let inputs = {
    market: bookMarket(),
    fund: exampleBook({ points: 10, bonds: 100, horizon: 8, reinvestment: 'current' }),
  };
  const shares = [];
  for (let year = 0; year <= 5; year++) {
    if (year > 0) inputs = await projectFund(inputs, { stresses: [{}] });
    const { balanceSheet, losses } = await standardFormulaScr({ ...inputs, ...rules }, few);
    shares.push(losses.spread.gross.value / balanceSheet.assets.value);
  }
  for (const share of shares) expectNear(share / shares[0], 1, 0.25);
});
