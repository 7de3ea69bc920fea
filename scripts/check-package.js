// Uses the package as another project would: packed or from git, in each module format, and through a bundler.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { BUNDLE_LIMITS, bundleOf } from '../test/support/bundle.js';

const scratch = mkdtempSync(join(tmpdir(), 'solvency-kit-package-'));
const run = (cwd, program, parameters) =>
  execFileSync(program, parameters, {
    cwd,
    encoding: 'utf8',
    stdio: ['pipe', 'pipe', 'inherit'],
    timeout: 600_000,
  });
const tool = (name) => resolve('node_modules/.bin', name);

// The README's example is the main job.
const [, example] = readFileSync('README.md', 'utf8').match(/```js\n([\s\S]*?)```/);
const job = example
  .replace(/^import .*\n/, '')
  .replace(/(await kit\.marketScr\([\s\S]*?\})\);/, '$1, { paths: 2048, executor: threadPool({ threads: 2 }) });')
  .replace(/^console\.log.*/m, "console.log('SCR', scr.value / ownFunds.value);");
const imports = "import * as kit from 'solvency-kit';\nimport { threadPool } from 'solvency-kit/threads';\n";
const requires = "const kit = require('solvency-kit');\nconst { threadPool } = require('solvency-kit/threads');\n";
const wrapped = `(async () => {\n${job}})();\n`;

// A library that wraps this one must be able to load every entry point's types, and to name what it passes on.
const entryPoints = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports).filter(
  (path) => !path.endsWith('.json'),
);
const MAIN_TYPES =
  'SavingsFund MarketModel Stress MarketScr StandardFormulaScr FundValuation FutureScr NestedScr LsmcScr ReplicatedScr MonitorReading';
const wrapper = [
  ...entryPoints.map((path, index) => `export type * as entry${index} from 'solvency-kit${path.slice(1)}';`),
  ...MAIN_TYPES.split(' ').map((type) => `export const tag${type} = (given: kit.${type}) => ({ ...given, id: 1 });`),
].join('\n');

/** A REPL quits when its input ends, so the input stays open and the job ends the process. */
async function typeIntoRepl(cwd) {
  const repl = promisify(execFile)(process.execPath, ['--interactive'], { cwd, timeout: 120_000 });
  repl.child.stdin.write(`${`${requires}${job}`.replaceAll('\n', ' ')} process.exit();\n`);
  return (await repl).stdout;
}

async function useInstalled(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  const files = {
    'package.json': '{ "private": true }',
    'job.mjs': imports + job,
    'job.cjs': requires + wrapped,
    'typed.mts': imports + job + wrapper,
    'typed.cts': imports + wrapped + wrapper,
  };
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  run(folder, 'npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', source]);
  run(folder, tool('tsc'), [
    '--strict',
    '--declaration',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'typed.mts',
    'typed.cts',
  ]);
  const outputs = ['job.mjs', 'job.cjs', 'typed.mjs', 'typed.cjs'].map((file) => run(folder, process.execPath, [file]));
  outputs.push(await typeIntoRepl(folder));
  const figures = outputs.map((output) => output.match(/SCR\D*?(\d\.\d+)/)?.[1]);
  assert.ok(figures[0] && figures.every((figure) => figure === figures[0]), outputs.join('\n'));
  const command = join(folder, 'node_modules/.bin/solvency-kit');
  run(folder, command, ['init']);
  assert.match(run(folder, command, ['run', 'study.json']), /scr/i);
  console.log(`Installed from ${name}, it runs from ESM, CommonJS, strict TypeScript, the REPL and the command line`);
  return folder;
}

function checkBundle(folder, names, limit) {
  const text = bundleOf(names, { folder });
  console.log(`A minified bundle of ${names} has ${Buffer.byteLength(text)} bytes, against a limit of ${limit}`);
  assert.ok(Buffer.byteLength(text) < limit);
  assert.doesNotMatch(text, /WebAssembly/);
}

function checkCompatibility() {
  execFileSync(tool('tsc'), ['--project', 'test/compatibility'], { stdio: 'inherit' });
  console.log('A program written against the types of release 1.0.0 still compiles');
}

try {
  checkCompatibility();
  const [{ filename }] = JSON.parse(
    run('.', 'npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', scratch]),
  );
  const tarball = join(scratch, filename);
  console.log(run('.', tool('publint'), ['--strict', tarball]));
  console.log(
    run('.', tool('attw'), ['--format', 'ascii', '--profile', 'node16', '--quiet', tarball]) || 'attw finds no problem',
  );
  const installed = await useInstalled('npm-pack', tarball);
  for (const [names, limit] of Object.entries(BUNDLE_LIMITS)) checkBundle(installed, names, limit);
  await useInstalled('git', `git+${pathToFileURL(resolve('.'))}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
