// Input checks on zod/mini. A schema is written as a function, which `parse` calls once, so that none is built at
// import and a bundler can drop those that a program does not reach.

import * as z from 'zod/mini';
import { InputError, type InputErrorCode } from './errors.js';
import { isList, isRecord } from './guards.js';

export type Schema<T = unknown> = z.ZodMiniType<T>;
type Issue = z.core.$ZodIssue;

/** What a leaf's failure carries to the message. */
interface Expectation {
  readonly text: string;
  /** The `typeof` of a value that is merely out of range. */
  readonly type?: string;
  readonly hint?: (value: never) => string;
}

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : `a list of ${value.length}`;
  if (value instanceof Map) return 'a map';
  if (value instanceof Promise) return 'a promise (is an await missing?)';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Any value that passes the test. `text` completes "expected ...". */
export function leaf<T>(test: (value: unknown) => boolean, expectation: Expectation): Schema<T> {
  return z.custom<T>(test, { params: expectation });
}

function within(minimum: number, maximum: number): (value: unknown) => boolean {
  return (value) => Number.isFinite(value) && (value as number) >= minimum && (value as number) <= maximum;
}

export function finite(): Schema<number> {
  return leaf(Number.isFinite, { text: 'a finite number', type: 'number' });
}

export function numberIn(minimum: number, maximum: number): Schema<number> {
  const text = maximum === Infinity ? `${minimum} or more` : `${minimum} to ${maximum}`;
  return leaf(within(minimum, maximum), { text, type: 'number' });
}

export function positive(maximum = Infinity): Schema<number> {
  const text = maximum === Infinity ? 'a number above 0' : `a number above 0 and at most ${maximum}`;
  return leaf(within(Number.MIN_VALUE, maximum), { text, type: 'number' });
}

export function wholeNumber(minimum: number, maximum: number): Schema<number> {
  const isWithin = within(minimum, maximum);
  const test = (value: unknown): boolean => Number.isInteger(value) && isWithin(value);
  return leaf(test, { text: `a whole number from ${minimum} to ${maximum}`, type: 'number' });
}

/** A rate or share. A value that would fit as a percentage gets a hint. */
export function decimal(minimum: number, maximum: number): Schema<number> {
  const test = within(minimum, maximum);
  const hint = (value: number): string =>
    test(value / 100) && Math.abs(value) > Math.max(-minimum, maximum)
      ? `. Rates and shares are decimals: did you mean ${Number((value / 100).toPrecision(12))}?`
      : '';
  return leaf(test, { text: `${minimum} to ${maximum}`, type: 'number', hint });
}

export function oneOf<const T extends string | number>(...values: T[]): Schema<T> {
  const text = values.map((value) => (typeof value === 'string' ? `'${value}'` : value)).join(' or ');
  return leaf((value) => values.includes(value as T), { text, type: typeof values[0] });
}

export function flag(): Schema<boolean> {
  return leaf((value) => typeof value === 'boolean', { text: 'true or false' });
}

export function text(): Schema<string> {
  return leaf((value) => typeof value === 'string', { text: 'a string' });
}

export function callback<T>(): Schema<T> {
  return leaf((value) => typeof value === 'function', { text: 'a function' });
}

/** A flat record, which is not copied. */
export function numbersByName(minimum: number, maximum: number): Schema<Readonly<Record<string, number>>> {
  const fits = (item: unknown): boolean => typeof item === 'number' && item >= minimum && item <= maximum;
  return leaf((value) => isRecord(value) && Object.values(value).every(fits), {
    text: `numbers from ${minimum} to ${maximum}, by name`,
    type: 'object',
  });
}

/** A nested specification, which its own function checks next. */
export function nested(description: string): Schema<unknown> {
  return leaf((value) => typeof value === 'object' && value !== null, { text: description });
}

/** An array, copied. A typed array is taken too. */
export function list<T>(item: Schema<T>, minimum = 1, maximum = 1_000_000): Schema<T[]> {
  const sized = leaf<ArrayLike<unknown>>((value) => isList(value) && within(minimum, maximum)(value.length), {
    text: `a list of ${minimum === maximum ? minimum : `${minimum} to ${maximum}`} items`,
    type: 'object',
  });
  const copied = z.pipe(
    sized,
    z.transform((value) => Array.from(value)),
  );
  return z.pipe(copied, z.array(item) as z.ZodMiniType<T[], unknown[]>);
}

/** An object with no keys but these. */
export function fields<Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape) as z.ZodMiniObject<Shape, z.core.$strict>;
}

export function optional<T>(schema: Schema<T>): z.ZodMiniOptional<Schema<T>> {
  return z.optional(schema);
}

export function withDefault<T>(schema: Schema<T>, value: NoInfer<T>): Schema<T> {
  return z._default(schema, value as never) as Schema<T>;
}

export function either<A, B>(first: Schema<A>, second: Schema<B>): Schema<A | B> {
  return z.union([first, second]);
}

/** The `kind` of a specification: filled in when absent, so that a constructor also takes its own output. */
export function kind<const K extends string>(name: K): Schema<K> {
  return withDefault(oneOf(name), name);
}

function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
}

function nameOf(field: string, path: readonly PropertyKey[]): string {
  const name = field + path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  return name.replace(/^\./, '') || 'input';
}

function expectationOf(issue: Issue): Expectation {
  if (issue.code === 'custom') return issue.params as Expectation;
  return { text: issue.code === 'invalid_type' && issue.expected === 'object' ? 'an object' : 'a value' };
}

function toInputError(issues: readonly Issue[], root: unknown, field: string, base: PropertyKey[] = []): InputError {
  // A misspelt key also leaves its intended one missing, and the misspelling is the cause.
  const issue = issues.find((candidate) => candidate.code === 'unrecognized_keys') ?? issues[0];
  const path = [...base, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    const absent = issues
      .filter((other) => other !== issue && String(other.path.slice(0, -1)) === String(issue.path))
      .find((other) => other.path.length > 0 && valueAt(root, [...base, ...other.path]) === undefined);
    const hint = absent ? `, and ${nameOf(field, [...base, ...absent.path])} is missing` : '';
    return new InputError('unknownKey', nameOf(field, [...path, issue.keys[0]]), `is not a known field${hint}`);
  }
  const value = valueAt(root, path);
  let expectation = expectationOf(issue);
  if (issue.code === 'invalid_union' && issue.errors.length > 0) {
    const entered = issue.errors.find(([first]) => first.path.length > 0 || first.code === 'unrecognized_keys');
    const meant = entered ?? issue.errors.find(([first]) => expectationOf(first).type === typeof value);
    if (meant) return toInputError(meant, root, field, path);
    expectation = { text: issue.errors.map(([first]) => expectationOf(first).text).join(', or ') };
  }
  const name = nameOf(field, path);
  if (value === undefined) return new InputError('missing', name, `is missing, expected ${expectation.text}`);
  const code: InputErrorCode = typeof value === expectation.type && !Number.isNaN(value) ? 'range' : 'type';
  const hint = code === 'range' ? (expectation.hint?.(value as never) ?? '') : '';
  return new InputError(code, name, `is ${show(value)}, expected ${expectation.text}${hint}`);
}

/**
 * Drops keys set to undefined from a checked copy, as JSON would. Refuses a promise or a map, which would otherwise
 * pass for an object that has none of its optional fields.
 */
function tidy(copy: unknown, source: unknown, field: string, path: PropertyKey[]): void {
  if (copy === source || typeof copy !== 'object' || copy === null) return;
  if (Array.isArray(copy)) {
    if (typeof copy[0] !== 'object') return;
  } else if (source !== undefined && Object.prototype.toString.call(source) !== '[object Object]') {
    throw new InputError('type', nameOf(field, path), `is ${show(source)}, expected a plain object`);
  }
  for (const [key, child] of Object.entries(copy)) {
    if (child === undefined) delete (copy as Record<string, unknown>)[key];
    else if (typeof child === 'object')
      tidy(child, valueAt(source, [key]), field, [...path, Array.isArray(copy) ? Number(key) : key]);
  }
}

const schemas = /* @__PURE__ */ new WeakMap<() => Schema, Schema>();

/**
 * A checked copy of `value`, or an {@link InputError} for its first fault.
 * `field` is the value's name in messages: empty for a call's own inputs and options, whose keys stand alone.
 */
export function parse<T>(build: () => Schema<T>, value: unknown, field: string): T {
  let schema = schemas.get(build) as Schema<T> | undefined;
  if (!schema) {
    schema = build();
    schemas.set(build, schema);
  }
  const result = z.safeParse(schema, value);
  if (!result.success) throw toInputError(result.error.issues, value, field);
  tidy(result.data, value, field, []);
  return result.data;
}

/** Checks one positional argument. For a loop over many values, parse a list. */
export function checkArgument<T>(schema: Schema<T>, value: unknown, field: string): T {
  return parse(() => schema, value, field);
}

/** Checks a specification of one of several kinds with that kind's own function. */
export function byKind<T>(
  checkers: Readonly<Record<string, (value: unknown, field: string) => T>>,
  value: unknown,
  field: string,
): T {
  const kinds = Object.keys(checkers);
  checkArgument(nested(`a specification of kind ${kinds.join(' or ')}`), value, field);
  return checkers[checkArgument(oneOf(...kinds), (value as { kind?: unknown }).kind, `${field}.kind`)](value, field);
}

export function requireIncreasing(values: readonly number[], field: string): void {
  const index = values.findIndex((value, i) => i > 0 && value <= values[i - 1]);
  if (index < 0) return;
  const problem = `is ${values[index]} after ${values[index - 1]}, expected strictly increasing values`;
  throw new InputError('inconsistent', `${field}[${index}]`, problem);
}

export function requireSameLength(
  values: ArrayLike<unknown>,
  field: string,
  reference: ArrayLike<unknown>,
  referenceField: string,
): void {
  if (values.length === reference.length) return;
  const problem = `has ${values.length} items, expected ${reference.length} as in ${referenceField}`;
  throw new InputError('inconsistent', field, problem);
}
