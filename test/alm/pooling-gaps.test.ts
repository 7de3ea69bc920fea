// Where points are pooled and a path can pull them apart. SWEEP_CASES=200 takes that many paths, and prints each gap.
import { randomStream, statutoryReserves, traceFund } from 'solvency-kit';
import { expect, test } from 'vitest';
import { backedFund, plainGaps, plainMarket } from '../support/life-funds.js';
import { sum } from '../support/plain-policies.js';

const wide = Number(process.env.SWEEP_CASES ?? 0);
const paths = wide || 3;

function pointsOf(count, pointOf) {
  return Array.from({ length: count }, (_, index) => {
    const random = randomStream('pooling', 0, index);
    const between = (least, most) => least + (most - least) * random.uniform();
    const life = { age: Math.floor(between(30, 80)), sex: 'female', seniority: Math.floor(between(0, 6)) };
    return { ...life, ...pointOf(between, 1 / count) };
  });
}

function report(name, gap) {
  if (wide) process.stdout.write(`${name}: ${(100 * gap).toPrecision(2)}%\n`);
  return Math.abs(gap);
}

const unitFunds = [
  { name: 'shares', equity: 1, charge: 0.015 },
  { name: 'bonds', bonds: 1, bondYears: 6, issuer: 'sovereign', creditStep: 0, charge: 0.006 },
  { name: 'cash', equity: 0, charge: 0.002 },
  { name: 'costly cash', equity: 0, charge: 0.03 },
];
const blend = (shares) => ({ shares, bonds: 1 - shares });
const MIXES = {
  shares: () => ({ shares: 1 }),
  'any blend': (between) => blend(between(0, 1)),
  'cautious blends': (between) => blend(between(0, 0.2)),
  bonds: () => ({ bonds: 1 }),
  cash: () => ({ cash: 1 }),
  'cash with high charges': () => ({ 'costly cash': 1 }),
};
const FLOORS = { 'near their accounts': [0.7, 1.3], 'well below them': [0.5, 1] };
const floorCases = Object.keys(MIXES).flatMap((mix) => Object.keys(FLOORS).map((floors) => [floors, mix]));

test.each(wide ? floorCases : [floorCases[11]])(
  'floors %s, on %s, lose under half a percent of their value by pooling',
  async (floors, mix) => {
    const unitLinked = pointsOf(wide ? 2000 : 200, (between, size) => ({
      account: size,
      mix: MIXES[mix](between),
      fee: between(0.005, 0.02),
      rollUp: between(0, 0.02),
      term: Math.floor(between(2, 21)),
      deathFloor: size * between(...FLOORS[floors]),
      maturityFloor: size * between(...FLOORS[floors]),
    }));
    const fundOf = (points) => backedFund({ unitLinked: points }, { unitFunds, horizon: 20 });
    const found = await plainGaps(fundOf(unitLinked), paths);
    const bare = fundOf(unitLinked.map(({ deathFloor, maturityFloor, ...point }) => point));
    let value = 0;
    for (const { plain, normals } of found)
      value += plain.bestEstimate - (await traceFund({ market: plainMarket, fund: bare }, { normals })).bestEstimate;
    const gap = sum(found, ({ bestEstimate }) => bestEstimate) / value;
    expect(report(`floors ${floors}, on ${mix}, worth ${(value / paths).toPrecision(2)}`, gap)).toBeLessThan(0.005);
  },
);

const savings = (between, size) => ({
  reserve: size * between(0.2, 1.8),
  guaranteedRate: 0,
  reserveLoading: 0.007,
  count: 1,
  expensePerPolicy: 0.001 * size,
});
const multiSupport = (between, size) => ({
  ...savings(between, size),
  account: size * between(0.1, 1.5),
  mix: blend(between(0, 1)),
  fee: between(0.006, 0.012),
  commission: 0.004,
  withdrawalRate: between(0, 0.03),
});
const switching = { switchToUnits: 0.02, switchToEuro: 0.02, unitPremiumShare: 0.4, premiumLoading: 0.02 };
const corridor = {
  trigger: -0.01,
  saturation: -0.04,
  maximum: 0.2,
  fall: { trigger: 0, saturation: 0.01, maximum: 0.04 },
};
const BOOKS = {
  'multi-support contracts': ['multiSupport', multiSupport],
  'multi-support contracts with premiums and switches': [
    'multiSupport',
    (between, size) => ({ ...multiSupport(between, size), ...switching, premium: size * between(0, 0.1) }),
  ],
  'savings whose lapses can fall to 0': [
    'modelPoints',
    (between, size) => ({ ...savings(between, size), lapseRate: between(0, 0.06) }),
    { dynamicLapse: corridor },
  ],
  'the same on a lapse table': ['modelPoints', savings, { dynamicLapse: corridor }],
  'with-profit endowments': [
    'protection',
    (between, size) => {
      const term = Math.floor(between(3, 21));
      const benefits = { deathBenefit: size, maturityBenefit: size, surrenderShare: 0.95 };
      return { ...benefits, term, premium: (size / term) * between(0, 0.9), technicalRate: 0.005, profitSharing: true };
    },
  ],
};

test.each(Object.keys(BOOKS))('%s are within 0.05% of their reserves and units', async (name) => {
  const [list, pointOf, changes] = BOOKS[name];
  const fund = backedFund({ [list]: pointsOf(wide ? 300 : 40, pointOf) }, { unitFunds, horizon: 20, ...changes });
  const { total, units } = statutoryReserves(fund);
  const gap = sum(await plainGaps(fund, paths), ({ ownFunds }) => ownFunds) / paths / (total + units);
  expect(report(name, gap)).toBeLessThan(5e-4);
});
