// Real files, with the options that the manual gives for each source. Expected values are their cells.
import { readdirSync, readFileSync } from 'node:fs';
import * as io from 'solvency-kit/io';
import { expect } from 'vitest';
import { expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';

const table = (folder, name, options?) => io.readMortalityTable(readFileSync(`${folder}/${name}`), options).mortality;
const rateOf = ({ deathRates, firstAge, firstBirthYear }, birthYear, age) =>
  deathRates[birthYear - firstBirthYear][age - firstAge];

testWithShared('the two files of TGH05 agree, and TGF05 is read', 'data/mortality', (folder) => {
  const [xml, csv, women] = ['soa_t1578.xml', 'TGH05_a.csv', 'soa_t1577.xml'].map((name) =>
    table(folder, name, { years: 'birth' }),
  );
  expectNear(rateOf(xml, 1975, 50), 0.001045, 5e-7);
  let compared = 0;
  for (let year = 1900; year <= 2005; year++) {
    for (let age = 0; age <= 121; age++) {
      const [a, b] = [xml, csv].map((one) => rateOf(one, year, age) ?? null);
      expect(a === null, `born ${year}, age ${age}`).toBe(b === null);
      if (a === null) continue;
      expectNear(a, b, 1e-12, `born ${year}, age ${age}`);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(7000);
  expectNear(rateOf(women, 1900, 96), 1 - 0.80356, 1e-12);
});

testWithShared('the German tables are read', 'data/mortality', (folder) => {
  const first = (name, qx) => {
    const { firstAge, deathRates } = table(folder, name, { columns: { qx } });
    return [firstAge, deathRates.length, deathRates[0]];
  };
  expect(first('Germany_Annuities_DAV2004R.csv', 'Aggregattafel / 1. Ordnung / Männer')).toEqual([0, 122, 0.003439]);
  expect(first('Germany_Annuities_DAV2004R.csv', 'I')).toEqual([0, 121, 0.002993]);
  expect(first('Germany_Endowments_DAV2008T.csv', 'E')).toEqual([0, 122, 0.004562]);
  expect(
    first('Germany_Endowments_DAV2008T.csv', 'DAV 2008T R/NR Frauen / Sterblichkeit 2. Ordnung / Aggregat'),
  ).toEqual([0, 122, 0.003797]);
  expect(first('Sterbetafel2022-2024.csv', 'B')).toEqual([0, 101, 0.00338118]);
  expect(first('Sterbetafel2022-2024.csv', 'P')).toEqual([0, 101, 0.00299336]);
});

testWithShared('the American and British tables are read', 'data/mortality', (folder) => {
  const database = table(folder, 'mltper_1x1.txt', { years: 'calendar' });
  expect([rateOf(database, 1933, 0), rateOf(database, 2015 - 109, 109), rateOf(database, 1905, 110)]).toEqual([
    0.06515, 0.48833, 1,
  ]);
  expect(rateOf(table(folder, 'soa_t1501.xml', { years: 'calendar' }), 1900, 0)).toBe(0.145957);
  const { firstAge, selectRates, ultimate } = table(folder, 'soa_t2360.xml');
  expect([firstAge, selectRates[0], ultimate.firstAge, ultimate.deathRates[0]]).toEqual([
    17,
    [0.000427, 0.000552],
    19,
    0.000587,
  ]);
  const { lapseTable } = io.readLapseTable(readFileSync(`${folder}/soa_t1505.xml`), { table: 1 });
  expect([lapseTable.length, lapseTable[0], lapseTable[1]]).toEqual([30, 0.11, 0.097]);
});

testWithShared("a fund's list of holdings is read", 'data/holdings', (folder) => {
  const common = { valuationDate: '2025-12-31', defaults: { issuer: 'corporate', creditStep: 'unrated' } };
  const { bonds, skippedRows } = io.readBonds(readFileSync(`${folder}/LQD_holdings.csv`), {
    ...common,
    where: { 'Asset Class': 'Fixed Income' },
    columns: { bookValue: 'Market Value', nominal: 'Par Value' },
    units: { couponRate: 'percent' },
  });
  expect([bonds.length, skippedRows.slice(0, 2)]).toEqual([3002, [2, 4]]);
  expect(bonds[0]).toMatchObject({ marketValue: 71_246_274.07, nominal: 75_310_000, couponRate: 0.049 });
});

testWithShared(
  "a Tripartite Template's positions add up to its net assets",
  'data/holdings/tpt_01_clean.xlsx',
  (path) => {
    const whole = io.readTripartiteTemplate(readFileSync(path));
    expect(whole).toMatchObject({ netAssets: 10_000_000, positionsValue: 10_000_000, unmapped: [], skippedRows: [] });
    // Its coupon is a decimal, where the template prescribes a percentage.
    expect(whole.warnings).toEqual([expect.stringContaining('couponUnit')]);
    const { fund, warnings } = io.readTripartiteTemplate(readFileSync(path), {
      marketValue: 2_500_000,
      couponUnit: 'one',
    });
    expect(warnings).toEqual([]);
    expect(fund.holdings).toMatchObject({
      bonds: [{ marketValue: 1_250_000, couponRate: 0.015, maturity: 1606 / 365.25, issuer: 'sovereign' }],
      equities: [{ name: 'SAP SE', marketValue: 750_000, equityClass: 'type1' }],
      deposits: [{ marketValue: 500_000, counterparty: 'Demo Custodian Bank' }],
    });
  },
);

testWithShared("Yahoo's three header rows are read", 'data/market/yfinance_STOXX50E.csv', (path) => {
  const { dates, values } = io.readHistory(readFileSync(path));
  expect([dates.length, dates[0], values[0]]).toEqual([2616, '2015-01-05', 3023.139892578125]);
});

testWithShared("every file of EIOPA's is read, and every curve is Smith-Wilson's", 'data/eiopa', (folder) => {
  const names = readdirSync(folder).filter((name) => name.includes('Term_Structures'));
  expect(names.length).toBeGreaterThanOrEqual(7);
  for (const name of names) {
    const { date, markets } = io.readEiopaWorkbook(readFileSync(`${folder}/${name}`));
    expect(name).toContain(date.replaceAll('-', ''));
    expect(
      markets.filter((market) => market.methodFault || !market.currency).map(({ country }) => country),
      name,
    ).toEqual([]);
    const older = markets.filter((market) => market.date).map((market) => [market.country, market.date]);
    expect(older).toEqual(date === '2016-04-30' ? [['TH', '2016-03-31']] : []);
  }
  const options = { sheet: 'SW_Qb_no_VA', headerRow: 10, lastRow: 30, columns: ['C', 'EUR'] };
  const { rows } = io.readNumericTable(readFileSync(`${folder}/EIOPA_RFR_20251231_Qb_SW.xlsx`), options);
  expect([rows.length, rows[1]]).toEqual([20, [2, 8.85499454718833]]);
  const swaps = io.readNumericTable(readFileSync(`${folder}/eur_swaps_recovered.csv`), {
    where: { date: 20251231 },
    columns: ['tenor', 'par_rate_before_cra'],
  });
  expect(swaps.rows.at(-1)).toEqual([20, 0.03233]);
});
