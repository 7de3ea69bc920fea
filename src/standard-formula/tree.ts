// The tree that every result is, and the ways in which charges combine. Parts are cheap to build, because error
// propagation builds hundreds of trees for one total. Only `toTree` allocates the total and makes the public nodes.
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import type { CorrelationMatrix } from '../math/correlation.js';
import type { RuleSet } from './rules/rule-set.js';
import { type RulesRecord, rulesRecord } from './rules/rules.js';

/** A fall in own funds, as an amount. A plain number is both gross and net. */
export type Loss =
  | number
  | {
      /** With future discretionary benefits held fixed. */
      readonly gross: number;
      /** Once they have absorbed what they can. */
      readonly net: number;
    };

/** One step of a calculation. */
export interface CapitalNode {
  /** The risk or the step, such as `'market'` or `'equity'`. */
  readonly name: string;
  /** The article behind it, of Delegated Regulation (EU) 2015/35 unless it names the Directive, 2009/138/EC. */
  readonly article: string;
  /** How the charge follows: as given, by a formula of the inputs, or from the children. */
  readonly method: 'given' | 'formula' | 'sum' | 'correlated' | 'worstScenario';
  /** The figures and parameters that this step uses, besides its children. */
  readonly inputs: Readonly<Record<string, number | string>>;
  /** The correlations between the children, in their order. A correlated node without them has independent children. */
  readonly correlations?: CorrelationMatrix;
  /** Its amount, gross of the loss that future discretionary benefits absorb. */
  readonly charge: number;
  /** Its amount net of that loss. */
  readonly netCharge: number;
  /** What correlation saves here: the sum of the children's charges less this one. */
  readonly diversification: number;
  /** The Euler allocation of the root's charge to this node. Those of its children add up to it. */
  readonly contribution: number;
  /** The same for the net charges. */
  readonly netContribution: number;
  /** `contribution` over the root's charge, or 0 when that is 0. */
  readonly share: number;
  /** The steps that it is made of. Empty for a leaf. */
  readonly children: readonly CapitalNode[];
}

/** A capital figure, with every step that leads to it. */
export interface CapitalResult {
  /** The amount, which is the `charge` of the tree's root. */
  readonly total: number;
  /** The last step, whose children are those before it. */
  readonly tree: CapitalNode;
  /** The risks for which no input was given. They count as zero. */
  readonly notCovered: readonly string[];
  /** The rule set, and whether the figure is that of the law. */
  readonly rules: RulesRecord;
}

type Inputs = CapitalNode['inputs'];

/** A node before allocation. */
export interface Part {
  readonly name: string;
  readonly article: string;
  readonly method: CapitalNode['method'];
  readonly gross: number;
  readonly net: number;
  readonly inputs: Inputs | undefined;
  readonly children: readonly Part[] | undefined;
  readonly correlations: CorrelationMatrix | undefined;
  /** The child whose charge a worst scenario takes. */
  readonly chosen: Part | undefined;
}

type Basis = 'gross' | 'net';

function part(
  name: string,
  article: string,
  method: Part['method'],
  gross: number,
  net: number,
  { inputs, children, correlations, chosen }: Partial<Part>,
): Part {
  return { name, article, method, gross, net, inputs, children, correlations, chosen };
}

export function isLoss(value: unknown): value is Loss | undefined {
  return typeof value !== 'object' || (value !== null && 'gross' in value);
}

function grossOf(loss: Loss): number {
  return typeof loss === 'number' ? loss : loss.gross;
}

function netOf(loss: Loss): number {
  return typeof loss === 'number' ? loss : loss.net;
}

const ABSENT: Inputs = { status: 'not covered' };

/** A loss that the caller worked out. A gain counts as no loss, and a risk with no input is marked. */
export function given(name: string, article: string, loss: Loss | undefined): Part {
  if (loss === undefined) return part(name, article, 'given', 0, 0, { inputs: ABSENT });
  const [gross, net] = [grossOf(loss), netOf(loss)];
  return part(name, article, 'given', Math.max(gross, 0), Math.max(net, 0), { inputs: { gross, net } });
}

export function formula(name: string, article: string, charge: Loss, inputs: Inputs): Part {
  return part(name, article, 'formula', grossOf(charge) + 0, netOf(charge) + 0, { inputs });
}

/** An amount times a factor. */
export function factored(name: string, article: string, amount: number, factor: number): Part {
  return formula(name, article, amount * factor, { amount, factor });
}

export function sum(name: string, article: string, children: readonly Part[]): Part {
  let [gross, net] = [0, 0];
  for (const child of children) {
    gross += child.gross;
    net += child.net;
  }
  return part(name, article, 'sum', gross, net, { children });
}

/** Row i of the matrix times the charges. */
function weighted(children: readonly Part[], matrix: CorrelationMatrix | undefined, i: number, basis: Basis): number {
  const gross = basis === 'gross';
  if (!matrix) return gross ? children[i].gross : children[i].net;
  const row = matrix[i];
  let total = 0;
  for (let j = 0; j < children.length; j++) total += row[j] * (gross ? children[j].gross : children[j].net);
  return total;
}

/** The square root of `x' C x`. With no matrix the children are independent. */
export function correlated(name: string, article: string, children: readonly Part[], matrix?: CorrelationMatrix): Part {
  let [gross, net] = [0, 0];
  for (let i = 0; i < children.length; i++) {
    gross += children[i].gross * weighted(children, matrix, i, 'gross');
    net += children[i].net * weighted(children, matrix, i, 'net');
  }
  // The matrix was checked, so only rounding can take a sum below zero.
  [gross, net] = [Math.sqrt(Math.max(gross, 0)), Math.sqrt(Math.max(net, 0))];
  return part(name, article, 'correlated', gross, net, { children, correlations: matrix });
}

export function correlatedPair(name: string, article: string, pair: readonly Part[], correlation: number): Part {
  return correlated(name, article, pair, [
    [1, correlation],
    [correlation, 1],
  ]);
}

/** The larger net charge, even where another's gross charge is larger. Ties go to the larger gross, then the last. */
export function worstOf<T extends Pick<Part, Basis>>(parts: readonly T[]): T {
  return parts.reduce((worst, next) =>
    next.net > worst.net || (next.net === worst.net && next.gross >= worst.gross) ? next : worst,
  );
}

export function worstScenario(
  name: string,
  article: string,
  children: readonly Part[],
  chosen = worstOf(children),
): Part {
  const inputs = { scenario: chosen.name };
  return part(name, article, 'worstScenario', chosen.gross, chosen.net, { inputs, children, chosen });
}

/** The derivative of a part's charge by that of its child i. */
function sensitivity(parent: Part, children: readonly Part[], i: number, basis: Basis): number {
  if (parent.method === 'worstScenario') return children[i] === parent.chosen ? 1 : 0;
  if (parent.method === 'sum') return 1;
  return parent[basis] > 0 ? weighted(children, parent.correlations, i, basis) / parent[basis] : 0;
}

/** The public tree, with the root's charge allocated to every node. */
export function toTree(root: Part): CapitalNode {
  const allocate = (node: Part, grossWeight: number, netWeight: number): CapitalNode => {
    const { name, article, method, gross, net, children = [], correlations } = node;
    if (!Number.isFinite(gross + net)) throw new InputError('range', 'input', `is too large: ${name} overflows`);
    const contribution = grossWeight * gross + 0;
    return {
      name,
      article,
      method,
      inputs: { ...node.inputs },
      ...(correlations && { correlations }),
      charge: gross,
      netCharge: net,
      diversification: method === 'correlated' ? sum(name, article, children).gross - gross : 0,
      contribution,
      netContribution: netWeight * net + 0,
      share: root.gross === 0 ? 0 : contribution / root.gross + 0,
      children: children.map((child, i) =>
        allocate(
          child,
          grossWeight * sensitivity(node, children, i, 'gross'),
          netWeight * sensitivity(node, children, i, 'net'),
        ),
      ),
    };
  };
  return allocate(root, 1, 1);
}

/** The risks that had no input, as paths from their module such as `market.spread`. */
export function uncoveredRisks({ children = [] }: Part): string[] {
  return children.flatMap((child) => {
    if (child.inputs === ABSENT) return [child.name];
    const prefix = child.name === 'basicScr' || child.name === 'modules' ? '' : `${child.name}.`;
    return uncoveredRisks(child).map((path) => prefix + path);
  });
}

export function toResult<Figures extends object>(
  root: Part,
  rules: RuleSet,
  figures: Figures,
): CapitalResult & Figures {
  const [tree, notCovered] = [toTree(root), uncoveredRisks(root)];
  return deepFreeze({ total: root.gross, ...figures, tree, notCovered, rules: rulesRecord(rules) });
}

/** The path of a field inside another, which is empty for a call's own inputs. */
export function inside(field: string, key: string): string {
  return field ? `${field}.${key}` : key;
}
