// What G2++, Heston, credit and inflation together add to the cost of the example book, in processor time.
import { eu2026Rules, marketScr, standardFormulaScr, valueFund } from 'solvency-kit';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { calibratedMarket } from '../examples/support/calibrated-market.js';
import { bestOf } from './measure.js';
import { goal, table } from './tables.js';

async function processorSeconds(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

const oneFactor = { market: bookMarket(), fund: exampleBook() };
const everyModel = {
  market: calibratedMarket(),
  fund: exampleBook({ expensesFollowInflation: true, expenseInflation: 0 }),
};
const rules = { rules: eu2026Rules, symmetricAdjustment: 0 };
const calls = {
  '`standardFormulaScr`, 4,096 paths': (inputs) =>
    standardFormulaScr({ ...inputs, ...rules, undertaking: bookUndertaking }, { paths: 4096 }),
  '`marketScr`, 4,096 paths': (inputs) => marketScr({ ...inputs, ...rules }, { paths: 4096 }),
  '`valueFund`, 16,384 paths': (inputs) => valueFund(inputs, { paths: 16_384 }),
};

const rows = [];
for (const [name, call] of Object.entries(calls)) {
  const { one, every } = await bestOf(4, {
    one: () => processorSeconds(() => call(oneFactor)),
    every: () => processorSeconds(() => call(everyModel)),
  });
  // The target is for a capital calculation, whose shocks share the market's paths.
  rows.push([name, one, every, name.includes('Scr') ? goal(every / one, { atMost: 1.6 }) : every / one]);
}
table(['Call', 'Seconds under one factor', 'Under every model', 'Ratio'], rows);
