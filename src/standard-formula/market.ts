import type { InterestDirection, RuleSet } from './rule-set.js';

/**
 * `'standard'` takes the correlation of the larger interest charge, so the SCR jumps where the two cross.
 * `'continuous'` aggregates each direction with its own correlation and takes the larger, which does not.
 */
export type MarketAggregation = 'standard' | 'continuous';

export interface MarketCharges {
  readonly equity: number;
  readonly interestUp: number;
  readonly interestDown: number;
}

/** A tie goes to the downward shock, whose correlations are the more prudent. */
export function interestDirection({ interestUp, interestDown }: MarketCharges): InterestDirection {
  return interestUp > interestDown ? 'up' : 'down';
}

export function aggregateMarket(charges: MarketCharges, rules: RuleSet, aggregation: MarketAggregation): number {
  const total = (direction: InterestDirection): number => {
    const interest = direction === 'up' ? charges.interestUp : charges.interestDown;
    const cross = 2 * rules.interestEquityCorrelation[direction] * interest * charges.equity;
    return Math.sqrt(interest ** 2 + charges.equity ** 2 + cross);
  };
  return aggregation === 'standard' ? total(interestDirection(charges)) : Math.max(total('up'), total('down'));
}
