// Scenarios from the textbook Vasicek formulas, so that the tests share no simulation or price with the library.
import { blackScholes, marketModel, randomStream, scenarioSet, vasicekCurve, vasicekPlusPlus } from 'solvency-kit';

const [K, LEVEL, SIGMA, EQUITY, PROPERTY] = [0.2, 0.02, 0.01, 0.1, 0.07];
const curve = vasicekCurve({ initialRate: LEVEL, longTermMean: LEVEL, meanReversion: K, volatility: SIGMA });
const loading = (years) => (1 - Math.exp(-K * years)) / K;

export const market = marketModel({
  rates: vasicekPlusPlus({ curve, meanReversion: K, volatility: SIGMA }),
  equity: blackScholes({ volatility: EQUITY }),
  correlation: 0,
  property: blackScholes({ volatility: PROPERTY }),
  propertyCorrelations: { equity: 0, rates: 0 },
});

export function bondPrice(rate, years) {
  const b = loading(years);
  return Math.exp((LEVEL - SIGMA ** 2 / (2 * K * K)) * (b - years) - (SIGMA ** 2 * b * b) / (4 * K) - b * rate);
}

const rateDeviation = SIGMA * Math.sqrt(loading(2) / 2);
const integralOnRate = (SIGMA * loading(1)) ** 2 / 2 / rateDeviation;
const integralRest = Math.sqrt((SIGMA / K) ** 2 * (1 - 2 * loading(1) + loading(2) / 2) - integralOnRate ** 2);

/** `twist` adds a second rate factor, which moves the longer yields after today and which the market model lacks. */
export function simulate(count, years, { seed = 1, twist = 0, maturities = [1, 5], property = false } = {}) {
  const { normal } = randomStream(seed);
  const paths = Array.from({ length: count }, () => {
    const path = [{ rate: LEVEL, deflator: 1, equity: 1, property: 1, slope: 0 }];
    for (let year = 0; year < years; year++) {
      const last = path[year];
      const shocks = { rates: normal(), equity: normal(), property: normal() };
      const integral =
        LEVEL + (last.rate - LEVEL) * loading(1) + integralOnRate * shocks.rates + integralRest * normal();
      path.push({
        shocks,
        rate: LEVEL + (last.rate - LEVEL) * Math.exp(-K) + rateDeviation * shocks.rates,
        deflator: last.deflator * Math.exp(-integral),
        equity: last.equity * Math.exp(integral + EQUITY * shocks.equity - EQUITY ** 2 / 2),
        property: last.property * Math.exp(integral + PROPERTY * shocks.property - PROPERTY ** 2 / 2),
        slope: twist && twist * normal(),
      });
    }
    return path;
  });
  const price = ({ rate, slope }, term) => bondPrice(rate, term) * Math.exp(-slope * term * term);
  const series = (of) => paths.map((path) => path.map(of));
  const rates = paths[0].map((_, year) =>
    paths.map((path) => maturities.map((m) => -Math.log(price(path[year], m)) / m)),
  );
  const arrays = {
    curve,
    deflators: series(({ deflator }) => deflator),
    equity: series(({ equity }) => 100 * equity),
    property: property ? series((state) => state.property) : undefined,
    zeroCurves: { maturities, compounding: 'continuous', rates },
  };
  return { paths, price, arrays, scenarios: scenarioSet(arrays) };
}
