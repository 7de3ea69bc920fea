/** Freezes plain data all the way down, in place. */
export function deepFreeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null && !Object.isFrozen(value) && !ArrayBuffer.isView(value)) {
    Object.freeze(value);
    for (const child of Object.values(value)) deepFreeze(child);
  }
  return value;
}

const sealed = /* @__PURE__ */ new WeakSet<object>();

/** Freezes a specification that was just copied and checked, and spares it a second check. */
export function seal<T extends { readonly kind: string }>(specification: T): T {
  sealed.add(deepFreeze(specification));
  return specification;
}

/** Whether this copy of the library made the value, as one of the given kinds. */
export function isSealed<T extends { readonly kind: string }>(value: unknown, ...kinds: T['kind'][]): value is T {
  return sealed.has(value as object) && kinds.includes((value as T).kind);
}
