import type { ProjectionPlan } from './projection-plan.js';

/** For a call that moves the market in other ways than by the standard formula's shocks. */
export function givenLossWarnings({ funds }: ProjectionPlan): string[] {
  if (!funds.some(({ sections }) => sections.some(({ losses = {} }) => Object.keys(losses).length > 0))) return [];
  return [
    "Given liabilities have market losses for the standard formula's shocks alone, so this call's other market moves leave them out.",
  ];
}

export function movesMarket({ transition: { stress } }: ProjectionPlan): boolean {
  return Boolean(
    stress.curve ||
      stress.equity ||
      stress.property ||
      stress.spreads ||
      stress.currencies ||
      stress.bondLines ||
      stress.volatilityAdjustment,
  );
}

export function cutOffWarnings({ funds }: ProjectionPlan): string[] {
  return funds.flatMap(({ sections }) => sections.flatMap(({ cutOff }) => cutOff ?? []));
}
