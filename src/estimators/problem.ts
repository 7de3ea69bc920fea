// What the estimators are given, and how it reaches the thread that runs it.
import {
  callback,
  checkArgument,
  fields,
  leaf,
  list,
  nested,
  numberIn,
  optional,
  parse,
  text,
  wholeNumber,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type CustomReference, contextOf, type TaskContext } from '../core/executor.js';
import type { PathLayout } from '../math/normal-sampler.js';

/**
 * The block form of a problem, which works on 64 lanes at once. A table has one row of 64 numbers for each normal or
 * output, so lane `j` of row `i` is at `64 * i + j`. Slow methods may be generators that yield every few milliseconds.
 */
export interface NestedBlock<State = unknown> {
  /** Puts an outer scenario in each lane, and returns the 64 states. Several lanes may get the same one. */
  outer(normals: Float64Array): readonly State[] | Generator<void, readonly State[], void>;
  /** One inner path from each lane's state, which it must leave as it is. The table it returns may be reused. */
  inner(normals: Float64Array): Float64Array | Generator<void, Float64Array, void>;
}

/** A function of conditional means. The library supplies standard normals, and reuses their array between calls. */
export interface NestedProblem<State = unknown> {
  readonly outerDimension: number;
  readonly innerDimension: number;
  outer(normals: Float64Array): State;
  inner(state: State, normals: Float64Array): number | readonly number[];
  /** The figures of one outer scenario, from the means of its inner paths. The first mean by default. */
  measure?(means: readonly number[], state: State): number | readonly number[];
  /** A likelihood ratio, 1 by default. */
  weight?(state: State): number;
  /** Says which normals are steps of a path, so that Sobol points can be ordered by a Brownian bridge. */
  readonly outerLayout?: PathLayout;
  readonly innerLayout?: PathLayout;
  /** Sets up a faster form of `outer` and `inner`, once for each run and thread. With none, those two are used. */
  block?(): NestedBlock<State> | undefined | Promise<NestedBlock<State> | undefined>;
}

/** A problem, or the name of a function that makes one among the executor's modules. */
export type ProblemSource<State = unknown> = NestedProblem<State> | CustomReference;

const MAXIMUM_DIMENSION = 100_000;

function problemFields() {
  const layout = fields({
    steps: wholeNumber(0, MAXIMUM_DIMENSION),
    importance: list(list(wholeNumber(0, MAXIMUM_DIMENSION))),
    fading: optional(numberIn(0, 10)),
  });
  return {
    outerDimension: wholeNumber(0, MAXIMUM_DIMENSION),
    innerDimension: wholeNumber(0, MAXIMUM_DIMENSION),
    outer: callback(),
    inner: callback(),
    measure: optional(callback()),
    weight: optional(callback()),
    outerLayout: optional(layout),
    innerLayout: optional(layout),
    block: optional(callback()),
  };
}

function problemSchema() {
  return fields(problemFields());
}

function referenceSchema() {
  return fields({ custom: text(), parameters: optional(leaf(() => true, { text: 'plain data' })) });
}

function checkProblem(value: unknown): NestedProblem {
  const problem = checkArgument(nested('a nested problem'), value, 'problem') as NestedProblem;
  // An instance of a class has fields of its own, but in a plain object a misspelt `weight` must not pass.
  const known = Object.keys(problemFields()).map((key) => [key, problem[key as keyof NestedProblem]]);
  parse(
    problemSchema,
    Object.getPrototypeOf(problem) === Object.prototype ? problem : Object.fromEntries(known),
    'problem',
  );
  for (const stage of ['outer', 'inner'] as const) {
    const layout = problem[`${stage}Layout`];
    if (!layout) continue;
    const field = `problem.${stage}Layout`;
    const factors = layout.importance.flat().sort((a, b) => a - b);
    if (factors.some((factor, index) => factor !== index)) {
      throw new InputError('inconsistent', `${field}.importance`, `must list each of 0 to ${factors.length - 1} once`);
    }
    const [normals, dimension] = [layout.steps * factors.length, problem[`${stage}Dimension`]];
    if (normals !== dimension) {
      throw new InputError('inconsistent', field, `has ${normals} normals, but ${stage}Dimension is ${dimension}`);
    }
  }
  return problem;
}

// Registered symbols, for a program with both module formats. Neither property is enumerable: a copy of a problem
// may have been changed and loses its name, and a name that is sent to a worker loses its functions.
const NAME = 'solvency-kit.NestedProblem.name';
const LOCAL = 'solvency-kit.NestedProblem.local';

type ProblemMaker<State = unknown> = (context: TaskContext) => NestedProblem<State>;

/** One of the library's own problems, with the name under which any worker can make it again. */
export function namedProblem<State>(make: ProblemMaker<State>, reference: CustomReference): NestedProblem<State> {
  const name = Object.defineProperty({ ...reference }, Symbol.for(LOCAL), { value: make });
  return Object.freeze(Object.defineProperty(make(contextOf([])), Symbol.for(NAME), { value: name }));
}

function hidden<T>(owner: object, key: string): T | undefined {
  return Object.getOwnPropertyDescriptor(owner, Symbol.for(key))?.value;
}

/** Checks a call's problem, and gives the form of it that goes in a task's input. */
export function problemToSend(value: unknown): ProblemSource {
  const source = checkArgument(nested('a nested problem or { custom, parameters }'), value, 'problem') as object;
  if ('custom' in source) return parse(referenceSchema, source, 'problem');
  const problem = checkProblem(source);
  // The methods of a class would be left behind in silence, where an own function gets a clear error.
  const guarded = Object.hasOwn(problem, 'outer') ? problem : { outer: problem.outer };
  if (guarded !== problem) Object.defineProperty(guarded, Symbol.for(LOCAL), { value: () => problem });
  return hidden(problem, NAME) ?? (guarded as NestedProblem);
}

/** The task's half of {@link problemToSend}. */
export async function receiveProblem(source: ProblemSource, context: TaskContext): Promise<NestedProblem> {
  const local = hidden<ProblemMaker>(source, LOCAL)?.(context);
  return local ?? ('custom' in source ? checkProblem(await context.resolve(source, 'problem')) : source);
}
