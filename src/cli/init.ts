import { lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { causeOf } from './disk.js';
import { starterFiles } from './starter.js';
import { insurerFiles } from './starter-insurer.js';

export function initCommand(folder: string, { insurer }: { readonly insurer?: boolean } = {}): void {
  const files = Object.entries(insurer ? insurerFiles() : starterFiles()).map(([name, contents]) => [
    join(folder, name),
    contents,
  ]);
  const written: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    const taken = files.find(([path]) => lstatSync(path, { throwIfNoEntry: false }));
    if (taken)
      throw new InputError('inconsistent', taken[0], 'exists already, so nothing was written. Name another folder');
    for (const [path, contents] of files) {
      // Made empty first, so that a failed write removes this command's file and nobody else's.
      writeFileSync(path, '', { flag: 'wx' });
      written.push(path);
      writeFileSync(path, contents);
    }
  } catch (error) {
    for (const path of written) rmSync(path);
    throw error instanceof InputError
      ? error
      : new InputError('format', folder, `cannot be written to: ${causeOf(error)}`);
  }
  const study = /^[\w./\\:-]+$/.test(written[0]) ? written[0] : `"${written[0]}"`;
  console.log(`Wrote ${written[0]}, its JSON Schema and ${written.length - 2} CSV files of made-up data. Next:\n`);
  console.log(`  npx solvency-kit run ${study}`);
}
