/**
 * Regression proxies: design, fit, validation and forecast.
 * @module
 */

export type { BasisDescription, FactorScaling, ProxyBasis } from './basis.js';
export type { ProxyData } from './data.js';
export {
  type DesignScenario,
  designRows,
  fittingDesign,
  type ProxyDesign,
  type ValidationDesignInputs,
  validationDesign,
} from './design.js';
export { evaluateProxy, type ProxyPrediction, predictProxy } from './evaluate.js';
export type { ProxyFactor } from './factors.js';
export { type FitCubesOptions, fitCubes } from './fit/fit-cubes.js';
export { type FitNetworkOptions, fitNetwork } from './fit/fit-network.js';
export type { FitProxyOptions } from './fit/fit-options.js';
export { fitProxy } from './fit/fit-proxy.js';
export type { FactorCopula } from './forecast/copula.js';
export {
  type FactorScenarios,
  type ForecastProxyOptions,
  forecastProxy,
  type ProxyForecast,
} from './forecast/forecast.js';
export type { ForecastEstimate } from './forecast/losses.js';
export type { FactorMargin } from './forecast/margins.js';
export { formatProxy } from './format.js';
export { joinResults, type SystemResultColumns, type SystemResults } from './join.js';
export type {
  CubeProxy,
  FittedProxy,
  NetworkLayer,
  NetworkProxy,
  PolynomialProxy,
  ProxyCriterion,
  ProxyFit,
  ProxySelection,
  SavedProxy,
} from './kinds.js';
export { loadProxy } from './load.js';
export {
  type ProxyProfileOptions,
  type ProxyProfilePoint,
  proxyProfile,
  type ValidationPlots,
  validationPlots,
} from './profiles.js';
export { type ProxyValidation, type ValidatedPoint, validateProxy } from './validate.js';
