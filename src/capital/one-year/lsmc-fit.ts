// The fitting step of `lsmcScr`: value the design's points, choose a kind of proxy, and fit it.
import { nested, oneOf, optional, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Seed } from '../../core/run.js';
import type { ValuedScenario } from '../../estimators/value-scenarios.js';
import { fittingDesign } from '../../proxy/design.js';
import type { ProxyFactor } from '../../proxy/factors.js';
import { crossValidatedError, type ValueData } from '../../proxy/fit/cross-validation.js';
import { checkNetworkOptions, epochsFor, type FitNetworkOptions, fitNetwork } from '../../proxy/fit/fit-network.js';
import { checkFitOptions, type FitProxyOptions } from '../../proxy/fit/fit-options.js';
import { fitProxy } from '../../proxy/fit/fit-proxy.js';
import type { NetworkProxy, PolynomialProxy } from '../../proxy/kinds.js';

/** What each choice of `proxy` gives. */
export interface LsmcProxies {
  /** A polynomial, by adaptive selection. */
  readonly polynomial: PolynomialProxy;
  /** An ensemble of neural networks. */
  readonly network: NetworkProxy;
  /** Whichever of the two cross-validates better. */
  readonly best: PolynomialProxy | NetworkProxy;
}

/** The kind of proxy that `lsmcScr` fits, and that fit's options. */
export interface LsmcFitOptions<Kind extends keyof LsmcProxies> {
  /** `'polynomial'` by default. `'best'` is the kind with the smaller cross-validated error. */
  readonly proxy?: Kind;
  /** As for `fitProxy`, but `lookAhead` is on by default. */
  readonly fit?: Omit<FitProxyOptions, 'signal' | 'onProgress'>;
  /** As for `fitNetwork`, but by default three members of about 4,000 steps each. */
  readonly network?: Omit<FitNetworkOptions, 'seed' | 'signal' | 'onProgress'>;
}

/** Each kind's root mean square error on fitting points that it did not see, their own noise included. */
export interface ProxyCrossValidation {
  /** The polynomial's, in money. */
  readonly polynomial: number;
  /** The network's, in money. */
  readonly network: number;
}

/** Engine values are smooth but for their noise: longer training fits no better, and each member slows the forecast. */
const NETWORK = { members: 3, steps: 4000 };
/** Leaves a network its 20 points when a fold is held out. */
const FEWEST_POINTS = 32;

export function proxyChoiceFields() {
  return {
    proxy: withDefault(oneOf('polynomial', 'network', 'best'), 'polynomial'),
    fit: optional(nested('the options of a fit')),
    network: optional(nested('the options of a network')),
  };
}

/** The options of a fit inside a call that has its own seed, signal and progress. */
export function withoutRunOptions(fit: unknown, field = 'fit'): object {
  const key = ['seed', 'signal', 'onProgress'].find((name) => name in ((fit ?? {}) as object));
  if (key)
    throw new InputError(
      'unknownKey',
      `${field}.${key}`,
      "is not a known field here. Give it among the call's own options",
    );
  return fit ?? {};
}

export function checkProxyChoice(given: {
  proxy: keyof LsmcProxies;
  fit?: unknown;
  network?: unknown;
  fittingPoints?: number;
}) {
  const { proxy, fittingPoints = Infinity } = given;
  const unused = proxy === 'network' ? 'fit' : proxy === 'polynomial' && 'network';
  if (unused && given[unused]) throw new InputError('inconsistent', unused, `is given, but the proxy is '${proxy}'`);
  if (proxy !== 'polynomial' && fittingPoints < FEWEST_POINTS)
    throw new InputError(
      'range',
      'fittingPoints',
      `is ${fittingPoints}, but a network needs at least ${FEWEST_POINTS}`,
    );
  return {
    proxy,
    fit: checkFitOptions({ lookAhead: true, ...withoutRunOptions(given.fit) }, 'fit'),
    network: checkNetworkOptions(withoutRunOptions(given.network, 'network'), 'network'),
  };
}

type Settings = ReturnType<typeof checkProxyChoice> & { readonly seed: Seed; readonly signal?: AbortSignal };

export function fitKind(
  kind: LsmcProxies['best']['kind'],
  data: ValueData,
  { fit, network, seed, signal }: Settings,
): Promise<LsmcProxies['best']> {
  if (kind === 'polynomialProxy') return fitProxy(data, { ...fit, signal });
  const usual = network.preset === 'ensemble' && {
    members: NETWORK.members,
    epochs: epochsFor(NETWORK.steps, data.inputs.length),
  };
  return fitNetwork(data, { ...usual, ...network, seed, signal });
}

/** Values `count` points of the factors' cube, and fits the proxy to the first of their outputs. */
export async function valueAndFit(
  factors: readonly ProxyFactor[],
  count: number,
  value: (points: readonly (readonly number[])[]) => Promise<ValuedScenario[]>,
  settings: Settings,
) {
  const points = fittingDesign({ factors, count, seed: settings.seed }).scenarios.map(({ point }) => point);
  const fitted = await value(points);
  const fitting = { factors, inputs: points, outputs: fitted.map(({ means }) => means[0]) };
  const errorOf = (kind: keyof ProxyCrossValidation): Promise<number> =>
    crossValidatedError(fitting, (data) => fitKind(`${kind}Proxy`, data, settings), settings.signal);
  let kind = settings.proxy;
  let crossValidation: ProxyCrossValidation | undefined;
  if (kind === 'best') {
    crossValidation = { polynomial: await errorOf('polynomial'), network: await errorOf('network') };
    kind = crossValidation.network < crossValidation.polynomial ? 'network' : 'polynomial';
  }
  return { points, fitted, fitting, proxy: await fitKind(`${kind}Proxy`, fitting, settings), crossValidation };
}
