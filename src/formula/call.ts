// One use of a function in a step, and how its arguments look from inside that function.
import { Slot, slotsIn } from './table.js';

export interface Call {
  readonly run: (...parameters: never[]) => unknown;
  /** Trees of slots and of values that are fixed when tracing. */
  readonly parameters: readonly unknown[];
  /** Where its result goes. */
  readonly into?: Slot;
}

/** A formula is compiled. Any other function is called path by path, between the kernels. */
export function call<Parameters extends unknown[]>(
  run: (...parameters: Parameters) => void,
  ...parameters: NoInfer<Parameters>
): Call {
  return { run: run as Call['run'], parameters };
}

/** The same, for a function whose result goes into a field. */
export function callInto<Parameters extends unknown[]>(
  into: number,
  run: (...parameters: Parameters) => number,
  ...parameters: NoInfer<Parameters>
): Call {
  return { run: run as Call['run'], parameters, into: into as unknown as Slot };
}

export function slotsOf({ parameters, into }: Call): Slot[] {
  return slotsIn([parameters, into]);
}

/** How fields are read and written: as nodes of a graph, or as one path's numbers. */
export interface Access {
  /** Many calls are given the same records, whose accessors are made once. */
  readonly records: WeakMap<object, object>;
  read(slot: Slot): unknown;
  write(slot: Slot, value: never): void;
}

/** A nested record gets its accessors when it is first read, since most calls read little of what they are given. */
function descriptorOf(item: unknown, access: Access): PropertyDescriptor {
  if (item instanceof Slot)
    return { get: () => access.read(item), set: (value) => access.write(item, value as never), enumerable: true };
  if (typeof item !== 'object' || item === null) return { value: item, enumerable: true };
  let nested: unknown;
  return { get: () => (nested ??= withAccessors(item, access)), enumerable: true };
}

function withAccessors(tree: unknown, access: Access): unknown {
  if (typeof tree !== 'object' || tree === null || tree instanceof Slot) return tree;
  const known = access.records.get(tree);
  if (known) return known;
  const record = Array.isArray(tree) ? [] : {};
  access.records.set(tree, record);
  for (const key in tree) Object.defineProperty(record, key, descriptorOf(tree[key as never], access));
  // Assigning to a misspelt field is then an error.
  return Object.preventExtensions(record);
}

/** Returns what makes the call once, with `run` in place of its own function if given. */
export function bind(given: Call, access: Access, run = given.run): () => void {
  const { into } = given;
  const records = given.parameters.map((parameter) => withAccessors(parameter, access));
  return () => {
    const parameters = records.map((record) => (record instanceof Slot ? access.read(record) : record));
    const result = run(...(parameters as never[]));
    if (into) access.write(into, result as never);
  };
}
