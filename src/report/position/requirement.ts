// From the risks to the SCR and the MCR.
import type { CapitalNode } from '../../standard-formula/tree.js';
import { type DisplayTable, writtenTable } from '../display-table.js';
import type { Money } from '../money.js';
import { item, type Line, total } from '../statement.js';
import { stepsOf } from '../terms.js';
import { stepLabel } from '../wording.js';
import { childOf, isModelled } from './position.js';

export type Charge = 'charge' | 'netCharge';

const LARGEST = 6;

/** A node's children and their diversification. Modules stand in the place of the node that joins them. */
function partsOf(node: CapitalNode, basis: Charge, levels: number): Line[] {
  const lines = node.children.flatMap((child) => {
    if (child.name === 'modules') return partsOf(child, basis, levels);
    const isOpened = levels > 1 && /^(market|life|otherRisks)$/.test(child.name);
    return item(
      stepLabel(child.name, node.name),
      child[basis],
      isOpened ? partsOf(child, basis, levels - 1) : undefined,
    );
  });
  if (node.method !== 'correlated') return lines;
  const saved = node[basis] - node.children.reduce((sum, child) => sum + child[basis], 0);
  return [...lines, item(childOf(node, 'market') ? 'Diversification between modules' : 'Diversification', saved)];
}

/** Whether a scenario that does not count has a larger gross charge than the one that does. */
export const hasWorseGrossScenario = ({ method, charge, children }: CapitalNode): boolean =>
  children.some((child) => (method === 'worstScenario' && child.charge > charge) || hasWorseGrossScenario(child));

export function scrLines(root: CapitalNode, basis: Charge): Line[] {
  const lines = stepsOf(root).flatMap((child): Line[] => {
    const label = stepLabel(child.name, root.name);
    if (child.name === 'basicScr') return [...partsOf(child, basis, 2), total(label, child[basis])];
    return [
      { ...item(label, child[basis]), isKept: !isModelled(root) || child.name !== 'technicalProvisionsAdjustment' },
    ];
  });
  return [...lines, total(stepLabel('scr'), root[basis])];
}

export function mcrLines(root: CapitalNode): Line[] {
  const bounds: Record<string, string> = {
    floor: 'Raised to the floor, a share of the SCR',
    cap: 'Lowered to the cap, a share of the SCR',
    absoluteFloor: 'Raised to the absolute floor',
  };
  const [linear, limits] = root.children;
  return [
    { ...item(stepLabel('linear'), linear.charge), isKept: true },
    item(bounds[limits.inputs.binding] ?? stepLabel('limits', 'mcr'), limits.charge),
    total(stepLabel('mcr'), root.charge),
  ];
}

/** Each sub-module of market and life risk, and every other module whole, by its net charge. */
export function largestRisksTable(root: CapitalNode, money: Money): DisplayTable {
  const modules = childOf(root, 'basicScr', 'modules')?.children ?? [];
  const risks = [
    ...modules.flatMap((own) => (/^(market|life)$/.test(own.name) && own.children.length > 0 ? own.children : own)),
    ...[childOf(root, 'basicScr', 'intangibles'), childOf(root, 'operational')].filter((own) => own !== undefined),
  ];
  const largest = risks
    .filter(({ charge, netCharge }) => charge > 0 || netCharge > 0)
    .sort((a, b) => b.netCharge - a.netCharge)
    .slice(0, LARGEST);
  const rows = largest.map(({ name, method, inputs, charge, netCharge }) => [
    method === 'worstScenario' && inputs.scenario ? stepLabel(String(inputs.scenario), name) : stepLabel(name),
    money.figure(charge),
    money.figure(netCharge),
  ]);
  const note =
    "Each risk by itself, before diversification and tax. Net lets policyholders' profit sharing move with the shock, and gross does not, so either can be the larger.";
  return writtenTable('Largest risks', [money.unit, 'Gross', 'Net'], rows, { note });
}
