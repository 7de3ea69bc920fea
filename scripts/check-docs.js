// Runs each page's code, in an empty project that has the package installed, and follows its links.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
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
import { hasRedis, startRedis } from '../test/bullmq/processes.js';

/** Third-party files that a page reads, which live beside the project. */
const NEEDS = { 'docs/how-to/eiopa.md': '../shared/data/eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx' };
/** Stands for the reader's own Redis, and is replaced by one that is started here. */
const REDIS = 'redis://127.0.0.1:6379';

/** Each block runs in the scope of those before it. */
function programOf(blocks) {
  const dynamic = (code) =>
    code.replace(
      /^import (?:\* as )?([^;]*?) from ('[^']*');/gm,
      (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = await import(${from});`,
    );
  return blocks.reduceRight((later, block) => `{\n${dynamic(block)}\n${later}}\n`, '');
}

/** The commands of npm itself are left to the rest of CI. A worker serves until the script ends. */
function scriptOf(blocks) {
  const commands = blocks
    .join('')
    .replace(/^npm .*\n/gm, '')
    .replace(/^(npx solvency-kit worker[^#\n]*).*/gm, '$1 & trap "kill $!; wait" EXIT')
    .replaceAll('npx solvency-kit', `"${process.execPath}" "${resolve('dist/esm/cli/index.js')}"`);
  return `set -e\n${commands}`;
}

/** What a program wrote to standard error, if it failed. */
async function faultsOf(folder, program, file, code) {
  writeFileSync(join(folder, file), code);
  const env = { ...process.env, SOLVENCY_KIT_REDIS: undefined };
  const child = spawn(program, [file], { cwd: folder, env, stdio: ['ignore', 'ignore', 'pipe'], timeout: 300_000 });
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  return status === 0 ? [] : [`${file} ended with ${status}: ${errors.join('')}`];
}

async function runPage(page, text) {
  const redis = text.includes(REDIS) ? await startRedis() : undefined;
  const blocksOf = (language) =>
    [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) =>
      code.replaceAll(REDIS, redis?.connection),
    );
  const folder = mkdtempSync(join(tmpdir(), 'solvency-kit-docs-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/solvency-kit'));
    symlinkSync(resolve('examples'), join(folder, 'examples'));
    if (NEEDS[page]) symlinkSync(resolve(NEEDS[page]), join(folder, basename(NEEDS[page])));
    const data = blocksOf('json').map((json) => `JSON.parse(${JSON.stringify(json)});`);
    return [
      ...(await faultsOf(folder, process.execPath, 'page.mjs', programOf([...blocksOf('js'), ...data]))),
      ...(await faultsOf(folder, 'bash', 'page.sh', scriptOf(blocksOf('sh')))),
    ];
  } finally {
    await redis?.remove();
    rmSync(folder, { recursive: true });
  }
}

function brokenLinks(page, text) {
  const prose = (markdown) => markdown.replace(/```.*?```/gs, '');
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  return [...prose(text).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, target, anchor]) => {
    const path = target ? join(dirname(page), target) : page;
    const headings = () =>
      [...prose(readFileSync(path, 'utf8')).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));
    return existsSync(path) && (!anchor || headings().includes(anchor)) ? [] : [`There is no ${link.slice(2, -1)}`];
  });
}

const manual = readdirSync('docs', { recursive: true }).filter((name) => /^(?!api\/).*\.md$/.test(name));
const all = ['README.md', ...manual.map((name) => `docs/${name}`)];
for (const page of process.argv.length > 2 ? process.argv.slice(2) : all) {
  const text = readFileSync(page, 'utf8');
  const faults = brokenLinks(page, text);
  const absent =
    (NEEDS[page] && !existsSync(NEEDS[page]) && NEEDS[page]) || (text.includes(REDIS) && !hasRedis && 'redis-server');
  if (absent) console.log(`Skipping the code of ${page}: ${absent} is absent`);
  else faults.push(...(await runPage(page, text)));
  console.log(`${page}: ${faults.join('\n') || 'no fault'}`);
  if (faults.length > 0) process.exitCode = 1;
}
