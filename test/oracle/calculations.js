// The calls that the oracle makes. Each returns named rows of figures, such as one year's accounts.
import { normalsOf } from './markets.js';

/** The standard deviation of the normals of a path that is meant to reach rare branches. */
export const WILD = 2.6;

/** Factors that have no standard stress. */
const TILTS = { equityWeight: { allocation: { equity: 1 } }, propertyWeight: { allocation: { property: 1 } } };

/** Keeps the rows of some years. A later year depends on all before it, so few are needed. */
function inYears(rows, years, label = 'year') {
  const kept = rows.filter(({ year }) => years.includes(year));
  return Object.fromEntries(kept.map((row) => [`${label} ${row.year}`, row]));
}

/** Leaves out the release's number and its prose. */
function figuresOf({ version, notCovered, ...figures }) {
  return figures;
}

/** Once everybody has been paid, only rounding is left to decide a year's crediting case. */
function withoutIdleCase(year) {
  return year.mathematicalReserve === 0 && year.benefits === 0 ? { ...year, case: undefined } : year;
}

/** With no bond lines, the share of them that is held means nothing. */
function withoutIdleShare({ assets }) {
  return (year) => (assets?.bonds?.length ? year : { ...year, linesHeld: undefined });
}

export function calculationsOf(kit, executor) {
  const traced = async (inputs, options, years) => {
    const { ownFunds, bestEstimate, closing, ...trace } = await kit.traceFund(inputs, { ...options, executor });
    return {
      ...inYears(trace.years.map(withoutIdleCase).map(withoutIdleShare(inputs.fund)), years),
      closing,
      today: { ownFunds, bestEstimate, years: trace.years.length },
    };
  };
  const onNormals = (problem, seed) => {
    const { outerDimension, innerDimension } = problem;
    const state = problem.outer(Float64Array.from(normalsOf(seed, outerDimension, 1.3)));
    const { normals, ...outer } = state;
    // Another scenario comes between, so that `inner` must go back to the state that it is given.
    problem.outer(new Float64Array(outerDimension));
    const [calm, wild] = [1, WILD].map((spread, path) =>
      [problem.inner(state, Float64Array.from(normalsOf(seed + path + 1, innerDimension, spread)))].flat(),
    );
    const measure = problem.measure?.(calm, state);
    return {
      outer: { outerDimension, innerDimension, ...outer, weight: problem.weight?.(state) },
      inner: { calm, wild, measure },
    };
  };
  return {
    trace(inputs, { seed = 1, spread = 1, years = [1, 4] }) {
      const width = inputs.market.property ? 4 : 3;
      const normals = Array.from({ length: inputs.fund.horizon }, (_, year) =>
        normalsOf(100 * seed + year, width, spread),
      );
      return traced(inputs, { normals }, years);
    },
    path: (inputs, options) => traced(inputs, options, [1, 11]),
    async roll({ market, fund }, options) {
      const { projectedYears, ...rolled } = await kit.projectFund({ market, fund }, { ...options, executor });
      const { mortality, management, ...specification } = rolled.fund;
      const { ownFunds, bestEstimate } = await kit.traceFund(rolled, { path: 3, seed: 1, executor });
      return {
        ...inYears(projectedYears.map(withoutIdleShare(fund)), [1, 2, projectedYears.length]),
        'rolled fund': specification,
        'rolled path': { ownFunds, bestEstimate },
      };
    },
    async value(inputs, { tables = [2], ...options }) {
      const { years, cashFlows, ...rest } = await kit.valueFund(inputs, { paths: 64, seed: 7, executor, ...options });
      // Release 1.0.0 counts rounding as a shortfall once everybody is paid, and misses those of a fund in deficit.
      const miscounted = years.at(-1)?.mathematicalReserve.value === 0 || inputs.fund.assets;
      return {
        ...inYears(years, tables),
        ...inYears(cashFlows, [...tables, cashFlows.length], 'cash flows of year'),
        today: { ...figuresOf(rest), years: years.length, ...(miscounted && { shortfallPaths: undefined }) },
      };
    },
    async generated({ market, fund }, options) {
      const scenarios = await kit.generateScenarios(market, { years: 12, paths: 64, seed: 5, ...options });
      return this.value({ market: kit.importedMarket({ scenarios, acceptFailedTest: true }), fund }, {});
    },
    async scr(inputs, { rules = 'eu2026Rules', symmetricAdjustment = 0.02, ...options }) {
      const settings = { paths: 64, seed: 11, acceptOtherExtrapolation: true, executor, ...options };
      return { today: figuresOf(await kit.marketScr({ ...inputs, rules: kit[rules], symmetricAdjustment }, settings)) };
    },
    async marketLosses(inputs) {
      const given = { ...inputs, rules: kit.eu2026Rules, symmetricAdjustment: 0.02 };
      const { losses } = await kit.standardFormulaScr(given, { paths: 64, seed: 11 });
      const { equityType1, equityType2, interestUp, interestDown, property, spread } = losses;
      return { today: { equityType1, equityType2, interestUp, interestDown, property, spread } };
    },
    async distribution(inputs) {
      const { mean, standardDeviation, quantiles } = await kit.ownFundsDistribution(inputs, { paths: 2048, seed: 3 });
      return { today: { mean, standardDeviation, quantiles: quantiles.map(({ value }) => value) } };
    },
    async durations(inputs, options) {
      return { durations: figuresOf(await kit.fundDurations(inputs, { paths: 64, seed: 13, ...options })) };
    },
    futureScr(inputs, { rules = 'eu2026Rules', ...options }) {
      const given = { ...inputs, rules: kit[rules], symmetricAdjustment: -0.03 };
      return onNormals(kit.futureScrProblem(given, { acceptOtherExtrapolation: true, ...options }), 40 + options.year);
    },
    oneYearLoss: ({ market, fund }, options) => onNormals(kit.oneYearLossProblem({ market, fund }, options), 60),
    // Only the points whose place does not depend on the fitted proxy: the fitting design, and the end of validation.
    async lsmc({ market, fund }, { factors: ranges, ...options }) {
      const factors = Object.entries(ranges ?? {}).map(([name, values]) => ({
        name,
        stress: TILTS[name],
        margin: { kind: 'quantiles', probabilities: [0, 1], values },
      }));
      const correlation = factors.map((_, row) => factors.map((_, column) => Number(row === column)));
      const settings = { budget: 8192, outerPaths: 4096, seed: 17, fit: { maxTerms: 4 }, ...options };
      const given = ranges ? { ...settings, factors, correlation } : settings;
      const { data, valueToday } = await kit.lsmcScr({ market, fund }, given);
      return {
        today: { valueToday },
        fitting: { outputs: Array.from(data.fitting.outputs).filter((_, point) => point % 13 === 0) },
        validation: { outputs: Array.from(data.validation.outputs).slice(-8) },
      };
    },
  };
}
