// Every call on a fund, over seeded markets and funds of ordinary kinds.
import * as kit from 'solvency-kit';

const mortality = kit.periodTable({
  firstAge: 20,
  deathRates: Array.from({ length: 110 }, (_, i) => Math.min(1, 0.0004 * 1.085 ** i)),
});

const CURVES = [
  [0.02, 0.02, 0.02],
  [0, 0, 0],
  [0.05, 0.05, 0.05],
  [-0.005, -0.005, -0.005],
  [-0.006, 0.002, 0.015],
  [0.01, 0.028, 0.033],
  [0.04, 0.03, 0.025],
];

function marketOf(pick, hasProperty) {
  const curve = kit.zeroCurve({ maturities: [1, 10, 150], rates: pick(...CURVES), compounding: 'annual' });
  const index = (...volatilities) => kit.blackScholes({ volatility: pick(...volatilities) });
  return kit.marketModel({
    rates: kit.vasicekPlusPlus({
      curve: pick(curve, curve, curve, kit.withVolatilityAdjustment(curve, 0.002)),
      meanReversion: pick(0.02, 0.2),
      volatility: pick(0, 0.005, 0.01, 0.01),
    }),
    equity: index(0, 0.1, 0.2, 0.2),
    correlation: pick(0, 0.3),
    ...(hasProperty && { property: index(0, 0.08), propertyCorrelations: { equity: 0.5, rates: 0 } }),
  });
}

function fundOf(pick, hasProperty) {
  const [size, term, premiums] = [pick(1, 100, 1e9), pick(1, 3, 0, 0, 0), pick(0, 0, 0.05, 7)];
  const [lapseRate, expenses, table] = [pick(0, 0.05, 0.05, 0.3, 1), pick(0, 0.003), pick(undefined, mortality)];
  const modelPoints = Array.from({ length: pick(1, 1, 3) }, () => ({
    reserve: size,
    count: 1,
    guaranteedRate: pick(0, 0.015, 0.035),
    age: table && pick(40, 85),
    lapseRate,
    term: term || pick(undefined, undefined, 2),
    premium: premiums * size,
    reserveLoading: pick(0, 0.006),
    expensePerPolicy: expenses * size,
  }));
  const owed = size * modelPoints.length;
  const bond = { nominal: owed, couponRate: 0.02, maturity: pick(0.5, 8), issuer: 'corporate', creditStep: 2 };
  return kit.savingsFund({
    modelPoints,
    horizon: pick(1, 2, 3, 6, 12),
    mortality: table,
    dynamicLapse: pick(undefined, { trigger: -0.01, saturation: -0.05, maximum: 0.3 }),
    allocation: { equity: pick(0, 0.05, 0.3), property: hasProperty ? 0.1 : 0 },
    assets: pick(
      undefined,
      undefined,
      { cash: owed },
      { bonds: [{ ...bond, bookValue: owed, marketValue: pick(0.97, 1) * owed }] },
    ),
    shareholderAssets: pick(undefined, { cash: 0.1 * owed }),
    ladderYears: pick(1, 5, 20),
    participationRate: pick(0, 0.9, 0.9, 1),
    profitReserveRelease: pick(0.5, 1),
    legalMinimum: pick(undefined, { financial: 0.85, technical: 0.9 }),
  });
}

/** One market and fund, and each call on them by name. */
export function callsOf(seed) {
  const random = kit.randomStream(`sweep ${seed}`);
  const pick = (...choices) => choices[Math.floor(random.uniform() * choices.length)];
  const hasProperty = pick(false, false, true);
  const book = { market: marketOf(pick, hasProperty), fund: fundOf(pick, hasProperty) };
  const ruled = { ...book, rules: kit.eu2026Rules, symmetricAdjustment: 0 };
  const zone = { equity: [-0.25, 0.2], rateLevel: [-0.01, 0.01] };
  const year = Math.min(pick(1, 2), book.fund.horizon - 1);
  const stresses = [{ equity: -0.2 }, { curve: { absolute: 0.01, compounding: 'annual' } }];
  const monitoring = { paths: 64, transitions: 12, pathsPerTransition: 32 };
  const method = pick({}, {}, { method: 'lsmc', lsmcPaths: 1024 });
  const margin = { kind: 'normal', mean: 0, standardDeviation: 0.005 };
  const lsmc = pick({}, {}, { factors: [{ name: 'longRate', margin }] }, { target: 'bestEstimate' });
  const future = pick('multilevel', 'multilevel', 'regression', 'cubes');
  const target = pick('ownFunds', 'ownFunds', 'liabilities');
  let monitor;
  const calibrate = () =>
    (monitor ??= kit.calibrateMonitor({ ...ruled, date: '2026-06-30', zone }, { ...monitoring, ...method, seed }));
  const calls = {
    valueFund: () => kit.valueFund(book, { paths: 64, seed }),
    fundDurations: () => kit.fundDurations(book, { paths: 64, seed }),
    ownFundsDistribution: () => kit.ownFundsDistribution(book, { paths: 64, seed }),
    projectFund: () => kit.projectFund(book, { stresses: stresses.slice(0, year) }),
    marketScr: () => kit.marketScr(ruled, { paths: 64, seed }),
    standardFormulaScr: () => kit.standardFormulaScr(ruled, { paths: 64, seed }),
    futureScr: () => kit.futureScr(ruled, { year, method: future, budget: 8192, seed }),
    scrSensitivities: () => kit.scrSensitivities(ruled, { stresses, budget: 1024, seed }),
    nestedScr: () => kit.nestedScr(book, { budget: 20_000, confidence: 0.95, seed }),
    lsmcScr: () => kit.lsmcScr(book, { ...lsmc, budget: 4096, outerPaths: 4096, seed }),
    replicatedScr: () => kit.replicatedScr(book, { target, budget: 4096, valuations: 40, outerPaths: 2048, seed }),
    calibrateMonitor: calibrate,
    validateMonitor: async () =>
      kit.validateMonitor(await calibrate(), book, { paths: 64, steps: 1, randomPoints: 1, seed }),
  };
  return { book, calls };
}

/** The paths of the numbers in a result that are NaN or infinite. */
export function unusable(value, path = '') {
  if (typeof value === 'number') return Number.isFinite(value) ? [] : [`${path} is ${value}`];
  if (typeof value === 'string') return /NaN|undefined|Infinity/.test(value) ? [`${path} is "${value}"`] : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => unusable(child, `${path}.${key}`));
}

/** The only refusals allowed, each with the test of whether a market and fund call for it. */
const REFUSALS = [
  [/^fund\.horizon is 1, but/, ({ fund }) => fund.horizon === 1],
  [
    /^market has no volatility|^method needs a state that differs/,
    ({ market }) => market.rates.volatility + market.equity.volatility === 0,
  ],
  [
    /^stresses\[\d\] is a year in which the last policies leave/,
    ({ fund }) => fund.modelPoints.every(({ term, lapseRate }) => term <= 2 || lapseRate === 1),
  ],
  [/^fund has an SCR of 0/, ({ fund }) => fund.allocation.equity + fund.allocation.property === 0 || fund.assets],
];

export async function faultsOf({ book, calls }) {
  const faults = [];
  for (const [name, call] of Object.entries(calls)) {
    const found = await call().then(
      (result) => unusable(result),
      ({ message }) => (REFUSALS.some(([text, applies]) => text.test(message) && applies(book)) ? [] : [message]),
    );
    faults.push(...found.map((fault) => `${name}: ${fault}`));
  }
  return faults;
}
