// Runs every `*.bench.js` here, or those named: `npm run bench -- speed`. Each gets a process of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('.', import.meta.url));
const known = readdirSync(folder).flatMap((file) => file.match(/^(.*)\.bench\.js$/)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no benchmark '${unknown}'. There are: ${known.join(', ')}`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of names) {
  console.log(`\n== ${name}`);
  if (spawnSync(process.execPath, [`${folder}${name}.bench.js`], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
