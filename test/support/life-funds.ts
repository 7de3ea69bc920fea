// Small funds of every product, whose pooling is exact, for the benchmark market with steady inflation.
import fc from 'fast-check';
import {
  gaussianInflation,
  improvedTable,
  improvementScale,
  lifeFund,
  marketModel,
  periodTable,
  selectTable,
  statutoryReserves,
  traceFund,
} from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { stillMarket } from './markets.js';
import { INFLATION, projectPolicyByPolicy } from './policy-by-policy.js';

const steadyInflation = gaussianInflation({
  swaps: { maturities: [10], rates: [INFLATION] },
  meanReversion: 0.3,
  volatility: 0,
});
export const plainMarket = benchmarkMarket({ inflation: steadyInflation });
export const stillLifeMarket = marketModel({ ...stillMarket(), inflation: steadyInflation });

const deathRate = (age, factor = 1) => (age < 110 ? factor * 0.0003 * 1.085 ** (age - 20) : 1);
const tableOf = (factor) =>
  periodTable({ firstAge: 20, deathRates: Array.from({ length: 91 }, (_, i) => deathRate(20 + i, factor)) });

const TABLES = {
  valuationYear: 2026,
  mortality: { female: tableOf(0.8), male: tableOf(1.2) },
  mortalityTables: {
    annuities: improvedTable({
      table: tableOf(0.9),
      scale: improvementScale({ firstAge: 20, rates: [Array.from({ length: 70 }, (_, i) => 0.02 - 0.0002 * i)] }),
      baseYear: 2020,
    }),
    underwritten: selectTable({
      firstAge: 20,
      selectRates: Array.from({ length: 60 }, (_, i) =>
        [0.4, 0.6, 0.8].map((part, at) => deathRate(20 + i + at, part)),
      ),
      ultimate: tableOf(1),
    }),
  },
  unitFunds: [
    { name: 'shares', equity: 0.9, charge: 0.015, rebate: 0.006 },
    { name: 'bonds', bonds: 0.8, bondYears: 6, issuer: 'corporate', creditStep: 2, charge: 0.006 },
  ],
};

const life = (age, seniority = 1) => ({
  age,
  sex: age % 2 ? 'male' : 'female',
  seniority,
  count: 5,
  expensePerPolicy: 2e-4,
});
const exits = { withdrawalRate: 0.03, surrenderCharge: 0.04, surrenderChargeYears: 3 };
const paying = { premium: 0.02, premiumYears: 5, premiumLoading: 0.03, premiumCommission: 0.02 };
const mix = { shares: 0.6, bonds: 0.4 };
const endowment = { deathBenefit: 0.5, maturityBenefit: 0.5, premium: 0.015, premiumLoading: 0.1, technicalRate: 0.01 };

/** An account that earns half of any rise in shares. */
function ratchet(state, payments, { growth }) {
  state.account *= 1 + 0.5 * Math.max(0, growth.shares - 1);
  Object.assign(payments, { death: 1.1 * state.account, surrender: 0.95 * state.account, maturity: state.account });
  Object.assign(payments, { survival: 1e-4, premium: 1e-3, reserve: state.account });
}

export const PRODUCTS = {
  savings: {
    modelPoints: [
      {
        ...life(50),
        ...exits,
        ...paying,
        reserve: 0.5,
        guaranteedRate: 0.005,
        reserveLoading: 0.006,
        reserveCommission: 0.002,
      },
      { ...life(71), reserve: 0.3, guaranteedRate: 0.025, term: 6, lapseFactor: 1.5, ...exits },
      { ...life(62, 0), reserve: 0.2, guaranteedRate: 0, canSurrender: false, mortalityTable: 'underwritten' },
    ],
  },
  'multi-support': {
    multiSupport: [
      {
        ...{ ...life(55), ...exits, ...paying, reserve: 0.6, guaranteedRate: 0.004, reserveLoading: 0.007 },
        ...{ account: 0.4, mix, fee: 0.009, commission: 0.004, reserveCommission: 0.002 },
        ...{ unitPremiumShare: 0.4, switchToUnits: 0.03, switchToEuro: 0.02 },
      },
      {
        ...life(64),
        ...exits,
        reserve: 0.2,
        guaranteedRate: 0.015,
        account: 0.3,
        mix: { shares: 1 },
        fee: 0.01,
        term: 7,
      },
    ],
  },
  'unit-linked': {
    unitLinked: [
      { ...life(75), ...exits, account: 0.5, mix, fee: 0.012, commission: 0.005, deathFloor: 0.55, rollUp: 0.01 },
      { ...life(48), account: 0.2, mix: { shares: 1 }, fee: 0.02, term: 8, deathFloor: 0.15, maturityFloor: 0.22 },
      { ...life(40), account: 0.3, mix: { bonds: 1 }, fee: 0.008, lapseRate: [0.1, 0.03], term: 30 },
    ],
  },
  annuities: {
    annuities: [
      { ...life(70), amount: 0.02, firstPaymentYear: 0, indexation: 0.015, technicalRate: 0.01 },
      { ...life(58), amount: 0.01, firstPaymentYear: 7, lastPaymentYear: 20, indexation: 'inflation' },
      {
        ...life(81),
        amount: 0.02,
        secondAge: 72,
        secondSex: 'female',
        reversion: 0.6,
        firstAlone: 0.1,
        secondAlone: 0.2,
      },
    ],
  },
  'with-profit annuities': {
    annuities: [
      { ...life(66), amount: 0.02, firstPaymentYear: 0, technicalRate: 0.01, profitSharing: true },
      {
        ...life(61),
        amount: 0.01,
        firstPaymentYear: 4,
        secondAge: 60,
        secondSex: 'female',
        reversion: 1,
        technicalRate: 0.01,
        profitSharing: true,
      },
      { ...life(77), amount: 0.01, indexation: 'inflation', profitSharing: true },
    ],
  },
  protection: {
    protection: [
      {
        ...life(41),
        term: 18,
        deathBenefit: 5,
        loanRate: 0.03,
        premium: 0.02,
        premiumCommission: 0.2,
        mortalityTable: 'underwritten',
      },
      { ...life(52), ...endowment, term: 16, surrenderShare: 0.9 },
      {
        ...life(60),
        deathBenefit: 0.4,
        premium: 0.01,
        premiumYears: 10,
        surrenderValues: [0.1, 0.12, 0.15],
        technicalRate: 0.02,
      },
      { ...life(45), term: 20, boundary: 4, deathBenefit: 2, premium: 0.01, mortalityFactor: 1.3 },
    ],
  },
  'with-profit protection': {
    protection: [
      { ...life(44), ...endowment, term: 15, surrenderShare: 0.9, profitSharing: true },
      { ...life(63), deathBenefit: 0.6, surrenderValues: [0.2, 0.25], technicalRate: 0.015, profitSharing: true },
    ],
  },
  'given liabilities': {
    givenLiabilities: [
      { cashFlows: Array.from({ length: 20 }, (_, year) => 0.03 - 0.002 * year) },
      { bestEstimate: 0.1, duration: 4, reserve: 0.12, lineOfBusiness: 'health' },
    ],
  },
  'a custom product': {
    customProducts: [
      {
        name: 'ratchets',
        contract: ratchet,
        points: [{ ...life(57), term: 12, state: { account: 0.04 }, reserve: 0.2 }],
      },
    ],
  },
};

export function together(...lists) {
  const all = {};
  for (const [name, points] of lists.flatMap(Object.entries)) all[name] = [...(all[name] ?? []), ...points];
  return all;
}

export const ALL_PRODUCTS = together(...Object.values(PRODUCTS));

export const COSTS = { fixed: [0.002, 0.001], onReserves: 0.001, onPremiums: 0.02, onClaims: 0.01, investment: 0.0008 };
export const TREATIES = [
  {
    kind: 'quotaShare',
    reinsurer: 'A',
    defaultProbability: 0.01,
    covers: ['annuities', 'protection'],
    share: 0.3,
    commission: 0.2,
  },
  {
    kind: 'massLapseCover',
    reinsurer: 'B',
    defaultProbability: 0.02,
    attachment: 0.2,
    detachment: 0.5,
    limit: 0.05,
    premium: 0.001,
    years: 3,
  },
];

const lapseRates = Array.from({ length: 60 }, (_, age) => [0.01, 0.02, 0.08, 0.04].map((rate) => rate + 0.0005 * age));
export const OPTIONS = {
  'no option': {},
  costs: { costs: COSTS },
  treaties: { reinsurance: TREATIES },
  'lapses by age': { lapseTableByAge: { kind: 'lapseTableByAge', firstAge: 30, lapseRates } },
  'lapses that can fall': {
    dynamicLapse: {
      trigger: -0.002,
      saturation: -0.03,
      maximum: 0.2,
      fall: { trigger: 0, saturation: 0.01, maximum: 0.05 },
    },
  },
  'a target': { crediting: 'target' },
  'a provision for latent losses': { latentLossProvision: 0.01 },
  'a debit balance': { legalMinimum: { financial: 1, technical: 0.9, debitBalance: 0.2 } },
  'a taxed capitalisation reserve': { capitalisationTaxRate: 0.25 },
  'expenses in advance that follow prices': { expenseTiming: 'advance', expensesFollowInflation: true },
};

/** Gives some lists their tables, rules, and assets at the size of their reserves. */
export function backedFund(lists, changes = {}) {
  const fund = {
    ...TABLES,
    horizon: 12,
    ...(!changes.lapseTableByAge && { lapseTable: [0.02, 0.03, 0.04, 0.09, 0.05] }),
    dynamicLapse: { trigger: -0.002, saturation: -0.03, maximum: 0.2 },
    expenseInflation: 0.01,
    allocation: { equity: 0.15 },
    ladderYears: 8,
    participationRate: 0.85,
    profitReserveRelease: 0.2,
    legalMinimum: { financial: 0.85, technical: 0.9 },
    ...lists,
    ...changes,
  };
  const { total, units } = statutoryReserves(lifeFund(fund));
  const size = total || units;
  const bond = (share, couponRate, maturity, price) => ({
    ...{ nominal: share * size, couponRate, maturity, marketValue: share * size * price, bookValue: share * size },
    ...{ issuer: 'corporate', creditStep: 2 },
  });
  const equity = { marketValue: 0.16 * size, bookValue: 0.15 * size, equityClass: 'type1', dividendYield: 0.025 };
  const { modelPoints, multiSupport, annuities = [], protection = [] } = fund;
  const shares = modelPoints || multiSupport || [...annuities, ...protection].some((point) => point.profitSharing);
  return lifeFund({
    assets: { bonds: [bond(0.4, 0.04, 3, 1.04), bond(0.5, 0.025, 14, 0.98)], equities: [equity] },
    capitalisationReserve: 0.003 * size,
    ...(shares && { profitSharingReserve: [0.01 * size, 0.01 * size], profitReserveYears: 5 }),
    ...fund,
  });
}

/** Any of the products, with any of the options. */
export const anyLifeFund = fc
  .tuple(
    fc.subarray(Object.values(PRODUCTS), { minLength: 1 }),
    fc.subarray(Object.values(OPTIONS)),
    fc.integer({ min: 12, max: 60 }),
  )
  .map(([products, options, horizon]) => {
    const [lists, { reinsurance, ...changes }] = [together(...products), Object.assign({ horizon }, ...options)];
    const treaties = reinsurance?.filter(({ covers = [] }) => covers.every((list) => list in lists));
    return backedFund(lists, { ...changes, reinsurance: treaties });
  });

const traced = new Map();

/** A longer fund's trace has the short rate of the last year. */
function pathOf(horizon, path) {
  const key = `${horizon} ${path}`;
  if (!traced.has(key))
    traced.set(key, traceFund({ market: plainMarket, fund: benchmarkFund({ horizon: horizon + 1 }) }, { path }));
  return traced.get(key);
}

/** On each path, the plain projection's own funds and best estimate, and how far the engine's are from them. */
export async function plainGaps(fund, paths, stress = {}) {
  const found = [];
  for (let path = 0; path < paths; path++) {
    const { years, normals } = await pathOf(fund.horizon, path);
    const trace = await traceFund({ market: plainMarket, fund, stress }, { normals: normals.slice(0, -1) });
    const plain = projectPolicyByPolicy(fund, years, stress);
    found.push({
      plain,
      normals: trace.normals,
      ownFunds: trace.ownFunds - plain.ownFunds,
      bestEstimate: trace.bestEstimate - plain.bestEstimate,
    });
  }
  return found;
}
