// What a formula may call besides other formulas and Math's `min`, `max`, `abs` and `sqrt`. These are the plain
// forms. The build points a formula's traced copy at their namesakes in operators.ts.
import { exponential, logarithm } from './elementary.formula.js';

export function exp(x: number): number {
  return exponential(x, false);
}

export function log(x: number): number {
  return logarithm(x, false);
}

/**
 * A hint for the condition of an `if` with no `else`: the block is compiled as a loop of its own, which skips paths
 * where the condition is false. The block may assign to fields, but not to variables that are used after it.
 */
export function rarely(condition: boolean): boolean {
  return condition;
}

/**
 * 1 above zero, and otherwise 0. A derivative along a path cannot see a jump, so it is taken of a run in which this is
 * a smooth rise from `-width` to `width`.
 */
export function jump(x: number, _width: number): number {
  return x > 0 ? 1 : 0;
}
