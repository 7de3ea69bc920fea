// Fails when a folder of src/ imports from its own row or one below it, or when portable code imports Node.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

const ROWS = [
  ['core'],
  ['kernels'],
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

const faults = [];
for (const file of readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  const folder = file.split(sep)[0];
  if (rowOf(folder) < 0) faults.push(`${file} is in no layer`);
  const source = readFileSync(join('src', file), 'utf8');
  for (const [, target] of source.matchAll(/(?:\bfrom\s+|\bimport\s*\(?\s*)'([^']+)'/g)) {
    if (target.startsWith('node:') && rowOf(folder) <= LAST_PORTABLE_ROW) {
      faults.push(`${file} must run in any runtime, but imports ${target}`);
    }
    if (!target.startsWith('.')) continue;
    const imported = join(dirname(file), target).split(sep)[0].replace(/\.js$/, '.ts');
    const ceiling = INSURANCE_FREE.includes(folder) ? rowOf('curves') : rowOf(folder);
    if (imported !== folder && !(rowOf(imported) >= 0 && rowOf(imported) < ceiling)) {
      faults.push(`${file} may not import ${target}`);
    }
  }
}
console.log(faults.length > 0 ? faults.join('\n') : 'Every import points to a layer above its own.');
process.exitCode = faults.length > 0 ? 1 : 0;
