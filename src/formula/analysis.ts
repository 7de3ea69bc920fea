// What can be known of a whole program: which fields stay 0, which are never read, and which depend on the inputs.
import type { Steps } from '../core/turns.js';
import { type Call, slotsOf } from './call.js';
import type { Graph, Node } from './graph.js';
import { type TraceContext, type Traced, traceCalls } from './tracer.js';

/**
 * Traces each group of formulas, taking every field outside `context.varying` to be 0. Whatever a formula then writes
 * to joins that set, and the groups that assumed otherwise are traced again.
 */
export function* traceAll(groups: readonly (readonly Call[])[], context: TraceContext): Steps<Graph[][]> {
  const traces: Traced[] = [];
  const isStale = (trace?: Traced): boolean => !trace || [...trace.assumed].some((field) => context.varying.has(field));
  for (let changed = true; changed; ) {
    changed = false;
    for (const [index, calls] of groups.entries()) {
      if (!isStale(traces[index])) continue;
      traces[index] = traceCalls(calls, context);
      changed = true;
      yield;
    }
  }
  return traces.map(({ loops }) => [...loops]);
}

/** Drops the stores that only write 0 over 0, and those that nothing reads on the way to a field in `live`. */
export function dropUnused(loops: readonly Graph[], varying: ReadonlySet<number>, live: Set<number>): void {
  const seen = new Set<Node>();
  const visit = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    if (node.place) live.add(node.place.field);
    for (const input of node.inputs) visit(input);
  };
  for (let size = -1; size < live.size; ) {
    size = live.size;
    for (const { stores, guard } of loops) {
      for (const { place, value } of stores.values()) {
        if (!live.has(place.field)) continue;
        visit(value);
        if (guard) visit(guard);
      }
    }
  }
  for (const { stores } of loops) {
    for (const [key, { place }] of stores) if (!(live.has(place.field) && varying.has(place.field))) stores.delete(key);
  }
}

/** For each node, by id, whether it moves with the fields in `active`. */
export function activeNodes(graph: Graph, active: ReadonlySet<number>): Uint8Array {
  const marks = new Uint8Array(graph.nodes.length);
  for (const { id, operation, inputs, place } of graph.nodes) {
    const sources = operation === 'select' ? inputs.slice(1) : inputs;
    marks[id] = Number(place ? active.has(place.field) : sources.some((input) => marks[input.id]));
  }
  return marks;
}

/** Adds to `active` every field that depends on one in it. Of a plain function, only the arguments are known. */
export function spreadActivity(loops: readonly Graph[], plainCalls: readonly Call[], active: Set<number>): void {
  for (let size = -1; size < active.size; ) {
    size = active.size;
    for (const graph of loops) {
      const marks = activeNodes(graph, active);
      for (const { place, value } of graph.stores.values()) if (marks[value.id]) active.add(place.field);
    }
    for (const slots of plainCalls.map(slotsOf)) {
      if (!slots.some(({ field }) => active.has(field))) continue;
      for (const { field, shared } of slots) if (!shared) active.add(field);
    }
  }
}
