// A small insurer with every product, as a study's files and as the library's inputs.
const table = (slope) =>
  Array.from({ length: 91 }, (_, step) => (step < 90 ? Math.min(0.9, slope * 2 ** (step / 8)) : 1));
const csv = (rates) => `age,qx\n${rates.map((rate, step) => `${30 + step},${rate}`).join('\n')}`;
const period = (slope) => ({ kind: 'periodTable', firstAge: 30, deathRates: table(slope) });

export const FILES = {
  'savings.csv': 'reserve,guarantee,age,seniority,surrender charge\n1000,0.01,50,3,0.02\n',
  'multi.csv': 'reserve,guarantee,account,mix shares,mix bonds,fee,age,seniority\n400,0,200,0.7,0.3,0.01,45,2\n',
  'units.csv': 'account,mix shares,fee,death floor,age,lapse rate 1,lapse rate 2\n300,1,0.01,280,55,0.08,0.04\n',
  'annuities.csv': 'age,amount,technical rate\n70,20,0.01\n',
  'protection.csv': 'age,term,sum assured,premium,seniority\n45,8,5000,15,1\n',
  'given.csv': 'name,year,cash flow,cash flow mortality\nold,1,10,11\nold,2,5,6\n',
  'treaties.csv': 'kind,reinsurer,CQS,share,covers\nquota share,First Re,1,0.4,protection\n',
  'funds.csv': 'name,equity,bonds,bond years,issuer,CQS\nshares,1,,,,\nbonds,,1,5,corporate,2\n',
  'deposits.csv': 'term,reserve,age,lapse rate,state amount\n4,50,40,0,50\n',
  'lapses.csv': 'attained age,0,1\n30,0.06,0.04\n',
  'deaths.csv': csv(table(0.0006)),
  'annuitants.csv': csv(table(0.0004)),
  'scale.csv': 'age,rate\n30,0.01\n31,0.01\n',
  'products.js':
    'export const deposit = ({ rate }) => (state, pays) => { state.amount *= 1 + rate; pays.death = pays.surrender = pays.maturity = pays.reserve = state.amount; };',
  'package.json': '{ "type": "module" }',
};

export const WRITTEN = {
  'savings.csv': [{ reserve: 1000, guaranteedRate: 0.01, age: 50, seniority: 3, surrenderCharge: 0.02 }],
  'multi.csv': [
    {
      reserve: 400,
      guaranteedRate: 0,
      account: 200,
      mix: { shares: 0.7, bonds: 0.3 },
      fee: 0.01,
      age: 45,
      seniority: 2,
    },
  ],
  'units.csv': [{ account: 300, mix: { shares: 1 }, fee: 0.01, deathFloor: 280, age: 55, lapseRate: [0.08, 0.04] }],
  'annuities.csv': [{ age: 70, amount: 20, technicalRate: 0.01 }],
  'protection.csv': [{ age: 45, term: 8, deathBenefit: 5000, premium: 15, seniority: 1 }],
  'given.csv': [{ name: 'old', cashFlows: [10, 5], shockedCashFlows: { mortality: [11, 6] } }],
  'treaties.csv': [{ kind: 'quotaShare', reinsurer: 'First Re', creditStep: 1, share: 0.4, covers: ['protection'] }],
  'funds.csv': [
    { name: 'shares', equity: 1 },
    { name: 'bonds', bonds: 1, bondYears: 5, issuer: 'corporate', creditStep: 2 },
  ],
  'deposits.csv': [{ term: 4, reserve: 50, age: 40, lapseRate: 0, state: { amount: 50 } }],
  'lapses.csv': { kind: 'lapseTableByAge', firstAge: 30, lapseRates: [[0.06, 0.04]] },
  'deaths.csv': period(0.0006),
  'annuitants.csv': period(0.0004),
  'scale.csv': { kind: 'improvementScale', firstAge: 30, rates: [[0.01, 0.01]] },
};

/** `from` gives what stands for a file. */
export function insurer(from = (file, options = {}) => ({ file, ...options })) {
  const common = {
    kind: 'lifeFund',
    horizon: 10,
    valuationYear: 2026,
    allocation: { equity: 0.1 },
    ladderYears: 8,
    participationRate: 0.9,
    profitReserveRelease: 0.5,
    shareholderAssets: { cash: 150 },
    annuities: from('annuities.csv'),
    mortalityTables: {
      annuities: { kind: 'improvedTable', table: from('annuitants.csv'), scale: from('scale.csv'), baseYear: 2020 },
    },
  };
  const general = {
    ...common,
    modelPoints: from('savings.csv', { allFields: true }),
    multiSupport: from('multi.csv'),
    unitLinked: from('units.csv'),
    protection: from('protection.csv'),
    givenLiabilities: from('given.csv'),
    reinsurance: from('treaties.csv'),
    unitFunds: from('funds.csv'),
    customProducts: [
      { name: 'deposits', contract: { custom: 'deposit', parameters: { rate: 0.02 } }, points: from('deposits.csv') },
    ],
    mortality: from('deaths.csv'),
    lapseTableByAge: from('lapses.csv'),
    costs: { fixed: 1, investment: 0.001 },
    profitSharingReserve: 30,
  };
  return {
    kind: 'combinedFunds',
    funds: [
      { name: 'general', fund: general },
      { name: 'pensions', fund: common, ringFenced: true },
    ],
  };
}

export const UNDERTAKING = {
  surplusFundsShare: 0.7,
  foreseeableDividends: 5,
  transitional: { initial: 32, year: 2025 },
};
