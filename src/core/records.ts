// Long lists of flat records, checked by their fields' own tests with no schema call. Only a bad record meets the schema.

import { fields, leaf, parse, type Schema } from './checks.js';
import { isList } from './guards.js';
import { inSlices, type Steps } from './turns.js';

export type Shape = Readonly<Record<string, Schema>>;
type Test = (value: unknown) => boolean;

interface Definition {
  readonly type: string;
  readonly fn: Test;
  readonly innerType: Schema;
  readonly options: readonly Schema[];
}

function definitionOf(schema: Schema): Definition {
  return schema._zod.def as unknown as Definition;
}

/** For a leaf, a choice of leaves, or either made optional. */
function testOf(schema: Schema): Test {
  const { type, fn, innerType, options } = definitionOf(schema);
  if (type === 'optional') return testOf(innerType);
  if (type !== 'union') return fn;
  const tests = options.map(testOf);
  return tests.reduce((first, second) => (value) => first(value) || second(value));
}

/** A short list of numbers as one field of a record. */
export function numberList(minimum: number, maximum: number, most: number): Schema<readonly number[]> {
  const fits = (item: unknown): boolean => typeof item === 'number' && item >= minimum && item <= maximum;
  return leaf((value) => isList(value) && value.length > 0 && value.length <= most && Array.from(value).every(fits), {
    text: `a list of 1 to ${most} numbers from ${minimum} to ${maximum}`,
    type: 'object',
  });
}

const RECORDS_AT_ONCE = 2048;

/** Lists that this module made, and the shape that each was checked against. */
const checkedLists = /* @__PURE__ */ new WeakMap<object, () => Shape>();

/** A frozen copy of a list, or an error for its first fault. Its length is not checked. */
export function* checkRecords(
  shapeOf: () => Shape,
  given: readonly unknown[],
  field: string,
): Steps<readonly object[]> {
  if (checkedLists.get(given) === shapeOf) return given as readonly object[];
  const shape = shapeOf();
  const schema = (): Schema<object> => fields(shape);
  const rules = new Map(
    Object.entries(shape).map(([key, leaf]) => [
      key,
      { test: testOf(leaf), required: Number(definitionOf(leaf).type !== 'optional') },
    ]),
  );
  const required = [...rules.values()].reduce((sum, rule) => sum + rule.required, 0);
  // A leaf may be a flat list or record, which many items often share.
  const nested = new WeakMap<object, object>();
  const copyOf = (value: object): object => {
    if (!nested.has(value)) nested.set(value, Object.freeze(isList(value) ? Array.from(value) : { ...value }));
    return nested.get(value) as object;
  };
  // Items nearly always have their keys in the same order, which saves looking each one up.
  const [lastKeys, lastRules]: [string[], ReturnType<typeof rules.get>[]] = [[], []];
  const quickCopy = (item: unknown): object | undefined => {
    if (typeof item !== 'object' || item === null || Object.getPrototypeOf(item) !== Object.prototype) return undefined;
    // A spread copy would get a shape of its own when frozen, and slow every reader tenfold.
    const copy: Record<string, unknown> = {};
    let found = 0;
    let place = 0;
    for (const key in item) {
      if (lastKeys[place] !== key) [lastKeys[place], lastRules[place]] = [key, rules.get(key)];
      const rule = lastRules[place++];
      const value: unknown = item[key as never];
      if (rule && value === undefined) continue;
      if (!rule?.test(value)) return undefined;
      copy[key] = typeof value === 'object' ? copyOf(value as object) : value;
      found += rule.required;
    }
    return found === required ? copy : undefined;
  };
  const copies = new Array<object>(given.length);
  const copySome = (first: number, end: number): void => {
    for (let at = first; at < end; at++)
      copies[at] = Object.freeze(
        quickCopy(given[at]) ?? (quickCopy(parse(schema, given[at], `${field}[${at}]`)) as object),
      );
  };
  yield* inSlices(given.length, copySome, RECORDS_AT_ONCE);
  checkedLists.set(Object.freeze(copies), shapeOf);
  return copies;
}
