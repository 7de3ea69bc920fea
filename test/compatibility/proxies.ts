import * as proxy from 'solvency-kit/proxy';
import * as replication from 'solvency-kit/replication';
import { lsmc } from './capital.js';
import { instruments, market, scenarios, unreachable } from './markets.js';

const factors: proxy.ProxyFactor[] = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
const design: proxy.ProxyDesign = proxy.fittingDesign({ factors, count: 256, seed: 1 });
const rows = proxy.designRows(proxy.validationDesign({ factors, oneFactor: true }));
const fitting: proxy.ProxyData = proxy.joinResults(design, rows, { scenario: 'id', value: 'ownFunds' });
const validation: proxy.ProxyData = { inputs: [[0.1]], outputs: new Float64Array(1), standardErrors: [0.01] };
const options: proxy.FitProxyOptions = { basis: 'legendre', selection: 'adaptive', criterion: 'bic', maxDegree: 4 };
const polynomial: proxy.PolynomialProxy = await proxy.fitProxy(fitting, options);
export const proxies: proxy.FittedProxy[] = [
  lsmc.proxy,
  proxy.loadProxy(JSON.stringify(polynomial)),
  await proxy.fitCubes(fitting, { divisions: 4 }),
  await proxy.fitNetwork(fitting, { hiddenLayers: [8], activation: 'silu' }),
];

export function sizeOf(fitted: proxy.FittedProxy): number {
  switch (fitted.kind) {
    case 'polynomialProxy':
      return fitted.coefficients.length;
    case 'cubeProxy':
      return fitted.divisions;
    case 'networkProxy':
      return fitted.members.length;
    default:
      return unreachable(fitted);
  }
}

export function centreOf(margin: proxy.FactorMargin): number {
  switch (margin.kind) {
    case 'normal':
      return margin.mean;
    case 'lognormal':
      return Math.exp(margin.logMean);
    case 'student':
      return margin.location;
    case 'quantiles':
      return margin.values[0];
    default:
      return unreachable(margin);
  }
}

const copula: proxy.FactorCopula = {
  margins: { equity: { kind: 'student', location: 0, scale: 0.1, degreesOfFreedom: 5 } },
  correlation: [[1]],
};
const source: replication.ReplicationScenarios = { market, scenarios };
const values = [1, 2, 3];
const byCashFlows: replication.CashFlowReplication = replication.replicateCashFlows(
  { ...source, instruments, cashFlows: [values], valueToday: { value: 6, relativeTolerance: 'free' } },
  { match: 'presentValue', bounds: { minimum: 0 } },
);
const riskFactors: replication.RiskFactorValues = replication.scenarioRiskFactors(source, { year: 1 });
const { indices } = replication.adverseScenarios({ riskFactors }, { count: 3 });
const byValues = replication.replicateValues({ ...source, indices, values, valueToday: { value: 2 } }, { degree: 2 });
const positions: replication.PortfolioPosition[] = [{ instrument: instruments[0], weight: 2 }];
const portfolio = replication.loadPortfolio(JSON.stringify(replication.replicatingPortfolio({ positions })));

export const texts: string[] = [proxy.formatProxy(polynomial), replication.formatPortfolio(portfolio, market)];
export const figures: (number | undefined)[] = [
  proxy.evaluateProxy(polynomial, [0.1]),
  proxy.predictProxy(polynomial, [0.1], { confidence: 0.9 }).upper,
  proxy.proxyProfile(polynomial, { factors: ['equity'] })[0].value,
  proxy.validateProxy(polynomial, validation).firstCriterion.shareWithin,
  proxy.validationPlots(polynomial, { fitting, validation }).histogram[0].count,
  (await proxy.forecastProxy(polynomial, copula, { standAlone: true })).valueAtRisk.baseError,
  byCashFlows.fit.inSample.rSquared,
  byValues.parametricForm.valueAtRisk.value,
  replication.portfolioValue(portfolio, market.rates),
  replication.portfolioCashFlows(portfolio, source)[0][0],
  replication.portfolioScenarioValues(portfolio, source, { year: 1 })[0],
  replication.validateReplication(portfolio, { ...source, values }).outOfSample?.largestError,
];
