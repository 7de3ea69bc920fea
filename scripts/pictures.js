import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as kit from 'solvency-kit';
import { curveChart, htmlReport, resultCharts } from 'solvency-kit/report';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { euroSwaps } from '../examples/support/euro-swaps.js';
import { COMMAND, inProject, run } from './project.js';

const FOLDER = 'docs/pictures';

/** The result of the tutorial's commands. */
async function starterInsurer(folder) {
  const command = (...words) => run(folder, process.execPath, [COMMAND, ...words]);
  await command('init', '--insurer');
  return JSON.parse(await command('run', 'study.json', '--format', 'json'));
}

function save(file, { svg }) {
  writeFileSync(join(FOLDER, file), `${svg}\n`);
  console.log(`Drew ${FOLDER}/${file}`);
}

/** `files` gives a file's name for each chart of the result that the manual shows. */
async function draw(result, files) {
  const charts = await resultCharts(result);
  for (const [name, file] of Object.entries(files)) {
    const chart = charts.find((each) => each.name === name);
    if (!chart) throw new Error(`There is no chart ${name} for ${file}, only ${charts.map((each) => each.name)}`);
    save(file, chart);
  }
}

mkdirSync(FOLDER, { recursive: true });

// These are cut from the report, whose charts have the unit and the decimals of the tutorial's tables.
const report = await htmlReport(await inProject('examples', starterInsurer), { currency: 'EUR' });
const inReport = (name) => ({ svg: report.match(`<figure data-chart="${name}">(<svg.*?</svg>)`)[1] });
save('scr.svg', inReport('waterfall'));
save('market-risk.svg', inReport('waterfall-market'));

save('interest-shocks.svg', await curveChart({ Euro: kit.smithWilson(euroSwaps) }, { rules: kit.eu2026Rules }));

const benchmark = { market: benchmarkMarket({ riskPremia: { equity: 0.3, rates: 0.1 } }), fund: benchmarkFund() };
const years = { year: [0, 5, 10, 15, 20], budget: 50_000 };
await draw(await kit.futureScr({ ...benchmark, rules: kit.benchmarkRules }, years), {
  'scr-over-time': 'future-scr.svg',
});

const curve = kit.zeroCurve({ maturities: [1, 10, 60], rates: [0.02, 0.028, 0.03], compounding: 'annual' });
const rates = kit.hullWhite({ curve, meanReversion: 0.05, volatility: 0.01 });
const market = kit.marketModel({ rates, equity: kit.blackScholes({ volatility: 0.2 }), correlation: 0.2 });
const scenarios = await kit.generateScenarios(market, { years: 30, paths: 4096, maturities: [1, 10] });
await draw(kit.martingaleTest(scenarios), { 'martingale-test': 'martingale-test.svg' });

await import('./diagrams.js');
