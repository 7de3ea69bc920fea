// From option quotes to a tested scenario set: calibrate a market, simulate it, and check that prices come back.
import {
  calibrateIndexModel,
  calibrateRateModel,
  discountFactor,
  generateScenarios,
  indexOption,
  marketModel,
  martingaleTest,
  optionRepricingTest,
  smithWilson,
  swaption,
} from 'solvency-kit';
import { printTable } from './support/print.js';

// Illustrative quotes, not those of any one day.
const curve = smithWilson({
  quotes: 'swap',
  maturities: [1, 2, 5, 10, 20],
  rates: [0.021, 0.022, 0.025, 0.028, 0.03],
  ufr: 0.033,
});
const swaptionQuotes = [
  [2, 5, 0.0082],
  [5, 5, 0.0079],
  [5, 10, 0.0075],
  [10, 10, 0.0071],
  [20, 10, 0.0062],
].map(([expiry, tenor, normalVolatility]) => ({
  instrument: swaption({ type: 'payer', expiry, tenor, strike: 0.03 }),
  normalVolatility,
}));
const putQuotes = [
  [5, 0.18],
  [10, 0.19],
].map(([expiry, lognormalVolatility]) => ({
  instrument: indexOption({ index: 'equity', type: 'put', expiry, strike: 1 / discountFactor(curve, expiry) }),
  lognormalVolatility,
}));

const correlation = 0.2;
const rates = calibrateRateModel({ curve, quotes: swaptionQuotes });
const equity = calibrateIndexModel({ rates: rates.model, correlation, quotes: putQuotes });
const nameOf = ({ kind, expiry, tenor }) => (kind === 'swaption' ? `${expiry}x${tenor} payer` : `${expiry}-year put`);
printTable(
  `Mean reversion ${rates.model.meanReversion.toFixed(4)}, rate volatility ${rates.model.volatility.toFixed(5)}, equity volatility ${equity.model.volatility.toFixed(4)}`,
  [...rates.quotes, ...equity.quotes].map(({ instrument, marketVolatility, modelVolatility }) => ({
    option: nameOf(instrument),
    market: marketVolatility.toFixed(5),
    model: modelVolatility.toFixed(5),
  })),
);

const market = marketModel({ rates: rates.model, equity: equity.model, correlation });
const set = await generateScenarios(market, { years: 40, paths: 4096, maturities: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] });
const columns = ({ expected, mean, lower, upper }) => ({
  today: expected.toFixed(5),
  simulated: mean,
  band: `${lower.toFixed(5)} to ${upper.toFixed(5)}`,
});
const verdict = ({ passed, outside, tested }) =>
  `${passed ? 'passed' : 'failed'}, with ${outside} of ${tested} means outside their own 95% band`;

const martingales = martingaleTest(set);
printTable(
  `Deflators. The martingale test ${verdict(martingales)}`,
  martingales.deflators.filter(({ time }) => time % 10 === 0).map((band) => ({ year: band.time, ...columns(band) })),
);

const instruments = [...swaptionQuotes, ...putQuotes].map(({ instrument }) => instrument);
const repricing = optionRepricingTest(set, { market, instruments });
printTable(
  `Options. The repricing test ${verdict(repricing)}`,
  repricing.options.map((band) => ({ option: nameOf(band.instrument), ...columns(band) })),
);
