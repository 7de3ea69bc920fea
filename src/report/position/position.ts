// One view of the three results that end in a solvency ratio, whichever release saved them.
import type { InternalModelScr } from '../../capital/internal/internal-model-scr.js';
import type { StandardFormulaScr } from '../../capital/standard/standard-formula-scr.js';
import type { EligibleOwnFunds } from '../../standard-formula/own-funds.js';
import type { SolvencyPosition } from '../../standard-formula/solvency-position.js';
import type { CapitalNode } from '../../standard-formula/tree.js';
import type { Figure } from '../brief.js';
import { has, holding } from '../kinds/shapes.js';
import { isTree } from '../tabulate.js';

export interface Position {
  readonly scrRatio: Figure;
  readonly mcrRatio: Figure;
  readonly scr: CapitalNode;
  readonly mcr: CapitalNode;
  readonly ownFunds: EligibleOwnFunds;
  /** Absent where the charges and the tiers were given, and nothing was valued. */
  readonly valued?: Valued;
}

export type Valued = Pick<
  StandardFormulaScr,
  | 'balanceSheet'
  | 'scr'
  | 'mcr'
  | 'assetsByClass'
  | 'funds'
  | 'ringFencing'
  | 'foreseeableDividends'
  | 'losses'
  | 'leakage'
  | 'symmetricAdjustment'
>;

const withTree = (value: unknown): boolean => has(value, { tree: isTree });
export const REQUIREMENTS = {
  scr: withTree,
  mcr: withTree,
  ownFunds: (value: unknown) => has(value, { forScr: withTree, forMcr: withTree }),
};

export function positionOf(result: unknown): Position | undefined {
  const ratios = { scrRatio: true, mcrRatio: true } as const;
  const viewOf = (
    { scrRatio, mcrRatio }: Pick<Position, 'scrRatio' | 'mcrRatio'>,
    trees: StandardFormulaScr['trees'],
  ) => ({
    ...{ scrRatio, mcrRatio },
    ...{ scr: trees.scr.tree, mcr: trees.mcr.tree, ownFunds: trees.ownFunds },
  });
  if (has<SolvencyPosition>(result, { ...ratios, ...REQUIREMENTS })) return viewOf(result, result as never);
  const shape = { ...ratios, balanceSheet: holding('ownFunds'), trees: (trees: unknown) => has(trees, REQUIREMENTS) };
  if (!has<StandardFormulaScr | InternalModelScr>(result, shape)) return undefined;
  // An internal model stands on the standard formula's balance sheet.
  const valued = 'standardFormula' in result ? { ...result.standardFormula, ...result } : result;
  return { ...viewOf(result, result.trees), valued };
}

export function childOf(node: CapitalNode | undefined, ...path: string[]): CapitalNode | undefined {
  return path.reduce((parent, name) => parent?.children.find((child) => child.name === name), node);
}

export const isModelled = (scr: CapitalNode): boolean =>
  childOf(scr, 'basicScr', 'modules', 'internalModel') !== undefined;
