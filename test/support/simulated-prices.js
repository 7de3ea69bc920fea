// Reference prices beside their means over generated scenarios, for tests on few paths and a benchmark on many.
import * as kit from 'solvency-kit';

const rowsOf = ({ columns, rows }) => rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
const curveOf = ({ maturities, continuousZeroRates: rates }) =>
  kit.zeroCurve({ maturities, rates, compounding: 'continuous' });
const stillRates = (curve) => kit.hullWhite({ curve, meanReversion: 0, volatility: 0 });
const marketOf = (parts) => kit.marketModel({ equity: { volatility: 0 }, correlation: 0, ...parts });
const distinct = (rows, name) => [...new Set(rows.map((row) => row[name]))];

/** Scenarios in one set, few enough for its memory. */
const BATCH = 16_384;

/** The mean of each `payoff(values, scenario)` at its `date`, on independent paths. */
export async function simulatedMeans(market, claims, { paths, maturities = [], seed = 'prices' }) {
  const years = Math.max(...claims.map(({ date }) => date));
  const sums = claims.map(() => [0, 0]);
  for (let done = 0; done < paths; done += BATCH) {
    const options = { years, maturities, shortRates: false, sampling: 'plain', seed: `${seed} ${done}` };
    const set = await kit.generateScenarios(market, { ...options, paths: Math.min(paths, BATCH) });
    for (const date of distinct(claims, 'date')) {
      const values = kit.scenariosAt(set, date);
      for (const [index, claim] of claims.entries()) {
        for (let scenario = 0; claim.date === date && scenario < set.scenarios; scenario++) {
          const value = values.deflators[scenario] * claim.payoff(values, scenario);
          sums[index][0] += value / paths;
          sums[index][1] += (value * value) / paths;
        }
      }
    }
  }
  return claims.map((claim, index) => {
    const [value, square] = sums[index];
    return { ...claim, value, standardError: Math.sqrt(Math.max(square - value * value, 0) / (paths - 1)) };
  });
}

const bothSides = (row, names, date, gain) =>
  names.map((name, side) => ({
    date,
    expected: row[name],
    payoff: (values, scenario) => Math.max((1 - 2 * side) * gain(values, scenario), 0),
  }));

export async function g2Prices({ g2, curves }, paths, only = () => true) {
  const maturities = Array.from({ length: 30 }, (_, i) => i + 1);
  const bond = ({ zeroCurves }, scenario, years) => Math.exp(-years * zeroCurves.rates[scenario][years - 1]);
  const results = [];
  for (const curve of Object.keys(curves)) {
    for (const [name, { a, b, sigma, eta, rho }] of Object.entries(g2.parameters)) {
      if (!only(curve, name)) continue;
      const own = (table) => rowsOf(table).filter((row) => row.curve === curve && row.parameters === name);
      const claims = [
        ...own(g2.bondOptions).flatMap((row) =>
          bothSides(row, ['call', 'put'], row.expiry, (at, i) => bond(at, i, row.maturity - row.expiry) - row.strike),
        ),
        ...own(g2.caplets).flatMap((row) =>
          bothSides(row, ['caplet', 'floorlet'], row.start, (at, i) => 1 - (1 + row.strike) * bond(at, i, 1)),
        ),
        ...own(g2.swaptions).flatMap((row) =>
          bothSides(row, ['payer', 'receiver'], row.expiry, (at, i) => {
            let gain = 1 - bond(at, i, row.tenor);
            for (let year = 1; year <= row.tenor; year++) gain -= row.strike * bond(at, i, year);
            return gain;
          }),
        ),
      ];
      const factors = { meanReversions: [a, b], volatilities: [sigma, eta], correlation: rho };
      const rates = kit.g2PlusPlus({ curve: curveOf(curves[curve]), ...factors });
      results.push(...(await simulatedMeans(marketOf({ rates }), claims, { paths, maturities })));
    }
  }
  return results;
}

export async function termStructurePrices({ blackScholesTermStructure: table, curves }, paths) {
  const starts = [0, ...table.expiries.slice(0, -1)];
  const totals = [0, ...table.expiries.map((expiry, i) => expiry * table.impliedVolatilities[i] ** 2)];
  const values = starts.map((start, i) => Math.sqrt((totals[i + 1] - totals[i]) / (table.expiries[i] - start)));
  const results = [];
  for (const curve of distinct(rowsOf(table), 'curve')) {
    const claims = rowsOf(table)
      .filter((row) => row.curve === curve)
      .flatMap((row) => {
        const units = table.spot * Math.exp(-row.dividendYield * row.expiry);
        return bothSides(row, ['call', 'put'], row.expiry, ({ equity }, i) => units * equity[i] - row.strike);
      });
    const market = marketOf({ rates: stillRates(curveOf(curves[curve])), equity: { volatility: { starts, values } } });
    results.push(...(await simulatedMeans(market, claims, { paths })));
  }
  return results;
}

export async function creditPrices({ curve, recovery, cirIntensity }, paths) {
  const results = [];
  for (const [name, { kappa, theta, sigma, initial }] of Object.entries(cirIntensity.parameters)) {
    const corporate = kit.squareRootIntensity({
      initialIntensity: initial,
      longTermIntensity: theta,
      meanReversion: kappa,
      volatility: sigma,
      recovery,
    });
    const claims = rowsOf(cirIntensity)
      .filter((row) => row.parameters === name)
      .map((row) => ({
        date: row.maturity,
        expected: row.priceRecoveryOfMarketValue,
        payoff: ({ further }, i) => further['corporate.remaining'][i],
      }));
    const market = marketOf({ rates: stillRates(curveOf(curve)), credit: { corporate } });
    results.push(...(await simulatedMeans(market, claims, { paths })));
  }
  return results;
}

/** For each expiry and strike, the simulated implied volatility less the closed form's, in points, on Sobol paths. */
export async function hestonBiases(equity, curve, expiries, paths) {
  const market = marketOf({ rates: stillRates(curve), equity });
  const set = await kit.generateScenarios(market, { years: Math.max(...expiries), paths, shortRates: false });
  return expiries.flatMap((expiry) => {
    const { deflators, equity: levels } = kit.scenariosAt(set, expiry);
    return [0.8, 0.9, 1, 1.1, 1.25].map((strike) => {
      const sign = strike * deflators[0] > 1 ? 1 : -1;
      const option = kit.indexOption({ index: 'equity', type: sign > 0 ? 'call' : 'put', expiry, strike });
      const mean = levels.reduce((sum, level) => sum + Math.max(sign * (level - strike), 0), 0) / levels.length;
      const [simulated, exact] = [deflators[0] * mean, kit.instrumentPrice(option, market)].map((price) =>
        kit.impliedVolatility(option, price, { curve, convention: 'lognormal' }),
      );
      return { expiry, strike, bias: 100 * (simulated - exact) };
    });
  });
}
