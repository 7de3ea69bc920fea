// Runs the code of a page of the manual, as a reader would.
import { symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { hasRedis, startRedis } from '../test/bullmq/processes.js';
import { thirdParty } from '../test/support/third-party.js';
import { COMMAND, inProject, run } from './project.js';

/** A third-party file. A page that names it finds it in its own folder. */
const WORKBOOK = 'data/eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx';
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
    .replaceAll('npx solvency-kit', `"${process.execPath}" "${COMMAND}"`);
  return `set -e\n${commands}`;
}

/** The code of each fenced block of a language. */
export const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

/** Throws when the page's code fails, in a project that has a copy of `examples`. Returns why it skipped, if it did. */
export async function runPage(text, examples) {
  const code = [...blocksOf(text, 'js'), ...blocksOf(text, 'sh')].join('');
  const workbook = code.includes(basename(WORKBOOK)) ? thirdParty(WORKBOOK) : undefined;
  const absent = workbook?.absent ?? (code.includes(REDIS) && !hasRedis && 'redis-server is absent');
  if (absent) return `its code is skipped, since ${absent}`;
  const redis = code.includes(REDIS) ? await startRedis() : undefined;
  const blocks = (language) => blocksOf(text.replaceAll(REDIS, redis?.connection), language);
  try {
    await inProject(examples, async (folder) => {
      if (workbook) symlinkSync(workbook.path, join(folder, basename(WORKBOOK)));
      const data = blocks('json').map((json) => `JSON.parse(${JSON.stringify(json)});`);
      writeFileSync(join(folder, 'page.mjs'), programOf([...blocks('js'), ...data]));
      writeFileSync(join(folder, 'page.sh'), scriptOf(blocks('sh')));
      await run(folder, process.execPath, ['page.mjs']);
      await run(folder, 'bash', ['page.sh']);
    });
  } finally {
    await redis?.remove();
  }
}
