// Long lists of flat records, checked by their fields' own tests with no schema call. Only a bad record meets the schema.
import { fields, parse, type Schema } from './checks.js';
import { inSlices, type Steps } from './turns.js';

type Shape = Readonly<Record<string, Schema>>;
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
  return (value) => tests.some((test) => test(value));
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
  const quickCopy = (item: unknown): object | undefined => {
    if (typeof item !== 'object' || item === null || Object.getPrototypeOf(item) !== Object.prototype) return undefined;
    const copy: Record<string, unknown> = {};
    let found = 0;
    for (const key in item) {
      const [value, rule] = [item[key as never], rules.get(key)];
      if (rule && value === undefined) continue;
      if (!rule?.test(value)) return undefined;
      copy[key] = value;
      found += rule.required;
    }
    return found === required ? copy : undefined;
  };
  const copies = new Array<object>(given.length);
  const copySome = (first: number, end: number): void => {
    for (let at = first; at < end; at++)
      copies[at] = Object.freeze(quickCopy(given[at]) ?? parse(schema, given[at], `${field}[${at}]`));
  };
  yield* inSlices(given.length, copySome, RECORDS_AT_ONCE);
  checkedLists.set(Object.freeze(copies), shapeOf);
  return copies;
}
