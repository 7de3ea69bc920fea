// A loop's reverse-mode derivative. Going forward, the loop leaves on a tape the values that it overwrites. Going
// back, it restores them, works its nodes out again, and turns the slopes in what it stored into slopes in what it loaded.
import { activeNodes } from './analysis.js';
import { Graph, keyOf, type Node, type Place, replay, type Value } from './graph.js';
import { isCondition } from './operations.js';

/** Row `offset` of the loop's own part of the tape. */
export type TapeRow = (offset: number) => Place;

/**
 * A derivative along a path cannot see a jump, so it is taken of a run in which each jump is a smooth rise. Adding only
 * the rise's slope to the true run would not do: it would miss how later years respond to the values in between.
 */
export function smoothed(loop: Graph): Graph {
  const graph = new Graph();
  const apply = graph.apply.bind(graph);
  const values = replay(loop, graph, ({ operation }, [x, width]) => {
    if (operation !== 'jump') return undefined;
    // The integral of a triangle of area 1.
    const share = apply('divide', x, width);
    const rise = apply(
      'add',
      0.5,
      apply('multiply', share, apply('subtract', 1, apply('multiply', 0.5, apply('abs', share)))),
    );
    return apply('select', apply('less', apply('abs', x), width), rise, apply('select', apply('less', 0, x), 1, 0));
  });
  for (const { place, value } of loop.stores.values()) graph.store(place, values[value.id]);
  return graph;
}

export function recordingLoop(loop: Graph, tapeRow: TapeRow): Graph {
  const graph = new Graph();
  const values = replay(loop, graph, () => undefined);
  for (const [row, { place, value }] of [...loop.stores.values()].entries()) {
    graph.store(tapeRow(row), graph.load(place));
    graph.store(place, values[value.id]);
  }
  return graph;
}

/** For each node, by id, whether it could be infinite or NaN on a path that then takes another branch. */
function riskyNodes(nodes: readonly Node[]): boolean[] {
  const risky: boolean[] = [];
  for (const { id, operation, inputs, place } of nodes) {
    const isSource = operation === 'divide' || operation === 'sqrt' || operation === 'log' || operation === 'exp';
    // A spare row, whose field is negative, brings whatever an earlier loop worked out.
    const isPassed = place !== undefined && place.field < 0;
    risky[id] = !isCondition(operation) && (isSource || isPassed || inputs.some((input) => risky[input.id]));
  }
  return risky;
}

/** The slopes in a node's inputs, from the slope in the node itself. */
function slopesOf(
  graph: Graph,
  node: Node,
  values: readonly Value[],
  risky: readonly boolean[],
  slope: Value,
): Value[] {
  const apply = graph.apply.bind(graph);
  const [a, b] = node.inputs.map(({ id }) => values[id]);
  const result = values[node.id];
  // A branch that was not taken has a slope of 0, which must not meet that branch's infinity or NaN.
  const masked = (product: Value): Value => apply('select', apply('equal', slope, 0), 0, product);
  const times = ({ id }: Node): Value =>
    (risky[id] ? masked : (same: Value) => same)(apply('multiply', slope, values[id]));
  // At a tie each side gets half.
  const whereLess = (low: Value, high: Value): Value => {
    const tied = apply('select', apply('equal', low, high), apply('multiply', slope, 0.5), 0);
    return apply('select', apply('less', low, high), slope, tied);
  };
  switch (node.operation) {
    case 'add':
      return [slope, slope];
    case 'subtract':
      return [slope, apply('negate', slope)];
    case 'negate':
      return [apply('negate', slope)];
    case 'multiply':
      return [times(node.inputs[1]), times(node.inputs[0])];
    case 'divide': {
      const quotient = apply('divide', slope, b);
      return [masked(quotient), masked(apply('negate', apply('multiply', quotient, result)))];
    }
    case 'abs':
      return [apply('subtract', whereLess(0, a), whereLess(a, 0))];
    case 'sqrt':
      return [apply('select', apply('less', 0, a), apply('divide', apply('multiply', slope, 0.5), result), 0)];
    case 'min':
    case 'max': {
      const first = node.operation === 'min' ? whereLess(a, b) : whereLess(b, a);
      return [first, apply('subtract', slope, first)];
    }
    case 'exp':
      return [times(node)];
    case 'log':
      return [masked(apply('divide', slope, a))];
    case 'select':
      return [0, apply('select', a, slope, 0), apply('select', a, 0, slope)];
    default:
      throw new TypeError(`${node.operation} has no derivative`);
  }
}

export function backwardLoop(loop: Graph, tapeRow: TapeRow, active: ReadonlySet<number>, directions: number): Graph {
  const graph = new Graph();
  const rows = new Map([...loop.stores.keys()].map((key, row) => [key, graph.load(tapeRow(row))]));
  const values = replay(loop, graph, ({ place }) => place && rows.get(keyOf(place)));
  const nodes = loop.needed();
  const [moves, risky] = [activeNodes(loop, active), riskyNodes(nodes)];
  for (const [key, { place }] of loop.stores) graph.store(place, rows.get(key) as Node);

  for (let layer = 1; layer <= directions; layer++) {
    const slopeAt = (place: Place): Place => ({ ...place, layer, shared: false });
    const slopes: Value[] = [];
    const addTo = ({ id }: Node, slope: Value): void => {
      if (moves[id]) slopes[id] = graph.apply('add', slopes[id] ?? 0, slope);
    };
    for (const { place, value } of loop.stores.values()) {
      if (!active.has(place.field)) continue;
      addTo(value, graph.load(slopeAt(place)));
      graph.store(slopeAt(place), 0);
    }
    for (const node of nodes.toReversed()) {
      const slope = slopes[node.id] ?? 0;
      if (slope === 0 || isCondition(node.operation)) continue;
      if (node.place) {
        const at = slopeAt(node.place);
        graph.store(at, graph.apply('add', graph.written(at) ?? graph.load(at), slope));
      } else {
        for (const [index, part] of slopesOf(graph, node, values, risky, slope).entries())
          addTo(node.inputs[index], part);
      }
    }
  }
  return graph;
}
