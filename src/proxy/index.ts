export type { ProxyBasis } from './basis.js';
export type { ProxyData } from './data.js';
export { evaluateProxy, type ProxyPrediction, predictProxy } from './evaluate.js';
export type { ProxyFactor } from './factors.js';
export { type FitCubeProxyOptions, fitCubeProxy } from './fit-cubes.js';
export { type FitNetworkOptions, fitNetwork } from './fit-network.js';
export type { FitProxyOptions } from './fit-options.js';
export { fitProxies, fitProxy } from './fit-proxy.js';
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
