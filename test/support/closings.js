// A closing that is small enough to be valued hundreds of times.
import * as kit from 'solvency-kit';

export const quotes = { quotes: 'zero', maturities: [1, 2, 3, 4], rates: [0.02, 0.022, 0.024, 0.025], ufr: 0.033 };

export function marketOn(curve) {
  return kit.marketModel({
    rates: kit.hullWhite({ curve, meanReversion: 0.1, volatility: 0.01 }),
    equity: kit.blackScholes({ volatility: 0.15 }),
    correlation: 0,
  });
}

export const smallClosing = {
  market: marketOn(kit.withVolatilityAdjustment(kit.smithWilson(quotes), 0.002)),
  fund: kit.savingsFund({
    horizon: 6,
    modelPoints: [{ reserve: 1000, guaranteedRate: 0.01, lapseRate: 0.1 }],
    allocation: { equity: 0.1 },
    ladderYears: 4,
    participationRate: 0.9,
    profitReserveRelease: 0.5,
    assets: { cash: 900, equities: [{ bookValue: 100, marketValue: 110, equityClass: 'type1' }] },
    shareholderAssets: { cash: 60 },
  }),
  rules: kit.eu2026Rules,
  symmetricAdjustment: 0.02,
  undertaking: { deferredTax: { rate: 0.25 }, tiers: { tier2: 5 }, otherLiabilities: 5 },
};
