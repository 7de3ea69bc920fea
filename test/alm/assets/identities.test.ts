import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectNear } from '../../support/assertions.js';
import { curveNamed, referenceModels, rowsOf, stillRates } from '../../support/reference-models.js';
import { bond, curve, DERIVATIVES, fundWith, market, marketWith, rules, sold } from './holdings.js';

const { discountFactor, instrumentPrice, standardFormulaScr, valueFund } = kit;
const few = { paths: 64 };
const ownedWith = (shareholderAssets) => fundWith({ cash: 100 }, { shareholderAssets });
const worth = async (own, holdings, stress = {}) =>
  (await valueFund({ market: own, fund: ownedWith(holdings), stress }, few)).assets - 100;

// A line's spread is solved from its price. Only if it is the reference's does taking it off leave the risk-free sum.
async function expectReference({ curve: name, maturity, spread, price }, terms, flowAt, changes) {
  const own = kit.marketModel({
    rates: stillRates(curveNamed(name)),
    equity: { volatility: 0 },
    correlation: 0,
    ...changes,
  });
  // An empty line of one length lets the rows share a compiled engine.
  const empty = bond({ ...terms, nominal: 0, marketValue: 0, bookValue: 0, maturity: 20 });
  const bonds = [bond({ nominal: 1, marketValue: price, bookValue: 1, maturity, ...terms }), empty];
  const priceAt = (year) => discountFactor(curveNamed(name), year);
  for (const other of [spread, 0, 0.02]) {
    let sum = 0;
    for (let year = 1; year <= maturity; year++) sum += flowAt(year, priceAt) * priceAt(year) * Math.exp(-other * year);
    expectNear(
      await worth(own, { bonds }, { spreads: { corporate: other - spread } }),
      other === spread ? price : sum,
      1e-12,
    );
  }
}

test('floating-rate bonds have their reference prices', async () => {
  for (const row of rowsOf(referenceModels.floatingRateBonds)) {
    const { gearing, margin, maturity } = row;
    const flowAt = (year, price) => gearing * (price(year - 1) / price(year) - 1) + margin + Number(year === maturity);
    await expectReference(row, { couponType: 'floating', couponRate: margin, gearing }, flowAt);
  }
});

test('inflation-linked bonds have their reference prices', async () => {
  for (const row of rowsOf(referenceModels.inflationLinkedBonds)) {
    const { realCoupon, indexRatioToday: indexRatio, maturity } = row;
    const swaps = { maturities: [30], rates: [row.inflation] };
    const flowAt = (year) => indexRatio * (1 + row.inflation) ** year * (realCoupon + Number(year === maturity));
    await expectReference(row, { couponType: 'inflationLinked', couponRate: realCoupon, indexRatio }, flowAt, {
      inflation: kit.gaussianInflation({ swaps, meanReversion: 0.3, volatility: 0.01 }),
    });
  }
});

const up = { curve: { compounding: 'continuous', absolute: 0.01 } };

test('a callable bond is a bullet to its call when it is dear, and to its maturity when it is cheap', async () => {
  for (const [marketValue, maturity] of [
    [108, 2],
    [90, 6],
  ]) {
    const terms = { couponRate: 0.06, marketValue };
    const [callable, bullet] = [{ callYears: 2 }, { maturity }].map((own) => ({ bonds: [bond({ ...terms, ...own })] }));
    expectNear(await worth(market, callable, up), await worth(market, bullet, up), 1e-10);
  }
});

test('what was fixed before today is paid as it was fixed', async () => {
  const price = (years) => discountFactor(curve, years);
  const swap = { kind: 'interestRateSwap', type: 'payer', notional: 100, maturity: 2.25, fixedRate: 0.03 };
  const floatingLeg = 0.05 * price(0.25) + price(0.25) - price(2.25);
  const expected = 100 * (floatingLeg - 0.03 * (price(0.25) + price(1.25) + price(2.25)));
  expectNear(await worth(market, { derivatives: [{ instrument: swap, currentRate: 0.05 }] }), expected, 1e-9);
  const onInflation = 100 * price(3.5) * (1.025 ** 6 - 1.15 * 1.02 ** 3.5);
  expectNear(await worth(market, { derivatives: [DERIVATIVES.runningInflationSwap] }), onInflation, 1e-9);
});

const fall = { stress: { equity: -0.39 } };
const gainOf = ({ instrument }) => instrumentPrice(instrument, market, fall) - instrumentPrice(instrument, market);
async function withHedge(...derivatives) {
  const fund = ownedWith({ equities: [{ marketValue: 100, bookValue: 100, equityClass: 'type1' }], derivatives });
  const { balanceSheet, losses } = await standardFormulaScr({ market, fund, ...rules }, few);
  return {
    assets: balanceSheet.assets.value,
    loss: losses.equityType1.net.value,
    gross: losses.equityType1.gross.value,
  };
}

test("the shareholders' put adds its price to the assets, and takes its gain off the equity loss", async () => {
  const bare = await withHedge();
  for (const line of [DERIVATIVES.put, sold(DERIVATIVES.put)]) {
    const hedged = await withHedge(line);
    expectNear(hedged.assets - bare.assets, instrumentPrice(line.instrument, market), 1e-9);
    expectNear(bare.loss - hedged.loss, gainOf(line), 1e-9);
    expectNear(bare.gross - hedged.gross, gainOf(line), 1e-9);
  }
});

test('a hedge of under twelve months gains in proportion unless it is rolled, and loses in full', async () => {
  const [line, bare] = [DERIVATIVES.shortDatedPut, await withHedge()];
  for (const [held, share] of [
    [line, 0.4],
    [{ ...line, isRolled: true }, 1],
    [sold(line), -1],
  ])
    expectNear(bare.loss - (await withHedge(held)).loss, share * gainOf(line), 1e-9);
});

test('in the fund too, a hedge of under twelve months counts in proportion', async () => {
  const lossWith = async (line) => {
    const assets = { equities: [{ marketValue: 100, bookValue: 100, equityClass: 'type1' }], derivatives: [line] };
    const fund = fundWith(assets, { allocation: { equity: 1 } });
    return (await standardFormulaScr({ market, fund, ...rules }, { paths: 256 })).losses.equityType1.gross;
  };
  const line = DERIVATIVES.shortDatedPut;
  expectEstimate(await lossWith(line), 39 - 0.4 * gainOf(line));
  expectEstimate(await lossWith({ ...line, isRolled: true }), 39 - gainOf(line));
});

test('a fixed bond with a payer swap behaves as a floater', async () => {
  const plain = marketWith({ credit: undefined });
  const prices = [1, 2, 3, 4, 5, 6, 7].map((year) => discountFactor(curve, year));
  const couponRate = (1 - prices[6]) / prices.reduce((sum, price) => sum + price);
  const terms = { maturity: 7, issuer: 'sovereign', creditStep: 0 };
  const instrument = kit.interestRateSwap({ type: 'payer', maturity: 7, fixedRate: couponRate, notional: 100 });
  const swapped = { bonds: [bond({ ...terms, couponRate })], derivatives: [{ instrument }] };
  const floater = { bonds: [bond({ ...terms, couponType: 'floating', couponRate: 0 })] };
  for (const holdings of [swapped, floater]) expectNear(await worth(plain, holdings, up), 100, 1e-9);
  // A sale would take the bond and leave the swap, so nobody leaves and no margin is paid out.
  const modelPoints = [{ reserve: 100, guaranteedRate: 0, lapseRate: 0, canSurrender: false }];
  const value = (assets) =>
    valueFund({ market: plain, fund: fundWith(assets, { modelPoints, participationRate: 1 }), stress: up }, few);
  const [first, second] = [await value(swapped), await value(floater)];
  for (const name of ['bestEstimate', 'ownFunds']) expectNear(first[name].value, second[name].value, 1e-9, name);
});

test('looking through a fund gives what holding its lines does', async () => {
  const lines = (scale) => ({
    bonds: [bond({ nominal: 60 * scale, marketValue: 61 * scale, bookValue: 59 * scale, currency: 'USD' })],
    equities: [{ marketValue: 20 * scale, bookValue: 15 * scale, equityClass: 'type1' }],
    properties: [{ marketValue: 10 * scale, bookValue: 9 * scale, rentYield: 0.03 }],
    deposits: [{ marketValue: 3 * scale, counterparty: 'bank', creditStep: 1 }],
    derivatives: [{ instrument: { ...DERIVATIVES.put.instrument, notional: 20 * scale }, marketValue: 2 * scale }],
    cash: 4 * scale,
  });
  const inner = { name: 'inner', marketValue: 7, holdings: lines(30) };
  const opaque = { marketValue: 5, bookValue: 5 };
  const through = {
    funds: [
      { name: 'outer', marketValue: 100, holdings: { funds: [inner] } },
      { name: 'opaque', ...opaque },
    ],
  };
  const direct = { ...lines(1), equities: [...lines(1).equities, { ...opaque, equityClass: 'type2' }] };
  const [first, second] = await Promise.all(
    [through, direct].map((assets) =>
      standardFormulaScr(
        { market, fund: fundWith(assets, { allocation: { equity: 0.25, property: 0.1 } }), ...rules },
        few,
      ),
    ),
  );
  expectNear(first.balanceSheet.bestEstimate.value, second.balanceSheet.bestEstimate.value, 1e-9);
  expect(Object.keys(first.losses)).toEqual(Object.keys(second.losses));
  for (const name in first.losses) expectNear(first.losses[name].net.value, second.losses[name].net.value, 1e-9, name);
});

test('profit sharing absorbs part of a currency shock, which takes a quarter of what is not hedged', async () => {
  const fund = fundWith({ bonds: [bond({ marketValue: 104, couponRate: 0.045, currency: 'USD', hedgedShare: 0.8 })] });
  const value = (stress) => valueFund({ market, fund, stress }, { paths: 256 });
  const [before, after] = [await value({}), await value({ currencies: { USD: -0.25 } })];
  const lost = 0.25 * 0.2 * 104;
  expectNear(before.assets - after.assets, lost, 1e-9);
  const { gross, net } = (await standardFormulaScr({ market, fund, ...rules }, { paths: 256 })).losses.currencyUSD;
  expectEstimate(gross, lost);
  expectNear(net.value, before.ownFunds.value - after.ownFunds.value, 1e-9);
  // The shareholders bear their tenth, and more where the guarantee binds.
  expect(net.value).toBeGreaterThan(0.1 * lost);
  expect(net.value).toBeLessThan(0.7 * lost);
});
