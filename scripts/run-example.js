// Runs examples, as a reader would.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { inProject, run } from './project.js';

/** Throws unless the script ends well and prints figures. */
export async function runExample(folder, parameters, node = process.execPath) {
  const output = await run(folder, node, parameters);
  const fault = /\d\.\d/.test(output) ? output.match(/.*(NaN|undefined|Infinity).*/)?.[0] : 'no figure';
  if (fault) throw new Error(`${parameters[0]} prints ${fault}`);
}

/** A check for each script in a folder of examples, at its full size. */
export function exampleChecks(examples) {
  return readdirSync(examples, { recursive: true })
    .filter((name) => /^(?!support[\\/]).*\.js$/.test(name))
    .map((name) => [
      join(examples, name),
      () => inProject(examples, (folder) => runExample(folder, [join('examples', name)])),
    ]);
}
