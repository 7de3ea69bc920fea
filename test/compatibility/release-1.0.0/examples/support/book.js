// A made-up French savings book of about 10 billion euros, generated from a seed.
import { blackScholes, discountFactor, periodTable, randomStream, savingsFund, smithWilson } from 'solvency-kit';
import { benchmarkMarket } from './benchmark.js';
import { euroSwaps } from './euro-swaps.js';

// Older policies have the higher guarantees. The first is before loadings, and the second ends in five years.
const PRODUCTS = [
  { guaranteedRate: 0, guaranteeBasis: 'gross', reserveLoading: 0.008, share: 0.28, seniority: 0 },
  { guaranteedRate: 0.01, guaranteeYears: 5, reserveLoading: 0.007, share: 0.12, seniority: 2 },
  { guaranteedRate: 0, reserveLoading: 0.007, share: 0.3, seniority: 5 },
  { guaranteedRate: 0.005, reserveLoading: 0.006, share: 0.1, seniority: 10 },
  { guaranteedRate: 0.015, reserveLoading: 0.006, share: 0.08, seniority: 15 },
  { guaranteedRate: 0.02, reserveLoading: 0.005, share: 0.06, seniority: 20 },
  { guaranteedRate: 0.025, reserveLoading: 0.005, share: 0.04, seniority: 25 },
  { guaranteedRate: 0.035, reserveLoading: 0.005, share: 0.02, seniority: 30 },
];
const SPREADS = [0.003, 0.005, 0.008, 0.013];

/** A Gompertz-Makeham law, closed at 120. */
function mortality(modalAge) {
  const force = (age) => 0.0004 + Math.exp((age - modalAge) / 9.5) / 9.5;
  const deathRates = Array.from({ length: 121 }, (_, age) => (age === 120 ? 1 : -Math.expm1(-force(age + 0.5))));
  return periodTable({ firstAge: 0, deathRates });
}

function modelPoint(random, averageReserve) {
  let draw = random.uniform();
  const { share: _, ...product } =
    PRODUCTS.find(({ share }) => {
      draw -= share;
      return draw < 0;
    }) ?? PRODUCTS[0];
  const seniority = product.seniority + Math.floor(5 * random.uniform());
  const reserve = averageReserve * Math.exp(0.8 * random.normal() - 0.32);
  return {
    ...product,
    seniority,
    reserve,
    count: Math.max(1e-3, reserve / (45_000 * Math.exp(0.5 * random.normal()))),
    age: Math.min(95, 30 + seniority + Math.floor(40 * random.uniform())),
    sex: random.uniform() < 0.5 ? 'female' : 'male',
    expensePerPolicy: 90,
    ...(random.uniform() < 0.2 && { term: 3 + Math.floor(25 * random.uniform()) }),
    ...(seniority < 10 && random.uniform() < 0.25 && { premium: 0.05 * reserve, premiumLoading: 0.02 }),
  };
}

function bondLine(random, curve, nominal) {
  const issuer = random.uniform() < 0.5 ? 'sovereign' : random.uniform() < 0.15 ? 'covered' : 'corporate';
  const creditStep = Math.floor(random.uniform() * (issuer === 'corporate' ? 4 : 2));
  const maturity = 0.1 + (issuer === 'sovereign' ? 29 : 12) * random.uniform() ** 1.4;
  const couponRate = 0.0125 + 0.0375 * random.uniform();
  const price = (years) => discountFactor(curve, years) * Math.exp(-SPREADS[creditStep] * years);
  let value = price(maturity);
  for (let years = maturity; years > 0; years--) value += couponRate * price(years);
  const accrued = couponRate * (Math.ceil(maturity) - maturity);
  return {
    nominal,
    couponRate,
    maturity,
    issuer,
    creditStep,
    marketValue: nominal * value,
    bookValue: nominal * (1 + accrued),
  };
}

export function bookMarket(curve = smithWilson(euroSwaps)) {
  return benchmarkMarket({
    curve,
    equity: blackScholes({ volatility: 0.18 }),
    correlation: 0.1,
    property: blackScholes({ volatility: 0.08 }),
    propertyCorrelations: { equity: 0.5, rates: 0 },
  });
}

export function exampleBook({ points = 10_000, bonds = 500, seed = 'example book', ...changes } = {}) {
  const modelPoints = Array.from({ length: points }, (_, i) => modelPoint(randomStream(seed, 0, i), 1e10 / points));
  const reserves = modelPoints.reduce((sum, { reserve }) => sum + reserve, 0);
  const profitSharingReserve = [0.01, 0.01, 0.008, 0.006, 0.004, 0.002].map((share) => share * reserves);
  const owed = 1.04 * reserves;
  const curve = smithWilson(euroSwaps);
  const lines = (owner, count, nominal) =>
    Array.from({ length: count }, (_, i) => bondLine(randomStream(seed, owner, i), curve, nominal / count));
  const held = lines(1, bonds, 0.83 * owed);
  const line = (share, gain) => ({ bookValue: share * owed, marketValue: share * owed * (1 + gain) });
  return savingsFund({
    horizon: 50,
    modelPoints,
    mortality: { female: mortality(91), male: mortality(86) },
    // French policies lapse most once they are eight years old, when their tax falls.
    lapseTable: [0.02, 0.025, 0.03, 0.03, 0.035, 0.035, 0.035, 0.035, 0.08, 0.06, 0.045],
    dynamicLapse: { trigger: -0.015, saturation: -0.05, maximum: 0.25 },
    expenseInflation: 0.02,
    assets: {
      bonds: held,
      equities: [
        { ...line(0.06, 0.25), equityClass: 'type1', dividendYield: 0.03 },
        { ...line(0.015, 0.15), equityClass: 'type2', dividendYield: 0.015 },
      ],
      properties: [{ ...line(0.05, 0.2), rentYield: 0.035 }],
      cash: 0.875 * owed - held.reduce((sum, { bookValue }) => sum + bookValue, 0),
    },
    shareholderAssets: {
      bonds: lines(2, Math.ceil(bonds / 50), 0.03 * owed),
      equities: [{ ...line(0.004, 0.1), equityClass: 'type1' }],
      cash: 0.005 * owed,
    },
    allocation: { equity: 0.09, property: 0.06, cash: 0.03 },
    ladderYears: 15,
    participationRate: 0.95,
    profitReserveRelease: 0.2,
    profitSharingReserve,
    profitReserveYears: 8,
    legalMinimum: { financial: 0.85, technical: 0.9 },
    capitalisationReserve: 0.012 * reserves,
    ...changes,
  });
}

/** The rest of the undertaking. */
export const bookUndertaking = {
  charges: { counterparty: 2e7, concentration: 0, currency: 0, disability: 0, revision: 0, health: 0, nonLife: 0 },
  otherLiabilities: 1.2e8,
  tiers: { tier2: 1e8 },
  surplusFundsShare: 0.7,
  deferredTax: { rate: 0.2583 },
  absoluteFloor: 4e6,
  capitalAtRisk: 0,
};
