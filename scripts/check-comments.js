// Every export and every field that it leads to has a doc comment, every type on the way has an exported name, and every
// function has an example that runs. With arguments such as `src/curves`, only those files are checked.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { commentOf, examplesOf, exported, hasComment, isFunction, placeOf, reachable } from './surface.js';

const folders = process.argv.slice(2);
const isAsked = (node) => folders.length === 0 || folders.some((folder) => placeOf(node).startsWith(folder));
const faults = [];
const expect = (holds, node, fault) => holds || !isAsked(node) || faults.push(`${placeOf(node)} ${fault}`);

const examples = [];
for (const [symbol, { name }] of exported) {
  const [node] = symbol.declarations;
  expect(commentOf(symbol), node, `${name} has no doc comment`);
  if (!isFunction(symbol) || !isAsked(node)) continue;
  const own = examplesOf(symbol);
  expect(
    own.some((code) => code.includes(name)),
    node,
    `${name} has no example that uses it`,
  );
  examples.push(...own.map((code) => ({ place: `${placeOf(node)} ${name}`, code })));
}
for (const type of reachable.types) expect(exported.has(type), type.declarations[0], `${type.name} is not exported`);
for (const field of reachable.fields) {
  const name = field.name.getText();
  // A `kind` says what it is by its value.
  expect(name === 'kind' || hasComment(field), field, `the field ${name} has no doc comment`);
}

/** One program for all the examples, which share its imports and the samples that the API reference opens with. */
function programOf() {
  const values = [...exported].filter(([symbol]) => symbol.valueDeclaration).map(([, value]) => value);
  const samples = pathToFileURL(resolve('examples/support/samples.js'));
  return [
    ...values.map(({ name, entryPoint }) => `import { ${name} } from '${entryPoint}';`),
    `import { curve, fund, market, rules } from '${samples}';`,
    ...examples.map(
      ({ place, code }) =>
        `await (async () => {\n${code}})().catch((error) => process.stderr.write('${place}: ' + error + '\\n'));`,
    ),
  ].join('\n');
}

const folder = mkdtempSync(join(tmpdir(), 'solvency-kit-comments-'));
try {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/solvency-kit'));
  writeFileSync(join(folder, 'examples.mjs'), programOf());
  const options = { cwd: folder, timeout: 900_000, maxBuffer: 2 ** 26 };
  const { stderr } = await promisify(execFile)(process.execPath, ['examples.mjs'], options);
  if (stderr) faults.push(stderr.trimEnd());
} finally {
  rmSync(folder, { recursive: true });
}
console.log(faults.sort().join('\n') || `The doc comments are whole, and their ${examples.length} examples run`);
if (faults.length > 0) process.exitCode = 1;
