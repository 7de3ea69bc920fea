// What turns the references to files in a part of a study into the library's inputs.
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import type { Sources } from './sources.js';
import type { Data } from './study.js';

export type Resolve = (value: unknown, field: string, sources: Sources) => unknown;

export const namesFile = (value: unknown): value is Data & { readonly file: unknown } =>
  isRecord(value) && 'file' in value;

/** What is not a reference to a file is left for the library to take or refuse. */
export function fromFile<T extends object>(reader: (bytes: Uint8Array, options: never) => T, key?: keyof T): Resolve {
  return (value, field, sources) => {
    if (typeof value === 'string') {
      throw new InputError('type', field, `is a string. To read a file, write { "file": ${JSON.stringify(value)} }`);
    }
    if (!namesFile(value)) return value;
    const result = sources.read(value, field, reader);
    return key ? result[key] : result;
  };
}

/** Resolves these keys of an object, or with `'*'` every key, and keeps the rest. */
export function within(resolvers: Readonly<Record<string, Resolve>>): Resolve {
  return (value, field, sources) => {
    if (!isRecord(value)) return value;
    const entries = Object.entries(value).map(([key, child]) => {
      const resolve = Object.hasOwn(resolvers, key) ? resolvers[key] : resolvers['*'];
      return [key, resolve ? resolve(child, `${field}.${key}`, sources) : child];
    });
    return Object.fromEntries(entries);
  };
}

/** Resolves every item of a list. */
export function each(resolve: Resolve): Resolve {
  return (value, field, sources) =>
    Array.isArray(value) ? value.map((item, index) => resolve(item, `${field}[${index}]`, sources)) : value;
}
