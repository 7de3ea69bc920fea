// Writes the API reports in api/, the command line's among them, and the reference in docs/api/. With --check, fails when either would change.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { commandReport, printed } from './command-surface.js';

/** The root re-exports every other entry point. */
const REPORTS = { 'solvency-kit': '', io: 'io/', report: 'report/', threads: 'threads/', bullmq: 'bullmq/' };

function writeReport(name, path, folder) {
  const quiet = { default: { logLevel: 'none', addToApiReportFile: false } };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: resolve(`dist/esm/${path}index.d.ts`),
      compiler: { tsconfigFilePath: resolve('tsconfig.json') },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: folder,
        reportTempFolder: join(scratch, 'temporary'),
        includeForgottenExports: true,
      },
      newlineKind: 'lf',
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
  const { errorCount } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => {
      message.handled = message.logLevel !== 'error';
    },
  });
  if (errorCount > 0) throw new Error(`The API report of ${name} has errors`);
}

const contentsOf = (folder) =>
  JSON.stringify(
    readdirSync(folder, { recursive: true })
      .filter((name) => /\.(md|json)$/.test(name))
      .sort()
      .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

const scratch = mkdtempSync(join(tmpdir(), 'solvency-kit-api-'));
const checking = process.argv.includes('--check');
const target = (folder) => resolve(checking ? scratch : '.', folder);
mkdirSync(target('api'), { recursive: true });
for (const [name, path] of Object.entries(REPORTS)) writeReport(name, path, target('api'));
writeFileSync(target('api/command-line.md'), await commandReport());
writeFileSync(target('api/study.schema.json'), await printed('schema'));
execFileSync('npx', ['--no', '--', 'typedoc', '--out', target('docs/api')], { stdio: 'inherit' });
for (const folder of checking ? ['api', 'docs/api'] : []) {
  if (contentsOf(folder) === contentsOf(target(folder))) continue;
  console.error(`${folder}/ is out of date. Run \`npm run api\`, and check that no name or field has gone or changed.`);
  process.exitCode = 1;
}
rmSync(scratch, { recursive: true });
