// The risk margin of each product against the SCRs of the fund itself, rolled forward until it has run off.
import { standardFormulaScr } from 'solvency-kit';
import { bookMarket } from '../examples/support/book.js';
import { FUNDS, law, rolledMargin } from '../test/support/rolled-margin.js';
import { goal, table } from './tables.js';

const PATHS = 256;

const rows = [];
for (const [name, fundOf] of Object.entries(FUNDS)) {
  const book = { market: bookMarket(), fund: fundOf() };
  const { balanceSheet } = await standardFormulaScr({ ...book, ...law }, { paths: PATHS });
  const ratio = balanceSheet.riskMargin.value / (await rolledMargin(book, PATHS));
  rows.push([name, goal(ratio, { atLeast: 0.9, atMost: 1.1 })]);
}
table(['Fund', 'Risk margin over that of the rolled fund'], rows);
