import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { atTheMoney, calibratedMarket, marketCalibrations } from '../../examples/support/calibrated-market.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { reference, testWithShared } from '../support/files.js';
import {
  inflationSwaps,
  midQuotes,
  overnightCurve,
  stoxxOptions,
  wholeYearSwaptions,
} from '../support/option-quotes.js';
import { curveNamed, g2Named, hestonNamed, referenceModels, rowsOf, stillRates } from '../support/reference-models.js';

const {
  calibrateCreditModel,
  calibrateIndexModel,
  calibrateInflationModel,
  calibrateRateModel,
  hullWhite,
  indexOption,
  instrumentPrice,
  swaption,
} = kit;
const curve = curveNamed('sloped');
const grid = [1, 3, 7, 15].flatMap((expiry) => [1, 5, 20].map((tenor) => atTheMoney(curve, expiry, tenor)));
const quoted = (instruments, market) =>
  instruments.map((instrument) => ({ instrument, price: instrumentPrice(instrument, market) }));
const put = ({ expiry, strike, dividendYield }) =>
  indexOption({ index: 'equity', type: 'put', expiry, strike, spot: 100, dividendYield });

function expectSame(actual, expected, tolerance) {
  for (const [name, value] of Object.entries(expected)) {
    if (typeof value === 'number') expectNear(actual[name], value, tolerance * Math.abs(value), name);
    else if (typeof value === 'object' && name !== 'curve') expectSame(actual[name], value, tolerance);
  }
}

test("calibration recovers the G2++ parameters behind QuantLib's swaptions", () => {
  for (const name of ['sloped', 'negative']) {
    for (const parameters of ['A', 'B']) {
      const quotes = rowsOf(referenceModels.g2.swaptions)
        .filter((row) => row.curve === name && row.parameters === parameters)
        .map(({ expiry, tenor, strike, payer }) => ({
          instrument: swaption({ type: 'payer', expiry, tenor, strike }),
          price: payer,
        }));
      const fit = calibrateRateModel({ curve: curveNamed(name), quotes, model: 'g2PlusPlus' });
      expectSame(fit.model, g2Named(name, parameters), 1e-4);
      expect(fit.rootMeanSquareError).toBeLessThan(1e-9);
    }
  }
});

test('G2++ is recovered from caps and swaptions together, with a parameter held', () => {
  const model = g2Named('sloped', 'B');
  const caps = [3, 10].map((maturity) => kit.interestRateCap({ start: 1, maturity, strike: 0.04 }));
  const fit = calibrateRateModel({
    curve,
    quotes: quoted([...grid, ...caps], model),
    model: 'g2PlusPlus',
    fixed: { 'meanReversions[0]': 0.77 },
  });
  expectSame(fit.model, model, 1e-5);
  expect(fit).toMatchObject({
    undetermined: [],
    atBound: [],
    converged: true,
    changePerBasisPoint: { 'meanReversions[0]': 0 },
  });
});

test('a volatility by period is recovered, for one factor and for two', () => {
  const volatility = { starts: [0, 1, 3, 7], values: [0.006, 0.011, 0.009, 0.007] };
  for (const model of [
    hullWhite({ curve, meanReversion: 0.06, volatility }),
    kit.g2PlusPlus({ ...g2Named('sloped', 'A'), volatilities: [0.012, volatility] }),
  ])
    expectSame(
      calibrateRateModel({ curve, quotes: quoted(grid, model), model: model.kind, periodStarts: volatility.starts })
        .model,
      model,
      1e-5,
    );
});

test('quotes from one factor fit G2++ exactly, which says that they do not fix it', () => {
  const quotes = quoted(grid, hullWhite({ curve, meanReversion: 0.05, volatility: 0.009 }));
  const fit = calibrateRateModel({ curve, quotes, model: 'g2PlusPlus' });
  expect(fit.rootMeanSquareError).toBeLessThan(1e-7);
  expect(fit.undetermined).toContain('correlation');
  expect(JSON.parse(JSON.stringify(fit.changePerBasisPoint))).toEqual(fit.changePerBasisPoint);
});

test("calibration recovers the Heston parameters and the term structure behind QuantLib's prices", () => {
  const fitTo = (rows, options) =>
    calibrateIndexModel({
      rates: stillRates(curve),
      correlation: 0,
      quotes: rows.filter((row) => row.curve === 'sloped').map((row) => ({ instrument: put(row), price: row.put })),
      ...options,
    });
  for (const name of ['feller', 'violatesFeller', 'extreme']) {
    const rows = rowsOf(referenceModels.heston.options).filter(({ parameters }) => parameters === name);
    expectSame(fitTo(rows, { model: 'heston' }).model, hestonNamed(name), 1e-5);
  }
  const { values } = fitTo(rowsOf(referenceModels.blackScholesTermStructure), {
    periodStarts: [0, 1, 2, 5, 10],
    fixed: { 'volatility.values[1]': Math.sqrt(2 * 0.175 ** 2 - 0.16 ** 2) },
  }).model.volatility;
  expectNear(values[0], 0.16, 1e-8);
  expectNear(values[4], Math.sqrt(2 * 0.225 ** 2 - 0.21 ** 2), 1e-8);
});

test("calibration recovers the intensity behind QuantLib's bonds", () => {
  const { cirIntensity, recovery } = reference('credit');
  for (const [name, { kappa, theta, sigma, initial }] of Object.entries(cirIntensity.parameters)) {
    const quotes = rowsOf(cirIntensity)
      .filter(({ parameters }) => parameters === name)
      .map(({ maturity, priceRecoveryOfMarketValue }) => ({
        maturity,
        spread: Math.log(kit.discountFactor(curve, maturity) / priceRecoveryOfMarketValue) / maturity,
      }));
    const { model } = calibrateCreditModel({ quotes, recovery, fixed: { volatility: sigma } });
    expectSame(model, { initialIntensity: initial, longTermIntensity: theta, meanReversion: kappa }, 1e-6);
    const free = calibrateCreditModel({ quotes, recovery });
    expect(free.rootMeanSquareError).toBeLessThan(1e-6);
    expect(free.changePerBasisPoint.volatility).toBeGreaterThan(sigma);
  }
});

test('what cannot be fitted is refused with its cause', async () => {
  const rates = hullWhite({ curve, meanReversion: 0.05, volatility: 0.009 });
  const quotes = quoted(grid, rates);
  const fails = (changes, field, message) =>
    expectInputError(() => calibrateRateModel({ curve, quotes, model: 'g2PlusPlus', ...changes }), field, message);
  await fails({ quotes: quotes.slice(0, 4) }, 'quotes', /cannot fix 5 parameters/);
  await fails({ periodStarts: [0, 15] }, 'periodStarts[1]', /last quote expires at 15/);
  await fails({ meanReversion: 0.1 }, 'meanReversion', /meanReversions\[0\]/);
  await fails({ fixed: { rho: 0 } }, 'fixed.rho', /correlation/);
  await fails({ fixed: { correlation: -2 } }, 'fixed.correlation');
  await fails(
    { quotes: [{ instrument: grid[0], normalVolatility: 72 }] },
    'quotes[0].normalVolatility',
    /0.0072, for 72 basis points/,
  );
  await fails(
    { quotes: [{ instrument: grid[0], normalVolatility: 0.72 }] },
    'quotes[0].normalVolatility',
    /0.0072, for 0.72%/,
  );
  const puts = [{ instrument: put({ expiry: 1, strike: 100 }), lognormalVolatility: 0.2 }];
  await expectInputError(
    () => calibrateIndexModel({ rates, correlation: 0.2, quotes: puts, model: 'heston' }),
    'correlation',
    /independent of rates/,
  );
  await expectInputError(
    () => calibrateIndexModel({ rates, correlation: 0, quotes: puts, model: 'heston' }),
    'quotes',
    /5 parameters/,
  );
  await expectInputError(
    () => calibrateCreditModel({ quotes: [{ maturity: 5, spread: 85 }], recovery: 0.4 }),
    'quotes[0].spread',
    /0.0085/,
  );
  const twice = [0.02, 0.021].map((rate) => ({ maturity: 5, rate }));
  await expectInputError(
    () => calibrateInflationModel({ quotes: twice, meanReversion: 0.3, volatility: 0.01 }),
    'quotes[1].maturity',
  );
});

test("the example's market fits its quotes, and has a 10-into-10-year volatility near theirs", () => {
  const { rates, equity, sovereign, corporate } = marketCalibrations();
  for (const fit of [rates, sovereign, corporate]) expect(fit.rootMeanSquareError).toBeLessThan(1e-4);
  expect(equity.rootMeanSquareError).toBeLessThan(0.005);
  for (const { atBound, undetermined } of [rates, equity, sovereign, corporate])
    expect([...atBound, ...undetermined]).toEqual([]);
  const market = calibratedMarket();
  const option = atTheMoney(market.rates.curve, 10, 10);
  expectNear(
    kit.impliedVolatility(option, instrumentPrice(option, market), { curve: market.rates.curve, convention: 'normal' }),
    0.0069,
    1e-4,
  );
});

testWithShared("G2++ and Hull-White fit a day's swaptions as QuantLib does", 'data/options', (folder) => {
  const overnight = overnightCurve(folder);
  const quotes = wholeYearSwaptions(folder, overnight);
  expect(quotes).toHaveLength(196);
  const fit = calibrateRateModel({ curve: overnight, quotes, model: 'g2PlusPlus' });
  expectNear(fit.rootMeanSquareError, 1.51e-4, 0.005e-4);
  expect(fit.atBound).toEqual(['meanReversions[0]']);
  expectNear(calibrateRateModel({ curve: overnight, quotes }).rootMeanSquareError, 1.65e-4, 0.005e-4);
});

testWithShared("Heston follows a day's skew, and inflation its swaps", 'data/options', (folder) => {
  const inputs = { rates: stillRates(overnightCurve(folder)), correlation: 0, quotes: midQuotes(stoxxOptions(folder)) };
  expect(calibrateIndexModel({ ...inputs, model: 'heston' }).rootMeanSquareError).toBeLessThan(
    calibrateIndexModel(inputs).rootMeanSquareError / 3,
  );
  const quotes = inflationSwaps(folder).reverse();
  const { model, undetermined } = calibrateInflationModel({ quotes, meanReversion: 0.3, volatility: 0.01 });
  expect(undetermined).toEqual(['meanReversion', 'volatility']);
  const market = { ...calibratedMarket(), inflation: model };
  for (const { maturity, rate } of quotes)
    expectNear(instrumentPrice(kit.inflationSwap({ type: 'payer', maturity, fixedRate: rate }), market), 0, 1e-14);
});
