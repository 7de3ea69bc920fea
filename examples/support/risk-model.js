// Fourteen market, credit and life factors, with made-up one-year distributions.

const normal = (standardDeviation) => ({ kind: 'normal', mean: 0, standardDeviation });
const lognormal = (logStandardDeviation, logMean = 0) => ({
  kind: 'lognormal',
  logMean,
  logStandardDeviation,
  shift: -1,
});
/** Nothing in most years, and `oneIn200` once in two hundred. */
const rare = (oneIn200) => ({
  kind: 'quantiles',
  probabilities: [0, 0.8, 0.95, 0.995, 1],
  values: [0, 0.05, 0.35, 1, 1.5].map((share) => share * oneIn200),
});

const MARGINS = {
  shortRate: normal(0.007),
  longRate: normal(0.007),
  rateVolatility: lognormal(0.12),
  equity: lognormal(0.18, 0.03),
  equityVolatility: lognormal(0.15),
  property: lognormal(0.1, 0.02),
  sovereignSpread: normal(0.0025),
  corporateSpread: normal(0.005),
  lapse: lognormal(0.18),
  massLapse: rare(0.2),
  mortality: normal(0.06),
  mortalityCatastrophe: rare(0.0015),
  expense: normal(0.04),
  expenseInflation: normal(0.003),
};

const CORRELATIONS = {
  'shortRate longRate': 0.7,
  'equity property': 0.5,
  'equity equityVolatility': -0.5,
  'equity corporateSpread': -0.5,
  'property corporateSpread': -0.3,
  'equityVolatility corporateSpread': 0.3,
  'rateVolatility equityVolatility': 0.3,
  'sovereignSpread corporateSpread': 0.4,
  'lapse massLapse': 0.3,
  'expense expenseInflation': 0.3,
};

const names = Object.keys(MARGINS);
const between = (row, column) => CORRELATIONS[`${row} ${column}`] ?? CORRELATIONS[`${column} ${row}`] ?? 0;

export const exampleRiskModel = {
  factors: names.map((name) => ({ name, margin: MARGINS[name] })),
  correlation: names.map((row) => names.map((column) => (row === column ? 1 : between(row, column)))),
};
