// A product of your own, an equity-indexed annuity with an annual ratchet, taken to the solvency ratio on threads.
import { fileURLToPath } from 'node:url';
import { eu2026Rules, lifeFund, standardFormulaScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { bookMarket, mortality } from '../support/book.js';
import { printTable, withError } from '../support/print.js';

// Each thread loads the module, and calls its export of the contract's name with the parameters.
const executor = threadPool({ modules: [fileURLToPath(new URL('../support/indexed-annuity.js', import.meta.url))] });
const surrenderCharge = 0.04;

// In millions. Policies with the same state are projected as one, whatever their ages and terms.
const account = 0.05;
const points = [55, 60, 65, 70].map((age, index) => ({
  age,
  term: 10 - 2 * index,
  count: 5000,
  state: { account },
  reserve: 5000 * account,
  surrenderValue: 5000 * account * (1 - surrenderCharge),
  lapseRate: 0.04,
  expensePerPolicy: 0.0001,
}));

const rows = [];
for (const cap of [0.03, 0.04, 0.05]) {
  const contract = { custom: 'indexedAnnuity', parameters: { participation: 0.5, cap, surrenderCharge } };
  const fund = lifeFund({
    horizon: 10,
    customProducts: [{ name: 'indexed', contract, points }],
    mortality: mortality(88),
    shareholderAssets: { cash: 40 },
    allocation: { equity: 0.15 },
    ladderYears: 10,
    // Required of every fund, though nothing here shares profit.
    participationRate: 0.9,
    profitReserveRelease: 0.5,
  });
  const inputs = { market: bookMarket(), fund, rules: eu2026Rules, symmetricAdjustment: 0 };
  const { balanceSheet, scr, scrRatio } = await standardFormulaScr(inputs, { executor, paths: 512 });
  rows.push({
    'yearly cap': `${100 * cap}%`,
    'best estimate': withError(balanceSheet.bestEstimate, 1),
    'own funds': withError(balanceSheet.ownFunds, 1),
    SCR: withError(scr, 1),
    'solvency ratio': withError(scrRatio, 2),
  });
}
await executor.close();
printTable('Accounts of 1,000 million, with standard errors', rows);
