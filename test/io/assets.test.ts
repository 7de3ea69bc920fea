import * as kit from 'solvency-kit';
import * as io from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { sample } from './samples.js';

const valuationDate = '2025-12-31';
const text = (name) => sample(name).toString();
const refused = (read, message, field = 'file') => expectInputError(read, field, message);

describe('deposits', () => {
  test('ratings and currencies are decoded', () => {
    expect(io.readDeposits(sample('deposits.csv')).deposits.slice(0, 2)).toEqual([
      { name: 'Current', counterparty: 'North Bank', creditStep: 2, marketValue: 1_250_000.5, currency: 'EUR' },
      {
        name: 'Dollars',
        counterparty: 'South Bank',
        creditStep: 1,
        marketValue: 84_000,
        currency: 'USD',
        hedgedShare: 0.75,
      },
    ]);
  });

  test('a first row that lacks its balance does not pass for a row of units', async () => {
    const changed = (balance) => text('deposits.csv').replace('1250000.5', balance);
    for (const balance of ['', 'about 5'])
      await refused(() => io.readDeposits(changed(balance)), /"A\+" but no number/);
    expect(io.readDeposits(changed(''), { firstRow: 3 }).deposits).toHaveLength(2);
    expect(io.readDeposits('Bank,CQS,Balance\nname,rating,EUR\nNorth,A,5').deposits).toHaveLength(1);
  });
});

describe('derivatives', () => {
  const read = (from, to) => io.readDerivatives(text('derivatives.csv').replace(from, to), { valuationDate });

  test('each row is the instrument of its kind, with dates in years and its sign', () => {
    const bank = { counterparty: 'South Bank', creditStep: 1 };
    const put = kit.indexOption({ index: 'equity', type: 'put', expiry: 181 / 365.25, strike: 0.85, notional: 2.5e6 });
    const swaption = kit.swaption({ type: 'payer', expiry: 4, tenor: 10, strike: 0.045, notional: -600_000.5 });
    const swap = kit.interestRateSwap({ type: 'receiver', start: 0, maturity: 8, fixedRate: 0.0275, notional: 4.1e6 });
    expect(read('', '').derivatives).toEqual([
      { name: 'Put', instrument: put, counterparty: 'North Bank', creditStep: 2, isRolled: true },
      { name: 'Swaption', instrument: swaption, ...bank },
      { name: 'Swap', instrument: swap, ...bank, currentRate: 0.021 },
    ]);
  });

  test("a missing term, another kind's term, two signs and a past expiry are put down to their cells", async () => {
    await refused(() => read(',10,0.045', ',,0.045'), /row 3, column J/);
    await refused(() => read(',,,0.85', ',,7,0.85'), /row 2, column J/);
    await refused(() => read('600000.5', '-600000.5'), /row 3, column F.*position gives its sign/);
    await refused(() => read('2026-06-30', '2025-06-30'), /row 2, column H.*after 2025-12-31/);
  });
});

describe('the Tripartite Template', () => {
  const file = text('template.csv');
  const read = (from, to, options?) => io.readTripartiteTemplate(file.replaceAll(from, to), options);

  test('every position becomes a line, scaled to the share held', () => {
    const { fund, netAssets, positionsValue, warnings } = io.readTripartiteTemplate(file, { marketValue: 50_000 });
    expect([netAssets, positionsValue, warnings]).toEqual([100_000, 100_000, []]);
    expect(fund.holdings).toMatchObject({
      bonds: [
        { marketValue: 14_750.25, nominal: 15_000, couponRate: 0.0275, maturity: 8, issuer: 'sovereign' },
        // 25,000 dollars at 19,200 / 24,000, halved.
        {
          nominal: 10_000,
          currency: 'USD',
          issuerGroup: 'Software',
          paymentsPerYear: 2,
          callYears: 4,
          callPrice: 1.01,
        },
        { couponType: 'floating', couponRate: 0.004, issuer: 'covered', creditStep: 0 },
      ],
      equities: [
        { marketValue: 7500, equityClass: 'type1', currency: 'CHF' },
        { marketValue: 3000, equityClass: 'type2', currency: 'BRL' },
      ],
      properties: [{ marketValue: 5500 }],
      funds: [{ marketValue: 2000, holdings: { equities: [{ equityClass: 'type2' }] } }],
      deposits: [{ marketValue: 2625, counterparty: 'South Bank', creditStep: 2 }],
    });
    expect(io.readTripartiteTemplate(file, { shares: 80 }).fund.marketValue).toBe(80 * 125.5);
  });

  test('a gap to the net assets is a warning, and a large one an error', async () => {
    expect(read(',100000,', ',100500,').warnings).toEqual([expect.stringContaining('add up to 100000')]);
    await refused(() => read(',100000,', ',105000,'), /is 105000, but the positions add up to 100000/);
  });

  test('a position that can be no line is refused, or else listed', async () => {
    await refused(() => read('LU46', 'XLE2'), /row 8.*a derivative/);
    const { unmapped, fund, warnings } = read('LU46', 'XLE2', { unmapped: 'type2' });
    expect(unmapped).toEqual([{ row: 8, name: 'Hedge fund', reason: 'a derivative', marketValue: 4000 }]);
    expect(fund.holdings.equities[2]).toMatchObject({ marketValue: 4000, equityClass: 'type2' });
    expect(warnings).toEqual([expect.stringContaining('row 8')]);
  });

  test('two funds in a file, or shares in another currency, are refused', async () => {
    await refused(() => io.readTripartiteTemplate(file.replace('F1', 'F2')), /Pick one fund/);
    await refused(() => io.readTripartiteTemplate(file, { shares: 1, currency: 'CHF' }), /in EUR/, 'marketValue');
  });
});
