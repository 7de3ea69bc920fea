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
  /** How many normals an outer scenario takes. */
  readonly outerDimension: number;
  /** How many normals an inner path takes. */
  readonly innerDimension: number;
  /** Makes an outer scenario's state from its normals. */
  outer(normals: Float64Array): State;
  /** The outputs of one inner path from a state. */
  inner(state: State, normals: Float64Array): number | readonly number[];
  /** The figures of one outer scenario, from the means of its inner paths. The first mean by default. */
  measure?(means: readonly number[], state: State): number | readonly number[];
  /** A likelihood ratio, 1 by default. */
  weight?(state: State): number;
  /** Says which normals are steps of a path, so that Sobol points can be ordered by a Brownian bridge. */
  readonly outerLayout?: PathLayout;
  /** The same for the inner normals. */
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

// Registered symbols, for a program with both module formats. A copy of a problem keeps its origin, and what is sent
// to a worker loses its local form.
const ORIGIN = 'solvency-kit.NestedProblem.origin';
const LOCAL = 'solvency-kit.NestedProblem.local';

type ProblemMaker<State = unknown> = (context: TaskContext) => NestedProblem<State>;

/** What one of the library's problems knows against its own figures. */
export interface Caveats {
  readonly warnings: readonly string[];
  /** Those of them that say what the model leaves out, and cast no doubt on a figure's error. */
  readonly omissions?: readonly string[];
  /** For a problem in single precision: the same in double. */
  inDouble?(): NestedProblem;
  /** Its measures come in runs of this many of one kind, whose rounding is set against the largest of their errors. */
  readonly alike?: number;
}

interface Origin {
  readonly problem: NestedProblem;
  readonly reference: CustomReference;
  readonly make: ProblemMaker;
  caveats?(): Caveats;
}

/** One of the library's own problems, with the name under which any worker can make it again. */
export function namedProblem<State>(
  make: ProblemMaker<State>,
  reference: CustomReference,
  caveats?: () => Caveats,
): NestedProblem<State> {
  const problem = make(contextOf([]));
  return Object.freeze(Object.assign(problem, { [Symbol.for(ORIGIN)]: () => ({ problem, reference, make, caveats }) }));
}

function hidden<T>(owner: object, key: string): T | undefined {
  return (owner as Record<symbol, T | undefined>)[Symbol.for(key)];
}

function withLocalForm(sent: object, make: ProblemMaker): ProblemSource {
  return Object.defineProperty(sent, Symbol.for(LOCAL), { value: make }) as ProblemSource;
}

/** The fields in which a copy differs from the library's problem. */
function changesOf(problem: NestedProblem, origin: Origin): [string, unknown][] {
  return (Object.keys(problemFields()) as (keyof NestedProblem)[])
    .filter((key) => problem[key] !== origin.problem[key])
    .map((key) => [key, problem[key]]);
}

/** A copy keeps its original's, and its twin in double precision has the same changes. */
export function caveatsOf(source: ProblemSource): Caveats {
  const origin = hidden<() => Origin>(source, ORIGIN)?.();
  const { warnings = [], omissions, inDouble, alike } = origin?.caveats?.() ?? {};
  if (!origin || !inDouble) return { warnings, omissions };
  const changes = Object.fromEntries(changesOf(source as NestedProblem, origin));
  if (!changes.outer && !changes.inner)
    return { warnings, omissions, inDouble: () => ({ ...inDouble(), ...changes }), alike: changes.measure ? 1 : alike };
  const unmeasured =
    "The rounding of single precision cannot be measured on a copy with its own outer or inner. Use precision: 'double'";
  return { warnings: [...warnings, unmeasured], omissions };
}

/** Its name and the fields that a copy has changed, so that the only functions left to refuse are the user's own. */
function sentByName(problem: NestedProblem, origin: Origin): ProblemSource {
  const changes = changesOf(problem, origin);
  const sent = { ...origin.reference, ...Object.fromEntries(changes) };
  return withLocalForm(sent, changes.length === 0 ? origin.make : () => problem);
}

/** Checks a call's problem, and gives the form of it that goes in a task's input. */
export function problemToSend(value: unknown): ProblemSource {
  const source = checkArgument(nested('a nested problem or { custom, parameters }'), value, 'problem') as object;
  if ('custom' in source) return parse(referenceSchema, source, 'problem');
  const problem = checkProblem(source);
  const origin = hidden<() => Origin>(problem, ORIGIN)?.();
  if (origin) return sentByName(problem, origin);
  // The methods of a class would be left behind in silence, where an own function gets a clear error.
  return Object.hasOwn(problem, 'outer') ? problem : withLocalForm({ outer: problem.outer }, () => problem);
}

/** The task's half of {@link problemToSend}. */
export async function receiveProblem(source: ProblemSource, context: TaskContext): Promise<NestedProblem> {
  const local = hidden<ProblemMaker>(source, LOCAL)?.(context);
  if (local || !('custom' in source)) return local ?? (source as NestedProblem);
  const { custom, parameters, ...changes } = source;
  const problem = checkProblem(await context.resolve({ custom, parameters }, 'problem'));
  return Object.keys(changes).length === 0 ? problem : { ...problem, ...changes };
}
