// The oracle's funds, each worth about 100. Where dynamic lapses are on, points that share a guarantee and a loading
// also share their decrements, since release 1.0.0 is not exact otherwise.

const dynamicLapse = { trigger: -0.004, saturation: -0.045, maximum: 0.3 };
const legalMinimum = { financial: 0.85, technical: 0.9 };

const simple = {
  horizon: 12,
  modelPoints: [{ reserve: 100, guaranteedRate: 0.012, lapseRate: 0.04 }],
  dynamicLapse,
  allocation: { equity: 0.15 },
  ladderYears: 8,
  participationRate: 0.9,
  profitReserveRelease: 0.5,
};

const bond = (nominal, couponRate, maturity, price, issuer, creditStep) => ({
  nominal,
  couponRate,
  maturity,
  marketValue: nominal * price,
  bookValue: nominal * (0.7 + 0.3 * price),
  issuer,
  creditStep,
});
const equity = (marketValue, bookValue, equityClass, dividendYield) => ({
  marketValue,
  bookValue,
  equityClass,
  dividendYield,
});
const deathRates = (level) => Array.from({ length: 51 }, (_, i) => (i === 50 ? 1 : level * (1 + 0.03 * i * i)));
const periodTable = (level) => ({ kind: 'periodTable', firstAge: 40, deathRates: deathRates(level) });

const assets = {
  bonds: [
    bond(24, 0.03, 9, 1.02, 'sovereign', 0),
    bond(20, 0.035, 5.4, 1.04, 'corporate', 2),
    bond(7, 0.02, 0.4, 1.01, 'corporate', 'unrated'),
    bond(12, 0.01, 14.75, 0.76, 'covered', 1),
    bond(10, 0.04, 1.5, 1.03, 'otherSovereign', 3),
  ],
  equities: [equity(10, 8, 'type1', 0.025), equity(4, 4.6, 'type2'), equity(2, 1.5, 'infrastructure', 0.04)],
  properties: [
    { marketValue: 8, bookValue: 6, rentYield: 0.04 },
    { marketValue: 3, bookValue: 3.4 },
  ],
  cash: 4,
};

const book = {
  ...simple,
  modelPoints: [
    { reserve: 30, guaranteedRate: 0, age: 50, sex: 'female', seniority: 2, premium: 2, premiumLoading: 0.03 },
    { reserve: 24, guaranteedRate: 0.035, guaranteeYears: 3, laterGuaranteedRate: 0.005, age: 61, lapseFactor: 0.7 },
    { reserve: 18, guaranteedRate: 0.02, guaranteeBasis: 'gross', age: 55, term: 6, lapseRate: 0.03, premium: 1 },
    { reserve: 14, guaranteedRate: 0.025, guaranteeYears: 5, age: 70, mortalityFactor: 1.3, dynamicLapseRate: 0.04 },
    { reserve: 9, guaranteedRate: 0.01, age: 86, sex: 'female', reserveLoading: 0 },
  ].map((point) => ({
    sex: 'male',
    seniority: 6,
    count: 40,
    expensePerPolicy: 0.0015,
    reserveLoading: 0.006,
    ...point,
  })),
  mortality: { female: periodTable(0.001), male: periodTable(0.0016) },
  lapseTable: [0.01, 0.015, 0.02, 0.02, 0.025, 0.03, 0.03, 0.035, 0.09, 0.05],
  competitorRate: { lastCreditedShare: 0.9 },
  lastCreditedRate: 0.026,
  expenseInflation: 0.02,
  assets,
  shareholderAssets: {
    bonds: [bond(4, 0.025, 6.5, 0.99, 'corporate', 3), bond(1, 0.01, 0.8, 0.995, 'sovereign', 1)],
    equities: [
      equity(1.5, 1, 'strategicType1', 0.02),
      equity(0.5, 0.5, 'strategicType2'),
      equity(0.6, 0.5, 'infrastructureCorporate'),
    ],
    properties: [{ marketValue: 1, bookValue: 0.8, rentYield: 0.03 }],
    cash: 0.7,
  },
  allocation: { equity: [0.15, 0.17, 0.12], property: [0.1, 0.08, 0.11], cash: [0.04, 0.02] },
  profitSharingReserve: [0.8, 0.5, 1.7],
  profitReserveYears: 3,
  legalMinimum,
  capitalisationReserve: 0.6,
};

/** Smooth in every field, each with its own weight, so that no wrong field can hide. */
function blend(state) {
  const rates = 0.3 * state.shortRate + 0.45 * state.longRate + 0.15 * state.competitorRate + 0.1 * state.creditedRate;
  const reserves = 0.2 * state.mathematicalReserve + 3 * state.profitSharingReserve + 5 * state.capitalisationReserve;
  const shares = 2 * state.equityValue - 1.5 * state.equityBook;
  return rates + 0.02 * state.equityReturn + 1e-4 * (reserves + shares) - 3e-4 * state.year;
}
const squash = (value) => 0.5 + value / (2 + 2 * Math.abs(value));
const rules = {
  targetRate: blend,
  dynamicLapse: (state) => 0.12 * squash(40 * (blend(state) - state.creditedRate)),
  equityWeight: (state) => 0.3 * squash(30 * (blend(state) - 0.025)),
};

/** For the executor, which looks up the rule of `namedRule` in it. */
export const ruleModule = { scaledTarget: (parameters) => (state) => parameters.share * blend(state) };

const withPoints = (...modelPoints) => ({ ...simple, modelPoints });
const early = { reserve: 100, guaranteedRate: 0.005, lapseRate: 0.03, term: 3 };
const costs = { count: 100, expensePerPolicy: 0.002, reserveLoading: 0.008 };
const pooled = {
  ...withPoints(
    { reserve: 40, guaranteedRate: 0.01, age: 45, lapseRate: 0.02, term: 4, ...costs },
    { reserve: 35, guaranteedRate: 0.01, age: 66, lapseRate: 0.07, ...costs },
    { reserve: 15, guaranteedRate: 0.01, age: 58, lapseRate: 0.04, term: 12, ...costs },
    { reserve: 10, guaranteedRate: -0.005, age: 58, lapseRate: 0.04, term: 1 },
  ),
  dynamicLapse: undefined,
  valuationYear: 2025,
  mortality: {
    kind: 'generationalTable',
    firstAge: 40,
    firstBirthYear: 1955,
    deathRates: Array.from({ length: 30 }, (_, born) => [null, ...deathRates(0.002 - 3e-5 * born).slice(1)]),
  },
};

export const funds = {
  simple,
  book,
  pooled,
  // Enough for `lsmcScr` to interpolate their run-offs.
  manyPoints: {
    ...withPoints(
      ...Array.from({ length: 101 }, (_, index) => ({
        reserve: 1,
        guaranteedRate: 0.01 * (index % 2),
        guaranteeBasis: 'gross',
        lapseRate: 0.02 + 0.0003 * index,
        count: 1,
        expensePerPolicy: 0.002,
      })),
    ),
    dynamicLapse: undefined,
  },
  twinPoints: withPoints(
    { reserve: 70, guaranteedRate: 0.01, lapseRate: 0.04, lapseFactor: 1.5, dynamicLapseRate: 0.02, ...costs },
    { reserve: 30, guaranteedRate: 0.01, lapseRate: 0.04, lapseFactor: 1.5, dynamicLapseRate: 0.02, ...costs },
  ),
  marginAtBook: { ...simple, marginPaidAt: 'book', profitSharingReserve: 2, capitalisationReserve: 1 },
  singleBond: { ...simple, singleBond: { years: 4 } },
  matchedBond: { ...simple, singleBond: { years: 4, matchLadderShock: true } },
  oneYearBond: { ...simple, singleBond: { years: 1 } },
  oneYear: { ...book, horizon: 1 },
  shortestLadder: { ...simple, ladderYears: 1 },
  longest: { ...simple, horizon: 100, ladderYears: 50, allocation: { equity: 0.05 } },
  noEquity: { ...simple, allocation: { equity: 0 } },
  noBonds: { ...simple, allocation: { equity: 1 } },
  newWithProperty: { ...simple, allocation: { equity: [0.1, 0.25, 0.05], property: 0.12, cash: 0.05 } },
  noParticipation: { ...simple, participationRate: 0, profitReserveRelease: 1 },
  fullParticipation: { ...simple, participationRate: 1, profitReserveRelease: 0.01, profitSharingReserve: 3 },
  legalTopUp: { ...withPoints({ ...early, ...costs, term: undefined }), participationRate: 0.4, legalMinimum },
  technicalLoss: { ...withPoints({ ...early, ...costs, term: undefined, expensePerPolicy: 0.012 }), legalMinimum },
  oldVintages: { ...simple, profitReserveRelease: 0.05, profitSharingReserve: [1, 4], profitReserveYears: 2 },
  bindingGuarantees: withPoints(
    { reserve: 45, guaranteedRate: 0.045, guaranteeYears: 4, lapseRate: 0.03 },
    { reserve: 30, guaranteedRate: 0.024, lapseRate: 0.05 },
    { reserve: 25, guaranteedRate: 0, guaranteeYears: 2, laterGuaranteedRate: 0.03, lapseRate: 0.02 },
  ),
  tinyLastCohort: withPoints(
    { reserve: 100, guaranteedRate: 0.06, lapseRate: 0.03 },
    { reserve: 0.5, guaranteedRate: 0, lapseRate: 0.03 },
  ),
  lapsesAboveReserve: {
    ...withPoints(
      { reserve: 40, guaranteedRate: 0, lapseRate: 0.1, lapseFactor: 4, dynamicLapseRate: 0.5 },
      { reserve: 60, guaranteedRate: 0.01, lapseRate: 0.03, lapseFactor: 0 },
    ),
    competitorRate: { lastCreditedShare: 1 },
  },
  nobodyLeft: { ...withPoints(early), horizon: 6, profitSharingReserve: 2 },
  nobodyLeftByLaw: {
    ...withPoints({ ...early, ...costs }),
    horizon: 6,
    participationRate: 0.5,
    profitSharingReserve: [2],
    profitReserveYears: 8,
    legalMinimum,
  },
  onlyPremiumsLeft: {
    ...withPoints({ ...early, term: 1 }, { reserve: 0, guaranteedRate: 0.01, premium: 9, premiumLoading: 0.02 }),
    profitSharingReserve: 2,
  },
  onlyPremiumsLeftByLaw: {
    ...withPoints({ ...early, ...costs, term: 1 }, { reserve: 0, guaranteedRate: 0.01, premium: 9 }),
    participationRate: 0.5,
    profitSharingReserve: [2],
    profitReserveYears: 1,
    legalMinimum,
  },
  heavyExits: {
    ...withPoints({ reserve: 100, guaranteedRate: 0.03, lapseRate: 0.85 }),
    horizon: 5,
    allocation: { equity: 0.6 },
  },
  heavyExitsOnLines: {
    ...withPoints({ reserve: 125, guaranteedRate: 0.03, lapseRate: 0.68 }),
    horizon: 5,
    assets,
    allocation: book.allocation,
  },
  overdraft: { ...book, assets: { ...assets, cash: -6 }, shareholderAssets: { cash: -1 } },
  centuryBonds: {
    ...simple,
    assets: {
      bonds: [
        bond(50, 0.03, 100, 0.9, 'sovereign', 1),
        bond(30, 0.04, 99.5, 1.1, 'corporate', 4),
        bond(20, 0.02, 0.003, 1.02, 'corporate', 1),
        bond(5, 0, 1, 0.98, 'corporate', 6),
        bond(0, 0.02, 3, 1, 'corporate', 1),
      ],
    },
  },
  heldLadder: {
    ...simple,
    ladderYears: 4,
    assets: {
      ladder: { nominal: 84, bookValue: 85, couponRates: [0.04, 0.005, 0.03, 0.02] },
      equities: [equity(15, 0, 'type2', 0.03)],
    },
  },
  ownTarget: { ...simple, management: { targetRate: rules.targetRate } },
  ownLapses: { ...simple, dynamicLapse: undefined, management: { dynamicLapse: rules.dynamicLapse } },
  ownWeight: { ...simple, management: { equityWeight: rules.equityWeight } },
  ownRules: { ...book, dynamicLapse: undefined, management: rules },
  namedRule: { ...simple, management: { targetRate: { custom: 'scaledTarget', parameters: { share: 1.2 } } } },
};
