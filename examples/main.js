// A whole insurer, from its policies, asset lines and market quotes to its solvency ratio, under the rules of 2026.
import { eu2026Rules, standardFormulaScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { sideBySide, tableLines, withError } from './support/print.js';
import { wholeInsurer } from './support/whole-insurer.js';

const executor = threadPool();
// For a quicker look, give fewer points and lines: node examples/main.js 300 100
const [points = 10_000, lines = 2000] = process.argv.slice(2).map(Number);
const insurer = wholeInsurer({ points, lines });

const start = performance.now();
const result = await standardFormulaScr({ ...insurer, rules: eu2026Rules, symmetricAdjustment: 0 }, { executor });
const seconds = (performance.now() - start) / 1000;
await executor.close();

const millions = (amount) => Math.round((amount.value ?? amount) / 1e6).toLocaleString('en');
const percent = ({ value, standardError }) =>
  `${withError({ value: 100 * value, standardError: 100 * standardError }, 1)}%`;

const { assetsByClass: assets, balanceSheet: sheet } = result;
const balanceSheet = Object.entries({
  'Government bonds': assets.governmentBonds,
  'Corporate bonds': assets.corporateBonds,
  'Equities and funds': assets.equities + assets.investmentFunds,
  Property: assets.property,
  'Derivatives, net': assets.derivatives + assets.derivativeLiabilities,
  'Cash and deposits': assets.cashAndDeposits,
  'Unit-linked assets': assets.unitLinkedAssets,
  'Reinsurance and other': assets.recoverables + assets.other,
  ASSETS: sheet.assets,
  'Guaranteed benefits': sheet.guaranteedBenefits,
  'Discretionary benefits': sheet.discretionaryBenefits,
  'Risk margin': sheet.riskMargin,
  'Deferred tax': sheet.deferredTax,
  'Other liabilities': sheet.otherLiabilities,
  'ASSETS LESS LIABILITIES': sheet.ownFunds,
  'Eligible for the SCR': result.trees.ownFunds.forScr.total,
}).map(([item, amount]) => ({ 'Balance sheet': item, '€m': millions(amount) }));

const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)];
const nodes = nodesOf(result.trees.scr.tree);
const modules = Object.entries({
  Market: 'market',
  '  interest': 'interest',
  '  equity': 'equity',
  '  property': 'property',
  '  spread': 'spread',
  '  concentration': 'concentration',
  '  currency': 'currency',
  'Counterparty default': 'counterparty',
  Life: 'life',
  '  mortality': 'mortality',
  '  longevity': 'longevity',
  '  expense': 'expense',
  '  lapse': 'lapse',
  '  catastrophe': 'catastrophe',
  'BASIC SCR, diversified': 'basicScr',
}).map(([item, name]) => {
  const { charge, netCharge } = nodes.find((node) => node.name === name);
  return { 'Capital, €m': item, gross: millions(charge), net: millions(netCharge) };
});
const rest = Object.entries({
  Operational: result.operational,
  'Ring-fencing': result.ringFencing.adjustment,
  'Deferred tax': result.deferredTaxAdjustment,
  SCR: result.scr,
}).map(([item, amount]) => ({ 'Capital, €m': item, gross: '', net: millions(amount) }));

console.log('A made-up French insurer on the euro curve of 31 December 2025. Net is after profit sharing.\n');
console.log(sideBySide(tableLines(balanceSheet), tableLines([...modules, ...rest])));
console.log(`
Solvency ratio ${percent(result.scrRatio)}, MCR ratio ${percent(result.mcrRatio)}
Without the volatility adjustment ${percent(result.withoutVolatilityAdjustment.scrRatio)}, without surplus funds ${percent(result.withoutSurplusFunds.scrRatio)}
Not covered: ${result.notCovered.join(', ') || 'nothing'}. The result lists ${result.assumptions.length} assumptions.
${result.paths} paths in ${seconds.toFixed(1)} s, seed ${result.seed}. Each ± is one standard error.`);
for (const warning of result.warnings) console.log(`Warning: ${warning}`);
