// A euro market fitted to a small set of made-up quotes, of the size of those that markets show.
import {
  blackScholes,
  calibrateCreditModel,
  calibrateIndexModel,
  calibrateInflationModel,
  calibrateRateModel,
  discountFactor,
  indexOption,
  marketModel,
  smithWilson,
  swaption,
} from 'solvency-kit';
import { euroSwaps } from './euro-swaps.js';

/** Normal volatilities at the money, in basis points: a row for each expiry. */
const SWAPTIONS = {
  expiries: [1, 2, 5, 10, 20],
  tenors: [2, 5, 10, 20],
  volatilities: [
    [63, 68, 68, 65],
    [70, 72, 71, 67],
    [75, 74, 72, 66],
    [73, 72, 69, 63],
    [66, 64, 61, 55],
  ],
};

/** Lognormal volatilities of puts on a total-return index, in percent: a row for each expiry. */
const EQUITY_PUTS = {
  expiries: [1, 2, 5, 10],
  strikes: [0.8, 0.9, 1, 1.1, 1.25],
  volatilities: [
    [22.4, 19.5, 16.7, 14.4, 13.1],
    [21.3, 19.2, 17.4, 15.8, 14.2],
    [20.8, 19.6, 18.6, 17.7, 16.6],
    [22.1, 21.4, 20.8, 20.3, 19.6],
  ],
};

/** Zero-coupon spreads in basis points. They say little of an intensity's volatility, so that is assumed. */
const SPREADS = {
  maturities: [1, 3, 5, 10, 20],
  sovereign: { spreads: [12, 24, 35, 52, 71], volatility: 0.04 },
  corporate: { spreads: [48, 68, 84, 103, 121], volatility: 0.08 },
};

const INFLATION_SWAPS = { 1: 0.0178, 2: 0.0181, 5: 0.0188, 10: 0.0198, 20: 0.0212, 30: 0.0221 };

/** A payer swaption struck at the forward swap rate, for whole years. */
export function atTheMoney(curve, expiry, tenor) {
  const prices = Array.from({ length: tenor + 1 }, (_, year) => discountFactor(curve, expiry + year));
  const annuity = prices.slice(1).reduce((sum, price) => sum + price, 0);
  return swaption({ type: 'payer', expiry, tenor, strike: (prices[0] - prices[tenor]) / annuity });
}

function fitCredit({ spreads, volatility }) {
  const quotes = SPREADS.maturities.map((maturity, i) => ({ maturity, spread: spreads[i] / 1e4 }));
  return calibrateCreditModel({ quotes, recovery: 0.4, fixed: { volatility } });
}

/** Each model's calibration, with the error of every quote. */
export function marketCalibrations(curve = smithWilson(euroSwaps)) {
  const swaptions = SWAPTIONS.expiries.flatMap((expiry, row) =>
    SWAPTIONS.tenors.map((tenor, column) => ({
      instrument: atTheMoney(curve, expiry, tenor),
      normalVolatility: SWAPTIONS.volatilities[row][column] / 1e4,
    })),
  );
  const puts = EQUITY_PUTS.expiries.flatMap((expiry, row) =>
    EQUITY_PUTS.strikes.map((strike, column) => ({
      instrument: indexOption({ index: 'equity', type: 'put', expiry, strike }),
      lognormalVolatility: EQUITY_PUTS.volatilities[row][column] / 100,
    })),
  );
  const swaps = Object.entries(INFLATION_SWAPS).map(([maturity, rate]) => ({ maturity: Number(maturity), rate }));
  const rates = calibrateRateModel({ curve, quotes: swaptions, model: 'g2PlusPlus' });
  return {
    rates,
    equity: calibrateIndexModel({ rates: rates.model, correlation: 0, quotes: puts, model: 'heston' }),
    sovereign: fitCredit(SPREADS.sovereign),
    corporate: fitCredit(SPREADS.corporate),
    inflation: calibrateInflationModel({ quotes: swaps, meanReversion: 0.3, volatility: 0.008 }),
  };
}

/** G2++, Heston, credit and inflation. No quote fixes property's volatility or a correlation between models: those are assumed. */
export function calibratedMarket(curve) {
  const { rates, equity, sovereign, corporate, inflation } = marketCalibrations(curve);
  return marketModel({
    rates: rates.model,
    equity: equity.model,
    correlation: 0,
    property: blackScholes({ volatility: 0.1 }),
    propertyCorrelations: { equity: 0.5, rates: 0 },
    credit: { sovereign: sovereign.model, corporate: corporate.model },
    inflation: inflation.model,
    correlations: {
      // The fitted factors move against each other, so the short rate alone would set inflation against long rates.
      inflation: { rates: 0.3, secondRateFactor: 0.3 },
      sovereign: { equity: -0.2, property: -0.1 },
      corporate: { equity: -0.5, property: -0.25, sovereign: 0.4 },
    },
  });
}
