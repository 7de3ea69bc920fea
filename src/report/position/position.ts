// One view of the three results that end in a solvency ratio, whichever release saved them.
import type { StandardFormulaScr } from '../../capital/standard/standard-formula-scr.js';
import type { EligibleOwnFunds } from '../../standard-formula/own-funds.js';
import type { CapitalNode } from '../../standard-formula/tree.js';
import type { Figure } from '../data.js';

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

export function childOf(node: CapitalNode | undefined, ...path: string[]): CapitalNode | undefined {
  return path.reduce((parent, name) => parent?.children.find((child) => child.name === name), node);
}

export const isModelled = (scr: CapitalNode): boolean =>
  childOf(scr, 'basicScr', 'modules', 'internalModel') !== undefined;
