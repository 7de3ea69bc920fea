// What the templates are filled from, and the ways to read its trees.
import { show } from '../../../core/checks.js';
import { InputError } from '../../../core/errors.js';
import { isRecord } from '../../../core/guards.js';
import type { SolvencyPosition } from '../../../standard-formula/solvency-position.js';
import type { CapitalNode } from '../../../standard-formula/tree.js';
import type { SolvencyFigures } from '../../standard/solvency-figures.js';
import type { StandardFormulaScr } from '../../standard/standard-formula-scr.js';
import { type Cell, type Gap, leftOut, unknown } from './cells.js';

export type Valuation = StandardFormulaScr & Required<Pick<SolvencyFigures, 'funds' | 'assetsByClass' | 'shocks'>>;

export interface Source extends Pick<SolvencyPosition, 'scr' | 'mcr' | 'ownFunds'> {
  /** Absent for a position that was worked out from charges. */
  readonly valuation?: Valuation;
}

export const NO_VALUATION: Gap = { reason: 'Needs a result of standardFormulaScr', isUnknown: true };

function holds(value: unknown, ...paths: string[]): boolean {
  const at = (path: string) => path.split('.').reduce((part, key) => (isRecord(part) ? part[key] : undefined), value);
  return paths.every((path) => typeof at(path) === 'object' && at(path) !== null);
}

export function sourceOf(result: unknown): Source {
  const isValued = holds(result, 'trees', 'balanceSheet');
  const trees = isValued ? (result as Valuation).trees : result;
  if (!holds(trees, 'scr.tree', 'mcr.tree', 'ownFunds.forScr.tree', 'ownFunds.forMcr.tree')) {
    const problem = `is ${show(result)}, expected a result of standardFormulaScr or solvencyPosition`;
    throw new InputError(result === undefined ? 'missing' : 'type', 'result', problem);
  }
  const { scr, mcr, ownFunds } = trees as Source;
  if (!isValued) return { scr, mcr, ownFunds };
  const lacking = ['funds', 'assetsByClass', 'shocks'].find((key) => !holds(result, key));
  if (lacking)
    throw new InputError('missing', `result.${lacking}`, 'is missing. Run standardFormulaScr again with this release');
  return { scr, mcr, ownFunds, valuation: result as Valuation };
}

/** The node at a path of names below another, such as `basicScr.modules.market`. */
export function below(node: CapitalNode | undefined, path: string): CapitalNode | undefined {
  return path.split('.').reduce((parent, name) => parent?.children.find((child) => child.name === name), node);
}

export function isCovered(node: CapitalNode | undefined): node is CapitalNode {
  return node !== undefined && node.inputs.status !== 'not covered';
}

export function noNode(node: CapitalNode | undefined): Gap {
  return node ? leftOut('The calculation had no input for it') : unknown('Only a total was given');
}

export function chargeOf(node: CapitalNode | undefined, basis: 'charge' | 'netCharge' = 'charge'): Cell {
  return isCovered(node) ? node[basis] : noNode(node);
}

export function inputOf(node: CapitalNode | undefined, name: string): Cell {
  const input = node?.inputs[name];
  return typeof input === 'number' ? input : noNode(isCovered(node) ? undefined : node);
}

/** As the templates show it: negative. */
export function diversificationOf(node: CapitalNode | undefined, basis: 'charge' | 'netCharge'): Cell {
  if (!node?.children.length) return noNode(undefined);
  return node.children.reduce((rest, child) => rest - child[basis], node[basis]);
}

/** The net deferred tax asset and liability. One of them is 0. */
export function deferredTaxes({ scr, valuation }: Source): { asset: Cell; liability: Cell } {
  if (!valuation) return { asset: NO_VALUATION, liability: NO_VALUATION };
  if (below(scr.tree, 'deferredTaxAdjustment')?.inputs.rate === undefined) {
    const none = leftOut('The undertaking has no deferredTax');
    return { asset: none, liability: none };
  }
  const owed = valuation.balanceSheet.deferredTax.value;
  return { asset: Math.max(0, -owed), liability: Math.max(0, owed) };
}
