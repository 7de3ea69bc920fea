// Fails when a folder of src/ imports from its own row or one below it, or past another's door, when portable code
// imports Node, or when files import each other in a circle. Imports of types count too.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

const ROWS = [
  ['core'],
  ['formula', 'kernels'],
  ['math'],
  ['curves'],
  ['estimators', 'proxy'],
  ['models', 'standard-formula'],
  ['alm', 'replication', 'monitoring'],
  ['capital'],
  ['index.ts'],
  ['io', 'report'],
  ['worker'],
  ['threads', 'bullmq'],
  ['cli'],
];
const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder));
const LAST_PORTABLE_ROW = rowOf('index.ts');
// These are general numerical tools, so they may not lean even on curves.
const INSURANCE_FREE = ['estimators', 'proxy'];
// The compiler imports nothing else, not even a package.
const ONLY = { formula: ['formula', 'core'] };
// For a folder, the one file by which it may reach another.
const DOORS = { capital: { alm: 'door.ts' } };

/** Each circle that a depth-first walk closes, as the files along it. */
function circlesOf(imports) {
  const circles = [];
  const finished = new Set();
  const visit = (file, trail) => {
    if (finished.has(file)) return;
    if (trail.includes(file)) return circles.push([...trail.slice(trail.indexOf(file)), file]);
    for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
    finished.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

const faults = [];
const imports = new Map();
for (const file of readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  const folder = file.split(sep)[0];
  if (rowOf(folder) < 0) faults.push(`${file} is in no layer`);
  const source = readFileSync(join('src', file), 'utf8');
  imports.set(file, new Set());
  for (const [, target] of source.matchAll(/(?:\bfrom\s+|\bimport\s*\(?\s*)'([^']+)'/g)) {
    if (target.startsWith('node:') && rowOf(folder) <= LAST_PORTABLE_ROW) {
      faults.push(`${file} must run in any runtime, but imports ${target}`);
    }
    if (!target.startsWith('.')) {
      if (ONLY[folder]) faults.push(`${file} may not import ${target}`);
      continue;
    }
    const path = join(dirname(file), target).replace(/\.js$/, '.ts');
    imports.get(file).add(path);
    const imported = path.split(sep)[0];
    const ceiling = INSURANCE_FREE.includes(folder) ? rowOf('curves') : rowOf(folder);
    const isAbove = imported === folder || (rowOf(imported) >= 0 && rowOf(imported) < ceiling);
    if (!(ONLY[folder]?.includes(imported) ?? isAbove)) faults.push(`${file} may not import ${target}`);
    const door = DOORS[folder]?.[imported];
    if (door && path !== join(imported, door))
      faults.push(`${file} must reach ${imported}/ through ${door}, not ${target}`);
  }
}
for (const circle of circlesOf(imports)) faults.push(`A circle of imports: ${circle.join(' > ')}`);
console.log(faults.length > 0 ? faults.join('\n') : 'Every import points to a layer above its own, in no circle.');
process.exitCode = faults.length > 0 ? 1 : 0;
