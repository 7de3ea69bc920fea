export type { ProxyBasis } from './basis.js';
export type { FactorCopula } from './copula.js';
export type { ProxyData } from './data.js';
export {
  type DesignScenario,
  designRows,
  fittingDesign,
  type ProxyDesign,
  type ValidationDesignInput,
  validationDesign,
} from './design.js';
export { evaluateProxy, type ProxyPrediction, predictProxy } from './evaluate.js';
export type { ProxyFactor } from './factors.js';
export { type FitCubeProxyOptions, fitCubes } from './fit-cubes.js';
export { type FitNetworkOptions, fitNetwork } from './fit-network.js';
export type { FitProxyOptions } from './fit-options.js';
export { fitProxy } from './fit-proxy.js';
export { type FactorScenarios, type ForecastOptions, forecastProxy, type ProxyForecast } from './forecast.js';
export { formatProxy } from './format.js';
export { joinResults, type ResultColumns, type ResultTable } from './join.js';
export type {
  CubeProxy,
  FittedProxy,
  NetworkProxy,
  PolynomialProxy,
  ProxyCriterion,
  ProxyFit,
  ProxySelection,
} from './kinds.js';
export { loadProxy } from './load.js';
export type { ForecastEstimate } from './losses.js';
export type { FactorMargin } from './margins.js';
export {
  type ProfileOptions,
  type ProfilePoint,
  proxyProfile,
  type ValidationPlots,
  validationPlots,
} from './profiles.js';
export { type ProxyValidation, type ValidatedPoint, validateProxy } from './validate.js';
