// What the build turns a formula's operators and intrinsics into. Each adds to the graph that is being traced.
import { type Graph, Node, type Value } from './graph.js';
import { isCondition, type Operation } from './operations.js';

export interface Trace {
  readonly graph: Graph;
  /** Traces a block as a loop of its own. */
  apart?(condition: Node, block: () => void): void;
}

// Tracing never pauses and runs no user's code, so one of each serves every program.
let trace: Trace;
/** Both arms of a condition that differs between paths are traced. This says on which paths the present one counts. */
let predicate: Value = true;

export function tracing<T>(next: Trace, work: () => T): T {
  trace = next;
  predicate = true;
  return work();
}

function apply(operation: Operation, ...values: Value[]): Value {
  return trace.graph.apply(operation, ...values);
}

export const add = (a: Value, b: Value): Value => apply('add', a, b);
export const subtract = (a: Value, b: Value): Value => apply('subtract', a, b);
export const multiply = (a: Value, b: Value): Value => apply('multiply', a, b);
export const divide = (a: Value, b: Value): Value => apply('divide', a, b);
export const negate = (a: Value): Value => apply('negate', a);
export const abs = (a: Value): Value => apply('abs', a);
export const sqrt = (a: Value): Value => apply('sqrt', a);
export const min = (a: Value, b: Value): Value => apply('min', a, b);
export const max = (a: Value, b: Value): Value => apply('max', a, b);
export const exp = (a: Value): Value => apply('exp', a);
export const log = (a: Value): Value => apply('log', a);
export const jump = (a: Value, width: Value): Value => apply('jump', a, width);
export const powerOfTwo = (a: Value): Value => apply('powerOfTwo', a);
export const exponentOf = (a: Value): Value => apply('exponentOf', a);
export const less = (a: Value, b: Value): Value => apply('less', a, b);
export const lessOrEqual = (a: Value, b: Value): Value => apply('lessOrEqual', a, b);
export const greater = (a: Value, b: Value): Value => less(b, a);
export const greaterOrEqual = (a: Value, b: Value): Value => lessOrEqual(b, a);
export const unequal = (a: Value, b: Value): Value => not(equal(a, b));
export const not = (a: Value): Value => (a instanceof Node ? apply('not', asCondition(a)) : !a);

function asCondition(node: Node): Node {
  if (isCondition(node.operation)) return node;
  throw new TypeError('A number that differs between paths was used as a condition. Compare it with something');
}

const isTruth = (value: Value): boolean =>
  value instanceof Node ? isCondition(value.operation) : typeof value === 'boolean';

/** Compiled conditions are masks of bits, so a number must never stand in for one. */
const truthOf = (value: Value): Value => (value instanceof Node ? asCondition(value) : Boolean(value));

function under<T>(condition: Value, work: () => T): T {
  const outer = predicate;
  predicate = apply('and', outer, condition);
  const result = work();
  predicate = outer;
  return result;
}

function either(condition: Value, yes: Value, no: Value): Value {
  if (!(isTruth(yes) || isTruth(no))) return apply('select', condition, yes, no);
  return apply('or', apply('and', condition, truthOf(yes)), apply('and', not(condition), truthOf(no)));
}

export function equal(a: Value, b: Value): Value {
  if (!(a instanceof Node || b instanceof Node)) return a === b;
  if (isTruth(a) !== isTruth(b)) return false;
  return isTruth(a) ? either(a, b, not(b)) : apply('equal', a, b);
}

export function and(a: Value, b: () => Value): Value {
  return a instanceof Node ? apply('and', a, truthOf(under(asCondition(a), b))) : a && b();
}

export function or(a: Value, b: () => Value): Value {
  return a instanceof Node ? apply('or', a, truthOf(under(not(a), b))) : a || b();
}

export function select(condition: Value, yes: () => Value, no: () => Value): Value {
  if (!(condition instanceof Node)) return condition ? yes() : no();
  return either(condition, under(asCondition(condition), yes), under(not(condition), no));
}

/** What an assignment leaves: the new value on the paths that reach it, and the old one elsewhere. */
export function assign(value: Value, old: () => Value): Value {
  return predicate === true ? value : either(predicate, value, old());
}

class Rare {
  constructor(readonly condition: Node) {}
}

export function rarely(condition: Value): Value | Rare {
  return condition instanceof Node ? new Rare(asCondition(condition)) : condition;
}

export function branch(condition: Value | Rare, yes: () => void, no?: () => void): void {
  if (condition instanceof Rare) {
    const both = apply('and', predicate, condition.condition) as Node;
    trace.apart?.(both, () => under(both, yes));
  } else if (condition instanceof Node) {
    under(asCondition(condition), yes);
    if (no) under(not(condition), no);
  } else if (condition) yes();
  else no?.();
}

type AnyFunction = (...parameters: never[]) => unknown;

const tracedCopies = /* @__PURE__ */ new WeakMap<AnyFunction, { readonly id: number; readonly traced: AnyFunction }>();
let formulas = 0;

/** Gives back a function as it was written, and remembers its traced copy. */
export function formula<Plain extends AnyFunction>(plain: Plain, traced: AnyFunction): Plain {
  tracedCopies.set(plain, { id: formulas++, traced });
  return plain;
}

/** Undefined for a function that did not go through the build, such as a user's. */
export function tracedCopyOf(plain: AnyFunction): { readonly id: number; readonly traced: AnyFunction } | undefined {
  return tracedCopies.get(plain);
}
