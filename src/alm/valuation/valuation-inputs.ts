import { fields, list, nested, optional, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { checkStress, type Stress, type StressInput } from '../../core/stress.js';
import { planSampling, type SamplingOptions, type SamplingPlan } from '../../math/sampling.js';
import { checkMarket, type MarketModel } from '../../models/market-model.js';
import { type ImportedMarket, scenariosBehind, standInFor } from '../../models/scenarios/imported-market.js';
import { checkFund, type SavingsFund } from '../fund/fund.js';

export interface FundInputs {
  readonly market: MarketModel;
  readonly fund: SavingsFund;
}

/** What a valuation today takes. */
export interface ValuationInputs {
  readonly market: MarketModel | ImportedMarket;
  readonly fund: SavingsFund;
  /** Applied today, just after the allocation and before any shock of the standard formula. */
  readonly stress?: StressInput;
}

/** The fields of {@link FundInputs}, to spread into a call's own inputs before {@link checkFundInputs}. */
export function fundInputFields() {
  // The result of `projectFund` goes in whole, and its accounts say only how the pair came about.
  const projectedYears = optional(list(nested("a year's accounts"), 0));
  return { market: nested('a market model'), fund: nested('a savings fund'), projectedYears };
}

function isImported(market: unknown): market is ImportedMarket {
  return (market as ImportedMarket).kind === 'importedMarket';
}

export function checkFundInputs({ market, fund }: { market: unknown; fund: unknown }): FundInputs {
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

export function checkValuationInputs(given: {
  market: unknown;
  fund: unknown;
  stress?: unknown;
}): FundInputs & { stress: Stress } {
  const market = isImported(given.market) ? standInFor(given.market, 'market') : given.market;
  const stress = checkStress(given.stress ?? {}, 'stress');
  if (market !== given.market && stress.volatilities) {
    throw new InputError('inconsistent', 'stress.volatilities', 'is given, but imported scenarios have their own');
  }
  return { ...checkFundInputs({ market, fund: given.fund }), stress };
}

function inputsSchema() {
  return fields(valuationInputFields());
}

/** For a call that takes {@link ValuationInputs} and no more. */
export function parseValuationInputs(value: unknown): FundInputs & { stress: Stress } {
  return checkValuationInputs(parse(inputsSchema, value, ''));
}

/** The paths to value on: drawn ones, or as many of an imported market's scenarios as the ceiling allows. */
export function planPaths(
  market: MarketModel,
  options: Required<Pick<SamplingOptions, 'paths' | 'sampling' | 'seed'>>,
): SamplingPlan {
  const imported = scenariosBehind(market);
  if (!imported) return planSampling(options);
  const { groupSize } = imported;
  const paths = Math.floor(Math.min(options.paths, imported.scenarios) / groupSize) * groupSize;
  if (paths < 2 * groupSize)
    throw new InputError('range', 'paths', `comes to ${paths}, but a standard error needs ${2 * groupSize}`);
  return { ...planSampling({ ...options, sampling: 'plain' }), paths, groupSize, imported: true };
}
