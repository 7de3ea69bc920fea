// The benchmark of Cherchali's thesis, "Numerical methods for the ALM" (2021), Tables 2.8, 2.9 and 2.13 to 2.15.
import {
  blackScholes,
  marketModel,
  periodTable,
  savingsFund,
  smithWilson,
  vasicekCurve,
  vasicekPlusPlus,
  zeroRate,
} from 'solvency-kit';

export function benchmarkCurve(rate = 0.02) {
  return vasicekCurve({ initialRate: rate, longTermMean: rate, meanReversion: 0.2, volatility: 0.01 });
}

/** Smith-Wilson through the benchmark curve's whole years. */
export function extrapolatedCurve({ ufr, lastLiquidPoint = 20 }) {
  const maturities = Array.from({ length: lastLiquidPoint }, (_, i) => i + 1);
  const rates = maturities.map((years) => zeroRate(benchmarkCurve(), years, 'annual'));
  return smithWilson({ quotes: 'zero', maturities, rates, ufr });
}

export function benchmarkMarket({ curve = benchmarkCurve(), ...changes } = {}) {
  return marketModel({
    rates: vasicekPlusPlus({ curve, meanReversion: 0.2, volatility: 0.01 }),
    equity: blackScholes({ volatility: 0.1 }),
    correlation: 0,
    ...changes,
  });
}

/** As printed, so the margin is paid at book value unless that is changed. */
export function benchmarkFund(changes = {}) {
  return savingsFund({
    horizon: 30,
    modelPoints: [{ reserve: 1, guaranteedRate: 0.015, lapseRate: 0.05 }],
    dynamicLapse: { trigger: -0.01, saturation: -0.05, maximum: 0.3 },
    allocation: { equity: 0.05 },
    ladderYears: 20,
    participationRate: 0.9,
    profitReserveRelease: 0.5,
    marginPaidAt: 'book',
    ...changes,
  });
}

/** For a curve at 0.5%. */
export function lowRateFund(ladderYears) {
  const modelPoints = [{ reserve: 1, guaranteedRate: 0, lapseRate: 0.1 }];
  return benchmarkFund({ modelPoints, allocation: { equity: 0.08 }, ladderYears });
}

// S1PFL of the Institute and Faculty of Actuaries, in deaths per million from age 50.
const DEATHS = [
  4740, 4915, 5065, 5187, 5279, 5348, 5430, 5540, 5685, 5873, 6115, 6422, 6808, 7286, 7874, 8587, 9446, 10470, 11680,
  13096, 14742, 16640, 18813, 21284, 24077, 27218, 30731, 34643, 38982, 43779, 49067, 54883, 61269, 68274, 75952, 84366,
  93590, 103710, 114824, 127049, 140516, 155380, 171816, 190025, 210235, 232303, 254792, 277225, 299489, 321487,
];

/** Policyholders of one age, who leave only by death or dynamic lapse. */
export function ageingFund(age, changes = {}) {
  const mortality = periodTable({ firstAge: 50, deathRates: DEATHS.map((deaths) => deaths / 1e6) });
  return benchmarkFund({ modelPoints: [{ reserve: 1, guaranteedRate: 0.015, age }], mortality, ...changes });
}
