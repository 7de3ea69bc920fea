import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import readXlsx from 'read-excel-file/node';
import * as kit from 'solvency-kit';
import { expect, onTestFinished, test } from 'vitest';
import { writeWhole } from '../../src/cli/disk.js';
import { hasRedis, startRedis } from '../bullmq/processes.js';
import { command, emptyFolder, SAVED, savedInputs, savedResult, savedStudy, start, studyFolder } from './support.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

/** A JSON output without the record of its inputs. */
function resultOf(json) {
  const { inputFiles: _files, inputWarnings: _warnings, ...result } = JSON.parse(json);
  return result;
}

test('a saved study of format 1, run from another folder, gives the bits of the library in every format', async () => {
  const folder = emptyFolder();
  symlinkSync(SAVED, join(folder, 'saved'));
  const outputs = '-o r.txt -o r.json -o r.csv -o r.xlsx -o r.html -o r-{table}.csv';
  const { status, stdout, stderr } = await command(folder, `run saved/study.json --threads 2 -f json ${outputs}`);
  const expected = await savedResult();
  expect(status).toBe(0);
  expect(resultOf(stdout)).toEqual(expected);
  expect(read(folder, 'r.json')).toBe(stdout);
  expect(read(folder, 'r.txt')).toMatch(/^Saved by version[\s\S]*Not covered/);
  expect(read(folder, 'r.csv')).toContain(`scr,${expected.scr.value},${expected.scr.standardError}`);
  expect(read(folder, 'r-notes.csv')).toContain(expected.notCovered[0]);
  expect(read(folder, 'r.html')).toMatch(/<h1>Saved by version[\s\S]*<svg[\s\S]*1,250\.5/);
  const [{ data }] = await readXlsx(join(folder, 'r.xlsx'));
  expect(data).toContainEqual(['scr', expected.scr.value, expected.scr.standardError]);
  expect(stderr).toContain(`note: ${join('saved/data/points.csv')} (fund.modelPoints): columns not used: "Branch"\n`);
  expect(stderr).not.toMatch(/\r|%/);
});

test('init writes a study that runs and a monitor that reads, and overwrites nothing', async () => {
  const folder = emptyFolder();
  expect((await command(folder, 'init')).status).toBe(0);
  expect((await command(folder, 'schema')).stdout).toBe(read(folder, 'study.schema.json'));
  const run = await command(folder, 'run study.json --threads 1');
  expect(run).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/Solvency ratio +1\d\d\.\d+%/) });

  const study = JSON.parse(read(folder, 'study.json'));
  const options = { calibrateMonitor: { paths: 256, transitions: 16 } };
  const save = (changes) =>
    writeFileSync(join(folder, 'small.json'), JSON.stringify({ ...study, options, ...changes }));
  // So few paths leave an error of 2.5%.
  save({ fund: { ...study.fund, horizon: 15 }, monitor: { ...study.monitor, validationTolerance: 0.05 } });
  const calibrated = await command(folder, 'run small.json --threads 1 -c calibrateMonitor -o monitor.json');
  expect(calibrated).toEqual({ status: 0, stdout: '', stderr: 'Wrote monitor.json\n' });

  save({ monitor: { limits: { scrRatio: 0.1, mcrRatio: 0.1 } } });
  const today = await command(folder, 'monitor monitor.json small.json -f json');
  const levels = { stocks: 5531, tenYearRate: 0.0274 };
  const expected = kit.monitorReading(kit.loadMonitor(read(folder, 'monitor.json')), { date: '2026-01-09', levels });
  expect(today.status).toBe(0);
  expect(JSON.parse(today.stdout)).toMatchObject({ date: '2026-01-09', scrRatio: expected.scrRatio });

  const stale = await command(folder, 'monitor monitor.json small.json --date 2026-02-02');
  expect(stale).toMatchObject({
    status: 4,
    stderr: expect.stringContaining('stocks has had no value since 2026-01-09'),
  });
  save({ monitor: { limits: { scrRatio: 9 } } });
  const breach = await command(folder, 'monitor monitor.json small.json --from 2026-01-07 -f json');
  expect(breach).toMatchObject({ status: 3, stderr: expect.stringMatching(/^breach: the SCR ratio of 2026-01-09/) });
  expect(JSON.parse(breach.stdout).map(({ date }) => date)).toEqual(['2026-01-07', '2026-01-08', '2026-01-09']);

  const rough = { calibrateMonitor: { paths: 8, transitions: 12, pathsPerTransition: 4 } };
  save({ fund: { ...study.fund, horizon: 15 }, options: rough });
  const failed = await command(folder, 'run small.json --threads 1 -c calibrateMonitor -o rough.json');
  expect(failed).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning: The monitor failed its valid/) });
  save({ monitor: { limits: { scrRatio: 0.1, mcrRatio: 0.1 } } });
  const doubted = await command(folder, 'monitor rough.json small.json');
  expect(doubted).toMatchObject({ status: 4, stderr: expect.stringMatching(/trusted: the monitor failed its valid/) });

  const other = emptyFolder();
  writeFileSync(join(other, 'lapses.csv'), 'mine');
  expect(await command(other, 'init')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('lapses.csv exists'),
  });
  expect([readdirSync(other), read(other, 'lapses.csv')]).toEqual([['lapses.csv'], 'mine']);
});

const clean = { 'data/points.csv': 'PM,TMG\n1000,0.01\n' };

test.each([
  ['a newer format', { formatVersion: 2, novelty: 1 }, '', /^formatVersion is 2, .* Install a newer solvency-kit$/],
  ['a bad option', { options: { marketScr: { paths: 0.5 } } }, '', /^options\.marketScr\.paths is 0\.5, expected/],
  ['an output that is an input', {}, ' -o data/points.csv', /^--output data\/points\.csv would overwrite an input$/],
  [
    'an output that only another calculation reads',
    { history: { stocks: { file: 'r.json' } } },
    '',
    /^--output r\.json would overwrite an input$/,
  ],
  ['an output with no folder', {}, ' -o absent/r.json', /its folder does not exist$/],
  ['a misspelt flag', {}, ' --thread 2', /^unknown option '--thread' \(Did you mean --threads\?\)$/],
])('%s gets one line, exit code 2 and no output', async (_, changes, flags, message) => {
  const folder = studyFolder(changes, { ...clean, 'r.json': 'earlier' });
  const { status, stdout, stderr } = await command(folder, `run study.json --threads 1 -o r.json${flags}`);
  expect([status, stdout, read(folder, 'r.json')]).toEqual([2, '', 'earlier']);
  expect(/^error: (.*)\n$/.exec(stderr)?.[1] ?? `Not one line: ${stderr}`).toMatch(message);
});

test('a calculation that takes no stress refuses one, and says which other parts it does not use', async () => {
  const { status, stderr } = await command(
    studyFolder({ stress: { equity: -0.1 } }, clean),
    'run study.json -c nestedScr',
  );
  expect(status).toBe(2);
  expect(stderr).toBe(
    "note: nestedScr does not use the study's rules, symmetricAdjustment\nerror: stress is not a known field\n",
  );
});

test('when one file cannot be written, none is', () => {
  const folder = emptyFolder();
  writeFileSync(join(folder, 'first'), 'earlier');
  const files = ['first', 'absent/second'].map((name) => [join(folder, name), 'later']);
  expect(() => writeWhole(files)).toThrow(/second cannot be written: no such file/);
  expect([readdirSync(folder), read(folder, 'first')]).toEqual([['first'], 'earlier']);
});

const management = { equityWeight: { custom: 'weight', parameters: 0.2 } };

test('a module comes by a flag, and the seed can too', async () => {
  const files = { 'rules.mjs': 'export const weight = (share) => () => share;' };
  const folder = studyFolder({ fund: { ...savedStudy().fund, management } }, files);
  const { stdout } = await command(folder, 'run study.json --threads 1 --module rules.mjs --seed 7 -f json');
  const inputs = savedInputs();
  const fund = { ...inputs.fund, management: { equityWeight: () => 0.2 } };
  expect(JSON.parse(stdout).scr).toEqual((await kit.marketScr({ ...inputs, fund }, { paths: 256, seed: 7 })).scr);
});

test('Ctrl-C during a run leaves no file and exits with 130', async () => {
  const files = { 'rules.mjs': "console.error('under way'); export const weight = (share) => () => share;" };
  const changes = { fund: { ...savedStudy().fund, management }, options: { marketScr: { paths: 2 ** 30 } } };
  const folder = studyFolder(changes, files);
  const before = readdirSync(folder);
  const { child, said, ended } = start(folder, 'run study.json --threads 1 --module rules.mjs -o r.json');
  await said('under way');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stderr: expect.stringMatching(/Stopped. Nothing was written.\n$/) });
  expect(readdirSync(folder)).toEqual(before);
});

test('a worker has no default address', async () => {
  expect(await command(SAVED, 'worker')).toMatchObject({ status: 2, stderr: expect.stringContaining('--redis') });
});

test('without the optional packages, threads work and Redis says what to install', async () => {
  const folder = studyFolder({}, { 'package.json': '{ "type": "module" }' });
  cpSync('dist/esm', join(folder, 'esm'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync('node_modules').filter((name) => name !== 'bullmq' && name !== 'ioredis')) {
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
  }
  const program = join(folder, 'esm/cli/index.js');
  await command(folder, 'run study.json --threads 1 -o r.json', { program });
  expect(existsSync(join(folder, 'r.json'))).toBe(true);
  const { status, stderr } = await command(folder, 'worker --redis never-read', { program });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .* npm install bullmq ioredis\n$/)]);
});

if (!hasRedis) console.warn('Skipping the command line on Redis: redis-server is not installed');

test.skipIf(!hasRedis)('a run on a worker gives the same bits, and the worker stops on SIGTERM', async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  const worker = start(SAVED, `worker --redis ${redis.connection} --queue cli --threads 1`);
  await worker.said('Serving the queue cli on 1 thread');
  const { stdout } = await command(SAVED, `run study.json --redis ${redis.connection} --queue cli -f json`);
  expect(resultOf(stdout)).toEqual(await savedResult());
  worker.child.kill('SIGTERM');
  expect((await worker.ended).status).toBe(0);
});

test.skipIf(!hasRedis)('SIGTERM keeps a checkpoint, and Ctrl-C discards it', async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  const folder = studyFolder({ options: { marketScr: { paths: 2 ** 30 } } }, clean);
  const worker = start(folder, `worker --redis ${redis.connection} --threads 1`);
  await worker.said('Serving');
  for (const [signal, status, kept] of [
    ['SIGTERM', 143, 1],
    ['SIGINT', 130, 0],
  ]) {
    const checkpoints = async () => (await redis.client.keys(`*checkpoint*${signal}`)).length;
    const { child, ended } = start(folder, `run study.json --redis ${redis.connection} --checkpoint ${signal}`);
    await expect.poll(checkpoints, { timeout: 30_000 }).toBe(1);
    child.kill(signal);
    expect([(await ended).status, await checkpoints()]).toEqual([status, kept]);
  }
  worker.child.kill('SIGTERM');
  await worker.ended;
});
