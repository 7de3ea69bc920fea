// What was written against release 1.0.0 still works, unchanged. With arguments, only the checks whose titles hold one.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandReport, keysOf, printed, wordsOf } from './command-surface.js';
import { lostTypes } from './lost-types.js';
import { COMMAND, inProject, run, runChecks, tool } from './project.js';
import { exampleChecks, runExample } from './run-example.js';
import { runPage } from './run-page.js';

const RELEASE = 'test/compatibility/release-1.0.0';
const STARTER = 'test/saved/format-1/starter';
const EXAMPLES = join(RELEASE, 'examples');
const read = (...path) => readFileSync(join(...path), 'utf8');

function expectNoLoss(losses) {
  if (losses.length > 0) throw new Error(`${losses.length} are lost:\n${losses.join('\n')}`);
}

function expectKept(before, after) {
  expectNoLoss([...new Set(before)].filter((item) => !after.includes(item)));
  return `all ${new Set(before).size} are kept`;
}

/** Every calculation that the study has options for, then a reading of its monitor. */
async function runStarter(folder) {
  cpSync(STARTER, folder, { recursive: true });
  for (const name of Object.keys(JSON.parse(read(STARTER, 'study.json')).options)) {
    await runExample(folder, [COMMAND, 'run', 'study.json', '-c', name, '-f', 'text', '-o', `${name}.json`]);
  }
  await runExample(folder, [COMMAND, 'monitor', 'calibrateMonitor.json', 'study.json']);
}

const checks = [
  ['Exported names and their fields', () => expectNoLoss(lostTypes(join(RELEASE, 'api')))],
  [
    'Commands and flags',
    async () => expectKept(wordsOf(read(RELEASE, 'api/command-line.md')), wordsOf(await commandReport())),
  ],
  [
    'Study keys',
    async () =>
      expectKept(keysOf(JSON.parse(read(STARTER, 'study.schema.json'))), keysOf(JSON.parse(await printed('schema')))),
  ],
  [
    'The strict TypeScript program',
    async () => void (await run('.', tool('tsc'), ['--project', 'test/compatibility'])),
  ],
  ['The starter study', () => inProject(EXAMPLES, runStarter)],
  ...readdirSync(join(RELEASE, 'manual')).map((page) => [
    join(RELEASE, 'manual', page),
    () => runPage(read(RELEASE, 'manual', page), EXAMPLES),
  ]),
  ...exampleChecks(EXAMPLES),
];
const asked = process.argv.slice(2);
await runChecks(checks.filter(([title]) => asked.length === 0 || asked.some((word) => title.includes(word))));
