// The oracle's markets and normals. They share nothing with test/support, since any change here voids the record.

/** Near-normal numbers from whole-number arithmetic, so that they owe nothing to the library or the platform. */
export function normalsOf(seed, count, spread = 1) {
  let state = 1 + seed * 7919;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  uniform();
  return Array.from({ length: count }, () => spread * 2 * (uniform() + uniform() + uniform() - 1.5));
}

/** Scenarios as another generator might give them: uneven maturities, annual rates, and an index from 100. */
function foreignScenarios({ count, stepsPerYear, extras }) {
  const times = Array.from({ length: 12 * stepsPerYear + 1 }, (_, step) => step / stepsPerYear);
  const maturities = [0.5, 2, 5, 10, 30];
  const walks = (seed, start, next) =>
    Array.from({ length: count }, (_, scenario) => {
      const row = [start];
      for (const normal of normalsOf(seed + scenario, times.length - 1)) {
        row.push(next(row.at(-1), normal, scenario, row.length - 1));
      }
      return row;
    });
  const shortRates = walks(1000, 0.015, (rate, normal) => 0.9 * rate + 0.0025 + 0.007 * normal);
  const index = (seed, volatility) =>
    walks(seed, 100, (level, normal) => level * (1 + 0.02 / stepsPerYear + volatility * normal));
  const zeroRate = (shortRate, maturity) => 0.03 + (shortRate - 0.03) / (1 + maturity / 8);
  const rates = times.map((_, date) => shortRates.map((row) => maturities.map((years) => zeroRate(row[date], years))));
  return {
    times,
    deflators: walks(0, 1, (deflator, _, scenario, date) => deflator / (1 + shortRates[scenario][date] / stepsPerYear)),
    equity: index(2000, 0.13),
    zeroCurves: { maturities, compounding: 'annual', rates },
    ...(extras && { shortRates, property: index(3000, 0.06), groupSize: 2 }),
  };
}

export function marketsOf(kit) {
  const zero = (maturities, rates) => kit.zeroCurve({ maturities, rates, compounding: 'annual' });
  const sloped = zero([1, 5, 10, 30, 160], [0.01, 0.02, 0.028, 0.033, 0.03]);
  const negative = zero([1, 5, 10, 30, 160], [-0.007, -0.004, 0.001, 0.008, 0.02]);
  const quotes = {
    quotes: 'swap',
    maturities: [1, 2, 5, 10, 15, 20, 30],
    rates: [0.021, 0.022, 0.024, 0.026, 0.0275, 0.027, 0.026],
    ufr: 0.033,
  };
  const adjusted = kit.withVolatilityAdjustment(kit.smithWilson({ ...quotes, alpha: 0.12 }), 0.002);
  const llfrWeights = { maturities: [20, 30], values: [0.6, 0.4] };
  const smoothed = kit.eu2027Curve({ ...quotes, firstSmoothingPoint: 20, alpha: 0.11, llfrWeights });

  const dynamics = { meanReversion: 0.12, volatility: 0.009 };
  const plain = {
    equity: kit.blackScholes({ volatility: 0.17 }),
    correlation: 0.25,
    riskPremia: { equity: 0.2, rates: -0.1 },
  };
  const withProperty = {
    ...plain,
    property: kit.blackScholes({ volatility: 0.09 }),
    propertyCorrelations: { equity: 0.5, rates: -0.15 },
    riskPremia: { ...plain.riskPremia, property: 0.15 },
  };
  const market = (rates, rest = withProperty) => kit.marketModel({ rates, ...rest });
  const imported = (shape) =>
    kit.importedMarket({ scenarios: kit.scenarioSet(foreignScenarios(shape)), acceptFailedTest: true });
  return {
    vasicek: market(kit.vasicekPlusPlus({ curve: sloped, ...dynamics }), plain),
    vasicekWithLevels: market(
      kit.vasicekPlusPlus({ curve: sloped, ...dynamics, initialRate: 0.005, longTermMean: 0.035 }),
    ),
    hullWhite: market(kit.hullWhite({ curve: sloped, ...dynamics })),
    yearlyDrift: market(kit.hullWhite({ curve: sloped, ...dynamics, drift: 'yearly' })),
    negativeRates: market(kit.hullWhite({ curve: negative, ...dynamics })),
    noReversion: market(kit.hullWhite({ curve: sloped, meanReversion: 0, volatility: 0.005 }), {
      ...plain,
      correlation: -1,
    }),
    certainRates: market(kit.vasicekPlusPlus({ curve: sloped, meanReversion: 0.3, volatility: 0 }), plain),
    eu2026: market(kit.hullWhite({ curve: adjusted, ...dynamics })),
    eu2027: market(kit.vasicekPlusPlus({ curve: smoothed, ...dynamics })),
    imported: imported({ count: 70, stepsPerYear: 2, extras: true }),
    importedBare: imported({ count: 67, stepsPerYear: 1 }),
  };
}
