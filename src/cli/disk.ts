// Reading the user's files, and writing outputs whole or not at all.
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../core/errors.js';

/** Why a call to the file system failed, without Node's code and second copy of the path. */
export function causeOf(error: unknown): string {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  return code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno)?.[1] ?? message);
}

/** `field` is where the path was given, if not on the command line. */
export function readBytes(path: string, field?: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const problem = `${field ? `names ${path}, which ` : ''}cannot be read: ${causeOf(error)}`;
    throw new InputError('format', field ?? path, problem);
  }
}

const statusOf = (path: string) => statSync(path, { throwIfNoEntry: false, bigint: true });

export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map(statusOf);
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** A link is written through, not replaced. */
function destinationOf(path: string): string {
  return statusOf(path) ? realpathSync(path) : path;
}

/** Finds before a long run what would stop its output from being written. */
export function requireWritable(path: string): void {
  try {
    const status = statusOf(path);
    if (status && !status.isFile()) throw new Error('it is not a plain file');
    if (status) accessSync(path, constants.W_OK);
    accessSync(dirname(destinationOf(path)), constants.W_OK);
  } catch (error) {
    const isAbsent = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(
      'format',
      path,
      `cannot be written: ${isAbsent ? 'its folder does not exist' : causeOf(error)}`,
    );
  }
}

/** Drafts every file beside its destination before renaming any. It is synchronous, so no signal is handled midway. */
export function writeWhole(files: readonly (readonly [path: string, contents: string | Uint8Array])[]): void {
  const drafts: [path: string, draft: string][] = [];
  let current = '';
  try {
    for (const [path, contents] of files) {
      current = path;
      const draft = join(dirname(destinationOf(path)), `.${randomUUID()}.tmp`);
      drafts.push([path, draft]);
      writeFileSync(draft, contents, { flag: 'wx', flush: true, mode: Number(statusOf(path)?.mode ?? 0o666) & 0o777 });
    }
    for (const [path, draft] of drafts) {
      current = path;
      renameSync(draft, destinationOf(path));
    }
  } catch (error) {
    for (const [, draft] of drafts) rmSync(draft, { force: true });
    throw new Error(`${current} cannot be written: ${causeOf(error)}`);
  }
}
