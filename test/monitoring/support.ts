// Another system's results, from formulas that are known exactly.
import { eu2026Rules, fitMonitor, randomStream, sobolPoints, totalScr } from 'solvency-kit';

export const zone = { equity: [-0.3, 0.2], rateLevel: [-0.01, 0.01] };
export const accounts = { bookNetAssets: 40, profitSharingReserve: 0, premiums: 0 };
export const undertaking = { charges: { counterparty: 5, operational: 3 }, deferredTax: { rate: 0.25 } };
export const indicators = {
  equity: { large: 0.7, small: 0.3 },
  rates: { series: ['rate'], maturities: [10], compounding: 'continuous' },
};
export const levels = { large: 5000, small: 200, rate: 0.02 };

/** The interest losses cross when rates rise by 0.004. */
export function figuresAt({ equity = 0, rateLevel = 0 }) {
  const adjustment = Math.max(-0.1, Math.min(0.1, 0.54 * equity));
  const loss = (net) => ({ gross: 2 * net, net });
  return {
    assets: 1000 + 100 * equity - 7000 * rateLevel,
    bestEstimate: 900 + 60 * equity - 8000 * rateLevel + 20_000 * rateLevel ** 2,
    discretionaryBenefits: 50 + 120 * equity,
    riskMargin: 10 - 100 * rateLevel,
    losses: {
      equityType1: loss(50 * (1 + equity) * (0.39 + adjustment)),
      interestUp: loss(8 + 400 * rateLevel),
      interestDown: loss(12 - 600 * rateLevel),
      massLapse: loss(10 + 500 * rateLevel),
    },
  };
}

/** The paper's 4.1.5, on the exact figures. */
export function byHand(transition) {
  const { assets, bestEstimate, riskMargin, discretionaryBenefits, losses } = figuresAt(transition);
  const netLiability = 0.25 * (assets - bestEstimate - riskMargin - 40);
  const market = { interest: { up: losses.interestUp, down: losses.interestDown }, equity: losses.equityType1 };
  const life = { lapse: { up: 0, down: 0, mass: losses.massLapse } };
  const deferredTax = { rate: 0.25, netLiability };
  const scr = totalScr(
    { market, life, counterparty: 5, operational: 3, discretionaryBenefits, deferredTax },
    eu2026Rules,
  );
  return { scr, ownFunds: assets - bestEstimate - riskMargin - netLiability };
}

/** With `noise`, each best estimate is out by a normal error of that size. */
export function resultsOf(count = 64, noise = 0, seed = 1) {
  const random = randomStream(seed);
  return sobolPoints({ dimensions: 2, count }).map(([first, second]) => {
    const transition = { equity: -0.3 + 0.5 * first, rateLevel: -0.01 + 0.02 * second };
    const figures = figuresAt(transition);
    const bestEstimate = { value: figures.bestEstimate + noise * random.normal(), standardError: noise };
    return { transition, ...figures, bestEstimate };
  });
}

export function knownMonitor(changes = {}) {
  return fitMonitor({
    date: '2025-12-31',
    rules: eu2026Rules,
    symmetricAdjustment: 0,
    undertaking,
    zone,
    indicators,
    levels,
    base: { ...figuresAt({}), ...accounts },
    results: resultsOf(),
    ...changes,
  });
}

/** The same fund with annuities, a treaty and a ring-fenced part. Each amount is linear, but for the equity shock. */
export function insurerAt({ equity = 0, rateLevel = 0 }) {
  const whole = figuresAt({ equity, rateLevel });
  const recoverables = 20 - 300 * rateLevel;
  const reinsurance = { recoverables, riskMitigation: 8 - 100 * rateLevel, mostlyPledged: true };
  const business = (unitLinked) => ({
    bestEstimates: { unitLinked, otherLife: 100 - 1500 * rateLevel },
    recoverables: { otherLife: recoverables },
    unitLinkedPremiums: 0,
    nonLifePremiums: 0,
    unitLinkedExpenses: unitLinked && 2,
    capitalAtRisk: 300 - 50 * equity,
    charges: {},
    reinsurers: [{ name: 'Re', creditStep: 3, reinsurance }],
  });
  const { equityType1 } = whole.losses;
  const pensions = {
    name: 'Pensions',
    assets: 300 + 30 * equity - 2500 * rateLevel,
    bestEstimate: 270 + 10 * equity - 3000 * rateLevel,
    discretionaryBenefits: 10 + 20 * equity,
    losses: {
      equityType1: { gross: 0.3 * equityType1.gross, net: 0.2 * equityType1.net },
      interestUp: { gross: -4, net: -2 + 50 * rateLevel },
      interestDown: { gross: 16, net: 9 - 200 * rateLevel },
    },
    ...accounts,
    bookNetAssets: 15,
    business: business(0),
    riskMarginShare: 0.3 - 2 * rateLevel,
    futureTransfers: 4 + 5 * equity,
  };
  return { ...whole, business: business(200 + 80 * equity), ringFenced: [pensions] };
}

export function insurerMonitor(changes = {}) {
  return knownMonitor({
    undertaking: { deferredTax: { rate: 0.25 }, foreseeableDividends: 3, transitional: { deduction: 8 } },
    base: { ...insurerAt({}), ...accounts },
    results: resultsOf().map(({ transition }) => ({ transition, ...insurerAt(transition) })),
    ...changes,
  });
}
