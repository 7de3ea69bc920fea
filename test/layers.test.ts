import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

test("the check of layers holds capital/ to alm/'s door, and formula/ to core/", () => {
  const cwd = mkdtempSync(join(tmpdir(), 'solvency-kit-layers-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const imports = {
    'capital/good.ts': '../alm/door.js',
    'capital/bad.ts': '../alm/engine/year.js',
    'formula/good.ts': '../core/turns.js',
    'formula/sideways.ts': '../kernels/lanes.js',
    'formula/outside.ts': 'zod',
  };
  for (const [file, target] of Object.entries(imports)) {
    mkdirSync(dirname(join(cwd, 'src', file)), { recursive: true });
    writeFileSync(join(cwd, 'src', file), `import type { Name } from '${target}';`);
  }
  const { status, stdout } = spawnSync(process.execPath, [resolve('scripts/check-layers.js')], {
    cwd,
    encoding: 'utf8',
  });
  expect(status).toBe(1);
  expect(stdout.replaceAll('\\', '/').trim().split('\n').sort()).toEqual([
    'capital/bad.ts must reach alm/ through door.ts, not ../alm/engine/year.js',
    'formula/outside.ts may not import zod',
    'formula/sideways.ts may not import ../kernels/lanes.js',
  ]);
});
