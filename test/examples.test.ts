import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';

const SMALLER = { 'main.js': ['100', '60'] };

test.each(readdirSync('examples').filter((name) => name.endsWith('.js')))(
  'the example %s prints its figures',
  (name) => {
    const output = String(execFileSync(process.execPath, [`examples/${name}`, ...(SMALLER[name] ?? [])]));
    expect(output).toMatch(/\d\.\d/);
    expect(output).not.toMatch(/NaN|undefined|Infinity/);
  },
);
