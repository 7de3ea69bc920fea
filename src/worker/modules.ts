import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../core/errors.js';
import { contextOf, type TaskContext } from '../core/executor.js';

/** A path is taken from the working directory. */
export function moduleUrl(module: string | URL): string {
  return module instanceof URL || module.startsWith('file:') ? String(module) : pathToFileURL(resolve(module)).href;
}

/** Imports the user's modules, once and only when a task first runs. */
export function moduleLoader(urls: readonly string[]): () => Promise<TaskContext> {
  const load = (url: string, index: number): Promise<object> =>
    import(url).catch((error: Error) => {
      throw new InputError('format', `modules[${index}]`, `cannot be imported: ${error.message}`);
    });
  let context: Promise<TaskContext> | undefined;
  return () => {
    context ??= Promise.all(urls.map(load)).then(contextOf);
    return context;
  };
}
