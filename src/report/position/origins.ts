// The aggregation takes every loss as given, since it cannot know where one came from. The whole result does know.
import type { InternalModelScr } from '../../capital/internal/internal-model-scr.js';
import type { SolvencyFigures } from '../../capital/standard/solvency-figures.js';
import type { StandardFormulaScr } from '../../capital/standard/standard-formula-scr.js';
import { EQUITY_SHOCKS, LIFE_SHOCKS } from '../../standard-formula/named-losses.js';
import type { CapitalNode } from '../../standard-formula/tree.js';

/** The shock behind a step, by its parent's name and its own. */
const SHOCKS = new Map<string, string>([
  ...LIFE_SHOCKS.map((shock) => [`life.${shock}`, shock] as const),
  ...Object.entries(EQUITY_SHOCKS).map(
    ([shock, name]) => [`${name === 'type1' ? 'equity' : 'other'}.${name}`, shock] as const,
  ),
  ['interest.up', 'interestUp'],
  ['interest.down', 'interestDown'],
  ['market.property', 'property'],
  ['market.spread', 'spread'],
  ['lapse.up', 'lapseUp'],
  ['lapse.down', 'lapseDown'],
  ['lapse.mass', 'massLapse'],
]);

function shockOf(name: string, parent: string): string | undefined {
  return /^[A-Z]{3}$/.test(parent) ? `currency${parent}${name === 'up' ? 'Up' : ''}` : SHOCKS.get(`${parent}.${name}`);
}

interface Known extends Pick<StandardFormulaScr, 'losses' | 'assumptions'> {
  readonly modelled?: readonly string[];
}

function methodOf({ name, method, inputs }: CapitalNode, parent: string, known: Known): string {
  if (method !== 'given' || inputs.status === 'not covered') return method;
  if (name === 'internalModel') return 'simulated';
  // Only this assumption tells a charge from the asset lines from one that the undertaking gave.
  if (name === 'concentration' && known.assumptions.some((line) => /concentration base/i.test(line))) return 'formula';
  const shock = shockOf(name, parent);
  if (!shock) return method;
  if (known.modelled?.includes(shock)) return 'internalModel';
  return shock in known.losses ? 'simulated' : 'noExposure';
}

function traced<Figures extends Pick<SolvencyFigures, 'trees'>>(figures: Figures, known: Known): Figures {
  const visit = (node: CapitalNode, parent: string): CapitalNode => ({
    ...node,
    method: methodOf(node, parent, known) as CapitalNode['method'],
    children: node.children.map((child) => visit(child, node.name)),
  });
  const { trees } = figures;
  return { ...figures, trees: { ...trees, scr: { ...trees.scr, tree: visit(trees.scr.tree, '') } } };
}

/** The result, with the `method` of each of its SCR's steps saying how the charge was obtained. */
export function withOrigins(result: StandardFormulaScr): StandardFormulaScr {
  const { withoutVolatilityAdjustment: bare } = result;
  return { ...traced(result, result), ...(bare?.trees && { withoutVolatilityAdjustment: traced(bare, result) }) };
}

export function withModelOrigins(result: InternalModelScr): InternalModelScr {
  const modelled = result.modelledShocks.map(({ shock }) => shock);
  const { standardFormula } = result;
  return { ...traced(result, { ...standardFormula, modelled }), standardFormula: withOrigins(standardFormula) };
}
