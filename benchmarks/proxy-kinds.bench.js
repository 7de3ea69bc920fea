// Each kind of proxy on 14 factors of the example book, with and without the engine's slopes, at equal processor time.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { exampleRiskModel } from '../examples/support/risk-model.js';
import { mean, overSeeds } from './measure.js';
import { percent, table } from './tables.js';

// The steps of `lsmcScr` are not exported, so they are bundled from the source.
const SOURCES = [
  'index',
  'capital/one-year/lsmc-fit',
  'capital/one-year/lsmc-options',
  'capital/problems/factor-problem',
  'capital/problems/factor-slopes',
  'estimators/value-scenarios',
];
const stdin = {
  contents: SOURCES.map((source) => `export * from './${source}.ts';`).join('\n'),
  resolveDir: fileURLToPath(new URL('../src', import.meta.url)),
};
const [{ text }] = buildSync({ stdin, bundle: true, format: 'esm', minifySyntax: true, write: false }).outputFiles;
const kit = await import(`data:text/javascript,${encodeURIComponent(text)}`);

async function timed(work) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}

const book = { market: bookMarket(), fund: exampleBook() };
const { model, factors } = kit.riskSpaceOf(book, kit.checkLsmcOptions(exampleRiskModel));
const interpolated = { ...model, ranges: factors.map(({ range }) => range) };
const design = (count, seed) => kit.fittingDesign({ factors, count, seed }).scenarios.map(({ point }) => point);

async function values(of, inputs, innerPaths, seed) {
  const valued = await kit.valueOuterScenarios(kit.factorProblem(of), { normals: inputs, innerPaths }, { seed });
  return { factors, inputs, outputs: valued.map(({ means }) => means[0]) };
}

async function valuesAndSlopes(inputs, seed) {
  const valued = await kit.factorSlopes(interpolated, inputs, { innerPaths: 64 }, { seed });
  return { factors, inputs, outputs: valued.map(({ value }) => value), slopes: valued.map(({ slopes }) => slopes) };
}

// These warm the engine up, and find how many points with slopes cost as much as the default budget's without.
const POINTS = 3125;
await valuesAndSlopes(design(64, 0), 0);
await values(interpolated, design(256, 0), 32, 0);
const plain = await timed(() => values(interpolated, design(POINTS, 0), 32, 0));
const sloped = await timed(() => valuesAndSlopes(design(256, 0), 0));
const slopePoints = Math.round((256 * plain.seconds) / sloped.seconds);

const runs = {};
for (const proxy of ['polynomial', 'network', 'best']) {
  runs[proxy] = await timed(() => kit.lsmcScr(book, { ...exampleRiskModel, proxy }));
}
const { valueAtRisk, forecast } = runs.network.result;
const region = forecast.capitalRegion.map(({ point }) => point);
const precise = [await values(model, region, 4096, 'region'), await values(model, design(48, 'cube'), 4096, 'cube')];

const KINDS = {
  'Polynomial, 150 terms': { proxy: 'polynomial' },
  'Polynomial, up to 400': { proxy: 'polynomial', fit: { maxTerms: 400 } },
  Networks: { proxy: 'network' },
};
const bySeed = await overSeeds(4, async (seed) => {
  const withSlopes = await timed(() => valuesAndSlopes(design(slopePoints, seed), seed));
  const samples = {
    [`${POINTS} values`]: await timed(() => values(interpolated, design(POINTS, seed), 32, seed)),
    [`${slopePoints} with slopes`]: withSlopes,
    [`${slopePoints} values`]: await timed(() => values(interpolated, withSlopes.result.inputs, 64, seed)),
  };
  const rows = [];
  for (const [kind, options] of Object.entries(KINDS)) {
    const settings = kit.checkLsmcOptions({ ...options, seed });
    for (const [points, sample] of Object.entries(samples)) {
      const room = sample.result.inputs.length * (sample.result.slopes ? factors.length : 1);
      if (options.fit?.maxTerms > room / 2) continue;
      const fit = await timed(() => kit.fitKind(`${options.proxy}Proxy`, sample.result, settings));
      const errors = precise.map((data) => kit.validateProxy(fit.result, data, { scale: 1 }).rootMeanSquareError);
      rows.push({ kind, points, figures: [sample.seconds, fit.seconds, ...errors] });
    }
  }
  return rows;
});

const share = (amount) => percent(amount / valueAtRisk.value);
table(
  ['Proxy', 'Fitting points', 'Seconds to value', 'To fit', 'Error in the capital region', 'Over the cube'],
  bySeed[0].map(({ kind, points, figures }, row) => {
    const [valuing, fitting, ...errors] = figures.map((_, at) => mean(bySeed.map((rows) => rows[row].figures[at])));
    return [kind, points, valuing, fitting, ...errors.map(share)];
  }),
);
table(
  ['`proxy` of `lsmcScr`', 'Gives', 'Seconds', 'Correction to the value at risk', 'Standard error'],
  Object.entries(runs).map(([name, { result, seconds }]) => [
    `\`'${name}'\``,
    `\`${result.proxy.kind}\``,
    seconds,
    share(result.valueAtRisk.correction.value),
    share(result.valueAtRisk.standardError),
  ]),
);
