// Records the oracle from a built release: node test/oracle/record.js <folder of the release>
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { casesOf } from './cases.js';
import { flatten } from './figures.js';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Give the folder of a built release, which holds dist/esm/index.js');
const kit = await import(pathToFileURL(resolve(folder, 'dist/esm/index.js')));

// A row is the index of its layout, which is a list of field names, and then the values of those fields.
const layouts = [];
function encode(row, where) {
  const figures = flatten(row);
  const layout = Object.keys(figures).join(' ');
  if (!layouts.includes(layout)) layouts.push(layout);
  const values = Object.entries(figures).map(([field, value]) => {
    if (typeof value !== 'number') return value;
    if (!Number.isFinite(value)) throw new Error(`${where}: ${field} is ${value}`);
    return Number(value.toPrecision(13));
  });
  return [layouts.indexOf(layout), ...values];
}

const lines = [];
for (const { name, assets, run } of casesOf(kit)) {
  const rows = Object.entries(await run()).map(([label, row]) => [label, encode(row, `${name}, ${label}`)]);
  const recorded = { assets: Number((await assets()).toPrecision(4)), rows: Object.fromEntries(rows) };
  lines.push(`${JSON.stringify(name)}:${JSON.stringify(recorded)}`);
}
const names = layouts.map((layout) => JSON.stringify(layout)).join(',\n');
const text = `{"version":"${kit.version}","layouts":[\n${names}\n],"cases":{\n${lines.join(',\n')}\n}}\n`;
writeFileSync(new URL(`release-${kit.version}.json`, import.meta.url), text);
console.log(`Recorded ${lines.length} cases of release ${kit.version} in ${text.length} bytes`);
