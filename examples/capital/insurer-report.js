// The whole insurer's report for its board and its auditor, as one page: node insurer-report.js [report.html]
import { writeFileSync } from 'node:fs';
import { eu2026Rules, generateScenarios, scenarioReport, standardFormulaScr } from 'solvency-kit';
import { htmlReport } from 'solvency-kit/report';
import { marketCalibrations } from '../support/calibrated-market.js';
import { wholeInsurer } from '../support/whole-insurer.js';

const [file = 'insurer-report.html'] = process.argv.slice(2);
const inputs = { ...wholeInsurer(), rules: eu2026Rules, symmetricAdjustment: 0 };
const result = await standardFormulaScr(inputs);

// The auditor's evidence on the market: its fit to the quotes, and the tests of its scenarios.
const { market } = inputs;
const scenarios = await generateScenarios(market, { years: 50, paths: 1024, maturities: [1, 2, 5, 10] });
const tests = scenarioReport(scenarios, { market, calibrations: marketCalibrations(market.rates.curve) });

const basis = { valuationDate: '2025-12-31', currency: 'EUR', limits: { scrRatio: 1.5 } };
writeFileSync(file, await htmlReport(result, { ...basis, inputs, scenarioReport: tests }));
console.log(`The solvency ratio is ${(100 * result.scrRatio.value).toFixed(1)}%. The report is in ${file}.`);
