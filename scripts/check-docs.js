// Runs the JavaScript blocks of each page, in order and each in the scope of those before it, and follows its links.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';

/** Third-party files that a page reads, which live beside the project. */
const NEEDS = { 'docs/eiopa.md': '../shared/data/eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx' };

function programOf(blocks) {
  const dynamic = (code) =>
    code.replace(
      /^import (?:\* as )?([^;]*?) from ('[^']*');/gm,
      (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = await import(${from});`,
    );
  return blocks.reduceRight((later, block) => `{\n${dynamic(block)}\n${later}}\n`, '');
}

function runPage(page, blocks) {
  const folder = mkdtempSync(join(tmpdir(), 'solvency-kit-docs-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/solvency-kit'));
    symlinkSync(resolve('examples'), join(folder, 'examples'));
    if (NEEDS[page]) symlinkSync(resolve(NEEDS[page]), join(folder, basename(NEEDS[page])));
    writeFileSync(join(folder, 'page.mjs'), programOf(blocks));
    return spawnSync(process.execPath, ['page.mjs'], { cwd: folder, encoding: 'utf8', timeout: 300_000 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const all = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
for (const page of process.argv.length > 2 ? process.argv.slice(2) : all) {
  const text = readFileSync(page, 'utf8');
  const faults = [...text.replace(/```[\s\S]*?```/g, '').matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)]
    .filter(([, target]) => !existsSync(join(dirname(page), target)))
    .map(([, target]) => `There is no ${target}`);
  const blocks = [...text.matchAll(/^```js\n([\s\S]*?)^```/gm)].map(([, code]) => code);
  if (NEEDS[page] && !existsSync(NEEDS[page])) console.log(`Skipping the code of ${page}: ${NEEDS[page]} is absent`);
  else if (blocks.length > 0) {
    const { status, stderr } = runPage(page, blocks);
    if (status !== 0) faults.push(stderr);
  }
  console.log(`${page}: ${faults.length > 0 ? faults.join('\n') : `${blocks.length} code blocks, no fault`}`);
  if (faults.length > 0) process.exitCode = 1;
}
