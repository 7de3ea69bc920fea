import { fields, nested, optional, parse } from '../core/checks.js';
import { checkStress, type Stress } from '../core/stress.js';
import { checkMarket, type MarketModel } from '../models/market-model.js';
import { checkFund, type SavingsFund } from './fund.js';

export interface FundInputs {
  readonly market: MarketModel;
  readonly fund: SavingsFund;
}

export interface StressedFundInputs extends FundInputs {
  /** Applied today, just after the first allocation. */
  readonly stress?: Stress;
}

/** The fields of {@link FundInputs}, to spread into a call's own inputs before {@link checkFundInputs}. */
export function fundInputFields() {
  return { market: nested('a market model'), fund: nested('a savings fund') };
}

export function checkFundInputs({ market, fund }: { market: unknown; fund: unknown }): FundInputs {
  return { market: checkMarket(market, 'market'), fund: checkFund(fund, 'fund') };
}

function stressedInputsSchema() {
  return fields({ ...fundInputFields(), stress: optional(nested('a stress')) });
}

export function checkStressedInputs(value: unknown): Required<StressedFundInputs> {
  const inputs = parse(stressedInputsSchema, value, '');
  return { ...checkFundInputs(inputs), stress: checkStress(inputs.stress ?? {}, 'stress') };
}
