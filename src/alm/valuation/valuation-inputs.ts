import { fields, list, nested, optional, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { checkStress, type Stress, type StressInput } from '../../core/stress.js';
import { planSampling, type SamplingOptions, type SamplingPlan } from '../../math/sampling.js';
import { type Market, scenariosOf } from '../../models/market.js';
import { type AnyMarketModel, checkMarket, type MarketModel } from '../../models/market-model.js';
import type { ImportedMarket } from '../../models/scenarios/imported-market.js';
import { checkFund } from '../fund/fund.js';
import type { AnyFund, SavingsFund } from '../fund/specification.js';

/**
 * A market model and a fund. The default `Model` has one rate factor and constant volatilities, and the default `Fund`
 * is of savings. Every call takes any.
 */
export interface FundInputs<Model extends AnyMarketModel = MarketModel, Fund extends AnyFund = SavingsFund> {
  /** The curve, and how rates and prices move from it. */
  readonly market: Model;
  /** The policies, the assets and the rules that manage them. */
  readonly fund: Fund;
}

/** What a valuation today takes. */
export interface ValuationInputs<Model extends AnyMarketModel = MarketModel, Fund extends AnyFund = SavingsFund> {
  /** A market model, or another generator's scenarios. */
  readonly market: Model | ImportedMarket;
  /** The policies, the assets and the rules that manage them. */
  readonly fund: Fund;
  /** Applied today, just after the allocation and before any shock of the standard formula. */
  readonly stress?: StressInput;
}

/** Any market model, with any kind of fund. */
export type AnyFundInputs = FundInputs<AnyMarketModel, AnyFund>;
/** What a valuation today takes, for any kind of market and of fund. */
export type AnyValuationInputs = ValuationInputs<AnyMarketModel, AnyFund>;

/** The fields of {@link FundInputs}, to spread into a call's own inputs before {@link checkFundInputs}. */
export function fundInputFields() {
  // The result of `projectFund` goes in whole, and its accounts say only how the pair came about.
  const projectedYears = optional(list(nested("a year's accounts"), 0));
  return { market: nested('a market model'), fund: nested('a savings fund'), projectedYears };
}

function isImported(market: unknown): market is ImportedMarket {
  return (market as ImportedMarket).kind === 'importedMarket';
}

export function checkFundInputs({ market, fund }: { market: unknown; fund: unknown }): AnyFundInputs {
  if (isImported(market)) {
    throw new InputError(
      'type',
      'market',
      'is imported, but this call needs a model that can start from a later state',
    );
  }
  if ((market as { kind?: string }).kind === 'scenarioSet') {
    throw new InputError(
      'type',
      'market',
      'is a scenario set. Pass importedMarket({ scenarios }), which tests it first',
    );
  }
  return { market: checkMarket(market, 'market'), fund: checkFund(fund, 'fund') };
}

/** The fields of {@link ValuationInputs}, to spread into a call's own inputs before {@link checkValuationInputs}. */
export function valuationInputFields() {
  return { ...fundInputFields(), stress: optional(nested('a stress')) };
}

export interface CheckedValuation {
  readonly market: Market;
  readonly fund: AnyFund;
  readonly stress: Stress;
}

export function checkValuationInputs(given: { market: unknown; fund: unknown; stress?: unknown }): CheckedValuation {
  const { market } = given;
  if (isImported(market)) scenariosOf(market);
  const stress = checkStress(given.stress ?? {}, 'stress');
  if (!isImported(market)) return { ...checkFundInputs(given), stress };
  if (stress.volatilities) {
    throw new InputError('inconsistent', 'stress.volatilities', 'is given, but imported scenarios have their own');
  }
  return { market, fund: checkFund(given.fund, 'fund'), stress };
}

function inputsSchema() {
  return fields(valuationInputFields());
}

/** For a call that takes {@link ValuationInputs} and no more. */
export function parseValuationInputs(value: unknown): CheckedValuation {
  return checkValuationInputs(parse(inputsSchema, value, ''));
}

/** The paths to value on: drawn ones, or as many of an imported market's scenarios as the ceiling allows. */
export function planPaths(
  market: Market,
  options: Required<Pick<SamplingOptions, 'paths' | 'sampling' | 'seed'>>,
): SamplingPlan {
  if (!isImported(market)) return planSampling(options);
  const imported = scenariosOf(market);
  const { groupSize } = imported;
  const paths = Math.floor(Math.min(options.paths, imported.scenarios) / groupSize) * groupSize;
  if (paths < 2 * groupSize)
    throw new InputError('range', 'paths', `comes to ${paths}, but a standard error needs ${2 * groupSize}`);
  return { ...planSampling({ ...options, sampling: 'plain' }), paths, groupSize, imported: true };
}
