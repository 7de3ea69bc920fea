// A graph as a WebAssembly function: a loop over a block's lanes, one 128-bit vector at a time.
import { exponential$, logarithm$ } from './elementary.formula.generated.js';
import { Graph, keyOf, type Node, type Place, replay, type Value } from './graph.js';
import { tracing } from './operators.js';
import { BY_PRECISION, Bytes, CODE, VECTOR } from './wasm.js';

export interface Target {
  readonly single: boolean;
  readonly lanes: number;
  /** The byte that holds the address of a place's record. */
  pointerOf(place: Place): number;
  /** The byte that holds a constant. V8 would rebuild a vector literal at each use. */
  addressOf(constant: number): number;
}

const VECTOR_BYTES = 16;

/** Spells out the operations that have no instruction. */
function lowered(loop: Graph, single: boolean): Graph {
  const graph = new Graph();
  const values = tracing({ graph }, () =>
    replay(loop, graph, ({ operation }, [a]): Value | undefined => {
      if (operation === 'exp') return exponential$(a, single);
      if (operation === 'log') return logarithm$(a, single);
      return operation === 'jump' ? graph.apply('select', graph.apply('less', 0, a), 1, 0) : undefined;
    }),
  );
  for (const { place, value } of loop.stores.values()) graph.store(place, values[value.id]);
  return graph;
}

class LoopEncoder {
  private readonly code = new Bytes();
  private readonly rowBytes: number;
  /** The local that holds each pointer, by the byte that it is read from. Local 0 counts the passes. */
  private readonly pointers = new Map<number, number>();
  /** Each node's local, once it is worked out, and how many uses it has left. */
  private readonly locals: number[] = [];
  private readonly uses: number[] = [];
  private readonly freeLocals: number[] = [];
  private readonly nodes: readonly Node[];
  private nextLocal: number;

  constructor(
    private readonly graph: Graph,
    private readonly target: Target,
  ) {
    this.rowBytes = target.lanes * (target.single ? 4 : 8);
    this.nodes = graph.needed();
    const stores = [...graph.stores.values()];
    for (const { place } of [...this.nodes, ...stores]) {
      const pointer = place && target.pointerOf(place);
      if (pointer !== undefined && !this.pointers.has(pointer)) this.pointers.set(pointer, this.pointers.size + 1);
    }
    const used = [...this.nodes.flatMap(({ inputs }) => inputs), ...stores.map(({ value }) => value)];
    for (const { id } of graph.guard ? [...used, graph.guard] : used) this.uses[id] = (this.uses[id] ?? 0) + 1;
    this.nextLocal = this.pointers.size + 1;
  }

  private instruction(name: keyof typeof BY_PRECISION): Bytes {
    return this.code.vector(BY_PRECISION[name][Number(this.target.single)]);
  }

  private pointer(place: Place): Bytes {
    return this.code.op(CODE.localGet, this.pointers.get(this.target.pointerOf(place)) as number);
  }

  private constant(value: number): void {
    if (value === 0) {
      this.code.vector(VECTOR.constant).raw(new Uint8Array(VECTOR_BYTES));
    } else {
      this.code.integer(0);
      this.instruction('loadSplat').offset(this.target.addressOf(value));
    }
  }

  private get(node: Node): Bytes {
    return this.code.op(CODE.localGet, this.locals[node.id]);
  }

  /** Leaves a node's value on the stack. Its inputs are in their locals. */
  private evaluate(node: Node): void {
    const { code, target } = this;
    const { operation, inputs, place } = node;
    const [a, b, c] = inputs;
    const isZero = (input: Node): boolean => input.operation === 'constant' && input.value === 0;
    const [fractionBits, bias] = target.single ? [23, 127] : [52, 1023];
    const push = (...operands: Node[]): Bytes => operands.reduce((_, operand) => this.get(operand), code);
    switch (operation) {
      case 'constant':
        this.constant(node.value);
        break;
      case 'load': {
        const { offset, shared } = place as Place;
        this.pointer(place as Place);
        if (shared) this.instruction('loadSplat').offset(offset * (target.single ? 4 : 8));
        else code.vector(VECTOR.load).offset(offset * this.rowBytes);
        break;
      }
      case 'min':
      case 'max': {
        // The instruction keeps only its first operand's NaN. All bits set is a NaN too, which passes on the second's.
        const [first, second] = a.uniform ? [b, a] : [a, b];
        push(first, second);
        this.instruction(operation);
        if (second.operation === 'constant' && !Number.isNaN(second.value)) break;
        push(second, second);
        this.instruction('unequal').vector(VECTOR.or);
        break;
      }
      case 'select':
        if (isZero(c)) push(b, a).vector(VECTOR.and);
        else if (isZero(b)) push(c, a).vector(VECTOR.andNot);
        else push(b, c, a).vector(VECTOR.select);
        break;
      case 'and':
      case 'or':
      case 'not':
        push(...inputs).vector(VECTOR[operation]);
        break;
      case 'powerOfTwo':
        // The sum has the biased exponent in its lowest bits.
        push(a);
        this.constant(2 ** fractionBits + bias);
        this.instruction('add').integer(fractionBits);
        this.instruction('shiftLeft');
        break;
      case 'exponentOf':
        push(a).integer(fractionBits);
        this.instruction('shiftRight');
        this.constant(2 ** fractionBits);
        code.vector(VECTOR.or);
        this.constant(2 ** fractionBits + bias);
        this.instruction('subtract');
        break;
      default:
        push(...inputs);
        this.instruction(operation as keyof typeof BY_PRECISION);
    }
  }

  private release(node: Node): void {
    if (--this.uses[node.id] === 0 && !node.uniform) this.freeLocals.push(this.locals[node.id]);
  }

  /** Works a node out as late as possible, which keeps few values waiting in registers. */
  private require(node: Node): void {
    if (this.locals[node.id] !== undefined) return;
    for (const input of node.inputs) this.require(input);
    const local = (node.uniform ? undefined : this.freeLocals.pop()) ?? this.nextLocal++;
    this.evaluate(node);
    this.code.op(CODE.localSet, local);
    this.locals[node.id] = local;
    for (const input of node.inputs) this.release(input);
  }

  private encodePass(): void {
    const { code, graph } = this;
    const loads = new Map(this.nodes.flatMap((node) => (node.place ? [[keyOf(node.place), node]] : [])));
    code.op(CODE.block, CODE.noResult);
    if (graph.guard) {
      this.require(graph.guard);
      this.get(graph.guard).vector(VECTOR.anyTrue).byte(CODE.isZero).op(CODE.branchIf, 0);
    }
    for (const [key, { place, value }] of graph.stores) {
      this.require(value);
      // A later node may still need what this overwrites.
      const old = loads.get(key);
      if (old) this.require(old);
      this.pointer(place);
      this.get(value)
        .vector(VECTOR.store)
        .offset(place.offset * this.rowBytes);
      this.release(value);
    }
    code.byte(CODE.end);
  }

  encode(): Uint8Array {
    const { code, pointers } = this;
    const add = (local: number, amount: number): Bytes =>
      code.op(CODE.localGet, local).integer(amount).byte(CODE.addIntegers);
    for (const [address, local] of pointers)
      code.integer(0).byte(CODE.loadInteger).offset(address).op(CODE.localSet, local);
    for (const node of this.nodes) if (node.uniform) this.require(node);
    code.integer(this.rowBytes / VECTOR_BYTES).op(CODE.localSet, 0);

    code.op(CODE.loop, CODE.noResult);
    this.encodePass();
    for (const local of pointers.values()) add(local, VECTOR_BYTES).op(CODE.localSet, local);
    add(0, -1).op(CODE.localTee, 0).op(CODE.branchIf, 0).byte(CODE.end).byte(CODE.end);

    const integers = pointers.size + 1;
    const declarations = new Bytes().unsigned(2).unsigned(integers).byte(CODE.integerType);
    return declarations
      .unsigned(this.nextLocal - integers)
      .byte(CODE.vectorType)
      .raw(code.done())
      .done();
  }
}

/** The body of a function. It uses no fused multiply-add, so every processor gives the same bits. */
export function encodeLoop(loop: Graph, target: Target): Uint8Array {
  return new LoopEncoder(lowered(loop, target.single), target).encode();
}
