// This folder is a user's program, written against the types of release 1.0.0. It is compiled and never run.
// When it stops compiling, the library has broken its promise: mend the library, and leave the program as it is.
import * as curves from 'solvency-kit/curves';
import * as math from 'solvency-kit/math';
import * as models from 'solvency-kit/models';

export function unreachable(value: never): never {
  throw new Error(`Unexpected ${JSON.stringify(value)}`);
}

const quotes = { quotes: 'swap', maturities: [1, 10, 20], rates: [0.02, 0.025, 0.027], ufr: 0.033 } as const;
export const curve: curves.SmithWilsonCurve = curves.smithWilson({ ...quotes, creditRiskAdjustment: 0.001 });
export const allCurves: curves.Curve[] = [
  curves.zeroCurve({ maturities: [1, 50], rates: [0.01, 0.02], compounding: 'annual', extrapolation: 'flatForward' }),
  curves.discountCurve({ maturities: [1], discountFactors: [0.98] }),
  curves.vasicekCurve({ initialRate: 0.02, longTermMean: 0.02, meanReversion: 0.2, volatility: 0.01 }),
  curves.eu2027Curve({ ...quotes, firstSmoothingPoint: 20, alpha: curves.eu2027Alpha({ currency: 'EUR' }) }),
  curves.stressCurve(curve, { compounding: 'continuous', absolute: { maturities: [1], values: [0.01] } }),
  curves.basicCurve(curves.withVolatilityAdjustment(curve, 0.002)),
  { kind: 'zeroCurve', maturities: [1], rates: [0.01], compounding: 'annual', extrapolation: 'none' },
];
export const rates: number[] = [
  curves.discountFactor(curve, 5),
  curves.zeroRate(curve, 5, 'annual'),
  curves.forwardRate(curve, 1, 2, 'continuous'),
  curves.parRate(curve, 10, 2),
];

export function curveParameter(given: curves.Curve): number {
  switch (given.kind) {
    case 'zeroCurve':
      return given.rates[0];
    case 'vasicekCurve':
      return given.longTermMean;
    case 'smithWilson':
      return given.alpha;
    case 'eu2027Curve':
      return given.lastLiquidForwardRate;
    case 'publishedCurve':
      return given.ufr;
    case 'stressedCurve':
      return curveParameter(given.base);
    case 'adjustedCurve':
      return curveParameter(given.basic) + given.volatilityAdjustment;
    default:
      return unreachable(given);
  }
}

const input: models.MarketModelInput = {
  rates: models.vasicekPlusPlus({ curve, meanReversion: 0.2, volatility: 0.01, initialRate: 0, longTermMean: 0.02 }),
  equity: models.blackScholes({ volatility: 0.15 }),
  correlation: 0.1,
  property: { kind: 'blackScholes', volatility: 0.08 },
  propertyCorrelations: { equity: 0.4, rates: 0 },
  riskPremia: { equity: 0.2 },
};
export const market = models.marketModel(input);
export const byHand: models.MarketModel = {
  kind: 'marketModel',
  rates: { kind: 'hullWhite', curve, meanReversion: 0.1, volatility: 0.01, drift: 'yearly' },
  equity: { kind: 'blackScholes', volatility: 0.2 },
  correlation: 0,
  riskPremia: { equity: 0, rates: 0 },
};

export function parametersOf(given: models.MarketModel): number[] {
  const { equity, property, correlation, riskPremia } = given;
  const indices = [equity.volatility, property?.volatility ?? 0, correlation, riskPremia.rates];
  return [given.rates.meanReversion, given.rates.volatility, curveParameter(given.rates.curve), ...indices];
}
export const inputParameters: number[] = [input.rates.meanReversion, input.equity.volatility];
export const faster: models.MarketModel = models.marketModel({
  ...market,
  rates: { ...market.rates, meanReversion: 2 * market.rates.meanReversion },
});

export function rebuilt({ rates: model }: models.MarketModel): models.RateModel {
  switch (model.kind) {
    case 'vasicekPlusPlus':
      return models.vasicekPlusPlus({ ...model, initialRate: model.longTermMean });
    case 'hullWhite':
      return models.hullWhite({ ...model, drift: model.drift });
    default:
      return unreachable(model);
  }
}

const swaption = models.swaption({ type: 'payer', expiry: 5, tenor: 10, strike: 0.02 });
const period = { start: 1, maturity: 2, strike: 0.02 };
export const instruments: models.Instrument[] = [
  swaption,
  models.cashAccount(),
  models.zeroCouponBond({ maturity: 5, notional: 100 }),
  models.couponBond({ maturity: 5, couponRate: 0.02 }),
  models.indexHolding({ index: 'property' }),
  models.indexOption({ index: 'equity', type: 'put', expiry: 1, strike: 1 }),
  models.bondOption({ type: 'call', expiry: 1, maturity: 5, strike: 0.9 }),
  models.caplet(period),
  models.floorlet(period),
  models.interestRateCap(period),
  models.interestRateFloor(period),
  models.interestRateSwap({ type: 'receiver', maturity: 5, fixedRate: 0.02 }),
];

export function lastDate(instrument: models.Instrument): number {
  switch (instrument.kind) {
    case 'cashAccount':
    case 'indexHolding':
      return 0;
    case 'indexOption':
    case 'swaption':
      return instrument.expiry;
    case 'zeroCouponBond':
    case 'couponBond':
    case 'bondOption':
    case 'caplet':
    case 'floorlet':
    case 'interestRateCap':
    case 'interestRateFloor':
    case 'interestRateSwap':
      return instrument.maturity;
    default:
      return unreachable(instrument);
  }
}

const quoting: models.VolatilityQuoting = { convention: 'normal', curve };
const price: number = models.instrumentPrice(swaption, market.rates, { stress: { volatilities: { rates: 0.1 } } });
const optionQuotes: models.OptionQuote[] = [
  { instrument: swaption, normalVolatility: models.impliedVolatility(swaption, price, quoting) },
  { instrument: swaption, price: models.priceFromVolatility(swaption, 0.007, quoting), weight: 2 },
];
const calibration = models.calibrateRateModel({ curve, quotes: optionQuotes, model: 'hullWhite' });
export const calibrated: number[] = [
  calibration.model.meanReversion,
  calibration.changePerBasisPoint.volatility,
  models.calibrateIndexModel({ rates: calibration.model, correlation: 0, quotes: optionQuotes }).model.volatility,
];

const generation: models.GenerateScenariosOptions = { years: 30, maturities: [1, 10], measure: 'riskNeutral' };
export const scenarios: models.ScenarioSet = await models.generateScenarios(market, generation);
const arrays: models.ScenarioSetInput = { curve, deflators: [[1, 0.98]], equity: [new Float64Array([1, 1.1])] };
export const imported: models.ImportedMarket = models.importedMarket({
  scenarios: models.scenarioSet({ ...arrays, ...models.scenarioArrays(scenarios) }),
  acceptFailedTest: true,
});
export const verdicts: boolean[] = [
  imported.martingaleTest.passed,
  models.martingaleTest(scenarios, { confidence: 0.99 }).deflators[0].inside,
  models.optionRepricingTest(scenarios, { market, instruments }).passed,
];

const sample = [...models.scenariosAt(scenarios, 1).equity, ...models.scenarioPath(scenarios, 0).deflators];
export const statistics: number[] = [
  math.summarise(sample).mean.standardError,
  math.riskMeasures(sample, { confidence: 0.99 }).tail[0].loss,
  math.leastSquares({ inputs: math.sobolPoints({ count: 8, dimensions: 2 }), outputs: sample }).coefficients[0],
  math.inverseNormal(math.normalCdf(math.normalDensity(math.randomStream('seed', 1, 2).normal()))),
];
