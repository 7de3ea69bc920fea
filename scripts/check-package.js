// Uses the package as another project would: packed or from git, in each module format, and through a bundler.
// Each argument is the path of another Node, which runs it all too. The last of them builds the copy from git.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { BUNDLE_LIMITS, bundleOf } from '../test/support/bundle.js';
import { copyExamples, run, runChecks, tool } from './project.js';
import { runExample } from './run-example.js';
import { blocksOf } from './run-page.js';

const nodes = [process.execPath, ...process.argv.slice(2).map((path) => resolve(path))];
const scratch = mkdtempSync(join(tmpdir(), 'solvency-kit-package-'));
/** So that npm and the command line, which look for `node` on the PATH, find this one. */
const under = (node) => ({ env: { PATH: dirname(node) + delimiter + process.env.PATH } });

// The program is that of release 1.0.0's README, moved onto threads.
const [example] = blocksOf(readFileSync('test/compatibility/release-1.0.0/manual/README.md', 'utf8'), 'js');
const job = example
  .replace(/^import .*\n/, '')
  .replace(/(await kit\.marketScr\([\s\S]*?\})\);/, '$1, { paths: 2048, executor: threadPool({ threads: 2 }) });')
  .replace(/^console\.log.*/m, "console.log('SCR', scr.value / ownFunds.value);");
const imports = "import * as kit from 'solvency-kit';\nimport { threadPool } from 'solvency-kit/threads';\n";
const requires = "const kit = require('solvency-kit');\nconst { threadPool } = require('solvency-kit/threads');\n";
const wrapped = `(async () => {\n${job}})();\n`;
const mistake = "kit.rulesInForce('1990-01-01');\n";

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

const PROGRAMS = {
  'job.mjs': imports + job,
  'job.cjs': requires + wrapped,
  'typed.mts': imports + job + wrapper,
  'typed.cts': imports + wrapped + wrapper,
  'mistake.mjs': imports + mistake,
  'mistake.cjs': requires + mistake,
};

async function install(source, type, node) {
  const folder = join(scratch, type);
  mkdirSync(folder);
  const files = { 'package.json': JSON.stringify({ private: true, type }), ...PROGRAMS };
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  await run(folder, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source], under(node));
  await run(
    folder,
    tool('tsc'),
    '--strict --declaration --module nodenext --target es2022 typed.mts typed.cts'.split(' '),
  );
  copyExamples(join(folder, 'node_modules/solvency-kit/examples'), folder);
  await run(folder, join(folder, 'node_modules/.bin/solvency-kit'), ['init']);
  return folder;
}

/** A REPL quits when its input ends, so the input stays open and the job ends the process. */
async function typeIntoRepl(cwd, node) {
  const repl = promisify(execFile)(node, ['--interactive'], { cwd, timeout: 120_000 });
  repl.child.stdin.write(`${`${requires}${job}`.replaceAll('\n', ' ')} process.exit();\n`);
  return (await repl).stdout;
}

/** Node prints the line that throws, and then the stack. Both must be of the TypeScript source. */
async function checkStackTrace(cwd, node, file) {
  const { stderr } = await promisify(execFile)(node, ['--enable-source-maps', file], { cwd }).catch((error) => error);
  const [, path, line] = stderr.match(/^ +at [^/]*(\/.*\/solvency-kit\/src\/.*\.ts):(\d+)/m) ?? assert.fail(stderr);
  const source = readFileSync(path, 'utf8').split('\n')[line - 1].trim();
  assert.ok(source.includes('InputError') && stderr.includes(source), stderr);
}

async function useInstalled(folder, node) {
  const outputs = [await typeIntoRepl(folder, node)];
  for (const file of ['job.mjs', 'job.cjs', 'typed.mjs', 'typed.cjs']) outputs.push(await run(folder, node, [file]));
  const figures = outputs.map((output) => output.match(/SCR\D*?(\d\.\d+)/)?.[1]);
  assert.ok(figures[0] && figures.every((figure) => figure === figures[0]), outputs.join('\n'));
  for (const file of ['mistake.mjs', 'mistake.cjs']) await checkStackTrace(folder, node, file);
  const command = join(folder, 'node_modules/.bin/solvency-kit');
  assert.match(await run(folder, command, ['run', 'study.json'], under(node)), /scr/i);
  // One example where it is installed, and one from the copy, whose threads load a module beside it.
  await runExample(folder, ['node_modules/solvency-kit/examples/main.js', '100', '40'], node);
  await runExample(folder, ['examples/extending/own-product.js'], node);
  return `Node ${(await run(folder, node, ['--version'])).trim()}`;
}

/** Where the package runs: on each Node and, if there is one, in Chromium. */
async function useEverywhere(folder) {
  const places = [];
  for (const node of nodes) places.push(await useInstalled(folder, node));
  const vitest = ['run', 'test/browser.test.ts', '--reporter=json'];
  const report = await run('.', tool('vitest'), vitest, { env: { SOLVENCY_KIT_INSTALLED_IN: folder } });
  const hasChromium = /"numPendingTests":0/.test(report);
  return `runs on ${places.join(', ')}${hasChromium ? ' and in Chromium' : '. NOT CHECKED in Chromium, which is absent'}`;
}

function checkBundle(folder, names, limit) {
  const text = bundleOf(names, { folder });
  const weight = `A minified bundle of ${names} has ${Buffer.byteLength(text)} bytes, against a limit of ${limit}`;
  assert.ok(Buffer.byteLength(text) < limit, weight);
  assert.doesNotMatch(text, /WebAssembly/);
  console.log(weight);
}

async function usePacked() {
  const packing = ['pack', '--json', '--ignore-scripts', '--pack-destination', scratch];
  const [{ filename, size, unpackedSize }] = JSON.parse(await run('.', 'npm', packing));
  console.log(`${filename} has ${(size / 1e6).toFixed(1)} MB, and ${(unpackedSize / 1e6).toFixed(1)} MB unpacked`);
  const tarball = join(scratch, filename);
  await run('.', tool('publint'), ['--strict', tarball]);
  await run('.', tool('attw'), ['--format', 'ascii', '--profile', 'node16', tarball]);
  const folder = await install(tarball, 'commonjs', process.execPath);
  for (const [names, limit] of Object.entries(BUNDLE_LIMITS)) checkBundle(folder, names, limit);
  return useEverywhere(folder);
}

const useCloned = async () =>
  useEverywhere(await install(`git+${pathToFileURL(resolve('.'))}`, 'module', nodes.at(-1)));

await runChecks([
  ['Packed, in a CommonJS project', usePacked],
  ['From git, in an ESM project', useCloned],
]);
rmSync(scratch, { recursive: true, force: true });
