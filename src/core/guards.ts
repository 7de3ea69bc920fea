/** An array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** An object whose keys are its data, which a list, a map and a promise are not. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Whether two pieces of plain data are equal. A key that is undefined counts as absent. */
export function sameData(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const [first, second] = [a, b] as Record<string, unknown>[];
  return (
    Object.keys(a).every((key) => sameData(first[key], second[key])) &&
    Object.keys(b).every((key) => key in a || second[key] === undefined)
  );
}
