// The arithmetic of one loop over paths, with no control flow: numbers are loaded, combined, and stored.
import { OPERATIONS, type Operation } from './operations.js';

/** A number in memory, relative to wherever a cursor stands when the loop runs. */
export interface Place {
  readonly cursor: number;
  /** 0 for the value, and from 1 for its slope in each direction. */
  readonly layer: number;
  readonly offset: number;
  /** The same for this field in every record of its table. */
  readonly field: number;
  /** One number for all paths, rather than a row. */
  readonly shared: boolean;
}

export function keyOf({ cursor, layer, offset }: Place): string {
  return `${cursor}:${layer}:${offset}`;
}

export class Node {
  /** The same on every path, so it is worked out once before the loop. */
  readonly uniform: boolean;

  constructor(
    readonly graph: Graph,
    readonly id: number,
    readonly operation: Operation | 'constant' | 'load',
    readonly inputs: readonly Node[],
    readonly value = 0,
    readonly place?: Place,
  ) {
    this.uniform = place ? place.shared : inputs.every((input) => input.uniform);
  }

  valueOf(): never {
    throw new TypeError('A number that differs between paths was used where the formula needs a known one');
  }
}

/** What a traced formula computes with: something already known, or a node. */
export type Value = number | boolean | Node;

export interface Store {
  readonly place: Place;
  readonly value: Node;
}

/** Identities that spare a node. A known zero times anything is zero, so that what a fund lacks costs nothing. */
function simplified(operation: Operation, a: Value, b: Value, c: Value): Value | undefined {
  switch (operation) {
    case 'add':
      return a === 0 ? b : b === 0 ? a : undefined;
    case 'subtract':
      return b === 0 ? a : undefined;
    case 'multiply':
      return a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : undefined;
    case 'divide':
      return a === 0 ? 0 : b === 1 ? a : undefined;
    case 'and':
      return a === false || b === false ? false : a === true ? b : b === true ? a : undefined;
    case 'or':
      return a === true || b === true ? true : a === false ? b : b === false ? a : undefined;
    case 'select':
      return a === true || b === c ? b : a === false ? c : undefined;
    default:
      return undefined;
  }
}

export class Graph {
  /** Every node comes after its inputs. */
  readonly nodes: Node[] = [];
  /** The last value written to each place, in the order of those writes. */
  readonly stores = new Map<string, Store>();
  /** Where this is false the stores change nothing, so the loop may skip those paths. */
  guard?: Node;
  private readonly known = new Map<string, Node>();

  /** `adopt` brings in a node of an earlier graph. */
  constructor(private readonly adopt?: (node: Node) => Value) {}

  private intern(key: string, operation: Node['operation'], inputs: Node[], value?: number, place?: Place): Node {
    let node = this.known.get(key);
    if (!node) {
      node = new Node(this, this.nodes.length, operation, inputs, value, place);
      this.nodes.push(node);
      this.known.set(key, node);
    }
    return node;
  }

  nodeOf(value: Value): Node {
    if (value instanceof Node) return value.graph === this || !this.adopt ? value : this.nodeOf(this.adopt(value));
    if (typeof value !== 'number') throw new TypeError(`A formula met ${String(value)} where it needs a number`);
    return this.intern(`=${value}`, 'constant', [], value);
  }

  apply(operation: Operation, ...values: Value[]): Value {
    if (values.every((value) => typeof value === 'number' || typeof value === 'boolean')) {
      return (OPERATIONS[operation] as (...known: unknown[]) => Value)(...values);
    }
    const simple = simplified(operation, values[0], values[1], values[2]);
    if (simple !== undefined) return simple;
    const inputs = values.map((value) => this.nodeOf(value));
    if ((operation === 'add' || operation === 'multiply') && inputs[0].id > inputs[1].id) inputs.reverse();
    return this.intern(`${operation} ${inputs[0].id} ${inputs[1]?.id} ${inputs[2]?.id}`, operation, inputs);
  }

  /** What the place held before this loop. */
  load(place: Place): Node {
    return this.intern(keyOf(place), 'load', [], 0, place);
  }

  /** What it holds now, if this loop has written it. */
  written(place: Place): Value | undefined {
    const node = this.stores.get(keyOf(place))?.value;
    return node?.operation === 'constant' ? node.value : node;
  }

  store(place: Place, value: Value): void {
    const [key, node] = [keyOf(place), this.nodeOf(value)];
    this.stores.delete(key);
    if (node !== this.known.get(key)) this.stores.set(key, { place, value: node });
  }

  /** The nodes that the stores and the guard depend on, in order. */
  needed(): Node[] {
    const marks = new Uint8Array(this.nodes.length);
    for (const { value } of this.stores.values()) marks[value.id] = 1;
    if (this.guard) marks[this.guard.id] = 1;
    for (let id = marks.length - 1; id >= 0; id--) {
      if (marks[id]) for (const input of this.nodes[id].inputs) marks[input.id] = 1;
    }
    return this.nodes.filter(({ id }) => marks[id]);
  }
}

/** Builds a graph's needed nodes again in another, and returns their values by id. `replace` may take a node over. */
export function replay(from: Graph, into: Graph, replace: (node: Node, inputs: Value[]) => Value | undefined): Value[] {
  const values: Value[] = [];
  for (const node of from.needed()) {
    const { id, operation, value, place } = node;
    const inputs = node.inputs.map((input) => values[input.id]);
    values[id] =
      replace(node, inputs) ??
      (operation === 'constant'
        ? value
        : operation === 'load'
          ? into.load(place as Place)
          : into.apply(operation, ...inputs));
  }
  if (from.guard) into.guard = into.nodeOf(values[from.guard.id]);
  return values;
}
