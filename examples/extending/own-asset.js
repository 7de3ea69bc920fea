// An asset of your own, a pool of mortgages that borrowers prepay as rates fall, taken to the solvency ratio on threads.
import { fileURLToPath } from 'node:url';
import { eu2026Rules, savingsFund, standardFormulaScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { bookMarket } from '../support/book.js';
import { printTable, withError } from '../support/print.js';

// Each thread loads the module, and calls its export of the asset's name with the parameters.
const executor = threadPool({ modules: [fileURLToPath(new URL('../support/mortgage-pool.js', import.meta.url))] });

// In millions. The state may be at any scale, since the holding is scaled to its market value.
const mortgages = (amount) => ({
  rules: { custom: 'mortgagePool', parameters: { rate: 0.03, prepayment: 0.05, sensitivity: 8 } },
  state: { balance: amount, years: 10 },
  maturities: 10,
  marketValue: amount,
  bookValue: amount,
  // The standard formula charges it as a bond with these terms.
  assetClass: 'bonds',
  issuer: 'corporate',
  creditStep: 2,
  duration: 4.5,
  isDiversified: true,
});

const stateBonds = (amount) =>
  [2, 4, 6, 8].map((maturity) => ({
    nominal: amount / 4,
    marketValue: amount / 4,
    bookValue: amount / 4,
    couponRate: 0.03,
    maturity,
    issuer: 'sovereign',
    creditStep: 0,
    issuerGroup: 'state',
  }));

const rows = [];
for (const amount of [100, 400]) {
  const fund = savingsFund({
    horizon: 10,
    modelPoints: [{ reserve: 1000, guaranteedRate: 0.01, lapseRate: 0.05 }],
    assets: { bonds: stateBonds(1000 - amount), customAssets: [mortgages(amount)] },
    shareholderAssets: { bonds: stateBonds(20) },
    allocation: { equity: 0 },
    ladderYears: 10,
    participationRate: 0.9,
    profitReserveRelease: 0.5,
  });
  const inputs = { market: bookMarket(), fund, rules: eu2026Rules, symmetricAdjustment: 0 };
  const { balanceSheet, losses, scr, scrRatio } = await standardFormulaScr(inputs, { executor, paths: 256 });
  rows.push({
    mortgages: amount,
    'own funds': withError(balanceSheet.ownFunds, 1),
    'gross spread loss': withError(losses.spread.gross, 1),
    SCR: withError(scr, 1),
    'solvency ratio': withError(scrRatio, 2),
  });
}
await executor.close();
printTable('Savings of 1,000 million, with standard errors', rows);
