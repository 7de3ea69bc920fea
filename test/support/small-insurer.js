// A small life fund with every built-in product, whose points differ in the sign of their life risks.
import { combinedFunds, lifeFund, statutoryReserves } from 'solvency-kit';
import { mortality } from '../../examples/support/book.js';

export const fundRules = {
  horizon: 10,
  mortality: mortality(88),
  allocation: { equity: 0.1, property: 0.05 },
  ladderYears: 8,
  participationRate: 0.9,
  profitReserveRelease: 0.3,
  expenseInflation: 0.02,
};

const each = { count: 10, expensePerPolicy: 0.05 };
const saver = { ...each, lapseRate: 0.05, reserveLoading: 0.008 };

export const policies = {
  modelPoints: [
    { ...saver, age: 60, reserve: 400, guaranteedRate: 0, premium: 20, premiumLoading: 0.04 },
    { ...saver, age: 70, reserve: 150, guaranteedRate: 0.045 },
  ],
  multiSupport: [
    {
      ...saver,
      age: 55,
      reserve: 200,
      guaranteedRate: 0,
      account: 150,
      mix: { shares: 0.6, bonds: 0.4 },
      fee: 0.01,
      premium: 10,
      unitPremiumShare: 0.4,
      switchToUnits: 0.02,
    },
  ],
  unitLinked: [
    { ...each, age: 72, lapseRate: 0.06, account: 200, mix: { shares: 1 }, fee: 0.015, deathFloor: 260 },
    { ...each, age: 50, lapseRate: 0.04, account: 80, mix: { bonds: 1 }, fee: 0.005, term: 6, maturityFloor: 110 },
  ],
  annuities: [
    { ...each, age: 70, amount: 12, technicalRate: 0.01 },
    { ...each, age: 66, amount: 6, secondAge: 63, reversion: 0.6, technicalRate: 0.01, profitSharing: true },
  ],
  protection: [
    { ...each, age: 50, term: 15, deathBenefit: 3000, premium: 22, premiumLoading: 0.2, lapseRate: 0.06 },
    { ...each, age: 45, term: 8, deathBenefit: 200, maturityBenefit: 200, premium: 14, surrenderShare: 0.9 },
  ],
  givenLiabilities: [
    { cashFlows: [10, 10, 10], shockedCashFlows: { mortality: [11, 11, 11] }, premiums: 3, capitalAtRisk: 70 },
  ],
  costs: { fixed: 0.5, investment: 0.0005 },
  unitFunds: [
    { name: 'shares', equity: 0.9, property: 0.1, charge: 0.01, rebate: 0.005 },
    { name: 'bonds', bonds: 1, bondYears: 5, issuer: 'corporate', creditStep: 2 },
  ],
};

export const treaties = [
  { kind: 'quotaShare', reinsurer: 'First Re', creditStep: 2, covers: ['protection'], share: 0.4, commission: 0.2 },
  { kind: 'massLapseCover', reinsurer: 'Second Re', creditStep: 3, attachment: 0.2, detachment: 0.4, limit: 5 },
];

/** With listed assets in the size of its reserves, and `surplus` of them again for the shareholders. */
export function backedFund(input, surplus = 0.12) {
  const { total } = statutoryReserves(lifeFund({ ...fundRules, ...input }));
  const worth = (share, gain = 0) => ({ bookValue: share * total, marketValue: share * total * (1 + gain) });
  const bond = (maturity, issuer) => ({
    ...worth(0.4),
    nominal: 0.4 * total,
    couponRate: 0.033,
    maturity,
    issuer,
    creditStep: 1,
  });
  const assets = {
    bonds: [bond(4, 'corporate'), bond(9, 'sovereign')],
    equities: [{ ...worth(0.1, 0.1), equityClass: 'type1', dividendYield: 0.02 }],
    properties: [{ ...worth(0.05), rentYield: 0.03 }],
    cash: 0.05 * total,
  };
  return lifeFund({ ...fundRules, assets, shareholderAssets: { cash: surplus * total }, ...input });
}

export function generalFund(changes) {
  return backedFund({ ...policies, reinsurance: treaties, ...changes });
}

export function pensionFund(changes) {
  const annuities = [{ ...each, age: 68, amount: 30, technicalRate: 0.015, profitSharing: true }];
  return backedFund({ annuities, horizon: 12, ...changes }, 0.3);
}

export function bothFunds(fence = { ringFenced: true }) {
  return combinedFunds({
    funds: [
      { name: 'general', fund: generalFund() },
      { name: 'pensions', fund: pensionFund(), ...fence },
    ],
  });
}
