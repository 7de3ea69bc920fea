// Redraws docs/pictures with the library's own charts, each from the calculation that its page shows.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import * as kit from 'solvency-kit';
import { resultCharts } from 'solvency-kit/report';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../examples/support/book.js';

const FOLDER = 'docs/pictures';
const DIAGRAMS = 'scripts/diagrams.js';

/** The result of the tutorial's commands. */
function starterInsurer() {
  const cwd = mkdtempSync(join(tmpdir(), 'solvency-kit-pictures-'));
  const command = (...words) =>
    execFileSync(process.execPath, [resolve('dist/esm/cli/index.js'), ...words], { cwd, stdio: 'pipe' });
  try {
    command('init', '--insurer');
    return JSON.parse(command('run', 'study.json', '--format', 'json'));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** `files` gives a file's name for each chart of the result that the manual shows. */
async function draw(result, files) {
  const charts = await resultCharts(result);
  for (const [name, file] of Object.entries(files)) {
    const chart = charts.find((each) => each.name === name);
    if (!chart) throw new Error(`There is no chart ${name} for ${file}, only ${charts.map((each) => each.name)}`);
    writeFileSync(join(FOLDER, file), `${chart.svg}\n`);
    console.log(`Drew ${FOLDER}/${file}`);
  }
}

mkdirSync(FOLDER, { recursive: true });

await draw(starterInsurer(), { waterfall: 'scr.svg', 'waterfall-market': 'market-risk.svg' });

const book = { market: bookMarket(), fund: exampleBook({ points: 200, bonds: 50 }) };
await draw(await kit.fundSensitivities(book, { paths: 1024 }), { 'key-rates': 'key-rates.svg' });

const benchmark = { market: benchmarkMarket(), fund: benchmarkFund(), rules: kit.benchmarkRules };
const profile = await kit.futureScr(benchmark, { year: [0, 5, 10, 15, 20, 25, 29], budget: 70_000 });
await draw(profile, { 'scr-over-time': 'future-scr.svg' });

const scenarios = await kit.generateScenarios(book.market, { years: 30, paths: 4096, maturities: [1, 10] });
await draw(kit.martingaleTest(scenarios), { 'martingale-test': 'martingale-test.svg' });

if (existsSync(DIAGRAMS)) execFileSync(process.execPath, [DIAGRAMS], { stdio: 'inherit' });
