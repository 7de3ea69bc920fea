// Runs every `*.bench.js` here, each in a process of its own, and writes their tables into the manual.
// With names, as in `npm run bench -- speed`, it runs those and only prints them, unless `--write` is among them.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { MISSED } from './tables.js';

const PAGES = ['reference/benchmarks.md', 'how-to/cluster.md'].map(
  (name) => new URL(`../docs/${name}`, import.meta.url),
);

/** Replaces what stands between the two comments that bear this name. */
function publish(name, text) {
  const place = new RegExp(`(<!-- ${name} -->).*(<!-- /${name} -->)`, 's');
  const page = PAGES.find((url) => place.test(readFileSync(url, 'utf8')));
  if (!page) throw new Error(`The manual has no place for the benchmark '${name}'`);
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(place, (_, start, end) => `${start}\n\n${text.trim()}\n\n${end}`),
  );
}

const folder = fileURLToPath(new URL('.', import.meta.url));
const known = readdirSync(folder).flatMap((file) => file.match(/^(.*)\.bench\.js$/)?.[1] ?? []);
const asked = process.argv.slice(2).filter((name) => name !== '--write');
const unknown = asked.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no benchmark '${unknown}'. There are: ${known.join(', ')}`);

const machine = `Measured on ${availableParallelism()} cores of ${cpus()[0].model.trim()}, with Node ${process.versions.node}.`;
console.log(machine);
const outputs = new Map();
for (const name of asked.length > 0 ? asked : known) {
  console.log(`\n== ${name}`);
  const options = { stdio: ['ignore', 'pipe', 'inherit'], encoding: 'utf8' };
  const { status, stdout } = spawnSync(process.execPath, [`${folder}${name}.bench.js`], options);
  console.log(stdout.trim());
  if (status !== 0) process.exitCode = 1;
  if (stdout && [0, MISSED].includes(status)) outputs.set(name, stdout);
}

const isWhole = outputs.size === known.length;
if (isWhole || process.argv.includes('--write')) {
  if (isWhole) publish('machine', machine);
  // A table from another machine than the page's says so.
  const isSameMachine = readFileSync(PAGES[0], 'utf8').includes(`<!-- machine -->\n\n${machine}`);
  for (const [name, text] of outputs) publish(name, isSameMachine ? text : `${text.trim()}\n\n${machine}`);
  // The linter wants the tables' columns lined up.
  execFileSync('npx', ['--no', '--', 'biome', 'format', '--write', ...PAGES.map((page) => fileURLToPath(page))]);
} else if (asked.length === 0) {
  console.error('Some benchmarks were skipped or failed, so the manual is left as it was.');
}
