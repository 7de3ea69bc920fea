import type { StressInput } from '../../core/stress.js';
import type { SectionPlan } from '../products/product.js';
import type { ProjectionPlan } from './projection-plan.js';

interface Sections {
  readonly funds: readonly {
    readonly sections: readonly SectionPlan[];
    readonly assets?: readonly { readonly warning?: string }[];
  }[];
}

/** For a call that moves the market in other ways than by the standard formula's shocks. */
export function givenLossWarnings({ funds }: Sections): string[] {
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

/** Flows that the horizon cuts off, and quotes far from the model's prices. */
export function inputWarnings({ funds }: Sections): string[] {
  return funds.flatMap(({ sections, assets = [] }) => [
    ...sections.flatMap(({ cutOff }) => cutOff ?? []),
    ...assets.flatMap(({ warning }) => warning ?? []),
  ]);
}

/** All that can be said of what the model leaves out. They cast no doubt on a figure's error. */
export function omissionWarnings(plan: Sections): string[] {
  return [...givenLossWarnings(plan), ...inputWarnings(plan)];
}

/** A switch keeps the total book value, so a gain on equity becomes one on bonds, which may never be shared. */
export function switchWarnings(stresses: readonly (StressInput | undefined)[]): string[] {
  const sells = stresses.some((stress) => Object.values(stress?.allocation ?? {}).some((share) => share < 0));
  return sells
    ? [
        'A stress of allocation moves the unrealised gains of what it sells to the bonds, which can hand them to the shareholders and overstate own funds. optimiseAllocation keeps them shared.',
      ]
    : [];
}
