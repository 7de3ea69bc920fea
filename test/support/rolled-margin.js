// The risk margin by brute force, and funds of each product to try it on.
import { discountFactor, eu2026Rules, projectFund, randomStream, standardFormulaScr } from 'solvency-kit';
import { modelPoint } from '../../examples/support/book.js';
import {
  annuityPoint,
  exampleInsurer,
  generalFund,
  loanPoint,
  multiSupportPoint,
  unitLinkedPoint,
} from '../../examples/support/insurer.js';

export const law = { rules: eu2026Rules, symmetricAdjustment: 0 };

/** Each year's full calculation with that year's margin alone, as the fund is rolled along the forward curve. */
export async function* rolledYears(book, paths) {
  for (let later = book; ; ) {
    yield await standardFormulaScr({ ...later, ...law, riskMargin: { runOff: [1] } }, { paths });
    const next = await projectFund(later, { stresses: [{}] }).catch((error) => {
      if (!/last policies leave|fewer than fund.horizon/.test(error.message)) throw error;
    });
    if (!next) return;
    later = { market: next.market, fund: next.fund };
  }
}

/** Article 37 on the SCRs of the fund itself. */
export async function rolledMargin(book, paths = 128) {
  let [year, total] = [0, 0];
  for await (const { balanceSheet } of rolledYears(book, paths))
    total += balanceSheet.riskMargin.value * discountFactor(book.market.rates.curve, year++);
  return total;
}

const LISTS = ['modelPoints', 'multiSupport', 'unitLinked', 'annuities', 'protection', 'costs', 'reinsurance'];

/** The example's general fund with only these policies. */
export function fundOf(horizon, policies) {
  const none = Object.fromEntries(LISTS.map((list) => [list, undefined]));
  const { modelPoints, multiSupport, annuities = [], protection = [] } = policies;
  const shares = modelPoints || multiSupport || [...annuities, ...protection].some((point) => point.profitSharing);
  const reserve = !shares && { profitSharingReserve: undefined };
  return generalFund({ points: 1, bonds: 6, horizon, ...none, ...reserve, ...policies });
}

export const some = (count, make) => Array.from({ length: count }, (_, i) => make(randomStream('margins', 0, i), i));

export function endowment(random, i) {
  const [term, deathBenefit] = [8 + (i % 18), 1e7 * (0.5 + random.uniform())];
  const premiums = { premium: deathBenefit / (term + 8), premiumLoading: 0.08, premiumCommission: 0.03 };
  const terms = { technicalRate: 0.01, surrenderShare: 0.95, lapseRate: 0.04, count: 200, expensePerPolicy: 60 };
  return { age: 35 + (i % 23), sex: 'male', term, deathBenefit, maturityBenefit: deathBenefit, ...premiums, ...terms };
}

export function wholeLife(random, i) {
  const { term: _, maturityBenefit: __, ...point } = endowment(random, i);
  return { ...point, age: 50 + (i % 29), premium: 0.02 * point.deathBenefit, technicalRate: 0.02, surrenderShare: 0.8 };
}

const annuities = (count, terms) => some(count, (random, i) => annuityPoint(random, 1e6, terms(i)));
const loans = (count) => some(count, (random) => loanPoint(random, 1e8));
const units = (terms) => some(30, (random) => ({ ...unitLinkedPoint(random, 1e7), ...terms }));
const falling = (rate) => Array.from({ length: 30 }, (_, year) => 1e7 * rate ** year);

export const givenLiabilities = [
  { cashFlows: falling(0.9), shockedCashFlows: { longevity: falling(0.91) }, losses: { revision: 1e6 } },
  { bestEstimate: 5e7, duration: 6, losses: { mortality: 2e6, massLapse: 3e6, expense: 1e6 } },
  { lineOfBusiness: 'health', bestEstimate: 2e7, duration: 2, premiums: 1e7, losses: { health: 5e6 } },
];

export const quotaShare = { kind: 'quotaShare', reinsurer: 'Re', creditStep: 4, share: 0.8 };

/** Horizons are long enough for the rolled fund to run off. */
export const FUNDS = {
  'Immediate annuities': () => fundOf(60, { annuities: annuities(300, () => ({ firstPaymentYear: 1 })) }),
  'Deferred annuities': () =>
    fundOf(75, { annuities: annuities(20, (i) => ({ age: 40 + i, firstPaymentYear: 25 - i, indexation: 0.015 })) }),
  'With-profit annuities': () => fundOf(55, { annuities: annuities(30, () => ({ profitSharing: true })) }),
  'Annuities, 80% ceded': () =>
    fundOf(55, { annuities: annuities(30, () => ({})), reinsurance: [{ ...quotaShare, covers: ['annuities'] }] }),
  'Loan cover': () => fundOf(25, { protection: loans(300) }),
  Endowments: () => fundOf(26, { protection: some(30, endowment) }),
  'With-profit endowments': () =>
    fundOf(26, { protection: some(30, (random, i) => ({ ...endowment(random, i), profitSharing: true })) }),
  'Whole life': () => fundOf(55, { protection: some(30, wholeLife) }),
  'Unit-linked': () => fundOf(40, { unitLinked: units({ deathFloor: undefined, maturityFloor: undefined }) }),
  'Unit-linked with floors': () => fundOf(40, { unitLinked: units({}) }),
  'Multi-support': () => fundOf(40, { multiSupport: some(30, (random) => multiSupportPoint(random, 1e7)) }),
  Savings: () => fundOf(40, { modelPoints: some(30, (random) => modelPoint(random, 1e7)) }),
  'Given liabilities': () => fundOf(40, { givenLiabilities }),
  'The example insurer': () => exampleInsurer({ points: 200, bonds: 10 }),
};
