// Runs the traced copies of consecutive formulas, and gives the loops over paths that they come to.
import { bind, type Call } from './call.js';
import { Graph, type Node, type Place, type Value } from './graph.js';
import { isCondition } from './operations.js';
import { type Trace, tracedCopyOf, tracing } from './operators.js';

export interface TraceContext {
  /** The fields that may be anything but 0. */
  readonly varying: Set<number>;
  /** A row in which one loop can leave a value for the next. */
  spareRow(offset: number): Place;
}

class Tracer implements Trace {
  readonly loops: Graph[] = [];
  /** The fields that were taken to be 0. */
  readonly assumed = new Set<number>();
  readonly records = new WeakMap<object, object>();
  graph: Graph;
  private readonly passed = new Map<Node, Place>();

  constructor(private readonly context: TraceContext) {
    this.graph = this.nextLoop();
  }

  private nextLoop(): Graph {
    this.graph = new Graph((node) => this.pass(node));
    this.loops.push(this.graph);
    return this.graph;
  }

  /** A node of an earlier loop, in the present one. */
  private pass(node: Node): Value {
    const { graph } = this;
    const { operation, graph: origin } = node;
    if (operation === 'constant') return node.value;
    if (operation === 'load' && node.uniform) return graph.load(node.place as Place);
    if (operation !== 'load' && node.uniform) return graph.apply(operation, ...node.inputs);
    if (origin.guard) throw new TypeError('A value from a block under rarely() was used after that block');
    let place = this.passed.get(node);
    if (!place) {
      place = this.context.spareRow(this.passed.size);
      this.passed.set(node, place);
      origin.store(place, isCondition(operation) ? origin.apply('select', node, 1, 0) : node);
    }
    return isCondition(operation) ? graph.apply('less', 0, graph.load(place)) : graph.load(place);
  }

  apart(condition: Node, block: () => void): void {
    if (this.graph.guard) throw new TypeError('One block under rarely() cannot hold another');
    const loop = this.nextLoop();
    loop.guard = loop.nodeOf(condition);
    block();
    this.nextLoop();
  }

  read(place: Place): Value {
    const written = this.graph.written(place);
    if (written !== undefined) return written;
    if (this.context.varying.has(place.field)) return this.graph.load(place);
    this.assumed.add(place.field);
    return 0;
  }

  write(place: Place, value: Value): void {
    if (place.shared) throw new TypeError('A formula wrote to a shared table');
    if (value !== 0) this.context.varying.add(place.field);
    this.graph.store(place, value);
  }
}

export interface Traced {
  readonly loops: readonly Graph[];
  /** The trace holds only while all of these fields stay out of `varying`. */
  readonly assumed: ReadonlySet<number>;
}

/** Adds to `context.varying` the fields that the formulas may set to anything but 0. */
export function traceCalls(calls: readonly Call[], context: TraceContext): Traced {
  const tracer = new Tracer(context);
  tracing(tracer, () => {
    for (const call of calls) bind(call, tracer, tracedCopyOf(call.run)?.traced)();
  });
  return tracer;
}
