// The operations of a graph, each with its value on known numbers.
import { exponentOf, powerOfTwo } from './bits.js';
import { exp, jump, log } from './intrinsics.js';

export const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  negate: (a: number) => -a,
  abs: (a: number) => Math.abs(a),
  sqrt: (a: number) => Math.sqrt(a),
  min: (a: number, b: number) => Math.min(a, b),
  max: (a: number, b: number) => Math.max(a, b),
  exp,
  log,
  jump,
  powerOfTwo,
  exponentOf,
  less: (a: number, b: number) => a < b,
  lessOrEqual: (a: number, b: number) => a <= b,
  equal: (a: number, b: number) => a === b,
  and: (a: boolean, b: boolean) => a && b,
  or: (a: boolean, b: boolean) => a || b,
  not: (a: boolean) => !a,
  select: (condition: boolean, a: number, b: number) => (condition ? a : b),
};

export type Operation = keyof typeof OPERATIONS;

const CONDITIONS: readonly string[] = ['less', 'lessOrEqual', 'equal', 'and', 'or', 'not'];

/** Whether the result is true or false, rather than a number. */
export function isCondition(operation: string): boolean {
  return CONDITIONS.includes(operation);
}
