// From swap quotes and a book of 10,000 model points to the solvency ratio, under the rules in force in 2026.
import { eu2026Rules, standardFormulaScr } from 'solvency-kit';
import { bookMarket, bookUndertaking, exampleBook } from './support/book.js';
import { printTable, withError } from './support/print.js';

const market = bookMarket();
const fund = exampleBook();
console.log(`${fund.modelPoints.length} model points and ${fund.assets.bonds.length} bonds over ${fund.horizon} years`);
console.log(`Euro curve of 31 December 2025, with an alpha of ${market.rates.curve.alpha}`);

const start = performance.now();
const result = await standardFormulaScr({
  market,
  fund,
  rules: eu2026Rules,
  symmetricAdjustment: 0,
  undertaking: bookUndertaking,
});
const seconds = (performance.now() - start) / 1000;

const scaled = ({ value, standardError }, unit) =>
  withError({ value: value / unit, standardError: standardError / unit }, 1);
const words = (name) =>
  name
    .replace(/[A-Z]|\d/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\bscr|mcr/, (short) => short.toUpperCase());
const rows = (figures) =>
  Object.entries(figures).map(([name, estimate]) => ({ item: words(name), 'million euros': scaled(estimate, 1e6) }));

printTable('Balance sheet, with standard errors', rows({ ...result.balanceSheet, leakage: result.leakage }));
printTable(
  `Losses under the ${result.rules.name} rules, with a symmetric adjustment of ${result.symmetricAdjustment}`,
  Object.entries(result.losses).map(([name, { gross, net }]) => ({
    shock: words(name),
    gross: scaled(gross, 1e6),
    net: scaled(net, 1e6),
    'points touched': result.touchedPoints[name] ?? '',
  })),
);
const { basicScr, operational, technicalProvisionsAdjustment, deferredTaxAdjustment, scr, mcr } = result;
printTable(
  'Capital requirements',
  rows({ basicScr, operational, technicalProvisionsAdjustment, deferredTaxAdjustment, scr, mcr }),
);
console.log(`\nSolvency ratio ${scaled(result.scrRatio, 0.01)}%, MCR ratio ${scaled(result.mcrRatio, 0.01)}%`);
console.log(
  `Not covered: ${result.notCovered.join(', ') || 'nothing'}. Assumed: ${result.assumptions.join('. ') || 'nothing'}.`,
);
console.log(`${result.paths} Sobol paths in ${seconds.toFixed(2)} s, seed ${result.seed}, version ${result.version}.`);
