import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { command, emptyFolder } from './support.js';

test.runIf(process.platform === 'linux')(
  'with 16 GB of address space the starter study runs, or its error names a remedy with which it does',
  async () => {
    const cwd = emptyFolder();
    await command(cwd, 'init');
    const study = JSON.parse(readFileSync(join(cwd, 'study.json'), 'utf8'));
    study.options.standardFormulaScr.paths = 128;
    writeFileSync(join(cwd, 'study.json'), JSON.stringify(study));
    const run = [
      process.execPath,
      resolve('dist/esm/cli/index.js'),
      ...'run study.json --threads 2 -f json'.split(' '),
    ];
    const limited = (options) =>
      spawnSync('sh', ['-c', 'ulimit -v 16000000 && exec "$@"', 'sh', ...run], {
        cwd,
        encoding: 'utf8',
        env: { NODE_OPTIONS: options },
      });

    let ended = limited('');
    if (ended.status !== 0) {
      const remedy = /ulimit -v.* set NODE_OPTIONS=(\S+)/;
      expect(ended.stderr).toMatch(remedy);
      ended = limited(ended.stderr.match(remedy)[1]);
    }
    expect(ended.status, ended.stderr).toBe(0);
    expect(JSON.parse(ended.stdout).scr.value).toBeGreaterThan(0);
  },
);
