// A user's own code inside a specification: a function, or a reference to one.
import { callback, either, fields, leaf, optional, type Schema, text } from './checks.js';
import { InputError } from './errors.js';
import type { CustomReference } from './executor.js';

export function ownCodeSchema<Code>(): Schema<Code | CustomReference> {
  return either(
    callback<Code>(),
    fields({ custom: text(), parameters: optional(leaf(() => true, { text: 'plain data' })) }),
  );
}

const fieldsOfCode = /* @__PURE__ */ new WeakMap<object, string>();

/** The field in which a function was last given, for an error that meets it elsewhere. */
export function fieldOfCode(code: object): string | undefined {
  return fieldsOfCode.get(code);
}

/** A copy of the owner, with a reference's parameters copied. With a function it throws when saved, since JSON would drop that in silence. */
export function secureOwnCode<Owner extends object>(
  owner: Owner,
  keys: readonly (keyof Owner & string)[],
  field: string,
): Owner {
  const secured = { ...owner };
  for (const key of keys) {
    if (typeof owner[key] === 'function') {
      fieldsOfCode.set(owner[key], `${field}.${key}`);
      const refuse = (): never => {
        throw new InputError(
          'type',
          `${field}.${key}`,
          'is a function, which cannot be saved. Give { custom: name, parameters }',
        );
      };
      Object.defineProperty(secured, 'toJSON', { value: refuse, configurable: true });
      continue;
    }
    try {
      secured[key] = structuredClone(owner[key]);
    } catch {
      throw new InputError('type', `${field}.${key}.parameters`, 'holds a function, expected plain data');
    }
  }
  return secured;
}
