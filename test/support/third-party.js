// Third-party files cannot be redistributed. docs/reference/validation.md says where to get each, and where it goes.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const project = fileURLToPath(new URL('../..', import.meta.url));
const chosen = process.env.SOLVENCY_KIT_DATA;
const folder = chosen || '../shared';
// Whoever names a folder wants its tests to run, and a slip of the pen would skip them all.
if (chosen && !existsSync(resolve(project, chosen))) {
  throw new Error(`SOLVENCY_KIT_DATA names ${resolve(project, chosen)}, which does not exist`);
}

/** The `path` of a third-party file or folder and, if it is not there, `absent`: a sentence that says so. */
export function thirdParty(name) {
  const path = resolve(project, folder, name);
  if (existsSync(path)) return { path };
  return { path, absent: `${name} is not in ${folder} (SOLVENCY_KIT_DATA names the folder)` };
}
