// One small, real result of each kind, made when it is first asked for.
import * as kit from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookMarket, bookUndertaking, exampleBook } from '../../examples/support/book.js';
import { generatedHistory } from '../../examples/support/history.js';

export const MARKUP = '<b>&"';
export const FORMULA = '=1+1';

const once = (make) => {
  let made;
  return () => (made ??= make());
};

export const simple = { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 8, ladderYears: 6 }) };
const ruled = { ...simple, rules: kit.benchmarkRules };
export const book = {
  market: bookMarket(),
  fund: exampleBook({ points: 20, bonds: 10, horizon: 15 }),
  rules: kit.eu2026Rules,
  symmetricAdjustment: 0,
  undertaking: bookUndertaking,
};

const history = once(generatedHistory);
export const monitor = once(() => {
  const indicators = { equity: 'index', rates: { series: ['rate'], maturities: [10], compounding: 'continuous' } };
  const zone = { equity: [-0.08, 0.08], rateLevel: [-0.004, 0.004] };
  return kit.calibrateMonitor(
    { ...book, date: '2025-12-31', indicators, history: history(), zone, limits: { scrRatio: 2.5 } },
    { paths: 128, transitions: 16, pathsPerTransition: 64 },
  );
});

const scenarios = once(() => kit.generateScenarios(book.market, { years: 30, paths: 512, maturities: [1, 10] }));

/** A proxy whose factors have awkward names, with the data that it was fitted to. */
export const namedProxy = once(async () => {
  const factors = [MARKUP, FORMULA].map((name) => ({ name, range: [-1, 1], base: 0 }));
  const random = kit.randomStream('report');
  const points = Array.from({ length: 200 }, () => [2 * random.uniform() - 1, 2 * random.uniform() - 1]);
  const values = points.map(([x, y]) => 10 + 3 * x - y * y + 0.1 * random.normal());
  const fitting = { factors, inputs: points, outputs: values };
  return { proxy: await kit.fitProxy(fitting), fitting };
});

export const results = {
  standardFormula: once(() => kit.standardFormulaScr(book, { paths: 64 })),
  market: once(() => kit.marketScr(ruled, { paths: 256 })),
  valuation: once(() => kit.valueFund(simple, { paths: 256 })),
  distribution: once(() => kit.ownFundsDistribution(simple, { paths: 2048 })),
  future: once(() => kit.futureScr(ruled, { year: 3, budget: 30_000 })),
  profile: once(() => kit.futureScr(ruled, { year: [0, 2, 4, 6], budget: 60_000 })),
  sensitivities: once(() => {
    const stresses = [kit.stress({ equity: -0.1 }), kit.stress({ equity: 0.2 })];
    return kit.scrSensitivities(ruled, { stresses, budget: 4096 });
  }),
  slopes: once(() => kit.fundSensitivities(simple, { paths: 64 })),
  nested: once(() => kit.nestedScr(simple, { budget: 60_000 })),
  lsmc: once(() => kit.lsmcScr(simple, { budget: 8192, outerPaths: 4096 })),
  replicated: once(() => kit.replicatedScr(simple, { outerPaths: 4096, budget: 20_000 })),
  scenarios,
  martingale: once(async () => kit.martingaleTest(await scenarios())),
  profiles: once(async () => {
    const { proxy, fitting } = await namedProxy();
    return kit.validationPlots(proxy, { fitting });
  }),
  reading: once(async () => kit.monitorReading(await monitor(), { transition: { equity: -0.2 } })),
  days: once(async () => kit.monitorHistory(await monitor(), history())),
  split: once(async () =>
    kit.splitRatioChange(await monitor(), { to: { transition: { equity: -0.05, rateLevel: -0.002 } } }),
  ),
};
