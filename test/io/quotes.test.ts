import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zeroCurve } from 'solvency-kit';
import * as io from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { testWithShared } from '../support/files.js';
import { inflationSwaps, overnightCurve, stoxxOptions, wholeYearSwaptions } from '../support/option-quotes.js';

// On a flat annual curve, every yearly swap rate is the curve's rate.
const curve = zeroCurve({ maturities: [60], rates: [0.03], compounding: 'annual' });
const near = (value) => expect.closeTo(value, 12);
const termsOf = ({ quotes }, ...names) =>
  quotes.map(({ instrument, ...volatility }) => [
    ...names.map((name) => instrument[name]),
    ...Object.values(volatility),
  ]);
const inPoints = { curve, convention: 'normal', units: { volatility: 'basisPoints' } };
const swaptions = (file, options = inPoints) => io.readSwaptionQuotes(file, options);

test('swaptions read the same as a list, as a grid either way round, and from a workbook', async () => {
  const expected = [
    [0.5, 2, near(0.03), 0.00615],
    [0.5, 10, near(0.03), 0.007],
    [5, 2, near(0.03), 0.0075],
  ];
  const sheet = await io.writeXlsx({ Grid: { Expiry: ['6M', '5Y'], '2Y': [61.5, 75], '10Y': [70, null] } });
  for (const file of [
    'Expiry,Tenor,Normal vol (bp)\n6M,2Y,61.5\n0.5,10,70\n5,2,75',
    ',2Y,10Y\n6M,61.5,70\n5Y,75,',
    'Swaptions of today\n\nExpiry \\ Tenor;2;10\n0,5;61,5;70\n5;75;-',
    'Tenor/Expiry,6M,5Y\n2Y,61.5,75\n10Y,70,',
    sheet,
  ]) {
    expect(termsOf(swaptions(file), 'expiry', 'tenor', 'strike').sort((a, b) => a[3] - b[3])).toEqual(expected);
  }
  expect(swaptions(sheet).quotesLeftOut).toBe(1);
});

test('a smile of swaptions is struck about the forward, and out of the money', () => {
  const read = swaptions('expiry,tenor,-100bp,ATM,+50bp\n1Y6M,5Y,80,70,72');
  expect(termsOf(read, 'type', 'expiry', 'strike')).toEqual([
    ['receiver', 1.5, near(0.02), 0.008],
    ['payer', 1.5, near(0.03), 0.007],
    ['payer', 1.5, near(0.035), 0.0072],
  ]);
  const shifted = swaptions('expiry,tenor,strike,Black vol\n2W,5,1%,25%', { curve, shift: 0.02 });
  expect(termsOf(shifted, 'expiry', 'strike')).toEqual([[14 / 365, 0.01, 0.25, 0.02]]);
});

test('caps leave out their first period, and ATM is the swap rate of the rest', () => {
  const options = { ...inPoints, paymentsPerYear: 2 };
  const halfYearly = 2 * (Math.sqrt(1.03) - 1);
  for (const file of [
    'Maturity,ATM,-0.5%,2%\n5Y,70,60,65',
    'maturity,strike,vol\n5,ATM,70\n5,-0.005,60\n5,0.02,65',
    ',5Y\nATM,70\n-0.5%,60\n2%,65',
  ]) {
    expect(termsOf(io.readCapQuotes(file, options), 'start', 'maturity', 'strike')).toEqual([
      [0.5, 5, near(halfYearly), 0.007],
      [0.5, 5, -0.005, 0.006],
      [0.5, 5, 0.02, 0.0065],
    ]);
  }
});

test('index options take strikes as levels or shares, and expiries as tenors or dates', () => {
  const options = { spot: 5000, dividendYield: 0.02, valuationDate: '2025-02-10' };
  for (const file of [
    'expiry date,strike,call/put,implied vol\n2026-02-10,4500,P,0.21\n2026-02-10,5500,C,0.15',
    'expiry,moneyness,vol\n1,0.9,0.21\n1,1.1,0.15',
    'Expiry,90%,110%\n1Y,0.21,0.15',
    ',4500,5500\n12M,21%,15%',
    ',2026-02-10\n4500,0.21\n5500,0.15',
  ]) {
    expect(termsOf(io.readIndexOptionQuotes(file, options), 'type', 'expiry', 'strike', 'dividendYield')).toEqual([
      ['put', 1, near(4500), 0.02, 0.21],
      ['call', 1, expect.closeTo(5500, 9), 0.02, 0.15],
    ]);
  }
});

test('inflation swaps and spreads read down a column or along a row, and default probabilities become spreads', () => {
  const swaps = [
    { maturity: 1, rate: -0.002 },
    { maturity: 10, rate: 0.021 },
  ];
  expect(io.readInflationSwaps('Tenor,Rate\n1Y,-0.2%\n10Y,2.1%').quotes).toEqual(swaps);
  expect(io.readInflationSwaps('Index,1Y,10Y\nHICP,-0.002,0.021').quotes).toEqual(swaps);
  const grid = io.readCreditSpreads('Rating,1,5\nAA,20,35\nBBB,90,120', {
    where: { Rating: 'BBB' },
    units: { spread: 'basisPoints' },
  });
  expect(grid).toMatchObject({ quotes: [{ spread: 0.009 }, { maturity: 5, spread: 0.012 }], skippedRows: [2] });
  const probabilities = `maturity,default probability\n5,${1 - Math.exp(-0.02 * 5)}`;
  expect(io.readCreditSpreads(probabilities, { recovery: 0.4 }).quotes).toEqual([{ maturity: 5, spread: near(0.012) }]);
});

test('a doubtful quote is refused by its cell or its option', () => {
  const normal = { curve, convention: 'normal' };
  const index = (file, options = {}) => io.readIndexOptionQuotes(file, { dividendYield: 0, ...options });
  for (const [read, message] of [
    [() => swaptions(',2Y,5Y\n1Y,61,70', normal), /row 2, column B.*0\.0061.*units\.volatility/],
    [() => swaptions(',2Y,5Y\n1Y,0.0061,0.007', { curve }), /^convention is missing/],
    [() => swaptions(',2Y,5Y\n1Y,0.0061,0.007', { curve, convention: 'lognormal' }), /Is it a normal one/],
    [() => swaptions('expiry,tenor,lognormal vol\n1,2,0.05', normal), /^convention is 'normal', but/],
    [() => swaptions('1Y,61,70\n2Y,62,71'), /row 1, column A/],
    [() => swaptions(',2Y,5Y\n1Y,0,70'), /above 0, or an empty cell/],
    [() => swaptions(',2Y,five,10Y\n1Y,60,65,70'), /row 1, column C/],
    [() => swaptions('ccy,expiry,tenor,vol\nEUR,1,2,60\nUSD,1,2,90'), /row 3.*same terms as row 2.*where/],
    [() => swaptions(',2Y,5Y\n1Y,61,70', { ...inPoints, ranges: { expiry: [2, 5] } }), /^ranges keeps none/],
    [() => io.readCapQuotes('maturity,1,2\n5,60,70', { ...inPoints, paymentsPerYear: 2 }), /units\.strike/],
    [() => index('expiry,90,110\n1,0.2,0.2'), /^spot is missing/],
    [() => index('expiry,0.9,1.1\n1,21,15'), /did you mean 0\.21/],
    [() => index('expiry,0.9,1.1\n2026-02-10,0.2,0.2'), /^valuationDate is missing/],
    [() => index('expiry,0.9,1.1\n2024-02-10,0.2,0.2', { valuationDate: '2025-01-01' }), /a date after 2025-01-01/],
    [() => io.readInflationSwaps('maturity,rate\n1,2.1'), /did you mean 0\.021/],
    [() => io.readCreditSpreads('maturity,spread\n1,0.12\n5,0.18'), /units\.spread/],
    [() => io.readCreditSpreads('Rating,1,5\nAA,0.002,0.003\nA,0.004,0.005'), /same terms/],
  ]) {
    expect(read).toThrow(message);
  }
});

testWithShared("a day's euro quotes read as they do when split by hand", 'data/options', (folder) => {
  const file = (name, date = '02-10') => readFileSync(join(folder, `${name}_2025-${date}.csv`));
  const today = overnightCurve(folder);
  const all = swaptions(file('eur_swaption_atm_normal'), { curve: today }).quotes;
  expect(all).toHaveLength(280);
  expect(all.filter(({ instrument }) => Number.isInteger(instrument.expiry))).toEqual(
    wholeYearSwaptions(folder, today).map(({ instrument, normalVolatility }) => ({
      instrument: { ...instrument, strike: near(instrument.strike) },
      normalVolatility,
    })),
  );
  const smile = swaptions(file('eur_swaption_smile_normal'), { curve: today, convention: 'normal' });
  expect(smile.quotes).toHaveLength(2310);
  const forward = all.find(({ instrument }) => instrument.expiry === 0.25 && instrument.tenor === 2).instrument.strike;
  expect(termsOf(smile, 'strike')[0]).toEqual([near(forward - 0.1), 0.02451668]);

  const stoxx = { spot: 5377.88761975, dividendYield: 0.03, valuationDate: '2025-02-10' };
  expect(io.readIndexOptionQuotes(file('eurostoxx50_implied_vol'), stoxx).quotes).toHaveLength(2105);
  const ranges = { expiry: [1, 100], moneyness: [0.7, 1.3] };
  expect(io.readIndexOptionQuotes(file('eurostoxx50_implied_vol'), { ...stoxx, ranges }).quotes).toEqual(
    stoxxOptions(folder),
  );
  expect(io.readInflationSwaps(file('eur_hicpxt_zc_inflation_swaps')).quotes).toEqual(inflationSwaps(folder));

  const spreads = io.readCreditSpreads(file('eiopa_eur_long_term_average_spreads', '01-31'), {
    where: { issuer_step: 'EUR_Financials_2' },
    units: { spread: 'percent' },
  });
  expect([spreads.quotes.length, spreads.quotes[2]]).toEqual([30, { maturity: 3, spread: 0.012115 }]);
  const defaults = io.readCreditSpreads(file('eiopa_eur_financial_default_probabilities', '01-31'), {
    columns: { defaultProbability: 'step3' },
    recovery: 0.3,
  });
  expect(defaults.quotes[0].spread).toBeCloseTo(-0.7 * Math.log(1 - 0.0015), 14);
  for (const [name, count] of Object.entries({ eur_estr_ois: 35, eur_euribor3m_swaps: 17 }))
    expect(io.readNumericTable(file(name)).rows).toHaveLength(count);
});
