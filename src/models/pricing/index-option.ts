// Options on an index under stochastic rates. The forward price also moves with the bond that matures at expiry.
import { InputError } from '../../core/errors.js';
import { type CustomIndex, refuseCustom } from '../custom-model.js';
import type { Heston, IndexModel } from '../index-model.js';
import { indexField } from '../market-parts.js';
import type { Volatility } from '../volatility.js';
import { covarianceWithRates, integratedRateVariance, stepCovariance } from './gaussian-factors.js';
import { expectedTotalVariance, hestonSmile, type Smile } from './heston-option.js';
import type { IndexOption } from './instruments.js';
import { blackValue } from './option-formulas.js';
import { type IndexDynamics, indexLevel, indexOf, type Pricer, type PricingBasis } from './pricing-basis.js';
import { flowsPricer } from './strip.js';

type PricedIndex = Exclude<IndexModel, CustomIndex>;

export function pricedModel({ name, model }: IndexDynamics): PricedIndex {
  return model.kind === 'customIndex' ? refuseCustom(`market.${indexField(name)}`) : model;
}

/** The variance that an index's own noise is expected to add to its logarithm, from today to `date`. */
export function ownVariance(model: PricedIndex, date: number): number {
  if (model.kind === 'heston') return expectedTotalVariance(model, model.initialVariance, date);
  const noise = { meanReversion: 0, volatility: model.volatility };
  return stepCovariance(noise, noise, 0, date);
}

/** The volatility of a model that is Black-Scholes, by name or because its variance never moves. */
function sureVolatility(model: PricedIndex): Volatility | undefined {
  if (model.kind === 'blackScholes') return model.volatility;
  const { initialVariance, longTermVariance, meanReversion, varianceVolatility } = model;
  const constant = varianceVolatility === 0 && (initialVariance === longTermVariance || meanReversion === 0);
  return constant ? Math.sqrt(initialVariance) : undefined;
}

function requireIndependentOfRates(
  index: IndexDynamics,
  { rates }: PricingBasis,
  date: number,
  expiry: number,
  field: string,
): void {
  const tied = rates.factors.some(
    (factor, i) =>
      (index.correlations[i] !== 0 || index.varianceCorrelations[i] !== 0) &&
      stepCovariance(factor, factor, date, expiry) > 0,
  );
  if (!tied) return;
  const problem = `has no closed form: under Heston, ${index.name} and its variance must have a correlation of 0 with rates`;
  throw new InputError('inconsistent', field, problem);
}

/** The last smile for each time to expiry, which the strikes of a surface share. */
const smiles = /* @__PURE__ */ new WeakMap<
  IndexDynamics,
  Map<number, { variance: number; rateVariance: number; smile: Smile }>
>();

function smileOf(index: IndexDynamics, variance: number, wait: number, rateVariance: number, field: string): Smile {
  const known = smiles.get(index) ?? new Map();
  smiles.set(index, known);
  const last = known.get(wait);
  if (last?.variance === variance && last.rateVariance === rateVariance) return last.smile;
  const smile = hestonSmile(index.model as Heston, variance, wait, rateVariance, field);
  known.set(wait, { variance, rateVariance, smile });
  return smile;
}

export function indexOptionPricer(option: IndexOption, basis: PricingBasis, date: number, field: string): Pricer {
  const { type, expiry, strike, spot, dividendYield, notional } = option;
  const index = indexOf(basis, option, field);
  const level = indexLevel(index);
  const strikeValue = flowsPricer([{ time: expiry, amount: strike }], basis, date);
  const units = spot * Math.exp(-dividendYield * expiry);
  const sign = type === 'call' ? 1 : -1;
  const rateVariance = Math.max(integratedRateVariance(basis.rates, date, expiry), 0);
  const volatility = sureVolatility(pricedModel(index));
  if (volatility === undefined) {
    requireIndependentOfRates(index, basis, date, expiry, field);
    const wait = Math.max(expiry - date, 0);
    return (state) => {
      const variance = (state.indexVariances as Record<string, number>)[index.name];
      return (
        notional * smileOf(index, variance, wait, rateVariance, field)(sign, units * level(state), strikeValue(state))
      );
    };
  }
  const noise = { meanReversion: 0, volatility };
  const variance =
    stepCovariance(noise, noise, date, expiry) +
    2 * covarianceWithRates(basis.rates, noise, index.correlations, date, expiry) +
    rateVariance;
  const deviation = Math.sqrt(Math.max(variance, 0));
  return (state) => notional * blackValue(sign, units * level(state), strikeValue(state), deviation);
}
