// Calls a problem's functions on a block of lanes, and checks all that they return.

import { show } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isList } from '../core/guards.js';
import type { Steps } from '../core/turns.js';
import { LANES } from '../kernels/lanes.js';
import type { NestedBlock, NestedProblem } from './problem.js';

/** Above this time for a block, a problem's functions get a pause after every call. */
const SLOW_MILLISECONDS = 2;

function problemFault(name: string, scenario: number, fault: string): InputError {
  return new InputError('unsolvable', `problem.${name}`, `on outer scenario ${scenario} ${fault}`);
}

export function lengthFault(name: string, scenario: number, length: number, expected: number): InputError {
  return problemFault(name, scenario, `returned ${length} values, but ${expected} before`);
}

function threw(cause: unknown): string {
  return `threw: ${cause instanceof Error ? cause.message : String(cause)}`;
}

function thrownFault(name: string, scenario: number, cause: unknown): InputError {
  const fault = problemFault(name, scenario, threw(cause));
  return Object.assign(fault, { cause });
}

export async function blockOf(problem: NestedProblem): Promise<NestedBlock | undefined> {
  try {
    return await problem.block?.();
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw Object.assign(new InputError('unsolvable', 'problem.block', threw(cause)), { cause });
  }
}

function isSteps<T>(value: T | Steps<T>): value is Steps<T> {
  return typeof (value as Steps<T> | undefined)?.next === 'function';
}

export class Evaluator {
  /** The scenario in each lane. Each fills `lanesEach` neighbouring lanes, and those from `lanesUsed` on are spare. */
  readonly scenarios = new Int32Array(LANES);
  lanesEach = 1;
  lanesUsed = 0;
  /** How many values each function returns, once it has been called. */
  readonly widths = { inner: 0, measure: 0 };
  states: readonly unknown[] = [];
  private readonly outerNormals: Float64Array;
  private readonly innerNormals: Float64Array;
  private table = new Float64Array(0);
  private slow = true;

  constructor(
    private readonly problem: NestedProblem,
    private readonly block?: NestedBlock,
  ) {
    this.outerNormals = new Float64Array(problem.outerDimension);
    this.innerNormals = new Float64Array(problem.innerDimension);
  }

  private requireWidth(name: 'inner' | 'measure', lane: number, width: number): void {
    this.widths[name] ||= width;
    if (width !== this.widths[name]) throw lengthFault(name, this.scenarios[lane], width, this.widths[name]);
  }

  private checked(name: 'inner' | 'measure', lane: number, returned: unknown): ArrayLike<number> {
    const values = (isList(returned) ? returned : [returned]) as ArrayLike<number>;
    let bad = values.length > 0 ? -1 : 0;
    for (let i = values.length - 1; i >= 0; i--) if (!Number.isFinite(values[i])) bad = i;
    if (bad >= 0) {
      const what =
        values.length > 1 ? `${show(values[bad])} as item ${bad}` : show(values.length ? values[0] : returned);
      throw problemFault(name, this.scenarios[lane], `returned ${what}, expected finite numbers`);
    }
    this.requireWidth(name, lane, values.length);
    return values;
  }

  private *onBlock<T>(name: string, call: () => T | Steps<T>): Steps<T> {
    try {
      const result = call();
      return isSteps(result) ? yield* result : result;
    } catch (error) {
      throw error instanceof InputError ? error : thrownFault(`block.${name}`, this.scenarios[0], error);
    }
  }

  *outer(normals: Float64Array): Steps<void> {
    const { block, outerNormals } = this;
    if (block) {
      this.states = yield* this.onBlock('outer', () => block.outer(normals));
      if (this.states?.length === LANES) return;
      throw problemFault('block.outer', this.scenarios[0], `returned ${show(this.states)}, expected ${LANES} states`);
    }
    const states: unknown[] = [];
    const start = performance.now();
    for (let lane = 0, slow = this.slow; lane < this.lanesUsed; lane += this.lanesEach) {
      // A copy, because a state that is or holds its normals would otherwise change with the next lane's.
      const own = outerNormals.slice();
      for (let i = 0; i < own.length; i++) own[i] = normals[i * LANES + lane];
      try {
        states[lane] = this.problem.outer(own);
      } catch (error) {
        throw thrownFault('outer', this.scenarios[lane], error);
      }
      if (slow || (lane === 0 && performance.now() - start > SLOW_MILLISECONDS / 8)) {
        slow = true;
        yield;
      }
    }
    this.states = states;
  }

  private innerLanes(normals: Float64Array, from: number, to: number, paths: number): void {
    const { problem, innerNormals, states } = this;
    const within = this.lanesEach - 1;
    for (let lane = from; lane < to; lane++) {
      if ((lane & within) >= paths) continue;
      for (let i = 0; i < innerNormals.length; i++) innerNormals[i] = normals[i * LANES + lane];
      let returned: unknown;
      try {
        returned = problem.inner(states[lane & ~within], innerNormals);
      } catch (error) {
        throw thrownFault('inner', this.scenarios[lane], error);
      }
      const values = this.checked('inner', lane, returned);
      if (this.table.length === 0) this.table = new Float64Array(values.length * LANES);
      for (let i = 0; i < values.length; i++) this.table[i * LANES + lane] = values[i];
    }
  }

  /** A table of outputs, in which the first `paths` lanes of each scenario count. */
  *inner(normals: Float64Array, paths: number): Steps<Float64Array> {
    const { block, lanesUsed } = this;
    if (block) {
      const table = yield* this.onBlock('inner', () => block.inner(normals));
      if (!(table instanceof Float64Array) || table.length === 0 || table.length % LANES !== 0) {
        throw problemFault('block.inner', this.scenarios[0], `must return a Float64Array of whole rows of ${LANES}`);
      }
      this.requireWidth('inner', 0, table.length / LANES);
      return table;
    }
    let spent = 0;
    for (let lane = 0, step = this.slow ? 1 : lanesUsed; lane < lanesUsed; lane += step) {
      const start = performance.now();
      this.innerLanes(normals, lane, lane + step, paths);
      spent += performance.now() - start;
      if (step === 1) yield;
    }
    this.slow = spent * LANES > SLOW_MILLISECONDS * lanesUsed;
    return this.table;
  }

  measure(means: readonly number[], lane: number): ArrayLike<number> {
    // A block's outputs are checked here, once they are summed.
    this.checked('inner', lane, means);
    let returned: unknown;
    try {
      returned = this.problem.measure ? this.problem.measure(means, this.states[lane]) : means[0];
    } catch (error) {
      throw thrownFault('measure', this.scenarios[lane], error);
    }
    return this.checked('measure', lane, returned);
  }

  weight(lane: number): number {
    if (!this.problem.weight) return 1;
    let weight: number;
    try {
      weight = this.problem.weight(this.states[lane]);
    } catch (error) {
      throw thrownFault('weight', this.scenarios[lane], error);
    }
    if (Number.isFinite(weight) && weight >= 0) return weight;
    throw problemFault('weight', this.scenarios[lane], `returned ${show(weight)}, expected 0 or more`);
  }
}
