import fc from 'fast-check';
import { discountFactor, periodTable, savingsFund } from 'solvency-kit';
import { slopedCurve } from './markets.js';

export const mortality = periodTable({
  firstAge: 20,
  deathRates: Array.from({ length: 110 }, (_, i) => Math.min(1, 0.0004 * 1.085 ** i)),
});

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const whole = (min, max) => fc.integer({ min, max });
const some = (required, optional) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });

const point = some(
  {
    reserve: between(0.1, 10),
    count: between(1, 50),
    guaranteedRate: fc.constantFrom(0, 0.01, 0.035),
    age: whole(20, 95),
    seniority: whole(0, 10),
  },
  {
    lapseRate: fc.constantFrom(0, 0.05, 0.3, 1),
    term: whole(1, 15),
    guaranteeYears: whole(0, 6),
    guaranteeBasis: fc.constantFrom('net', 'gross'),
    premium: between(0, 1),
    premiumLoading: between(0, 0.04),
    reserveLoading: fc.constantFrom(0.004, 0.008),
    expensePerPolicy: between(0, 0.001),
  },
);
const bond = some({
  weight: between(0.1, 1),
  couponRate: between(0, 0.06),
  maturity: between(0.01, 20),
  spread: between(-0.002, 0.04),
  issuer: fc.constantFrom('sovereign', 'corporate'),
});

function bondLine({ weight, spread, ...terms }, unit) {
  const nominal = weight * unit;
  const price = (years) => discountFactor(slopedCurve, years) * Math.exp(-spread * years);
  let value = price(terms.maturity);
  for (let years = terms.maturity; years > 1e-9; years--) value += terms.couponRate * price(years);
  return { ...terms, nominal, creditStep: 2, marketValue: nominal * value, bookValue: nominal };
}

/** Funds with every feature in some mix. */
export const anyBook = some(
  {
    horizon: whole(1, 14),
    modelPoints: fc.array(point, { minLength: 1, maxLength: 6 }),
    bonds: fc.array(bond, { minLength: 1, maxLength: 4 }),
    gain: between(-0.4, 0.6),
    allocation: some({ equity: between(0, 0.4) }, { property: between(0, 0.3), cash: between(0, 0.3) }),
    ladderYears: whole(1, 12),
    participationRate: between(0.5, 1),
    profitReserveRelease: between(0.05, 1),
  },
  {
    dynamicLapse: fc.constant({ trigger: -0.002, saturation: -0.03, maximum: 0.3 }),
    legalMinimum: fc.constant({ financial: 0.85, technical: 0.9 }),
    profitReserveYears: whole(2, 8),
    expenseInflation: between(0, 0.04),
  },
).map(({ bonds, gain, ...fund }) => {
  const size = fund.modelPoints.reduce((sum, { reserve }) => sum + reserve, 0);
  const unit = (0.8 * size) / bonds.reduce((sum, { weight }) => sum + weight, 0);
  const line = (share, change) => ({ bookValue: share * size, marketValue: share * size * (1 + change) });
  const assets = {
    bonds: bonds.map((terms) => bondLine(terms, unit)),
    equities: [
      { ...line(0.1, gain), equityClass: 'type1', dividendYield: 0.03 },
      { ...line(0.03, 0), equityClass: 'type2' },
    ],
    properties: [{ ...line(0.08, -gain / 2), rentYield: 0.04 }],
    cash: 0.04 * size,
  };
  return savingsFund({
    ...fund,
    mortality,
    lapseTable: [0.02, 0.04, 0.09, 0.05],
    assets,
    shareholderAssets: { bonds: [bondLine(bonds[0], 0.05 * size)], equities: [assets.equities[1]], cash: 0.01 * size },
    profitSharingReserve: [0.02 * size, 0.01 * size],
    capitalisationReserve: 0.01 * size,
  });
});

export function marketValueOf({ bonds = [], equities = [], properties = [], cash = 0 } = {}) {
  return [...bonds, ...equities, ...properties].reduce((sum, line) => sum + line.marketValue, cash);
}

export function forAll(arbitraries, runs, body) {
  return fc.assert(fc.asyncProperty(...arbitraries, body), { seed: 2026, numRuns: runs, endOnFailure: true });
}
