// A made-up French life insurer with every product, generated from a seed.
import { combinedFunds, lifeFund, randomStream, statutoryReserves } from 'solvency-kit';
import { exampleBook, modelPoint, mortality } from './book.js';

const UNIT_FUNDS = [
  { name: 'shares', equity: 0.95, charge: 0.016, rebate: 0.007 },
  { name: 'bonds', bonds: 0.9, bondYears: 5, issuer: 'corporate', creditStep: 2, charge: 0.008, rebate: 0.003 },
  { name: 'property', property: 0.85, charge: 0.012, rebate: 0.004 },
];
const MIXES = [
  { shares: 0.7, bonds: 0.2, property: 0.1 },
  { shares: 0.3, bonds: 0.55, property: 0.15 },
];

const between = (random, least, most) => least + Math.floor((most - least + 1) * random.uniform());
const sized = (random, mean) => mean * Math.exp(0.6 * random.normal() - 0.18);
const insured = (random, youngest, oldest) => ({
  age: between(random, youngest, oldest),
  sex: random.uniform() < 0.5 ? 'female' : 'male',
});

export function multiSupportPoint(random, size) {
  const total = sized(random, size);
  const inUnits = 0.15 + 0.5 * random.uniform();
  return {
    ...insured(random, 30, 80),
    seniority: between(random, 0, 12),
    count: total / 55_000,
    reserve: total * (1 - inUnits),
    guaranteedRate: 0,
    guaranteeBasis: 'gross',
    reserveLoading: 0.008,
    reserveCommission: 0.002,
    account: total * inUnits,
    mix: MIXES[between(random, 0, 1)],
    fee: 0.009,
    commission: 0.005,
    withdrawalRate: 0.015,
    switchToUnits: 0.01,
    switchToEuro: 0.01,
    expensePerPolicy: 80,
  };
}

export function unitLinkedPoint(random, size) {
  const account = sized(random, size);
  const invested = account * (0.7 + 0.4 * random.uniform());
  return {
    ...insured(random, 35, 75),
    seniority: between(random, 0, 15),
    count: account / 60_000,
    account,
    mix: MIXES[between(random, 0, 1)],
    fee: 0.011,
    commission: 0.005,
    deathFloor: invested,
    ...(random.uniform() < 0.1 && { term: between(random, 3, 12), maturityFloor: 0.9 * invested }),
    expensePerPolicy: 70,
  };
}

/** `size` is a year's payments. */
export function annuityPoint(random, size, terms = {}) {
  const life = insured(random, 55, 90);
  const amount = sized(random, size);
  const spouse = {
    secondAge: life.age + between(random, -5, 3),
    secondSex: life.sex === 'male' ? 'female' : 'male',
    reversion: 0.6,
  };
  return {
    ...life,
    count: amount / 4000,
    amount,
    firstPaymentYear: Math.max(1, 65 - life.age),
    ...(random.uniform() < 0.3 && spouse),
    technicalRate: [0, 0.01, 0.02][between(random, 0, 2)],
    expensePerPolicy: 45,
    ...terms,
  };
}

/** Cover of a loan, whose premium is a share of what was borrowed. */
export function loanPoint(random, size) {
  const life = insured(random, 28, 55);
  const deathBenefit = sized(random, size);
  return {
    ...life,
    count: deathBenefit / 120_000,
    term: between(random, 4, 22),
    deathBenefit,
    loanRate: 0.015 + 0.025 * random.uniform(),
    premium: deathBenefit * (0.0011 + 0.0005 * Math.exp((life.age - 35) / 9)),
    premiumLoading: 0.3,
    premiumCommission: 0.25,
    lapseRate: 0.07,
    technicalRate: 0.005,
    expensePerPolicy: 20,
  };
}

const scaled = (value, factor) =>
  JSON.parse(JSON.stringify(value), (key, item) =>
    ['nominal', 'marketValue', 'bookValue', 'cash'].includes(key) ? item * factor : item,
  );

/** Gives some policies the savings book's rules, and its assets at the size of their reserves. */
function backed(policies, { bonds, seed, ...changes }) {
  const { kind: _, modelPoints, ...book } = exampleBook({ points: 1, bonds, seed });
  const tables = {
    mortalityTables: { annuities: { female: mortality(94), male: mortality(89.5) } },
    unitFunds: UNIT_FUNDS,
  };
  const unbacked = { ...book, ...tables, assets: undefined, profitSharingReserve: undefined, ...policies, ...changes };
  const factor = statutoryReserves(lifeFund(unbacked)).total / modelPoints[0].reserve;
  return lifeFund({
    ...unbacked,
    assets: scaled(book.assets, factor),
    shareholderAssets: scaled(book.shareholderAssets, 1.5 * factor),
    profitSharingReserve: book.profitSharingReserve.map((amount) => amount * factor),
    capitalisationReserve: book.capitalisationReserve * factor,
    ...changes,
  });
}

function listOf(seed, list, count, make) {
  const random = randomStream(seed, list);
  return Array.from({ length: count }, () => make(random, 1 / count));
}

/** The general fund: some 13 billion euros, with about `points` points over all its lists. */
export function generalFund({ points = 10_000, bonds = 500, seed = 'example insurer', ...changes } = {}) {
  const some = (list, share, make) => listOf(seed, list, Math.ceil(share * points), make);
  const policies = {
    modelPoints: some(10, 0.3, (random, part) => modelPoint(random, 4e9 * part)),
    multiSupport: some(11, 0.3, (random, part) => multiSupportPoint(random, 6e9 * part)),
    unitLinked: some(12, 0.1, (random, part) => unitLinkedPoint(random, 1.2e9 * part)),
    annuities: some(13, 0.1, (random, part) =>
      annuityPoint(random, 5e7 * part, random.uniform() < 0.7 ? { profitSharing: true } : { indexation: 0.015 }),
    ),
    protection: some(14, 0.2, (random, part) => loanPoint(random, 1.5e10 * part)),
    costs: { fixed: Array.from({ length: 50 }, (_, year) => 6e6 * 0.93 ** year), investment: 0.0006 },
    reinsurance: [
      { kind: 'quotaShare', reinsurer: 'First Re', creditStep: 1, covers: ['protection'], share: 0.4, commission: 0.3 },
      {
        kind: 'massLapseCover',
        reinsurer: 'Second Re',
        creditStep: 2,
        attachment: 0.2,
        detachment: 0.4,
        limit: 6e7,
        premium: 8e5,
        years: 2,
      },
    ],
  };
  return backed(policies, { bonds, seed, ...changes });
}

/** A pension fund of about a billion euros, whose annuities share its profit. */
export function pensionFund({ points = 1000, bonds = 100, seed = 'example pensions', ...changes } = {}) {
  const annuities = listOf(seed, 10, points, (random, part) =>
    annuityPoint(random, 7e7 * part, { profitSharing: true }),
  );
  return backed({ annuities, costs: { investment: 0.0006 }, profitReserveYears: 15 }, { bonds, seed, ...changes });
}

export function exampleInsurer({ points = 10_000, bonds = 500, ...changes } = {}) {
  const pensions = pensionFund({ points: Math.ceil(points / 10), bonds: Math.ceil(bonds / 5), ...changes });
  return combinedFunds({
    funds: [
      { name: 'general', fund: generalFund({ points, bonds, ...changes }) },
      { name: 'pensions', fund: pensions, ringFenced: true },
    ],
  });
}
