// A calculation's tree, with a row for each step.
import type { CapitalNode } from '../standard-formula/tree.js';
import { type DisplayTable, type RowStyle, writtenTable } from './display-table.js';
import type { Money } from './money.js';
import { hasNamedChildren } from './terms.js';
import { formatNumber, stepLabel } from './wording.js';

const METHODS: Readonly<Record<string, string>> = {
  given: 'Given',
  formula: 'Formula',
  sum: 'Sum',
  correlated: 'Correlated',
  worstScenario: 'Worst net scenario',
  simulated: 'Simulated',
  internalModel: 'In the internal model',
};
/** Of counterparties, issuers or bonds. */
const MOST_NAMES = 12;

const nodesOf = (node: CapitalNode): CapitalNode[] => [node, ...node.children.flatMap(nodesOf)];

/** With no `money`, amounts keep six digits. */
export function treeTable(title: string, root: CapitalNode, money?: Money): DisplayTable {
  const nodes = nodesOf(root);
  const hasNet = nodes.some(({ charge, netCharge }) => charge !== netCharge);
  const isAllocated = nodes.some(({ method }) => method === 'correlated');
  const figure = (amount?: number): string =>
    amount === undefined ? '' : (money?.figure(amount) ?? formatNumber(amount));
  const rows: string[][] = [];
  const styles: (RowStyle | undefined)[] = [];
  const add = (depth: number, label: string, [gross, net, share]: number[], method = '', article = ''): void => {
    const amounts = [gross, ...(hasNet ? [net] : []), ...(isAllocated ? [share] : [])];
    rows.push([
      '  '.repeat(depth) + label,
      ...amounts.map(figure),
      method,
      article.replace(' of the Directive', ', Directive'),
    ]);
    styles.push(depth === 0 ? 'total' : undefined);
  };
  const sumsOf = (own: readonly CapitalNode[]): number[] =>
    (['charge', 'netCharge', 'contribution'] as const).map((key) => own.reduce((sum, node) => sum + node[key], 0));
  const visit = (node: CapitalNode, depth: number, parent?: string): void => {
    const { name, method, inputs, children } = node;
    if (method === ('noExposure' as string)) return;
    const how = inputs.status === 'not covered' ? 'Not covered' : (METHODS[method] ?? String(method));
    add(depth, stepLabel(String(name), parent), sumsOf([node]), how, String(node.article));
    const isLong = hasNamedChildren(name) && children.length > MOST_NAMES + 1;
    const listed = isLong ? children.toSorted((a, b) => b.charge - a.charge) : [...children];
    const others = isLong ? listed.splice(MOST_NAMES) : [];
    for (const child of listed) visit(child, depth + 1, name);
    if (isLong) add(depth + 1, `${formatNumber(others.length)} others`, sumsOf(others));
    const [gross, net] = sumsOf(children);
    if (method === 'correlated' && node.diversification > 1e-9 * gross)
      add(depth + 1, 'Diversification', [node.charge - gross, node.netCharge - net]);
  };
  visit(root, 0);
  const header = [...(hasNet ? ['Gross', 'Net'] : ['Amount']), ...(isAllocated ? ['Contribution'] : [])];
  const note = [
    'Articles are of Delegated Regulation (EU) 2015/35, or of Directive 2009/138/EC where marked. Each amount is rounded by itself.',
    isAllocated && `A contribution is the step's part of the ${hasNet ? 'gross ' : ''}total, after diversification.`,
    nodes.some(({ method }) => method === ('noExposure' as string)) && 'Shocks that touch nothing are left out.',
  ];
  return writtenTable(title, [money?.unit || 'Step', ...header, 'How obtained', 'Article'], rows, {
    styles,
    note: note.filter(Boolean).join(' '),
  });
}
