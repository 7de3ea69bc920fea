// Brings dist/ up to date, installing first on a fresh clone. `--types` adds the declarations.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const STAMP = 'dist/.sources';
const TYPES_STAMP = 'dist/.types';
const TOOLING = ['scripts/build.js', 'scripts/generate.js', 'scripts/lift.js', 'tsconfig.json', 'tsup.config.ts'];
const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });

function digestOfSources() {
  const hash = createHash('sha256');
  const files = readdirSync('src', { recursive: true }).map((name) => join('src', name));
  for (const file of [...files.sort(), 'package.json', ...TOOLING]) {
    if (/(?<!\.generated)\.(ts|js|json)$/.test(file)) hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
if (Object.keys({ ...dependencies, ...devDependencies }).some((name) => !existsSync(join('node_modules', name)))) {
  // npm would empty the folder that the link points to.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new Error('node_modules is a link to a folder that lacks a dependency. Run `npm ci` where it points');
  }
  run('npm ci --include=dev --ignore-scripts');
}

const digest = digestOfSources();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== digest) {
  const { generateSources } = await import('./generate.js');
  await generateSources();
  rmSync('dist', { recursive: true, force: true });
  run('npx --no -- tsup');
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  writeFileSync(STAMP, digest);
}

if (process.argv.includes('--types') && !existsSync(TYPES_STAMP)) {
  run('npx --no -- tsc --declaration --emitDeclarationOnly --outDir dist/esm');
  cpSync('dist/esm', 'dist/cjs', { recursive: true, filter: (path) => !/\.js(\.map)?$/.test(path) });
  writeFileSync(TYPES_STAMP, '');
}
